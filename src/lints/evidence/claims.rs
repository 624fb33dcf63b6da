//! A term against the type that a comment or a declaration claims for it.
//!
//! People write `atom` for any text and `integer` for any number, and the code mostly works all the same. So a term of
//! the same [`Family`] contradicts a claim only weakly.

use crate::analysis::{Family, Type};
use crate::program::{DeclaredType, File};
use crate::syntax::chars;
use crate::term::{Atom, Term, Terms, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lints) enum Contradiction {
    Weak,
    Strong,
}

/// The type after the colon in an argument of a PlDoc header.
pub(in crate::lints) fn documented_type(file: &File, text: &str) -> DeclaredType {
    let mut terms = Terms::new();
    match text {
        "" => DeclaredType::Unknown,
        _ if chars::is_plain_atom(text) => DeclaredType::Named(Atom::new(text)),
        _ => file
            .context
            .syntax
            .read(&mut terms, text)
            .map_or(DeclaredType::Unknown, |term| DeclaredType::of(&terms, term)),
    }
}

pub(in crate::lints) fn contradiction(found: &Type, claimed: &Type) -> Option<Contradiction> {
    if found.is_empty() || !found.is_disjoint(claimed) {
        return None;
    }
    match (found.family(), claimed.family()) {
        (Some(Family::List), Some(Family::List)) => contradiction(&found.item(), &claimed.item()),
        // A dict may stand for a list of options, and codes for text.
        (Some(Family::Structure), Some(Family::List)) if found.is_dict() => None,
        (Some(Family::Text), Some(Family::List)) if found.takes_only_strings() && !claimed.item().is_any() => {
            Some(Contradiction::Weak)
        }
        (Some(Family::Text), Some(Family::Text)) if claimed.atoms().next().is_some() => Some(Contradiction::Strong),
        (Some(own), Some(other)) if own == other => Some(Contradiction::Weak),
        // It may be an expression for a number.
        (None, _) => Some(Contradiction::Weak),
        _ => Some(Contradiction::Strong),
    }
}

/// The part of a written term that is not of the claimed type, with the type of that part.
pub(in crate::lints) fn misfit(terms: &Terms, term: Term, claimed: Type) -> Option<(Term, Type, Contradiction)> {
    let of = |term, claimed: Type| match terms.view(term) {
        // Flags and options also take these for `true` and `false`.
        View::Atom(name) if matches!(name.as_str(), "on" | "off") && claimed.atoms().any(|own| own == atoms::TRUE) => {
            None
        }
        View::Compound(atoms::DOT, _) => None,
        view => Some((term, claimed, contradiction(&Type::of_view(view), &claimed)?)),
    };
    let in_items = || terms.list_items(term).0.into_iter().find_map(|item| of(item, claimed.item()));
    of(term, claimed).or_else(|| in_items().filter(|_| claimed.is_list()))
}
