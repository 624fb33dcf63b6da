//! Matching the compounds of a clause against terms, and building them.

use smallvec::SmallVec;

use super::state::Machine;
use crate::engine::compile::{Leaf, Part};
use crate::engine::store::{Signal, Tag, Tried, Word};

/// A compound that has been built, and whether it may hold the variable that it was built for.
type Built = (Word, bool);

impl Machine<'_> {
    /// Matches a leaf against the argument at an address.
    #[inline(always)]
    fn match_leaf(&mut self, leaf: Leaf, at: u32) -> Tried<bool> {
        let argument = self.world.heap.load(at);
        match leaf {
            Leaf::Void => {}
            Leaf::First(register) => self.set(register, argument),
            Leaf::FirstInSlot(slot) => self.set_slot(slot, argument),
            Leaf::Nil => return self.world.heap.unify_constant(argument, Word::NIL),
            Leaf::Value(register) => return self.world.heap.unify_words(self.get(register), argument),
            Leaf::ValueInSlot(slot) => return self.world.heap.unify_words(self.slot(slot), argument),
        }
        Ok(true)
    }

    /// The word for a leaf as the argument at an address. Sets `may_hold` if it may hold the variable `wanted`.
    #[inline(always)]
    fn leaf_word(&mut self, leaf: Leaf, at: u32, wanted: Word, may_hold: &mut bool) -> Word {
        let value = match leaf {
            Leaf::Void => return Word::FRESH_HELD,
            Leaf::Nil => return Word::NIL,
            Leaf::First(register) => {
                self.set(register, Word::reference(at));
                return Word::FRESH_HELD;
            }
            Leaf::FirstInSlot(slot) => {
                self.set_slot(slot, Word::reference(at));
                return Word::FRESH_HELD;
            }
            Leaf::Value(register) => self.get(register),
            Leaf::ValueInSlot(slot) => self.slot(slot),
        };
        let value = self.world.heap.hold(value);
        *may_hold |= value == wanted || self.world.heap.may_have_variables(value);
        value
    }

    #[inline(always)]
    pub(super) fn build_pair(&mut self, head: Leaf, tail: Leaf, wanted: Word) -> Built {
        let (at, mut may_hold) = (self.world.heap.top(), false);
        let head = self.leaf_word(head, at, wanted, &mut may_hold);
        self.world.heap.words.push(head);
        let tail = self.leaf_word(tail, at + 1, wanted, &mut may_hold);
        self.world.heap.words.push(tail);
        (Word::pointer(Tag::List, at), may_hold)
    }

    /// Makes room for a compound.
    #[inline(always)]
    fn allocate(&mut self, functor: Word, is_ground: bool) -> Word {
        let heap = &mut self.world.heap;
        let compound = heap.open(functor);
        let end = (compound.address() + functor.arity()) as usize;
        // Most compounds have few arguments, and a fixed number of words is written without a loop.
        heap.words.extend_from_slice(&[Word::NIL; 4]);
        if end > heap.words.len() {
            heap.words.resize(end, Word::NIL)
        } else {
            heap.words.truncate(end)
        }
        if is_ground { compound.known_ground() } else { compound }
    }

    /// Builds the compound whose parts start at `first`.
    #[inline(never)]
    pub(super) fn build(&mut self, first: u32, wanted: Word) -> Built {
        let Part::Enter { functor, length, is_ground, .. } = self.code.parts[first as usize] else {
            unreachable!("a compound starts with its functor")
        };
        let (root, mut may_hold) = (self.allocate(functor, is_ground), false);
        // The next argument, and that of each compound which waits for an inner one.
        let (mut at, mut outer) = (root.address(), SmallVec::<[u32; 8]>::new());
        for part in first as usize + 1..(first + length) as usize {
            let (word, here) = match self.code.parts[part] {
                Part::Leaf(leaf) => (self.leaf_word(leaf, at, wanted, &mut may_hold), at),
                Part::Constant(constant) => (constant, at),
                Part::Enter { functor, is_last, is_ground, .. } => {
                    let compound = self.allocate(functor, is_ground);
                    self.world.heap.words[at as usize] = compound;
                    if !is_last {
                        outer.push(at + 1);
                    }
                    at = compound.address();
                    continue;
                }
                Part::Leave => {
                    at = outer.pop().unwrap_or_default();
                    continue;
                }
            };
            self.world.heap.words[here as usize] = word;
            at += 1;
        }
        (root, may_hold)
    }

    #[inline(always)]
    fn bind_built(&mut self, var: Word, (term, may_hold): Built) -> Tried<bool> {
        if may_hold {
            return self.world.heap.bind(var.address(), term);
        }
        self.world.heap.bind_unchecked(var.address(), term);
        Ok(true)
    }

    /// Unifies a dereferenced term with a list cell.
    #[inline(always)]
    pub(super) fn match_pair(&mut self, term: Word, head: Leaf, tail: Leaf) -> Tried<bool> {
        if term.is(Tag::List) {
            Ok(self.match_leaf(head, term.address())? && self.match_leaf(tail, term.address() + 1)?)
        } else if term.is(Tag::Ref) {
            let built = self.build_pair(head, tail, term);
            self.bind_built(term, built)
        } else {
            clash(term)
        }
    }

    /// Unifies a dereferenced term with the compound whose parts start at `first`.
    #[inline(never)]
    pub(super) fn match_term(&mut self, term: Word, first: u32) -> Tried<bool> {
        let Part::Enter { functor, length, .. } = self.code.parts[first as usize] else {
            unreachable!("a compound starts with its functor")
        };
        if term.is(Tag::Ref) {
            let built = self.build(first, term);
            return self.bind_built(term, built);
        } else if !term.is_compound() || self.world.heap.functor_of(term) != functor {
            return clash(term);
        }
        let (mut at, mut outer, mut part) = (term.address(), SmallVec::<[u32; 8]>::new(), first + 1);
        while part < first + length {
            let is_alike = match self.code.parts[part as usize] {
                Part::Leaf(leaf) => self.match_leaf(leaf, at)?,
                Part::Constant(constant) => self.world.heap.unify_constant(Word::reference(at), constant)?,
                Part::Enter { functor, length, is_last, .. } => {
                    let inner = self.world.heap.value_at(at);
                    if inner.is(Tag::Ref) {
                        let built = self.build(part, inner);
                        part += length - 1;
                        self.bind_built(inner, built)?
                    } else if inner.is_compound() && self.world.heap.functor_of(inner) == functor {
                        if !is_last {
                            outer.push(at + 1);
                        }
                        (at, part) = (inner.address(), part + 1);
                        continue;
                    } else {
                        clash(inner)?
                    }
                }
                Part::Leave => {
                    (at, part) = (outer.pop().unwrap_or_default(), part + 1);
                    continue;
                }
            };
            if !is_alike {
                return Ok(false);
            }
            (at, part) = (at + 1, part + 1);
        }
        Ok(true)
    }
}

#[inline(always)]
fn clash(term: Word) -> Tried<bool> {
    if term == Word::UNKNOWN { Err(Signal::unknown_context()) } else { Ok(false) }
}
