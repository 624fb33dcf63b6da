//! What a grammar has expected of its input. `parse.rs` finds that out.

use crate::engine::Site;
use crate::solve::stop::Place;

#[derive(Clone, PartialEq)]
pub(crate) enum Expected {
    /// Terminals or a nonterminal, as text.
    Text(String),
    More,
    End,
}

pub(crate) struct Misparse {
    pub expected: Vec<Expected>,
    /// What has been read; none at the start.
    pub before: Option<String>,
    /// The next item; none at the end.
    pub found: Option<String>,
    /// Of the first goal that failed there.
    pub place: Option<Place>,
}

/// One item of a list.
#[derive(Clone)]
pub(super) enum Item {
    Character(char),
    Other(String),
}

/// A goal that is about to fail, or may.
pub(super) struct Mismatch {
    /// How many items of the input are left.
    pub rest: usize,
    pub expected: Expected,
}

/// Follows one parse, which is the outermost call of a grammar with all that this calls.
pub(crate) struct Parse {
    /// The number of that call.
    pub(super) call: u32,
    pub(super) input: Option<Vec<Item>>,
    /// The least rest of the input at a failure, what was expected there, and where.
    pub(super) furthest: Option<(usize, Vec<Expected>, Site)>,
}

impl Parse {
    pub fn new(call: u32) -> Parse {
        Parse { call, input: None, furthest: None }
    }
}
