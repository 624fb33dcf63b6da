//! A series of states in one clause, and the goals that make one from another.
//!
//! ```prolog
//! twice(S0, S) :- step(S0, S1), S is S1 + 1.      % the ends are `S0` and `S`, and there are two steps
//! ```

use super::names::Name;
use super::uses::{self, MOST_HEADS};
use crate::lints::checked::CheckedFile;
use crate::program::{Call, ClauseId, Goal};
use crate::syntax::{Form, Placed};
use crate::term::{Term, Var};

/// How many steps of a series are looked at. They are compared in pairs, and a written clause has fewer.
const MOST_STEPS: usize = 32;

#[derive(Clone, Copy)]
pub(in crate::lints) struct StateStep<'a> {
    pub goal: &'a Goal,
    pub call: &'a Call,
    /// Two occurrences of variables, in the order of the text or, for `is/2` and `=`, of the flow.
    pub from: Term,
    pub to: Term,
}

pub(in crate::lints) struct Series<'a> {
    pub checked: CheckedFile<'a>,
    pub id: ClauseId,
    pub clause: &'a Placed,
    pub body: &'a Goal,
    pub stem: &'static str,
}

impl<'a> Series<'a> {
    /// One for each variable whose name ends in `0`.
    pub fn all(checked: CheckedFile<'a>, id: ClauseId, body: &'a Goal) -> impl Iterator<Item = Series<'a>> {
        let clause = checked.program.clause(id);
        let names = clause.terms.vars().map(|var| clause.terms.var_name(var).as_str());
        let firsts = names.filter(|name| name.ends_with('0')).map(Name::parse).filter(|name| name.number == Some(0));
        firsts.filter(|name| !name.stem.is_empty()).map(move |name| Series {
            checked,
            id,
            clause,
            body,
            stem: name.stem,
        })
    }

    /// `None` unless the term is one of the states.
    pub fn rank(&self, term: Term) -> Option<u32> {
        Name::of(&self.clause.terms, term).filter(|name| name.stem == self.stem).map(Name::rank)
    }

    pub fn var(&self, term: Term) -> Option<Var> {
        self.clause.terms.as_var(term)
    }

    /// The first occurrence of each state.
    pub fn states(&self) -> impl Iterator<Item = Term> {
        self.clause.terms.vars().map(|var| self.clause.terms.var_term(var)).filter(|&term| self.rank(term).is_some())
    }

    /// The states among `terms`, if there are just two.
    fn pair(&self, terms: impl Iterator<Item = Term>) -> Option<(Term, Term)> {
        let mut states = terms.filter(|&term| self.rank(term).is_some());
        states.next().zip(states.next()).filter(|_| states.next().is_none())
    }

    /// The first and the final state, if the head has them in this order.
    pub fn ends(&self) -> Option<(Term, Term)> {
        let ends = self.pair(self.checked.program.head_args(self.id).iter().copied());
        ends.filter(|&(first, last)| (self.rank(first), self.rank(last)) == (Some(0), Some(u32::MAX)))
    }

    pub fn step(&self, goal: &'a Goal) -> Option<StateStep<'a>> {
        let (call, terms) = (goal.as_call()?, &self.clause.terms);
        let (from, to) = match terms.args(call.callee) {
            args if self.clause.form(call.callee) == Form::Plain => self.pair(args.iter().copied())?,
            &[left, _] if matches!(call.builtin(), Some(("is" | "=", 2))) && self.rank(left).is_some() => {
                self.pair(terms.subterms(&[call.callee])).map(|(to, from)| (from, to))?
            }
            _ => return None,
        };
        Some(StateStep { goal, call, from, to })
    }

    pub fn steps(&self) -> impl Iterator<Item = StateStep<'a>> {
        self.body.all().filter_map(|goal| self.step(goal)).take(MOST_STEPS)
    }

    pub fn is_forward(&self, step: StateStep) -> bool {
        self.rank(step.from) < self.rank(step.to)
    }

    /// Whether no other argument stands between the two states.
    pub fn is_plain(&self, step: StateStep) -> bool {
        let mut pairs = self.clause.terms.args(step.call.callee).windows(2);
        self.clause.form(step.call.callee) != Form::Plain || pairs.any(|pair| pair == [step.from, step.to])
    }

    /// Whether the callee's heads or PlDoc name the two arguments as an earlier and a later state, and never otherwise.
    pub fn is_threaded(&self, step: StateStep) -> bool {
        let (program, args) = (self.checked.program, self.clause.terms.args(step.call.callee));
        let places = [step.from, step.to].map(|term| args.iter().position(|&arg| arg == term));
        let (Some(callee), [Some(from), Some(to)]) = (step.call.target.predicate(), places) else { return false };
        let heads = program.clauses(callee).take(MOST_HEADS).filter_map(|id| {
            let name = |n: usize| Name::of(&program.clause(id).terms, *program.head_args(id).get(n)?);
            name(from).zip(name(to))
        });
        let documented = |n| uses::documented(self.checked, callee, n).map(|own| Name::parse(own.name));
        let pairs: Vec<_> = heads.chain(documented(from).zip(documented(to))).collect();
        pairs.iter().any(|(one, other)| one.number == Some(0) && one.precedes(*other))
            && !pairs.iter().any(|(one, other)| other.precedes(*one))
    }
}
