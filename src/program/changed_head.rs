//! Whose clauses `assertz/1`, `retract/1` and their kin change.

use super::conventions::changes_clauses;
use super::indicator::{Key, strip_module};
use crate::term::{Atom, Term, Terms, View, atoms};

/// Whether a built-in changes the clauses of its first argument's predicate.
pub(crate) fn takes(key: Key) -> bool {
    matches!(key.arity, 1 | 2) && changes_clauses(key.name.as_str(), key.arity as usize)
}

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
