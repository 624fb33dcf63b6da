//! Making a type simpler by letting it hold more terms.
//!
//! There are only finitely many types within the bounds below, so a type that keeps growing soon stops. Recursive data
//! would reach the bounds and then say nothing of its deeper levels. [`Type::folded`] finds its recursion instead.

use super::draft::Draft;
use super::{Constructor, Type, kind};
use crate::program::Key;

/// How many levels below its root a type describes. Three reach the numbers in `list(atom-list(integer))`.
const DEEPEST: usize = 3;

/// How large a type may be when it is written out. Comparing two types takes time in proportion to that.
const LARGEST: usize = 100;

impl Type {
    pub(in crate::analysis) const DEEPEST: usize = DEEPEST;

    pub(super) fn bounded(self) -> Type {
        if self.depth() > DEEPEST { self.cut(DEEPEST) } else { self.no_larger_than(LARGEST) }
    }

    /// The type without as many of its deepest levels as it takes to be this small.
    pub(in crate::analysis) fn no_larger_than(self, size: usize) -> Type {
        if self.size() > size && self.depth() > 0 { self.cut(self.depth() - 1).no_larger_than(size) } else { self }
    }

    /// The type without what it says more than `depth` levels below its root.
    pub fn cut(&self, depth: usize) -> Type {
        if self.depth() <= depth {
            return *self;
        }
        self.rebuilt(0, |inner| depth.checked_sub(1).map_or(Type::ANY, |left| inner.cut(left)))
    }

    /// The type without what it says of arguments and of the values in dicts. `setarg/3` can change only those.
    pub(in crate::analysis) fn without_arguments(&self) -> Type {
        if self.depth() == 0 {
            return *self;
        }
        let lists = Type::lists(self.kinds & kind::ITEMS, self.item().without_arguments());
        self.cut(0).meet(&Type::of(kind::BOUND & !kind::ITEMS)).or(&lists)
    }

    /// The type with all atoms in place of those that it lists, at every level.
    pub fn with_any_atoms(&self) -> Type {
        if self.parts.is_none() && self.kinds == self.unlisted || *self == Type::SELF {
            return *self;
        }
        self.rebuilt(if self.has(kind::ATOM) { kind::ATOM } else { 0 }, |inner| inner.with_any_atoms())
    }

    /// Turns `leaf | node(leaf, integer, leaf)` into `leaf | node(self, integer, self)`. An argument is taken to be
    /// recursive if it shares a constructor with the whole.
    pub(in crate::analysis) fn folded(&self) -> Type {
        let is_like_whole = |argument: &Type| {
            *argument == Type::SELF
                || argument.constructors().any(|own| self.constructor(own.name, own.args.len()).is_some())
        };
        let places = |own: Constructor| {
            own.args
                .iter()
                .enumerate()
                .filter(|(_, argument)| is_like_whole(argument))
                .map(move |(n, _)| (own.key(), n))
        };
        let recursive: Vec<(Key, usize)> = self.constructors().flat_map(places).collect();
        if recursive.is_empty() {
            return *self;
        }
        let (mut open, mut all) = (vec![*self], Type::EMPTY);
        while let Some(level) = open.pop() {
            if level.is_any() {
                return *self;
            }
            let mut draft = Draft { item: level.item(), dict: level.dict().cloned(), ..Draft::of(level.unlisted) };
            for own in level.constructors() {
                let argument = |(n, &argument): (usize, &Type)| {
                    if argument == Type::SELF || !recursive.contains(&(own.key(), n)) {
                        return argument;
                    }
                    open.push(argument);
                    Type::SELF
                };
                draft.add(own.name, own.kind, own.args.iter().enumerate().map(argument));
            }
            all = all.join(&draft.finish());
        }
        if self.is_within(&all) { all } else { *self }
    }
}
