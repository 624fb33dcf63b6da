//! In what way two types differ that have no term in common. That decides how sure a report is, and what it says.

use super::{Constructor, Kinds, Type, kind};
use crate::program::Key;

/// The groups of kinds that programmers seldom tell apart in a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Number,
    Text,
    List,
    Structure,
}

impl Type {
    /// The one family that all its terms are of.
    pub fn family(&self) -> Option<Family> {
        let families = [
            (kind::NUMBER, Family::Number),
            (kind::LIST | kind::CELL, Family::List),
            (kind::ATOM | kind::STRING | kind::BLOB | kind::NIL, Family::Text),
            (kind::STRUCTURE | kind::DICT, Family::Structure),
        ];
        families.into_iter().find(|&(kinds, _)| self.is_only(kinds)).map(|(_, family)| family)
    }

    pub fn is_dict(&self) -> bool {
        self.is_only(kind::DICT)
    }

    /// Whether the two have only the empty list in common, though both hold longer lists.
    pub(in crate::analysis) fn shares_only_empty_list(&self, other: &Type) -> bool {
        self.kinds == kind::LIST
            && other.has(kind::NIL)
            && other.has(kind::ITEMS)
            && self.item().differs_in_structure(&other.item())
    }

    /// If it is one compound that `other` lists too: the innermost argument that keeps them apart, with its two types.
    pub fn conflict_inside(&self, other: &Type) -> Option<(Key, usize, Type, Type)> {
        let mut all = self.constructors();
        let (Some(own), None, 0) = (all.next(), all.next(), self.unlisted) else { return None };
        let pairs = own.args.iter().copied().zip(other.arguments(own.name, own.args.len())?);
        let (n, (found, wanted)) =
            pairs.enumerate().find(|(_, (found, wanted))| *found != Type::SELF && !found.overlaps(wanted))?;
        found.conflict_inside(&wanted).or(Some((own.key(), n, found, wanted)))
    }

    pub fn is_disjoint(&self, other: &Type) -> bool {
        !self.overlaps(other)
    }

    /// Whether it holds strings, and no atoms.
    pub fn takes_only_strings(&self) -> bool {
        self.has(kind::STRING) && self.unlisted & kind::ATOM == 0
    }

    /// Whether the two would have no term in common even if their atoms and functors had other names.
    pub fn differs_in_kind(&self, other: &Type) -> bool {
        !self.may_overlap_renamed(other, kind::NAMED)
    }

    /// Whether they would have none in common even if their atoms had other names. Atoms are often data that may change,
    /// and functors seldom are.
    pub fn differs_in_structure(&self, other: &Type) -> bool {
        !self.may_overlap_renamed(other, kind::ATOM)
    }

    fn may_overlap_renamed(&self, other: &Type, renamed: Kinds) -> bool {
        // The names that arithmetic knows are not the program's to choose.
        let is_arithmetic = |ty: &Type| {
            ty.has(kind::INTEGER) && ty.unlisted & kind::NAMED != 0 && !ty.has(kind::SYMBOL | kind::STRUCTURE)
        };
        let may_rename = |family: Kinds| {
            renamed & family != 0
                && self.has(family)
                && other.has(family)
                && !is_arithmetic(self)
                && !is_arithmetic(other)
        };
        let namesakes = || {
            let compounds = self.constructors().filter(|own| !own.args.is_empty());
            compounds.filter_map(|own| Some((own, other.constructor(own.name, own.args.len())?)))
        };
        let arguments_overlap = |(own, theirs): (Constructor, Constructor)| {
            own.args.iter().zip(theirs.args).all(|(&a, &b)| {
                (a == Type::SELF && b == Type::SELF)
                    || self.unfolded(a).may_overlap_renamed(&other.unfolded(b), renamed)
            })
        };
        let values_overlap = |(own, theirs): (&super::Dict, &super::Dict)| {
            let mut required = own.paired(theirs).filter(|(a, b)| a.is_required || b.is_required);
            required.all(|(a, b)| a.value.may_overlap_renamed(&b.value, renamed))
        };
        self.overlaps(other)
            || may_rename(kind::ATOM)
            || (may_rename(kind::FUNCTOR) && namesakes().next().is_none())
            || namesakes().any(arguments_overlap)
            || (self.kinds & other.kinds & kind::ITEMS != 0 && self.item().may_overlap_renamed(&other.item(), renamed))
            || self.dict().zip(other.dict()).is_some_and(values_overlap)
    }

    /// The two without the levels below the first one at which they have nothing in common.
    pub fn down_to_conflict(&self, other: &Type) -> (Type, Type) {
        let mut levels = (0..Type::DEEPEST).map(|depth| (self.cut(depth), other.cut(depth)));
        levels.find(|(own, other)| !own.overlaps(other)).unwrap_or((*self, *other))
    }

    /// The compounds that it lists.
    pub fn functors(&self) -> impl Iterator<Item = Key> + use<> {
        self.constructors().filter(|own| !own.args.is_empty()).map(|own| own.key())
    }
}
