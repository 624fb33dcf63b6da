//! Following terms to where they are called or stored.
//!
//! ```prolog
//! remember(Fact) :- assertz(Fact).
//! main :- remember(seen(1)).      % names seen/1
//! ```
//!
//! A search starts from the goals of a clause. Each call may hand over some of its arguments: a
//! standard predicate by its [conventions](crate::program::catalog::conventions), and one of the program as a search of
//! its own clauses shows. What is handed over is searched in turn.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::base::Program;
use crate::program::bodies::goal::{Call, Goal, GoalKind};
use crate::program::bodies::walker;
use crate::program::catalog::behaviour::NamedAs;
use crate::program::catalog::conventions::{self, ArgumentUse, LookupModule};
use crate::program::catalog::meta::{Extra, Meta};
use crate::program::ids::{ClauseId, PredId};
use crate::program::indicator::{Indicator, Key, strip_module};
use crate::program::memo::ArgumentUses;
use crate::program::modules::target::{Occurrence, OccurrenceRole, Target};
use crate::term::{Atom, Term, Terms, Var, View, atoms};

/// Through how many predicates an argument is followed. Wrappers around `call/N` or `assertz/1` are seldom deeper, and
/// each level multiplies the clauses to search.
pub(in crate::program) const DEEPEST: u8 = 4;

/// Of how many rules of a predicate the bodies are searched. The clauses of one predicate mostly treat an argument
/// alike, so the first few show it.
const MOST_RULES: usize = 16;

/// How many uses of variables are followed in one clause. They are compared in pairs, so this bounds the time for a
/// generated clause.
const MOST_VARIABLES: usize = 200;

/// The search of one clause for the terms that name predicates.
pub(super) struct NameSearch<'a> {
    program: &'a Program,
    id: ClauseId,
    terms: &'a Terms,
    pub unit: Option<Atom>,
    depth: u8,
    /// Whether a call may still lack its last arguments.
    pub is_being_typed: bool,
    pub found: Vec<Occurrence>,
    /// The variables that stand as goals.
    pub blanks: Vec<(Term, Extra)>,
    /// The arguments that are declared with `:`, and whose use is not known.
    pub opaque: Vec<Term>,
    /// The terms still to search, each with whether it is a guess, because the same term may also be used in another
    /// way.
    pending: Vec<(Term, ArgumentUse, bool)>,
    /// How the clause uses each variable that it hands over.
    variables: Vec<(Var, ArgumentUse)>,
    /// The terms that the clause unifies with each variable.
    values: Vec<(Var, Term)>,
    /// The goals whose module is a variable.
    prefixed: Vec<(Var, Term, Extra)>,
}

impl<'a> NameSearch<'a> {
    pub fn new(program: &'a Program, id: ClauseId, depth: u8) -> NameSearch<'a> {
        NameSearch {
            program,
            id,
            terms: &program.clause(id).terms,
            unit: program.rule(id).unit,
            depth,
            is_being_typed: false,
            found: Vec::new(),
            blanks: Vec::new(),
            opaque: Vec::new(),
            pending: Vec::new(),
            variables: Vec::new(),
            values: Vec::new(),
            prefixed: Vec::new(),
        }
    }

    /// Adds a term that names predicates of the clause's own module.
    pub fn add(&mut self, term: Term, taken: NamedAs) {
        self.pending.push((term, ArgumentUse { taken, within: LookupModule::Own }, false));
    }

    pub fn name(&mut self, term: Term, module: Option<Atom>, key: Key, role: OccurrenceRole, is_guess: bool) {
        let target = self.program.resolve(self.id.file, self.unit, module, key);
        self.found.push(Occurrence { term, key, module, role, target, is_guess });
    }

    pub fn goals(&mut self, root: &Goal, within: Option<Atom>, is_guess: bool) {
        for goal in root.all() {
            match &goal.kind {
                GoalKind::Call(call) => {
                    let Call { callee: term, key, module, target, .. } = *call;
                    self.found.push(Occurrence {
                        term,
                        key,
                        module,
                        role: OccurrenceRole::Call(goal.extra),
                        target,
                        is_guess,
                    });
                    self.arguments(call, is_guess);
                    if self.is_being_typed && call.inner.is_empty() {
                        self.arguments_to_come(call);
                    }
                }
                GoalKind::Unknown => {
                    let (module, inner) = strip_module(self.terms, goal.term);
                    let within = module.map_or(LookupModule::Unknown, |own| {
                        own.or(within).map_or(LookupModule::Own, LookupModule::Module)
                    });
                    let handed = ArgumentUse { taken: NamedAs::Goal(goal.extra), within };
                    self.blanks.push((inner, goal.extra));
                    self.variables.extend(self.terms.as_var(inner).map(|var| (var, handed)));
                    let prefix = module.err().and_then(|prefix| self.terms.as_var(prefix));
                    self.prefixed.extend(prefix.map(|prefix| (prefix, inner, goal.extra)));
                }
                _ => {}
            }
        }
    }

    fn arguments(&mut self, call: &Call, is_guess: bool) {
        let (program, terms, args) = (self.program, self.terms, self.terms.args(call.callee));
        let own = call.target.predicate().filter(|id| program.file(id.file).library.is_none());
        if let (None, ("=", 2) | ("strip_module", 3), &[left, .., right]) = (own, call.key.parts(), args) {
            let pairs = [(left, right), (right, left)].into_iter();
            return self.values.extend(pairs.filter_map(|(var, value)| Some((terms.as_var(var)?, value))));
        }
        let here = call.module.map_or(LookupModule::Own, LookupModule::Module);
        if let Some(taken) = own.is_none().then(|| conventions::taken_by(terms, call.callee, call.key)).flatten() {
            return self
                .pending
                .extend(taken.into_iter().map(|(term, taken)| (term, ArgumentUse { taken, within: here }, is_guess)));
        }
        // A declaration may be wrong about how many arguments a closure gets.
        let declared =
            |n: usize| call.inner.iter().find(|inner| inner.argument == n).map(|inner| NamedAs::Goal(inner.goal.extra));
        let is_new =
            |n: usize, handed: ArgumentUse| declared(n).is_none_or(|taken| added(taken) != added(handed.taken));
        let may_name = |&arg: &Term| matches!(terms.view(arg), View::Var(_) | View::Atom(_) | View::Compound(..));
        let callee = call.target.predicate().filter(|_| self.depth > 0 && args.iter().any(may_name));
        let argument_uses = callee.map(|callee| program.argument_uses(callee, self.depth - 1)).unwrap_or_default();
        for &(n, handed) in argument_uses.iter().filter(|&&(n, handed)| n < args.len() && is_new(n, handed)) {
            let has_rival = argument_uses.iter().any(|&(other, rival)| other == n && is_rival(handed, rival));
            let within = if handed.within == LookupModule::Own { here } else { handed.within };
            self.pending.push((
                args[n],
                ArgumentUse { within, ..handed },
                is_guess || has_rival || declared(n).is_some(),
            ));
        }
        let declared = args.iter().zip(program.meta(call.target)).enumerate();
        let is_known = |n: usize| call.behaviour().names_setting || argument_uses.iter().any(|&(other, _)| other == n);
        self.opaque
            .extend(declared.filter(|&(n, (_, &meta))| meta == Meta::Module && !is_known(n)).map(|(_, (&arg, _))| arg));
    }

    /// While a call is being typed it lacks its last arguments. So a call that is not defined is searched as one of the
    /// next higher arity that is: `findall(X, p(X))` as `findall/3`.
    fn arguments_to_come(&mut self, call: &Call) {
        let arities = self.program.arities(self.id.file, self.unit, call.module, call.key.name);
        let next = arities.into_iter().find(|(key, _)| key.arity >= call.key.arity);
        let Some((key, target)) = next.filter(|&(key, _)| key != call.key) else { return };
        for (&arg, &meta) in self.terms.args(call.callee).iter().zip(self.program.meta(target)) {
            if let Some((goal, extra)) = walker::called_in(self.terms, arg, meta) {
                self.add(goal, NamedAs::Goal(extra));
            }
        }
        self.arguments(&Call { key, target, inner: Vec::new(), ..*call }, false);
    }

    fn take(&mut self, term: Term, handed: ArgumentUse, is_guess: bool) {
        let (terms, (prefix, inner)) = (self.terms, strip_module(self.terms, term));
        let within = prefix.map_or(LookupModule::Unknown, |own| own.map_or(handed.within, LookupModule::Module));
        let module = match within {
            _ if let Some(var) = terms.as_var(inner) => {
                self.blanks.push((inner, if let NamedAs::Goal(extra) = handed.taken { extra } else { Extra::None }));
                return self.variables.push((var, ArgumentUse { within, ..handed }));
            }
            LookupModule::Unknown => return,
            LookupModule::Module(module)
                if prefix != Ok(None) || module != self.program.scope(self.id.file).module_name() =>
            {
                Some(module)
            }
            _ => None,
        };
        let mut hand = |term, taken| self.pending.push((term, ArgumentUse { taken, within }, is_guess));
        match (handed.taken, terms.view(inner)) {
            (NamedAs::Goal(extra), _) => {
                self.goals(&walker::walk_term(self.program, self.id, self.unit, module, inner, extra), module, is_guess)
            }
            (NamedAs::Clause, View::Compound(atoms::NECK, &[head, body])) => {
                hand(head, NamedAs::Clause);
                hand(body, NamedAs::Goal(Extra::None));
            }
            (NamedAs::Indicators, View::Compound(atoms::CONS | atoms::COMMA, parts)) => {
                for &part in parts.iter() {
                    hand(part, NamedAs::Indicators);
                }
            }
            (NamedAs::Indicators, _) if let Some(named) = Indicator::of(terms, inner) => {
                self.name(named.named, named.module.or(module), named.key, OccurrenceRole::Data, is_guess)
            }
            (NamedAs::Indicators, View::Compound(atoms::SLASH | atoms::SLASHES, &[name, _])) => {
                hand(name, NamedAs::Indicators)
            }
            (NamedAs::Indicators, View::Atom(name)) => {
                let keys = self.program.arities(self.id.file, self.unit, module, name);
                for &(key, _) in keys.iter() {
                    self.name(inner, module, key, OccurrenceRole::Data, is_guess || keys.len() > 1);
                }
            }
            _ if let Some((name, args)) = terms.callable(inner) => {
                self.name(inner, module, Key::new(name, args.len()), OccurrenceRole::Data, is_guess)
            }
            _ => {}
        }
    }

    /// Searches all that has been handed over, also through the variables that stand for it.
    pub fn finish(&mut self) {
        let mut done = FxHashSet::default();
        loop {
            while let Some((term, handed, is_guess)) = self.pending.pop() {
                self.take(term, handed, is_guess);
            }
            let values =
                |wanted: Var| self.values.iter().filter(move |(var, _)| *var == wanted).map(|&(_, value)| value);
            let mut uses = Vec::new();
            for &(var, handed) in self.variables.iter().take(MOST_VARIABLES) {
                if !uses.contains(&(var, handed)) {
                    uses.push((var, handed));
                }
            }
            for (n, &(var, handed)) in uses.iter().enumerate() {
                let has_rival = uses.iter().any(|&(other, rival)| other == var && is_rival(handed, rival));
                self.pending.extend(
                    values(var).filter(|&value| done.insert((value, n))).map(|value| (value, handed, has_rival)),
                );
            }
            for (var, goal, extra) in std::mem::take(&mut self.prefixed) {
                let modules: Vec<Option<Atom>> = values(var).map(|value| self.terms.as_atom(value)).collect();
                for &module in modules.iter().flatten() {
                    self.pending.push((
                        goal,
                        ArgumentUse { taken: NamedAs::Goal(extra), within: LookupModule::Module(module) },
                        modules.len() > 1,
                    ));
                }
            }
            self.variables = uses;
            if self.pending.is_empty() {
                return self.settle();
            }
        }
    }

    /// Where one term may be used in several ways, drops those that name no predicate. If one way is left, it is no
    /// guess.
    fn settle(&mut self) {
        if !self.found.iter().any(|found| found.is_guess) {
            return;
        }
        let mut targets = FxHashMap::<Term, Vec<Target>>::default();
        for found in self.found.iter().filter(|found| found.target != Target::Undefined) {
            let known = targets.entry(found.term).or_default();
            if !known.contains(&found.target) {
                known.push(found.target);
            }
        }
        self.found.retain_mut(|found| {
            let Some(known) = targets.get(&found.term) else { return true };
            found.is_guess &= known.len() > 1;
            found.target != Target::Undefined
        });
    }
}

/// Whether one term names different predicates when it is taken in these two ways.
fn is_rival(one: ArgumentUse, other: ArgumentUse) -> bool {
    added(one.taken) != added(other.taken) || one.within != other.within
}

/// How many arguments a term gets besides its own.
fn added(taken: NamedAs) -> usize {
    if let NamedAs::Goal(extra) = taken { extra.count() } else { 0 }
}

impl Program {
    /// What a predicate does with its arguments, as far as a search of its clauses to this `depth` shows.
    fn argument_uses(&self, id: PredId, depth: u8) -> ArgumentUses {
        if let Some(known) = self.argument_uses.get(&(id, depth)) {
            return known.clone();
        }
        let (metas, mut argument_uses) = (self.meta(self.target_of(id)), Vec::new());
        let (is_transparent, home) = (self.predicate(id).flags.transparent, self.scope(id.file).module_name());
        for clause in self.clauses(id).take(1000).filter(|&clause| self.rule(clause).body.is_some()).take(MOST_RULES) {
            let (terms, mut search) = (&self.clause(clause).terms, NameSearch::new(self, clause, depth));
            if let Some(body) = self.body(clause) {
                search.goals(body, None, false);
            }
            search.finish();
            let args = self.head_args(clause);
            for (n, &arg) in args.iter().enumerate() {
                // A declared argument brings its caller's module along.
                let is_declared = metas.get(n).is_some_and(|&meta| meta != Meta::Data);
                let var = terms.as_var(if is_declared { strip_module(terms, arg).1 } else { arg });
                for &(_, handed) in search.variables.iter().filter(|&&(used, _)| Some(used) == var) {
                    let within = match handed.within {
                        _ if is_declared => LookupModule::Own,
                        LookupModule::Own if !is_transparent => LookupModule::Module(home),
                        within => within,
                    };
                    let habit = (n, ArgumentUse { within, ..handed });
                    if !argument_uses.contains(&habit) {
                        argument_uses.push(habit);
                    }
                }
            }
        }
        self.argument_uses.entry((id, depth)).or_insert(argument_uses.into()).clone()
    }
}
