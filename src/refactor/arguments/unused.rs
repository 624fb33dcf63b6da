//! Whether an argument can go without a change in the answers: no clause looks at it, or no call does.

use crate::program::{ClauseId, Occurrence, OccurrenceRole, PredId, Program};
use crate::refactor::run::Run;
use crate::refactor::site::Site;
use crate::refactor::uses::place;

/// `Err` if argument `n`, called `name`, cannot be removed. It names a clause and a call that use the argument.
pub(super) fn check(
    program: &Program,
    id: PredId,
    places: &[(ClauseId, Occurrence)],
    n: usize,
    name: &str,
) -> Result<(), String> {
    let (mut by_clause, mut by_call) = (None, None);
    for own in places.chunk_by(|one, other| one.0 == other.0) {
        let site = std::rc::Rc::new(Site::new(program, own[0].0));
        let argument = |found: &Occurrence| site.terms.args(found.term).get(n).copied();
        let count =
            |found: &Occurrence| argument(found).map_or(0, |term| site.terms.occurrences(term, &[site.clause.root]));
        let head =
            own.iter().find(|(_, found)| found.role == OccurrenceRole::Head).and_then(|(_, found)| argument(found));
        let is_passed_on =
            |found: &Occurrence| head.zip(argument(found)).is_some_and(|(head, own)| site.terms.equal(head, own));
        let passes = own.iter().filter(|(_, found)| is_passed_on(found)).count();
        for (_, found) in own {
            // Whether this occurrence counts as a use by a clause, and as one by a call. A variable that the head only
            // passes on, in the same argument of a recursive call, is neither.
            let (is_in_clause, is_in_call) = match found.role {
                OccurrenceRole::Head => (count(found) != passes, site.rule.neck.is_single_sided()),
                OccurrenceRole::Call(_) => {
                    // `bagof/3` groups the answers by a goal's variables, and what gets the goal as data may do so too.
                    let run = Run::selected(&site, site.clause.span_of(found.term));
                    let is_only_run = run.is_some_and(|run| {
                        run.goals[0].as_call().is_some_and(|call| call.callee == found.term)
                            && run.surroundings().is_ok_and(|surroundings| surroundings.groupers.is_empty())
                    });
                    let is_computed = argument(found).is_some_and(|term| site.has_dict_call(term));
                    (is_computed, !is_only_run || count(found) != 1 + usize::from(is_passed_on(found)))
                }
                OccurrenceRole::Data => [argument(found).is_some() && count(found) != 1; 2].into(),
                _ => (false, false),
            };
            by_clause = by_clause.or(is_in_clause.then_some(site.id));
            by_call = by_call.or(is_in_call.then_some(site.id));
        }
    }
    let flags = program.predicate(id).flags;
    match (by_clause, by_call) {
        (Some(clause), Some(call)) if clause == call => {
            Err(format!("`{name}` is in use at {}.", place(program, clause)))
        }
        (Some(clause), Some(call)) => {
            Err(format!("`{name}` is in use at {} and {}.", place(program, clause), place(program, call)))
        }
        _ if flags.wrapped || (flags.tabled && by_clause.is_some()) => {
            Err(format!("`{name}` may tell the answers in a table apart."))
        }
        _ => Ok(()),
    }
}
