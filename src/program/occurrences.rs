//! The places in a clause that name a predicate.

use rustc_hash::FxHashMap;

use super::indicator::stored_head;
use super::meta::INFERENCE_DEPTH;
use super::runtime::changes_clauses;
use super::{Call, ClauseId, Extra, Goal, Imports, Indicator, Key, Kind, Link, Program, Target, walker};
use crate::term::{Atom, Term, Terms, Var, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Head,
    /// A goal, a closure or a nonterminal in a body.
    Call(Extra),
    /// The argument of `assert/1`, `retract/1`, `clause/2` and the like.
    Data,
    Declaration,
    Export,
    Import,
    /// The new name in `name/1 as alias`.
    Alias,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    /// The atom or compound whose name it is.
    pub term: Term,
    /// As it is written here: an import may have changed the name.
    pub key: Key,
    pub module: Option<Atom>,
    pub role: Role,
    pub target: Target,
}

/// The predicates that a built-in takes as data, as module, key and term.
fn named_by(terms: &Terms, call: &Call) -> Vec<(Option<Atom>, Key, Term)> {
    let (Some((name, arity)), Some(&first)) = (call.builtin(), terms.args(call.callee).first()) else {
        return Vec::new();
    };
    let takes_head = matches!((name, arity), ("clause", 2 | 3) | ("predicate_property", 2) | ("nth_clause", 3));
    if changes_clauses(name, arity as usize) || takes_head {
        let (module, head) = stored_head(terms, first);
        return Vec::from_iter(
            terms.callable(head).map(|(name, args)| (module.or(call.module), Key::new(name, args.len()), head)),
        );
    }
    let takes_indicators =
        matches!(name, "abolish" | "current_predicate" | "listing" | "spy" | "nospy" | "compile_predicates");
    let indicators = Indicator::all(terms, first, false).into_iter().filter(|_| takes_indicators && arity == 1);
    indicators.map(|indicator| (indicator.module.or(call.module), indicator.key, indicator.named)).collect()
}

fn calls_in(goal: &Goal) -> impl Iterator<Item = Occurrence> {
    goal.all().filter_map(|goal| {
        let Call { callee: term, key, module, target, .. } = *goal.as_call()?;
        Some(Occurrence { term, key, module, role: Role::Call(goal.extra), target })
    })
}

impl Program {
    /// Every place in a clause that certainly names a predicate.
    pub fn occurrences(&self, id: ClauseId) -> Vec<Occurrence> {
        self.occurrences_in(id, self.body(id))
    }

    /// As [`Program::occurrences`], with the closures passed to predicates that call their
    /// arguments without declaring so, and the goals that the clause binds to a variable and calls.
    pub fn likely_occurrences(&self, id: ClauseId) -> Vec<Occurrence> {
        let body = walker::walk(self, id, INFERENCE_DEPTH);
        let (mut found, terms) = (self.occurrences_in(id, body.as_ref()), &self.clause(id).terms);
        let goals = || body.iter().flat_map(Goal::all);
        let called = goals().filter(|goal| matches!(goal.kind, Kind::Unknown(_)));
        let called: FxHashMap<Var, Extra> =
            called.filter_map(|goal| Some((terms.as_var(goal.term)?, goal.extra))).collect();
        for call in goals().filter_map(Goal::as_call).filter(|call| call.is_equation()) {
            if let &[var, value] = terms.args(call.callee)
                && let Some(&extra) = terms.as_var(var).and_then(|var| called.get(&var))
            {
                found.extend(calls_in(&walker::walk_term(self, id, value, extra)));
            }
        }
        found
    }

    fn occurrences_in(&self, id: ClauseId, body: Option<&Goal>) -> Vec<Occurrence> {
        let (file, terms, rule) = (self.file(id.file), &self.clause(id).terms, self.rule(id));
        let resolved = |module, key, term, role| Occurrence {
            term,
            key,
            module,
            role,
            target: self.resolve(id.file, rule.unit, module, key),
        };
        let mut found = Vec::new();
        if let (Some(term), Some(owner)) = (rule.head, self.owner(id)) {
            let target = Target::Defined { predicate: owner, alone: false };
            found.push(Occurrence {
                term,
                key: self.predicate(owner).key,
                module: rule.module,
                role: Role::Head,
                target,
            });
        }
        found.extend(body.into_iter().flat_map(calls_in));
        for call in body.into_iter().flat_map(Goal::calls) {
            found.extend(
                named_by(terms, call).into_iter().map(|(module, key, term)| resolved(module, key, term, Role::Data)),
            );
        }
        if rule.body.is_none() && rule.unit.is_none() {
            return found;
        }
        for (mentions, role) in [(&file.exports, Role::Export), (&file.declarations, Role::Declaration)] {
            let here = mentions[mentions.partition_point(|mention| mention.clause < id.index)..].iter();
            for Indicator { module, key, named, .. } in
                here.take_while(|mention| mention.clause == id.index).map(|mention| mention.indicator)
            {
                found.push(resolved(module, key, named, role));
                // `:- table path(_, _, lattice(shortest/3))` names a second predicate.
                let modes =
                    terms.args(named).iter().filter_map(|&mode| Indicator::of(terms, *terms.args(mode).first()?));
                found.extend(modes.map(|mode| resolved(mode.module, mode.key, mode.named, Role::Data)));
            }
        }
        for (load, link) in self.loads(id.file).filter(|(load, _)| load.clause == id.index) {
            let (Imports::Only(items) | Imports::Except(items)) = &load.imports;
            for item in items {
                let key = item.indicator.key;
                let target = match link {
                    Link::File(loaded) => self.resolve(*loaded, None, None, key),
                    Link::Library(library) => library.get(key).map_or(Target::Unknown, Target::Builtin),
                    Link::Missing(_) | Link::Unknown => Target::Unknown,
                };
                found.push(Occurrence { term: item.indicator.named, key, module: None, role: Role::Import, target });
                found.extend(item.alias.map(|(name, term)| Occurrence {
                    term,
                    key: Key { name, ..key },
                    module: None,
                    role: Role::Alias,
                    target,
                }));
            }
        }
        // The options of a plunit test hold goals.
        let options = rule.head.filter(|_| rule.unit.is_some()).and_then(|head| terms.args(head).get(1));
        for option in options.map_or(Vec::new(), |&options| [terms.list_items(options).0, vec![options]].concat()) {
            if let View::Compound(name, &[goal]) = terms.view(option)
                && matches!(name.as_str(), "setup" | "cleanup" | "condition" | "forall" | "true")
            {
                found.extend(calls_in(&walker::walk_term(self, id, goal, Extra::None)));
            }
        }
        found
    }
}
