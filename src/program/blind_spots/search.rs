//! Finding the blind spots of a file.
//!
//! The files of one namespace share the spots of their loads and goals. A module also inherits
//! what may define names in `user`. A hook reaches only the text that is loaded after it.

use std::cell::LazyCell;

use super::hook::{Hook, Pattern};
use super::joinable::{joinable, keeps_clauses_together};
use super::library_effects;
use super::of_file::BlindSpots;
use super::spot::{BlindSpot, BlindSpotCause, NameSet, Origin, Trust};
use crate::program::base::Program;
use crate::program::bodies::control::Control;
use crate::program::bodies::goal::GoalKind;
use crate::program::catalog::behaviour::LoadKind;
use crate::program::files::file::File;
use crate::program::files::loads::{Imports, Load};
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::strip_module;
use crate::program::memo::GlobalHook;
use crate::program::modules::link::Link;
use crate::program::modules::target::Target;
use crate::syntax::Placed;
use crate::term::{Atom, View, atoms};

impl BlindSpots {
    /// Adds a spot, unless one does the same already. Returns its index.
    fn add(&mut self, spot: BlindSpot) -> usize {
        let is_same = |own: &BlindSpot| {
            own.cause == spot.cause
                && spot.cause != BlindSpotCause::Hook
                && *own == BlindSpot { origin: own.origin, ..spot.clone() }
        };
        self.spots.iter().position(is_same).unwrap_or_else(|| {
            self.spots.push(spot);
            self.spots.len() - 1
        })
    }
}

/// Whether a pattern stands for no clause of a file, but for its start or end.
fn is_boundary(pattern: &Pattern) -> bool {
    pattern
        .clause
        .terms
        .as_atom(pattern.term)
        .is_some_and(|name| matches!(name.as_str(), "end_of_file" | "begin_of_file"))
}

/// The spot of a clause of `goal_expansion`.
fn of_goal_hook(hook: &Hook) -> BlindSpot {
    let name = |pattern: &Pattern| {
        let terms = &pattern.clause.terms;
        let goal = strip_module(terms, pattern.term).1;
        match terms.view(goal) {
            _ if Control::of(terms, goal).is_some() => None,
            View::Var(_) => None,
            View::Compound(name, args) => Some((name, Some(args.len() as u32))),
            View::Atom(name) => Some((name, Some(0))),
            View::Literal(_) => Some((atoms::NIL, None)),
        }
    };
    let spot = BlindSpot::new(BlindSpotCause::Hook, hook.origin, NameSet::default());
    match hook.input.as_ref().and_then(|patterns| patterns.iter().map(name).collect()) {
        Some(goals) => BlindSpot { goals, ..spot },
        None => BlindSpot { trust: Trust::Nothing, defines: NameSet::Any, ..spot },
    }
}

/// Whether the load runs only if `exists_source/1` finds a file.
fn is_optional(file: &File, load: &Load) -> bool {
    let condition = file.branch(file.rules[load.clause as usize].branch).map(|branch| branch.clause);
    let mut clauses = condition.into_iter().chain([load.clause]).map(|index| &file.source.clauses[index as usize]);
    !load.certain && clauses.any(|clause| clause.terms.mentions(Atom::new("exists_source")))
}

impl Program {
    /// Whether what looks like a load is only an argument of a call that cannot run it. That is a built-in without
    /// meta-arguments, or a table of facts in the same file, in a clause that has no computed goal.
    fn is_data_term(&self, id: FileId, load: &Load) -> bool {
        let clause_id = ClauseId { file: id, index: load.clause };
        let Some(body) = self.body(clause_id).filter(|_| !load.certain) else { return false };
        let (clause, span) = (self.clause(clause_id), self.clause(clause_id).span_of(load.goal));
        if body.all().any(|goal| matches!(goal.kind, GoalKind::Unknown)) {
            return false;
        }
        let innermost = body.calls().filter(|call| clause.span_of(call.callee).covers(span)).last();
        innermost.filter(|call| call.callee != load.goal).is_some_and(|call| match call.target {
            // `Goal = consult(File)` may hand the goal to the caller.
            Target::Builtin(builtin) => builtin.meta.is_empty() && !call.behaviour().adds_clause && !call.is_equation(),
            Target::Defined { predicate, alone } => {
                let is_fact = |clause| self.rule(clause).body.is_none();
                alone
                    && predicate.file == id
                    && !self.predicate(predicate).is_open()
                    && self.clauses(predicate).all(is_fact)
            }
            Target::Unknown | Target::Undefined => false,
        })
    }

    /// The spot of a load, in the namespace that it loads into.
    fn of_load(&self, id: FileId, index: usize, load: &Load, link: &Link) -> Option<BlindSpot> {
        let (file, origin) = (self.file(id), Origin::Load(id, index));
        if let Some(library) = self.library_of(link) {
            return library_effects::blind_spot(library, origin);
        }
        let is_dead = file.holds(file.rules[load.clause as usize].branch) == Some(false);
        if matches!(link, Link::File(_)) || load.is_of_tested_file() || is_dead || self.is_data_term(id, load) {
            return None;
        }
        let is_broken = load.is_in_directive && file.source.clauses[load.clause as usize].is_broken();
        let spot = BlindSpot::new(
            if is_broken { BlindSpotCause::BrokenDirective } else { BlindSpotCause::MissingFile },
            origin,
            NameSet::Any,
        );
        match load.imports {
            Imports::Only(_) if load.operators.is_empty() => None,
            Imports::Only(_) => Some(BlindSpot { defines: NameSet::default(), has_operators: true, ..spot }),
            // A program that works without the file is not written in that file's notation.
            _ if is_optional(file, load) => Some(spot),
            _ if load.is_in_directive => Some(BlindSpot {
                opens: NameSet::Any,
                trust: Trust::Control,
                has_notation: true,
                has_operators: true,
                ..spot
            }),
            // A standard library loads its users' files into their modules.
            _ if file.library.is_some() => None,
            _ if load.how == LoadKind::Consult => {
                Some(BlindSpot { cause: BlindSpotCause::ComputedLoad, opens: NameSet::Any, ..spot })
            }
            _ => Some(BlindSpot { cause: BlindSpotCause::ComputedLoad, ..spot }),
        }
    }

    /// The spots of the loads and goals of a file's namespace.
    fn own_blind_spots(&self, id: FileId) -> &BlindSpots {
        let scope = self.scope(id);
        scope.blind_spots.own.get_or_init(|| {
            let mut blind_spots =
                BlindSpots { uncertain_flags: self.uncertain_flags(&scope.members), ..BlindSpots::default() };
            for &member in scope.members.iter() {
                let file = self.file(member);
                let near = self.loaded(member).map(|loaded| self.file(loaded)).filter(|file| file.library.is_none());
                for features in near.chain([file]).map(|file| file.features) {
                    blind_spots.has_mutation |= features.mutates;
                    blind_spots.has_functions |= features.has_functions;
                }
                let is_into =
                    |load: &Load| load.module.map(|named| named.is_none_or(|named| named == scope.module_name()));
                for (index, (load, link)) in self.loads(member).enumerate() {
                    // What goes into `user` is inherited.
                    if is_into(load) == Some(false) && load.module != Some(Some(atoms::USER)) {
                        continue;
                    }
                    if let Some(spot) = self.of_load(member, index, load, link) {
                        blind_spots.add(spot);
                    }
                }
                for (index, hidden) in file.hidden.iter().enumerate() {
                    let spot = BlindSpot::new(hidden.cause, Origin::Hidden(member, index), hidden.defines.clone());
                    let has_operators = matches!(hidden.cause, BlindSpotCause::Package(_));
                    blind_spots.add(BlindSpot { has_operators, ..spot });
                }
                // A module that this file loads may consult into it, by naming the module.
                for loaded in self.loaded(member) {
                    let loads = self.loads(loaded).enumerate().filter(|(_, (load, _))| is_into(load) == Some(true));
                    let spots = loads.filter_map(|(index, (load, link))| self.of_load(loaded, index, load, link));
                    for spot in spots.filter(|spot| spot.cause == BlindSpotCause::ComputedLoad) {
                        blind_spots.add(spot);
                    }
                }
            }
            blind_spots
        })
    }

    /// The hooks of a file that act on other modules too.
    pub(in crate::program) fn global_hooks_of(&self, id: FileId) -> Vec<Hook> {
        let mut hooks = self.hooks(id);
        hooks.retain(|hook| hook.is_global && self.file(id).library.is_none());
        hooks
    }

    /// The hooks that act on a file, each with the first clause that it acts on.
    fn reaching_hooks(&self, id: FileId) -> Vec<(&Hook, u32)> {
        let (file, scope) = (self.file(id), self.scope(id));
        let all = self.global_hooks.get_or_init(|| {
            let hooks = self.files_by_path().iter().flat_map(|&id| self.global_hooks_of(id));
            hooks.map(|hook| (hook.clone(), self.loaded_after(hook.origin.file(), hook.loads_before))).collect()
        });
        let own = scope.blind_spots.hooks.get_or_init(|| {
            let is_own = |hook: &Hook| !hook.is_global || self.file(hook.origin.file()).library.is_some();
            scope.members.iter().flat_map(|&member| self.hooks(member)).filter(is_own).collect()
        });
        // A standard library is written to work whatever its users do.
        let reaches = |(_, later): &&GlobalHook| {
            let mut earlier = self.tested_file(id).into_iter().chain(self.preceding_file(id));
            file.library.is_none() && (later.has(id) || earlier.any(|earlier| later.has(earlier)))
        };
        let hooks = own.iter().chain(all.iter().filter(reaches).map(|(hook, _)| hook));
        let first = |hook: &Hook| match hook.origin {
            Origin::Hook(home, clause) if home == id => file.clause_with_id(clause).map_or(0, |index| index + 1),
            _ => 0,
        };
        let is_for_it = |hook: &&Hook| hook.module.is_none_or(|module| module == scope.module_name());
        hooks.filter(is_for_it).map(|hook| (hook, first(hook))).collect()
    }

    /// The clauses of a file, from `first` on, that a clause of `term_expansion` may take.
    fn taken(&self, id: FileId, hook: &Hook, first: u32) -> impl Iterator<Item = u32> {
        let clauses = (0..).zip(&self.file(id).source.clauses).skip(first as usize);
        let may_take = |clause: &Placed| {
            let matches = |pattern: &Pattern| pattern.may_match(&clause.terms, clause.root);
            hook.input.as_ref().is_none_or(|patterns| patterns.iter().any(matches))
        };
        clauses.filter(move |(_, clause)| may_take(clause)).map(|(index, _)| index)
    }

    /// The spots of the hooks that act on some file of this namespace and whose output may define any predicate.
    fn unbounded_hooks(&self, id: FileId) -> &[BlindSpot] {
        let scope = self.scope(id);
        scope.blind_spots.unbounded.get_or_init(|| {
            // Only included files can add to each other's predicates.
            let includes = |&member: &FileId| self.loads(member).any(|(load, _)| load.how == LoadKind::Include);
            let opens = if scope.members.iter().any(includes) { NameSet::Any } else { NameSet::default() };
            let mut spots = Vec::new();
            for &member in scope.members.iter() {
                for (hook, first) in
                    self.reaching_hooks(member).into_iter().filter(|(hook, _)| hook.output == NameSet::Any)
                {
                    let spot = BlindSpot {
                        opens: opens.clone(),
                        ..BlindSpot::new(BlindSpotCause::Hook, hook.origin, NameSet::Any)
                    };
                    let is_used = || {
                        hook.input.iter().flatten().any(is_boundary) || self.taken(member, hook, first).next().is_some()
                    };
                    if !spots.contains(&spot) && is_used() {
                        spots.push(spot);
                    }
                }
            }
            spots
        })
    }

    fn add_term_hook(&self, id: FileId, hook: &Hook, first: u32, blind_spots: &mut BlindSpots) {
        let taken: Vec<u32> = self.taken(id, hook, first).collect();
        let is_used = !taken.is_empty() || hook.input.iter().flatten().any(is_boundary);
        let mut spot = BlindSpot::new(BlindSpotCause::Hook, hook.origin, hook.output.clone());
        // What it makes by name in another file may be part of a predicate here.
        spot.opens = hook.output.clone();
        let is_rule = |&index: &u32| self.file(id).rules[index as usize].neck.has_head_and_body();
        spot.takes_rules = hook.input.is_none() || taken.iter().any(is_rule);
        if !is_used && (hook.output == NameSet::Any || hook.output.is_empty()) {
            return;
        }
        let (spot, file) = (blind_spots.add(spot), self.file(id));
        let owners = taken.iter().filter_map(|&index| file.rules[index as usize].predicate);
        blind_spots.rewritten_predicates.extend(owners.map(|owner| (file.predicates[owner as usize].key, spot)));
        blind_spots.rewritten.extend(taken.into_iter().map(|index| (index, spot)));
    }

    /// The blind spots that a file has from its namespace and from `user`, without those of hooks.
    fn shared_blind_spots(&self, id: FileId) -> BlindSpots {
        let (file, mut blind_spots) = (self.file(id), self.own_blind_spots(id).clone());
        if let Some(spot) = file.library.and_then(|own| library_effects::blind_spot(own, Origin::Load(id, usize::MAX)))
        {
            blind_spots.add(spot);
        }
        for user in self.users(id).iter().filter(|_| file.library.is_none()).map(|&user| self.own_blind_spots(user)) {
            blind_spots.has_mutation |= user.has_mutation;
            blind_spots.has_functions |= user.has_functions;
            for spot in user.spots.iter() {
                blind_spots.add(spot.inherited());
            }
        }
        for spot in &mut blind_spots.spots {
            if let (BlindSpotCause::Library(library), NameSet::Only(names)) = (spot.cause, &mut spot.defines) {
                let members = self.scope(id).members.iter();
                names.extend(members.flat_map(|&member| library_effects::declared_names(self.file(member), library)));
            }
        }
        blind_spots
    }

    pub(super) fn find_blind_spots(&self, id: FileId) -> BlindSpots {
        let shared = &self.scope(id).blind_spots.shared[usize::from(self.file(id).library.is_some())];
        let mut blind_spots = shared.get_or_init(|| self.shared_blind_spots(id)).clone();
        for (hook, first) in self.reaching_hooks(id) {
            match hook.takes_goals {
                true => _ = blind_spots.add(of_goal_hook(hook)),
                false => self.add_term_hook(id, hook, first, &mut blind_spots),
            }
        }
        blind_spots.rewritten.sort();
        blind_spots.rewritten.dedup_by_key(|&mut (index, _)| index);
        let rewritten: Vec<u32> = blind_spots.rewritten.iter().map(|&(index, _)| index).collect();
        let are_together = LazyCell::new(|| keeps_clauses_together(self, id, &rewritten));
        let unbounded = blind_spots
            .spots
            .iter_mut()
            .filter(|spot| spot.cause == BlindSpotCause::Hook && spot.opens == NameSet::Any);
        // As it is written, such a hook adds to no predicate at all.
        for spot in unbounded.filter(|_| !self.is_as_written && *are_together) {
            spot.opens = joinable(self, id, spot.origin, &rewritten);
        }
        for spot in self.unbounded_hooks(id).iter() {
            blind_spots.add(spot.clone());
        }
        if self.is_as_written {
            blind_spots.ignore_vague();
        }
        let lowers = |spot: &BlindSpot| spot.has_notation || spot.trust != Trust::Full;
        blind_spots.lowering =
            (0..blind_spots.spots.len()).filter(|&index| lowers(&blind_spots.spots[index])).collect();
        blind_spots
    }
}
