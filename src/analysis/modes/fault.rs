//! What is proved of a goal from instantiation and types, as plain data. Its terms are those of its clause.

use super::mismatch::Part;
use super::types::Type;
use crate::analysis::finding::TermRef;
use crate::program::{Key, TemplateFlaw};
use crate::term::{Atom, Term};

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub goal: Term,
    pub handling: Handling,
    pub wrong: FaultKind,
}

/// What the clause around a goal makes of its failure or its error. Where several apply, the later variant counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Handling {
    #[default]
    Plain,
    /// It chooses between branches, so that its failure leads on.
    Guard,
    Negated,
    /// It stands under a `catch/3`, or is handed to a predicate that may expect it to go wrong.
    Caught,
    /// It is meant to go wrong.
    Expected,
}

/// A term at fault, and what it is.
#[derive(Clone, Debug)]
pub(crate) struct Culprit {
    /// `None` if it is not written in the clause, as the input of a grammar rule is not.
    pub term: Option<Term>,
    pub found: Type,
    /// The goal that made it so.
    pub cause: Option<Term>,
    /// Where it stands in the argument or the operand that is at fault.
    pub part: Part,
}

/// Where in a goal a type is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TypeSite {
    /// Counted from 0.
    Argument(usize),
    /// An argument that some clause takes, but none that takes the others.
    LaterArgument(usize),
    FirstOf(usize),
    /// An argument whose type follows from the others, as that of an item does from its list.
    Related(usize),
    /// The left side of `is/2`.
    Result,
    /// The value of the option with this name.
    Option(Key),
    /// An operand of this arithmetic function.
    Operand(Key),
    /// The other side of a unification.
    OtherSide,
    /// What stands before the dot in `Dict.key`.
    Dict,
}

/// What a goal does when a variable that it needs is unbound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    Raises,
    Fails,
    Loops,
    /// It is the head of a `=>` rule, which does not match then.
    NoRule,
}

/// What is wrong with a goal.
#[derive(Clone, Debug)]
pub(crate) enum FaultKind {
    /// The goal, or one that it leads to, cannot succeed with an unbound variable.
    Unbound {
        /// One of them at least must be bound.
        variables: Vec<Term>,
        inside: Option<TermRef>,
        ending: Ending,
        /// If not, the call may fail before it gets there.
        is_reached: bool,
    },
    Type {
        culprit: Culprit,
        wanted: Type,
        spot: TypeSite,
    },
    /// This list is of the wrong type unless it is empty.
    OnlyEmpty {
        list: Culprit,
        wanted: Type,
        /// Counted from 0.
        argument: usize,
    },
    /// A dict cannot have the key that is asked of it.
    NoKey {
        dict: Culprit,
        key: Atom,
        /// Where the key is written.
        place: Term,
        /// If not, the goal fails.
        raises: bool,
    },
    /// Arithmetic meets what it cannot evaluate.
    NoFunction(Culprit),
    /// A test gives the same result whenever it is reached.
    Constant {
        passes: bool,
        reason: Fixed,
    },
    /// A recursive call fits no answer that its predicate can ever give. Without a culprit, that has none.
    NoAnswer(Option<(Culprit, Type, TypeSite)>),
    Endless {
        /// The other predicates on the way round.
        through: Vec<Key>,
        answers_first: bool,
    },
    Template(TemplateFlaw),
    /// A directive of a template cannot print its value. Without a type, that is unbound.
    Value {
        directive: char,
        term: Option<Term>,
        found: Option<Type>,
    },
    /// `~a` is given this number, which SWI-Prolog 9 prints and 10 refuses.
    NumberForAtom(Term),
}

/// Why the result of a test is fixed.
#[derive(Clone, Debug)]
pub(crate) enum Fixed {
    Unbound(Term),
    /// An atom stands where a variable was probably meant.
    Atom(Term),
    Type(Culprit),
    /// This atom is compared with a string, or this string with an atom.
    Quotes(Term, Culprit),
    /// As in `X is X + 1`.
    Counts(Term),
}
