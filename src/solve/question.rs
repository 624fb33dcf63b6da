//! What the solver is asked.

use super::load::Change;
use crate::engine::Budget;
use crate::program::ClauseId;
use crate::syntax::{Placed, Syntax};
use crate::term::{Atom, Term};

pub(crate) struct Question<'a> {
    /// A clause whose root is the goal.
    pub goal: &'a Placed,
    pub syntax: &'a Syntax,
    /// The plunit unit that it is asked in.
    pub unit: Option<Atom>,
    /// The `?-` directive that it is. It then sees what the directives before it have done, and no more.
    pub directive: Option<ClauseId>,
    /// How many answers are wanted.
    pub limit: usize,
    /// Whether each value is wanted in full, and not only to be shown.
    pub needs_values: bool,
    /// How the program is to differ from its text, for this question.
    pub changes: &'a [Change],
    /// The goals of the query itself that are left out.
    pub masked: &'a [Term],
    /// What is typed at standard input.
    pub input: &'a str,
    pub budget: Budget,
}

impl<'a> Question<'a> {
    /// For the first answer, after the whole file.
    pub fn new(goal: &'a Placed, syntax: &'a Syntax, budget: Budget) -> Question<'a> {
        let (unit, directive, needs_values, changes, masked, input) = Default::default();
        Question { goal, syntax, unit, directive, limit: 1, needs_values, changes, masked, input, budget }
    }
}
