//! Union, intersection and inclusion of types.
//!
//! A union or an intersection may hold more terms than the exact one, and inclusion may be denied where it holds. Both
//! errors only make the analysis quieter.
//!
//! Each function goes down both trees together. Where both arguments are [`Type::SELF`], the question is the one that
//! is being answered, and is settled. Otherwise at least one side gets smaller, so the recursion ends.

use std::cmp::Ordering;

use super::draft::{Draft, rank};
use super::{Constructor, Dict, Kinds, Type, kind};

/// How many atoms a union lists before it stands for all atoms. More are the data of a table, which may change.
const MOST_ATOMS: usize = 4;
/// The same for compounds. It is enough for the syntax tree of a small language.
const MOST_FUNCTORS: usize = 12;

/// The constructors of both types in order, each with its namesake in the other type.
fn paired(left: &Type, right: &Type) -> impl Iterator<Item = (Option<Constructor>, Option<Constructor>)> + use<> {
    let (mut left, mut right) = (left.constructors().peekable(), right.constructors().peekable());
    std::iter::from_fn(move || {
        let order = match (left.peek(), right.peek()) {
            (Some(a), Some(b)) => rank(a.name, a.args.len()).cmp(&rank(b.name, b.args.len())),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => return None,
        };
        Some((left.next_if(|_| order.is_le()), right.next_if(|_| order.is_ge())))
    })
}

fn argument_pairs(own: Constructor, other: Constructor) -> impl Iterator<Item = (Type, Type)> {
    own.args.iter().copied().zip(other.args.iter().copied())
}

impl Type {
    fn is_plain(&self) -> bool {
        self.kinds == self.unlisted && self.parts.is_none()
    }

    #[inline]
    pub(in crate::analysis) fn join(&self, other: &Type) -> Type {
        match () {
            _ if self.is_plain() && other.is_plain() => Type::of(self.kinds | other.kinds),
            _ if other.is_within(self) => *self,
            _ if self.is_within(other) => *other,
            _ => self.union(other, self.crowded_kinds(other)),
        }
    }

    /// A union that lists all names of both, however many.
    pub(in crate::analysis) fn or(&self, other: &Type) -> Type {
        if self.is_any() || other.is_any() { Type::ANY } else { self.union(other, 0) }
    }

    /// The kinds of which the two together list too many names.
    fn crowded_kinds(&self, other: &Type) -> Kinds {
        let all = || paired(self, other).filter_map(|(own, other)| own.or(other));
        let crowded = |family: Kinds, most: usize| {
            let members = all().filter(|own| own.kind & family != 0);
            let (count, kinds) = members.fold((0, 0), |(count, kinds), own| (count + 1, kinds | own.kind));
            if count > most { kinds } else { 0 }
        };
        crowded(kind::ATOM, MOST_ATOMS) | crowded(kind::FUNCTOR, MOST_FUNCTORS)
    }

    /// `widened` are the kinds of which it is to hold all names.
    fn union(&self, other: &Type, widened: Kinds) -> Type {
        let mut draft = Draft::of(self.unlisted | other.unlisted | widened);
        let is_recursive =
            |argument: Type| argument == Type::SELF || argument.is_within(self) || argument.is_within(other);
        let argument = |(own, theirs): (Type, Type)| match own == Type::SELF || theirs == Type::SELF {
            true if is_recursive(own) && is_recursive(theirs) => Type::SELF,
            _ => self.unfolded(own).join(&other.unfolded(theirs)),
        };
        for pair in paired(self, other) {
            match pair {
                (Some(own), Some(theirs)) => draft.add(own.name, own.kind, argument_pairs(own, theirs).map(argument)),
                (Some(only), None) | (None, Some(only)) => draft.add(only.name, only.kind, only.args.iter().copied()),
                (None, None) => {}
            }
        }
        draft.item = self.item().join(&other.item());
        draft.dict = match (self.dict(), other.dict()) {
            (Some(own), Some(theirs)) => Some(own.join(theirs)),
            (own, theirs) => own.or(theirs).cloned(),
        };
        draft.finish()
    }

    #[inline]
    pub(in crate::analysis) fn meet(&self, other: &Type) -> Type {
        match () {
            _ if self.kinds & other.kinds == 0 || (self.is_plain() && other.is_plain()) => {
                Type::of(self.kinds & other.kinds)
            }
            _ if self.is_within(other) => *self,
            _ if other.is_within(self) => *other,
            _ => self.intersection(other),
        }
    }

    fn intersection(&self, other: &Type) -> Type {
        let mut draft = Draft::of(self.unlisted & other.unlisted);
        let argument = |(own, theirs): (Type, Type)| match own == Type::SELF && theirs == Type::SELF {
            true => Type::SELF,
            false => self.unfolded(own).meet(&other.unfolded(theirs)),
        };
        for pair in paired(self, other) {
            let (only, holder, rest) = match pair {
                (Some(own), Some(theirs)) => {
                    draft.add(own.name, own.kind, argument_pairs(own, theirs).map(argument));
                    continue;
                }
                (Some(only), None) => (only, self, other),
                (None, Some(only)) => (only, other, self),
                (None, None) => continue,
            };
            if rest.unlisted & only.kind != 0 {
                draft.add(only.name, only.kind, only.args.iter().map(|&argument| holder.unfolded(argument)));
            }
        }
        draft.item = self.item().meet(&other.item());
        draft.dict = self.dict().zip(other.dict()).and_then(|(own, theirs)| own.meet(theirs));
        if draft.dict.is_none() {
            draft.unlisted &= !kind::DICT;
        }
        draft.finish()
    }

    /// Whether the two may have a term in common. Unlike [`Type::meet`], it builds no type.
    pub(in crate::analysis) fn overlaps(&self, other: &Type) -> bool {
        let shared = self.unlisted & other.unlisted;
        if self.kinds & other.kinds == 0 {
            return false;
        } else if self == other || shared & !(kind::ITEMS | kind::DICT) != 0 {
            return true;
        }
        let arguments_overlap = |(own, theirs): (Type, Type)| {
            (own == Type::SELF && theirs == Type::SELF) || self.unfolded(own).overlaps(&other.unfolded(theirs))
        };
        let is_shared = |pair| match pair {
            (Some(own), Some(theirs)) => argument_pairs(own, theirs).all(arguments_overlap),
            (Some(Constructor { kind, .. }), None) => other.unlisted & kind != 0,
            (None, Some(Constructor { kind, .. })) => self.unlisted & kind != 0,
            (None, None) => false,
        };
        (shared & kind::ITEMS != 0 && self.item().overlaps(&other.item()))
            || paired(self, other).any(is_shared)
            || self.dict().zip(other.dict()).is_some_and(|(own, theirs)| own.meet(theirs).is_some())
    }

    pub(in crate::analysis) fn is_within(&self, other: &Type) -> bool {
        if self.kinds & !other.kinds != 0 || self.unlisted & !other.unlisted != 0 {
            return false;
        } else if other.is_plain() || self.is_empty() || self == other {
            return true;
        }
        let argument_is_within = |(own, theirs): (Type, Type)| {
            (own == Type::SELF && theirs == Type::SELF) || self.unfolded(own).is_within(&other.unfolded(theirs))
        };
        let is_held = |own: Constructor| {
            other.unlisted & own.kind != 0
                || other
                    .constructor(own.name, own.args.len())
                    .is_some_and(|theirs| argument_pairs(own, theirs).all(argument_is_within))
        };
        self.constructors().all(is_held)
            && self.item().is_within(&other.item())
            && self.dict().is_none_or(|own| own.is_within(other.dict().unwrap_or(&Dict::ANY)))
    }
}
