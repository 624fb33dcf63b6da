//! The sentences that explain an outcome, and the terms in them.

use crate::ide::unification::Phrase;
use crate::solve::{Called, Place};
use crate::syntax::{Syntax, Writer};
use crate::term::{Term, Terms};

/// A term in a remark is cut after this many bytes, about one line. In the search tree, where a reason shares its line
/// with a head, a term gets a third of that.
pub(super) const LONGEST_TERM: usize = 120;

/// One sentence of an explanation, and the place in the source that it is about.
pub(crate) struct Remark {
    pub phrases: Vec<Phrase>,
    pub place: Option<Place>,
    /// Whether it is an item of a list that the remarks before it have begun.
    pub is_item: bool,
}

pub(super) fn remark(phrases: Vec<Phrase>, place: Option<Place>) -> Remark {
    Remark { phrases, place, is_item: false }
}

pub(super) fn writer<'a>(syntax: &'a Syntax, terms: &'a Terms, roots: &[Term]) -> Writer<'a> {
    Writer::new(syntax, terms).named(roots).keeping("…").spaced().limited(LONGEST_TERM)
}

pub(super) fn goal(syntax: &Syntax, call: &Called) -> Phrase {
    Phrase::Code(writer(syntax, &call.terms, &[call.goal]).write(call.goal))
}

pub(super) fn shortened(text: &str, room: usize) -> String {
    let end = text.floor_char_boundary(room);
    format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
}
