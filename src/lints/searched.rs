//! The part of a file that is searched for likely slips.

use super::quoting;
use smallvec::SmallVec;

use super::checked::CheckedFile;
use crate::program::{Behaviour, Call, ClauseId, Goal, PredId};
use crate::syntax::{Placed, Span};
use crate::term::Term;

/// A predicate with more clauses is generated data, which has no typing slips.
const MOST_CLAUSES: usize = 2000;

/// A clause with more subterms is not searched. That lets a check go through a clause again for each candidate in it.
const MOST_TERMS: usize = 2000;

/// A predicate with more clauses is a table or a dispatcher, and its clauses are not compared with each other.
const MOST_COMPARED: usize = 8;

pub(super) struct Searched {
    /// With the directives, in order. Tests are left out, since they are odd on purpose.
    pub clauses: SmallVec<[ClauseId; 8]>,
}

/// A goal of such a clause, with what most checks ask of it first.
pub(super) struct SearchedGoal<'a> {
    pub checked: CheckedFile<'a>,
    pub id: ClauseId,
    pub clause: &'a Placed,
    pub body: &'a Goal,
    pub goal: &'a Goal,
    pub call: Option<&'a Call>,
    pub behaviour: &'static Behaviour,
    /// The written arguments of the call.
    pub args: &'a [Term],
}

impl SearchedGoal<'_> {
    pub fn span(&self, term: Term) -> Span {
        self.clause.span_of(term)
    }

    /// A term as it is written, with its parentheses.
    pub fn text(&self, term: Term) -> &str {
        self.checked.file.source.slice(self.clause.outer_span(term))
    }

    pub fn quote(&self, term: Term) -> String {
        quoting::quote(self.checked, self.id, term)
    }
}

impl Searched {
    pub fn goals<'a>(&self, checked: CheckedFile<'a>) -> impl Iterator<Item = SearchedGoal<'a>> {
        let rules = self.clauses.iter().filter_map(move |&id| Some((id, checked.program.body(id)?)));
        rules.filter(move |&(id, _)| checked.is_plain(id)).flat_map(move |(id, body)| {
            let clause = checked.program.clause(id);
            body.all().map(move |goal| {
                let call = goal.as_call();
                let (behaviour, args) = call
                    .map_or((Behaviour::none(), &[][..]), |call| (call.behaviour(), clause.terms.args(call.callee)));
                SearchedGoal { checked, id, clause, body, goal, call, behaviour, args }
            })
        })
    }

    pub fn among(checked: CheckedFile, clauses: impl Iterator<Item = ClauseId>) -> Searched {
        let program = checked.program;
        let is_data = |id: PredId| program.predicate(id).clauses.len() > MOST_CLAUSES;
        let is_searched = |&id: &ClauseId| {
            let rule = &checked.file.rules[id.index as usize];
            !program.owner(id).is_some_and(is_data)
                && rule.unit.is_none()
                && !rule.is_answer
                && checked.file.holds(rule.branch) != Some(false)
                && checked.is_whole(id)
                && program.clause(id).terms.len() <= MOST_TERMS
        };
        Searched { clauses: clauses.filter(is_searched).collect() }
    }

    /// The predicates of a few clauses that are written out in full, each with its clauses. A check may compare every two
    /// of them.
    pub fn small_predicates(&self, checked: CheckedFile) -> impl Iterator<Item = (PredId, SmallVec<[ClauseId; 8]>)> {
        let is_small = move |&id: &PredId| {
            let predicate = checked.program.predicate(id);
            predicate.clauses.len() <= MOST_COMPARED && !predicate.is_open() && !predicate.flags.tabled
        };
        self.predicates(checked, 2).filter(is_small).map(move |id| (id, checked.program.clauses(id).collect()))
    }

    /// The predicates with at least so many clauses, all of which are searched.
    pub fn predicates(&self, checked: CheckedFile, fewest: usize) -> impl Iterator<Item = PredId> {
        let started_by = move |&first: &ClauseId| {
            checked.program.owner(first).filter(|&id| checked.program.clauses(id).next() == Some(first))
        };
        self.clauses.iter().filter_map(started_by).filter(move |&id| {
            let mut clauses = checked.program.clauses(id);
            clauses.len() >= fewest && clauses.all(|clause| self.clauses.binary_search(&clause).is_ok())
        })
    }
}
