//! The part of a file that is searched for likely slips.

use super::checked::CheckedFile;

use crate::program::{ClauseId, PredId};

/// A predicate with more clauses is generated data, which has no typing slips.
const MOST_CLAUSES: usize = 2000;

/// A clause with more subterms is not searched. That lets a check go through a clause again for each candidate in it.
const MOST_TERMS: usize = 2000;

pub(super) struct Searched {
    /// With the directives, in order. Tests are left out, since they are odd on purpose.
    pub clauses: Vec<ClauseId>,
}

impl Searched {
    pub fn of(checked: CheckedFile) -> Searched {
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
        Searched { clauses: checked.clauses().filter(is_searched).collect() }
    }

    /// The predicates with at least so many clauses, all of which are searched.
    pub fn predicates(&self, checked: CheckedFile, fewest: usize) -> impl Iterator<Item = PredId> {
        (0..checked.file.predicates.len() as u32).map(move |index| PredId { file: checked.id, index }).filter(
            move |&id| {
                let mut clauses = checked.program.clauses(id);
                clauses.len() >= fewest && clauses.all(|clause| self.clauses.binary_search(&clause).is_ok())
            },
        )
    }
}
