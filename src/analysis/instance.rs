//! One call as it is made, and what each clause makes of it. Hovers and hints show this.

use super::finding::Inside;
use super::heads::{Head, quick_clashes, rename_apart, unify_args};
use super::index::Candidates;
use super::view::ProgramView;
use crate::program::{ClauseId, Meta, PredId};
use crate::term::{Bindings, Failure, Memo, Term, Terms, Var, View, atoms};

/// A call with the bindings that hold whenever it runs, in an arena of its own.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// The goal, in its clause.
    pub goal: Term,
    pub terms: Terms,
    /// With the extra arguments of a closure or nonterminal.
    pub args: Vec<Term>,
    /// The variables written in the goal that have a value by then, and their values.
    pub known: Vec<(Var, Term)>,
    /// The variables that are certainly unbound. Worked out only for calls of `=>` rules.
    pub(super) unbound: Vec<Var>,
    /// The meta-arguments as they are written, by their places. In `args` each is a variable, since
    /// it arrives with a module.
    written: Vec<(usize, Term)>,
}

/// What unifying a call with a head gives.
#[derive(Debug)]
pub(crate) enum HeadMatch {
    /// The variables that get bound, with their values.
    Matches(Vec<(Var, Term)>),
    /// With the argument at fault, counted from 0.
    Fails(Failure, usize),
    /// A `=>` head would have to bind this variable of the call.
    Unbound(Var),
}

/// Why a clause whose head matches gives a call no answer, or only a cyclic one.
pub(crate) struct BodyStop {
    /// The goal of the body as it is called, in the instance's arena; `None` if only the clause's
    /// answers are known not to fit.
    pub called: Option<Term>,
    pub how: Stopping,
    /// Where that leads, if the cause lies in a predicate that it calls.
    pub inside: Option<Inside>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stopping {
    Fails,
    /// Terminals of a grammar rule are not what the input has.
    Mismatch,
    /// It may also raise an error, or never end.
    CannotSucceed,
    Cycle,
}

impl Instance {
    /// A call of a predicate that has these meta-arguments.
    pub fn new(goal: Term, mut terms: Terms, mut args: Vec<Term>, metas: &[Meta]) -> Instance {
        let declared = args.iter_mut().zip(metas).enumerate().filter(|(_, (_, meta))| **meta != Meta::Data);
        let written =
            declared.map(|(n, (arg, _))| (n, std::mem::replace(arg, terms.fresh(atoms::UNDERSCORE)))).collect();
        Instance { goal, terms, args, known: Vec::new(), unbound: Vec::new(), written }
    }

    /// Whether a variable is one of the call's, and stands for more than a meta-argument's module.
    pub fn has(&self, var: Var) -> bool {
        let is_hidden = self.written.iter().any(|&(n, _)| self.terms.as_var(self.args[n]) == Some(var));
        !is_hidden && self.terms.variables(&self.args).contains(&var)
    }

    pub(super) fn unify_with_head(&mut self, program: &ProgramView, id: ClauseId) -> (Head, HeadMatch) {
        let head = rename_apart(program, id, &mut self.terms);
        let mut bindings = Bindings::keeping_older();
        if let Err((failure, argument)) = unify_args(&self.terms, &mut bindings, &self.args, &head.args) {
            return (head, HeadMatch::Fails(failure, argument));
        }
        let mut needed = self.unbound.iter().copied().filter(|_| program.rule(id).neck.is_single_sided());
        if let Some(var) = needed.find(|&var| self.is_constrained(&self.terms, &bindings, var)) {
            return (head, HeadMatch::Unbound(var));
        }
        self.show_meta_arguments(&head, &mut bindings);
        let (mut memo, terms, mut vars) = (Memo::default(), &mut self.terms, bindings.trail().to_vec());
        vars.sort();
        let value = |var| (var, bindings.resolve(terms, terms.var_term(var), &mut memo));
        (head, HeadMatch::Matches(vars.into_iter().map(value).collect()))
    }

    /// Gives the head's variable for each meta-argument the goal as it is written.
    fn show_meta_arguments(&self, head: &Head, bindings: &mut Bindings) {
        let terms = &self.terms;
        let prefixed =
            |term| if let View::Compound(atoms::COLON, &[_, goal]) = terms.view(term) { Some(goal) } else { None };
        for &(n, written) in &self.written {
            let is_bare = terms.as_var(written).is_none() && prefixed(written).is_none();
            let place = prefixed(head.args[n]).filter(|_| is_bare).unwrap_or(head.args[n]);
            let is_free = terms.as_var(bindings.deref(terms, place)).is_some() || prefixed(written).is_some();
            let mark = bindings.trail().len();
            if is_free && bindings.unify(terms, [(place, written)], |_| ()).is_err() {
                bindings.undo(mark);
            }
        }
    }

    /// Whether matching a head has bound `var`, or has made it a part of another variable of the call.
    fn is_constrained(&self, terms: &Terms, bindings: &Bindings, var: Var) -> bool {
        let others = terms.variables(&self.args).into_iter().filter(|&other| other != var);
        let mut open: Vec<Term> = others.filter_map(|other| Some(bindings.binding(other)?.0)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = open.pop().map(|term| bindings.deref(terms, term)) {
            if terms.as_var(term) == Some(var) {
                return true;
            }
            open.extend(if seen.insert(term) { terms.args(term) } else { &[] });
        }
        bindings.binding(var).is_some()
    }

    /// The candidates whose heads can match the call.
    pub(super) fn matching_among(&self, program: &ProgramView, id: PredId, candidates: &Candidates) -> Vec<ClauseId> {
        let mut bindings = Bindings::keeping_older();
        let vars: Vec<Var> = self.terms.subterms(&self.args).filter_map(|term| self.terms.as_var(term)).collect();
        let is_small_and_linear =
            !self.terms.larger_than(&self.args, 16) && vars.len() == self.terms.variables(&self.args).len();
        let mut scratch = self.terms.clone();
        let clauses = &program.predicate(id).clauses;
        let ids = candidates.iter().map(|ordinal| ClauseId { file: id.file, index: clauses[ordinal] });
        ids.filter(|&clause| {
            let is_single_sided = program.rule(clause).neck.is_single_sided();
            if quick_clashes(program, clause, &self.terms, &self.args, &bindings).next().is_some() {
                return false;
            }
            // Without a repeated variable on either side, shapes decide.
            if is_small_and_linear && !is_single_sided && program.clause(clause).terms.vars().len() == 0 {
                return true;
            }
            if scratch.len() > self.terms.len() * 2 + 10_000 {
                scratch = self.terms.clone();
            }
            let head = rename_apart(program, clause, &mut scratch);
            let matches = match bindings.unify(&scratch, self.args.iter().copied().zip(head.args), |_| ()) {
                Ok(()) => {
                    !is_single_sided || self.unbound.iter().all(|&var| !self.is_constrained(&scratch, &bindings, var))
                }
                Err(failure) => !is_single_sided && matches!(failure, Failure::Cycle(_)),
            };
            bindings.undo(0);
            matches
        })
        .collect()
    }
}
