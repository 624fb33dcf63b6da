//! A term in eight bytes: a tag in the lowest three bits, and an address, a number or a name above it.
//!
//! ```text
//! f(X, [a])     the word is Structure(11)      10 Functor f/2    11 Unbound    12 List(13)    13 Named a    14 Named []
//! ```
//!
//! Two atomic terms unify exactly if their words are equal. A number that does not fit into a word is interned for that.

use super::cell::Var;
use super::symbols::{Sym, syms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Word(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    /// The variable at an address. Once dereferenced, it is an unbound one.
    Ref,
    /// The address of a compound's first argument. Its functor stands before that.
    Structure,
    /// The address of the head of a list cell, which has no functor.
    List,
    Int,
    Float,
    /// An atom, a string or an interned number, by its place in its table.
    Named,
    /// This and the next are no terms. They stand only in the heap.
    Functor,
    Unbound,
}

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;

/// In a compound's word: it is known to hold no variable.
const GROUND: u64 = 1 << 3;

/// In an unbound variable: a compound may hold it, so binding it needs the occurs check.
const HELD: u64 = 1 << 3;
/// In an unbound variable: the next word has its attributes.
const ATTRIBUTED: u64 = 1 << 4;
const LEVEL_SHIFT: u32 = 5;
const HIGHEST_LEVEL: u32 = u32::MAX >> LEVEL_SHIFT;

/// The low halves of the words that are [`Tag::Named`].
const ATOM: u32 = Tag::Named as u32;
const STRING: u32 = ATOM | 1 << 3;
const NUMBER: u32 = ATOM | 2 << 3;
const UNKNOWN: u32 = ATOM | 3 << 3;

/// A float fits into a word if three bits of its exponent follow from the others. Counted from here, those are the floats
/// from about 1e-38 to 1e38. The sign is rotated to the lowest bit first.
const LOWEST_EXPONENT: u64 = (1023 - 128) << 53;

impl Word {
    pub const NIL: Word = Word::atom(syms::NIL);
    /// The context of an error, where the real system's is not known.
    pub const UNKNOWN: Word = Word(UNKNOWN as u64);
    pub const FRESH: Word = Word(Tag::Unbound as u64);
    pub const FRESH_HELD: Word = Word(Tag::Unbound as u64 | HELD);
    /// The functor that a list cell would have.
    pub const CONS: Word = Word::functor(syms::CONS, 2);
    /// In an index, what a variable has in place of a key.
    pub const NO_KEY: Word = Word(0);

    #[inline(always)]
    const fn of_halves(high: u32, low: u32) -> Word {
        Word((high as u64) << 32 | low as u64)
    }

    /// Two numbers that are no term, for the head of a frame.
    #[inline(always)]
    pub const fn raw(high: u32, low: u32) -> Word {
        Word::of_halves(high, low)
    }

    #[inline(always)]
    pub const fn halves(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32)
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        match self.0 & TAG_MASK {
            0 => Tag::Ref,
            1 => Tag::Structure,
            2 => Tag::List,
            3 => Tag::Int,
            4 => Tag::Float,
            5 => Tag::Named,
            6 => Tag::Functor,
            _ => Tag::Unbound,
        }
    }

    #[inline(always)]
    pub const fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    #[inline(always)]
    pub const fn pointer(tag: Tag, address: u32) -> Word {
        Word::of_halves(address, tag as u32)
    }

    #[inline(always)]
    pub const fn reference(address: u32) -> Word {
        Word::pointer(Tag::Ref, address)
    }

    #[inline(always)]
    pub const fn address(self) -> u32 {
        self.halves().0
    }

    pub const fn is_pointer(self) -> bool {
        self.0 & TAG_MASK <= Tag::List as u64
    }

    pub const fn moved_to(self, address: u32) -> Word {
        Word::of_halves(address, self.0 as u32)
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        matches!(self.0 & TAG_MASK, 1 | 2)
    }

    #[inline(always)]
    pub const fn known_ground(self) -> Word {
        Word(self.0 | GROUND)
    }

    /// Whether it is a compound that may hold a variable.
    #[inline(always)]
    pub const fn is_open_compound(self) -> bool {
        matches!(self.0 & (TAG_MASK | GROUND), 1 | 2)
    }

    /// `None` beyond 61 bits.
    #[inline(always)]
    pub const fn int(value: i64) -> Option<Word> {
        let shifted = value << TAG_BITS;
        if shifted >> TAG_BITS == value { Some(Word(shifted as u64 | Tag::Int as u64)) } else { None }
    }

    #[inline(always)]
    pub const fn count(value: u32) -> Word {
        Word((value as u64) << TAG_BITS | Tag::Int as u64)
    }

    #[inline(always)]
    pub const fn small(value: i32) -> Word {
        Word(((value as i64) << TAG_BITS) as u64 | Tag::Int as u64)
    }

    #[inline(always)]
    pub const fn int_value(self) -> i64 {
        self.0 as i64 >> TAG_BITS
    }

    #[inline(always)]
    pub const fn float(bits: u64) -> Option<Word> {
        let packed = bits.rotate_left(1).wrapping_sub(LOWEST_EXPONENT);
        if packed >> (64 - TAG_BITS) == 0 { Some(Word(packed << TAG_BITS | Tag::Float as u64)) } else { None }
    }

    #[inline(always)]
    pub const fn float_bits(self) -> u64 {
        ((self.0 >> TAG_BITS) + LOWEST_EXPONENT).rotate_right(1)
    }

    #[inline(always)]
    pub const fn atom(name: Sym) -> Word {
        Word::of_halves(name.0, ATOM)
    }

    pub const fn string(text: Sym) -> Word {
        Word::of_halves(text.0, STRING)
    }

    pub const fn interned_number(place: u32) -> Word {
        Word::of_halves(place, NUMBER)
    }

    #[inline(always)]
    pub const fn is_atom(self) -> bool {
        self.0 as u32 == ATOM
    }

    pub const fn is_string(self) -> bool {
        self.0 as u32 == STRING
    }

    pub const fn is_interned_number(self) -> bool {
        self.0 as u32 == NUMBER
    }

    /// Of an atom, a string, a functor or an unbound variable.
    #[inline(always)]
    pub const fn name(self) -> Sym {
        Sym(self.halves().0)
    }

    #[inline(always)]
    pub const fn functor(name: Sym, arity: u32) -> Word {
        Word::of_halves(name.0, arity << TAG_BITS | Tag::Functor as u32)
    }

    #[inline(always)]
    pub const fn arity(self) -> u32 {
        self.0 as u32 >> TAG_BITS
    }

    pub fn unbound(Var { name, level }: Var) -> Word {
        Word::of_halves(name.0, level.min(HIGHEST_LEVEL) << LEVEL_SHIFT | Tag::Unbound as u32)
    }

    /// The same unbound variable under another name.
    pub fn renamed(self, var: Var) -> Word {
        Word(Word::unbound(var).0 | self.0 & (HELD | ATTRIBUTED))
    }

    pub const fn var(self) -> Var {
        Var { name: self.name(), level: self.0 as u32 >> LEVEL_SHIFT }
    }

    #[inline(always)]
    pub const fn held(self) -> Word {
        Word(self.0 | HELD)
    }

    #[inline(always)]
    pub const fn is_held(self) -> bool {
        self.0 & HELD != 0
    }

    pub const fn attributed(self) -> Word {
        Word(self.0 | ATTRIBUTED)
    }

    /// Whether it is an unbound variable with attributes.
    #[inline(always)]
    pub const fn is_attributed(self) -> bool {
        self.0 & (TAG_MASK | ATTRIBUTED) == Tag::Unbound as u64 | ATTRIBUTED
    }
}

#[cfg(test)]
mod tests {
    use super::Word;

    #[test]
    fn a_number_that_fits_into_a_word_comes_out_the_same() {
        for value in [0, 1, -1, (1 << 60) - 1, -(1 << 60)] {
            assert_eq!(Word::int(value).map(Word::int_value), Some(value));
        }
        for value in [1.0, -1.0, 0.1, 1e38, -1e-38].map(f64::to_bits) {
            assert_eq!(Word::float(value).map(Word::float_bits), Some(value));
        }
        assert_eq!([1 << 60, i64::MIN].map(Word::int), [None; 2]);
        assert_eq!([0.0, 1e39, 1e-40, f64::INFINITY, f64::NAN].map(|value| Word::float(value.to_bits())), [None; 5]);
    }
}
