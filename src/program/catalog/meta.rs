//! Meta-arguments: the arguments of a predicate that are goals, closures or grammar bodies.

use crate::term::{Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meta {
    /// Plain data.
    Data,
    /// Called with this many more arguments.
    Closure(u8),
    /// A goal that may start with `Var^`.
    Existential,
    Grammar,
    /// Not called, but given a module prefix.
    Module,
}

impl Meta {
    pub(in crate::program) fn parse(text: &str) -> Meta {
        match text {
            "^" => Meta::Existential,
            "//" => Meta::Grammar,
            ":" => Meta::Module,
            _ => text.parse().map_or(Meta::Data, Meta::Closure),
        }
    }

    /// That of an argument which is called with `extra`.
    pub fn called_with(extra: Extra) -> Meta {
        if extra == Extra::Lists { Meta::Grammar } else { Meta::Closure(extra.count() as u8) }
    }

    /// As a declaration writes it.
    pub fn text(self) -> String {
        match self {
            Meta::Data => "?".into(),
            Meta::Closure(count @ ..=9) => count.to_string(),
            Meta::Existential => "^".into(),
            Meta::Grammar => "//".into(),
            Meta::Closure(_) | Meta::Module => ":".into(),
        }
    }

    /// What such an argument is called with; `None` if it is no goal.
    pub fn extra(self) -> Option<Extra> {
        match self {
            Meta::Closure(count) => Some(Extra::adding(count.into())),
            Meta::Existential => Some(Extra::None),
            Meta::Grammar => Some(Extra::Lists),
            Meta::Data | Meta::Module => None,
        }
    }

    /// An argument of a head in `:- meta_predicate`.
    pub fn of(terms: &Terms, term: Term) -> Meta {
        match terms.as_integer(term) {
            Some(extra) => u8::try_from(extra).map_or(Meta::Data, Meta::Closure),
            None => terms.as_atom(term).map_or(Meta::Data, |name| Meta::parse(name.as_str())),
        }
    }
}

/// What a goal is called with, besides the arguments that it shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extra {
    None,
    /// The two lists of a grammar body.
    Lists,
    /// This many arguments, as a closure.
    Arguments(u8),
}

impl Extra {
    /// That of a closure which gets so many arguments.
    pub(in crate::program) fn adding(count: usize) -> Extra {
        if count == 0 { Extra::None } else { Extra::Arguments(count.min(u8::MAX.into()) as u8) }
    }

    pub fn count(self) -> usize {
        match self {
            Extra::None => 0,
            Extra::Lists => 2,
            Extra::Arguments(count) => count.into(),
        }
    }
}
