//! The control constructs, decoded from their terms. Code that takes a body apart asks here, and matches no names.

use crate::program::indicator::Key;
use crate::term::{Term, Terms, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    /// `First, Rest`
    And(Term, Term),
    /// `First ; Rest`, or the same with `|`. If `First` is an [`IfThen`](Control::IfThen), `Rest` is its else branch.
    Or(Term, Term),
    /// `Condition -> Then` or `Condition *-> Then`
    IfThen(Term, Term, Arrow),
    /// `\+ Goal`
    Not(Term),
}

/// What stands between a condition and the goal that depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// `->` commits to the first answer of the condition.
    Hard,
    /// `*->` keeps all answers of the condition.
    Soft,
    /// The neck of `Head, Guard => Body`. It commits, and is no term of a body, so [`Control::of`] never gives it.
    Neck,
}

impl Control {
    pub fn of(terms: &Terms, term: Term) -> Option<Control> {
        Some(match terms.view(term) {
            View::Compound(atoms::COMMA, &[first, rest]) => Control::And(first, rest),
            View::Compound(atoms::SEMICOLON | atoms::BAR, &[first, rest]) => Control::Or(first, rest),
            View::Compound(atoms::ARROW, &[condition, then]) => Control::IfThen(condition, then, Arrow::Hard),
            View::Compound(atoms::SOFT_ARROW, &[condition, then]) => Control::IfThen(condition, then, Arrow::Soft),
            View::Compound(atoms::NOT, &[goal]) => Control::Not(goal),
            _ => return None,
        })
    }

    pub fn is_if_then(terms: &Terms, term: Term) -> bool {
        matches!(Control::of(terms, term), Some(Control::IfThen(..)))
    }
}

/// For a construct that SICStus expands in a grammar body, the first of its arguments that is a grammar body itself.
pub(in crate::program) fn first_grammar_argument(key: Key) -> Option<usize> {
    match key.parts() {
        ("once", 1) | ("if", 3) => Some(0),
        ("do" | "^", 2) => Some(1),
        _ => None,
    }
}
