//! Types: sets of terms that hold every instance of each of their members.
//!
//! So a type stays true however a term is bound later, and only "anything" holds an unbound variable.
//! `[1, 2]` is a `list(integer)`; `[1|T]` is not, since `T` may become anything.
//!
//! A type says what a term is at its top, and for a list what its items are at theirs. With at most
//! four names at each level there are no long chains of ever wider types, so no other widening is needed.

use super::functions::function;
use crate::term::{Atom, Literal, Numbered, View, atoms};

pub(super) use kind::Kinds;

pub(super) mod kind {
    /// A set of the kinds below. Each term is of exactly one.
    pub type Kinds = u16;

    pub const INTEGER: Kinds = 1;
    pub const FLOAT: Kinds = 1 << 1;
    /// A rational number that is no integer.
    pub const FRACTION: Kinds = 1 << 2;
    pub const STRING: Kinds = 1 << 3;
    pub const NIL: Kinds = 1 << 4;
    /// An atom that arithmetic knows, such as `pi`.
    pub const CONSTANT: Kinds = 1 << 5;
    pub const SYMBOL: Kinds = 1 << 6;
    /// A stream, a clause reference or another handle.
    pub const BLOB: Kinds = 1 << 7;
    /// A proper list of one item.
    pub const SINGLE: Kinds = 1 << 8;
    /// A proper list of more.
    pub const SEVERAL: Kinds = 1 << 13;
    /// A list cell whose tails do not end in `[]`.
    pub const CELL: Kinds = 1 << 9;
    /// A compound whose functor arithmetic knows.
    pub const EXPRESSION: Kinds = 1 << 10;
    pub const STRUCTURE: Kinds = 1 << 11;
    /// Only in `ANY`.
    pub const VARIABLE: Kinds = 1 << 12;

    pub const NUMBER: Kinds = INTEGER | FLOAT | FRACTION;
    pub const ATOM: Kinds = CONSTANT | SYMBOL;
    pub const ITEMS: Kinds = SINGLE | SEVERAL;
    pub const LIST: Kinds = NIL | ITEMS;
    pub const ATOMIC: Kinds = NUMBER | STRING | NIL | ATOM | BLOB;
    pub const COMPOUND: Kinds = ITEMS | CELL | EXPRESSION | STRUCTURE;
    /// A string of one character and a list of one item are evaluated too.
    pub const EVALUABLE: Kinds = NUMBER | STRING | CONSTANT | SINGLE | EXPRESSION;
    pub const NAMED: Kinds = ATOM | EXPRESSION | STRUCTURE;
    pub const BOUND: Kinds = ATOMIC | COMPOUND;
    pub const ANY: Kinds = BOUND | VARIABLE;
}

/// How many atoms and functors a type can list before it stands for all. Four hold a Boolean or the results of
/// `compare/3`, and keep a type small enough to copy freely.
const MOST_NAMES: usize = 4;
const ALL_NAMES: u8 = u8::MAX;
/// The bit of a name's tag that marks an arithmetic function. The other bits are its arity.
const IS_FUNCTION: u8 = 0x80;

/// What a term may be at its top, without regard to its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Level {
    kinds: Kinds,
    /// How many names its atoms and compounds are limited to, or `ALL_NAMES`.
    count: u8,
    /// In the order of the atoms' numbers, so that equal sets are equal values.
    names: [Atom; MOST_NAMES],
    tags: [u8; MOST_NAMES],
}

fn kind_of(tag: u8) -> Kinds {
    match tag {
        0 => kind::SYMBOL,
        IS_FUNCTION => kind::CONSTANT,
        1..IS_FUNCTION => kind::STRUCTURE,
        _ => kind::EXPRESSION,
    }
}

impl Level {
    pub const ANY: Level = Level::of(kind::ANY);
    pub const EMPTY: Level = Level::of(0);

    pub const fn of(kinds: Kinds) -> Level {
        let count = if kinds & kind::NAMED == 0 { 0 } else { ALL_NAMES };
        Level { kinds, count, names: [atoms::NIL; MOST_NAMES], tags: [0; MOST_NAMES] }
    }

    /// That of a term whose arguments, or value if it is a variable, are not looked at.
    pub fn of_view(view: View) -> Level {
        let named = |name, arity: usize| {
            let mut level = Level::EMPTY;
            level.add(name, arity as u8 | if function(name, arity).is_some() { IS_FUNCTION } else { 0 });
            level
        };
        match view {
            View::Var(_) => Level::ANY,
            View::Atom(atoms::NIL) => Level::of(kind::NIL),
            View::Atom(name) => named(name, 0),
            View::Literal(Literal::Integer(_) | Literal::BigInteger(_)) => Level::of(kind::INTEGER),
            View::Literal(Literal::Rational(_)) => Level::of(kind::FRACTION),
            View::Literal(Literal::Float(_)) => Level::of(kind::FLOAT),
            View::Literal(Literal::String(_)) => Level::of(kind::STRING),
            View::Compound(atoms::CONS, [_, _]) => Level::of(kind::ITEMS | kind::CELL),
            View::Compound(atoms::DICT, _) => Level::of(kind::STRUCTURE),
            View::Compound(name, args) if (1..IS_FUNCTION.into()).contains(&args.len()) => named(name, args.len()),
            View::Compound(..) => Level::of(kind::EXPRESSION | kind::STRUCTURE),
        }
    }

    pub fn kinds(&self) -> Kinds {
        self.kinds
    }

    pub fn has(&self, kinds: Kinds) -> bool {
        self.kinds & kinds != 0
    }

    fn entries(&self) -> impl Iterator<Item = (Atom, u8)> + Clone {
        self.names.into_iter().zip(self.tags).take(self.count.into())
    }

    /// The names and arities that its atoms and compounds have; `None` if they may have any.
    pub fn names(&self) -> Option<impl Iterator<Item = (Atom, usize)>> {
        (self.count != ALL_NAMES).then(|| self.entries().map(|(name, tag)| (name, (tag & !IS_FUNCTION).into())))
    }

    fn add(&mut self, name: Atom, tag: u8) {
        self.kinds |= kind_of(tag);
        if self.count == ALL_NAMES || self.entries().any(|own| own == (name, tag)) {
            return;
        }
        let count = usize::from(self.count);
        if count == MOST_NAMES {
            *self = Level::of(self.kinds);
            return;
        }
        let at = self.entries().filter(|&(own, own_tag)| (own.number(), own_tag) < (name.number(), tag)).count();
        (self.names[count], self.tags[count], self.count) = (name, tag, self.count + 1);
        self.names[at..=count].rotate_right(1);
        self.tags[at..=count].rotate_right(1);
    }

    pub fn join(&self, other: &Level) -> Level {
        if self.count == ALL_NAMES || other.count == ALL_NAMES {
            return Level::of(self.kinds | other.kinds);
        }
        let mut level = Level { kinds: self.kinds | other.kinds, ..*self };
        for (name, tag) in other.entries() {
            level.add(name, tag);
        }
        level
    }

    pub fn meet(&self, other: &Level) -> Level {
        let (kinds, (few, many)) =
            (self.kinds & other.kinds, if self.count <= other.count { (self, other) } else { (other, self) });
        if few.count == ALL_NAMES || kinds & kind::NAMED == 0 {
            return Level::of(kinds);
        }
        let mut level = Level::of(kinds & !kind::NAMED);
        let is_shared = |entry: &(Atom, u8)| {
            kinds & kind_of(entry.1) != 0 && (many.count == ALL_NAMES || many.entries().any(|own| own == *entry))
        };
        for (name, tag) in few.entries().filter(is_shared) {
            level.add(name, tag);
        }
        level
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Type {
    top: Level,
    /// The items of its proper lists. It is empty exactly if `top` lacks `ITEMS`.
    item: Level,
}

impl Type {
    pub(super) const ANY: Type = Type::of(kind::ANY);
    pub(super) const EMPTY: Type = Type::of(0);

    pub(super) const fn of(kinds: Kinds) -> Type {
        Type::at_top(Level::of(kinds))
    }

    pub(super) const fn at_top(top: Level) -> Type {
        Type { top, item: if top.kinds & kind::ITEMS == 0 { Level::EMPTY } else { Level::ANY } }
    }

    /// The proper lists of such items, with `[]`.
    pub(super) fn list(item: Level) -> Type {
        Type { top: Level::of(if item.kinds == 0 { kind::NIL } else { kind::LIST }), item }
    }

    pub(super) fn top(&self) -> &Level {
        &self.top
    }

    pub(super) fn item(&self) -> &Level {
        &self.item
    }

    pub(super) fn has(&self, kinds: Kinds) -> bool {
        self.top.has(kinds)
    }

    /// Whether all its terms are of these kinds.
    pub(super) fn is_only(&self, kinds: Kinds) -> bool {
        !self.has(!kinds)
    }

    pub fn is_any(&self) -> bool {
        self.has(kind::VARIABLE)
    }

    /// The type with all atoms in place of those that it names.
    pub fn with_any_atoms(&self) -> Type {
        let wider = |level: &Level| {
            if level.has(kind::ATOM) && level.count != ALL_NAMES { Level::of(level.kinds | kind::ATOM) } else { *level }
        };
        Type { top: wider(&self.top), item: wider(&self.item) }
    }

    /// Whether it says more than that a term is bound.
    pub(super) fn is_telling(&self) -> bool {
        self.top.kinds & kind::BOUND != kind::BOUND
    }

    pub fn is_list(&self) -> bool {
        self.is_only(kind::LIST | kind::CELL)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.top.kinds == 0
    }

    pub(super) fn is_ground(&self) -> bool {
        self.is_only(kind::ATOMIC | kind::ITEMS) && !self.item.has(!kind::ATOMIC)
    }

    pub(super) fn is_within(&self, other: &Type) -> bool {
        self.meet(other) == *self
    }

    /// Whether the two have no term in common for another reason than which names a program happens to use.
    pub fn differs_in_kind(&self, other: &Type) -> bool {
        let is_arithmetic = |level: &Level| {
            level.has(kind::INTEGER) && level.count == ALL_NAMES && !level.has(kind::SYMBOL | kind::STRUCTURE)
        };
        let widened = |level: &Level, other: &Level| {
            let families = [kind::ATOM, kind::EXPRESSION | kind::STRUCTURE].into_iter().filter(|&all| level.has(all));
            let wider = Level::of(families.fold(level.kinds, |kinds, all| kinds | all));
            if is_arithmetic(level) || is_arithmetic(other) { *level } else { wider }
        };
        let wider = |own: &Type, other: &Type| Type {
            top: widened(&own.top, &other.top),
            item: widened(&own.item, &other.item),
        };
        wider(self, other).meet(&wider(other, self)).is_empty()
    }

    #[inline]
    pub(super) fn join(&self, other: &Type) -> Type {
        match self.is_any() || other.is_any() {
            true => Type::ANY,
            false => Type { top: self.top.join(&other.top), item: self.item.join(&other.item) },
        }
    }

    #[inline]
    pub(super) fn meet(&self, other: &Type) -> Type {
        if self.is_any() || other.is_any() {
            return if self.is_any() { *other } else { *self };
        }
        let mut top = self.top.meet(&other.top);
        let item = if top.has(kind::ITEMS) { self.item.meet(&other.item) } else { Level::EMPTY };
        if item.kinds == 0 {
            top.kinds &= !kind::ITEMS;
        }
        Type { top, item }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn join_and_meet_agree_with_the_sets_that_types_stand_for() {
        let atom = |name| Level::of_view(View::Atom(Atom::new(name)));
        let mut tops: Vec<Level> = ["a", "b", "c", "d", "e", "f", "pi"].map(atom).into();
        tops.extend([kind::INTEGER, kind::NIL, kind::CELL, kind::STRUCTURE].map(Level::of));
        let mut members: Vec<Type> = tops.iter().map(|&top| Type::at_top(top)).collect();
        members.extend(tops.iter().map(|&item| Type::list(item).meet(&Type::of(kind::ITEMS))));
        let mut types = vec![Type::ANY, Type::EMPTY, Type::of(kind::EVALUABLE), Type::of(kind::ATOM)];
        for length in 1..7 {
            types.extend(members.windows(length).map(|run| run.iter().fold(Type::EMPTY, |all, one| all.join(one))));
        }
        for (a, b) in types.iter().flat_map(|a| types.iter().map(move |b| (a, b))) {
            assert_eq!((a.join(b), a.meet(b)), (b.join(a), b.meet(a)));
            for member in &members {
                let (in_a, in_b) = (member.is_within(a), member.is_within(b));
                assert_eq!(member.is_within(&a.meet(b)), in_a && in_b, "{member:?} {a:?} {b:?}");
                assert!(member.is_within(&a.join(b)) || !(in_a || in_b), "{member:?} {a:?} {b:?}");
            }
        }
    }
}
