//! Whose clauses `assertz/1`, `retract/1` and their kin change.

use crate::program::indicator::{Key, strip_module};
use crate::term::{Atom, Term, Terms, View, atoms};

/// The module and the predicate of a clause; `None` if either is computed.
pub(crate) fn of(terms: &Terms, clause: Term) -> Option<(Option<Atom>, Key)> {
    let (outer, clause) = strip_module(terms, clause);
    let head = match terms.view(clause) {
        View::Compound(atoms::NECK, &[head, _]) => head,
        View::Compound(atoms::SSU | atoms::GRAMMAR | atoms::DOT | atoms::CONS, _) => return None,
        _ => clause,
    };
    let (inner, head) = strip_module(terms, head);
    let (name, args) = terms.callable(head)?;
    Some((inner.ok()?.or(outer.ok()?), Key::new(name, args.len())))
}
