//! What the solver has found for a query, and what explains that.

use std::rc::Rc;

use super::growth::GrowingTable;
use super::run::Found;
use super::stop::Place;
use super::watch::{Called, Misparse};

pub(crate) struct Reply {
    pub found: Found,
    /// The call that got furthest before `false`, or the one that raised the error or stopped the run.
    pub culprit: Option<Called>,
    pub failure: Failure,
    pub runaway: Option<Runaway>,
    /// The places where a cyclic term was built, each with its binding. The query itself has no place.
    pub cycles: Vec<(Option<Place>, String)>,
    /// For a `?-` directive, a clause that it uses though the real system has not yet read it there.
    pub unread: Option<Place>,
    /// The name and arity of a call from near the end of the run.
    pub(super) late_call: Option<(Rc<str>, u32)>,
    /// Whether the directives had to be run first.
    pub(super) needs_directives: bool,
    /// For a recursion that uses up the budget, the number of the last call that is worth drawing.
    pub(super) last_drawn: Option<u32>,
}

impl Reply {
    pub(super) fn of(found: Found, needs_directives: bool) -> Reply {
        let (culprit, failure, runaway, cycles, unread, late_call, last_drawn) = Default::default();
        Reply { found, culprit, failure, runaway, cycles, unread, late_call, needs_directives, last_drawn }
    }
}

/// What there is to say besides the call that got furthest.
#[derive(Default)]
pub(crate) struct Failure {
    /// For each other clause that was tried for the same call as its own, the call that got furthest there.
    pub siblings: Vec<Called>,
    /// If it is a goal of a grammar that has not found its terminals.
    pub misparse: Option<Misparse>,
    /// Constraints that cannot hold together, as they are written. Those of the query have no place.
    pub conflict: Vec<(String, Option<Place>)>,
    /// Whether it posts a constraint or labels, so that the conflict says all that it would.
    pub is_in_constraint: bool,
}

/// What has used up the budget.
pub(crate) enum Runaway {
    /// This call is made again, with the same arguments, before it has ended.
    Repeats(Called),
    Deepens(Recursion),
    /// This call goes on giving answers.
    Generates(Called),
    Grows(GrowingTable),
}

pub(crate) struct Recursion {
    /// Some calls, each with how many came before it.
    pub calls: Vec<(usize, Called)>,
    /// A depth that it has reached.
    pub depth: usize,
    /// Whether the last two of the calls step past the number in a head.
    pub passes_base_case: bool,
}
