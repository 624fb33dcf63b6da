//! Unification as a Prolog system does it: into cyclic terms if need be, and noting the variables that have goals to wake.
//!
//! It only decides. Why two terms clash is asked of `term::unify`, and a test holds the two together.
//!
//! Every binding that can close a cycle gets the occurs check, since Hornlens reports the cycle even where Prolog allows it.
//! Most bindings cannot: a variable that no compound holds cannot occur in its value, nor can any in a ground term.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::Cell;
use super::heap::{Heap, OccursCheck, pending};
use super::search::Search;
use super::signal::{Signal, Tried};
use super::stored::Stored;
use super::symbols::syms;
use super::word::{Tag, Word};

/// Once arguments have been replaced, nothing is known to be ground. The search for a cycle then ends after so many compounds,
/// or it would go through a growing term again for each new part.
const MOST_SEARCHED_AFTER_MUTATION: usize = 200;

impl Heap {
    /// Binds an unbound variable to a term that is no variable, and cannot hold it.
    #[inline(always)]
    pub(in crate::engine) fn bind_unchecked(&mut self, at: u32, value: Word) {
        let old = std::mem::replace(&mut self.words[at as usize], value);
        if at < self.boundary {
            self.trail.push((at, old));
        }
        if old.is_attributed() {
            self.note_woken(at);
        }
    }

    #[cold]
    fn note_woken(&mut self, at: u32) {
        self.woken.push(at);
        self.pending |= pending::WAKE;
    }

    /// Binds an unbound variable to a term that is no variable.
    #[inline(always)]
    pub(in crate::engine) fn bind(&mut self, at: u32, value: Word) -> Tried<bool> {
        if self.may_have_variables(value) && self.words[at as usize].is_held() {
            return self.bind_with_occurs_check(at, value);
        }
        self.bind_unchecked(at, value);
        Ok(true)
    }

    #[inline(never)]
    fn bind_with_occurs_check(&mut self, at: u32, mut value: Word) -> Tried<bool> {
        let is_bounded = self.has_mutated && self.occurs_check == OccursCheck::Off;
        let limit = if is_bounded { MOST_SEARCHED_AFTER_MUTATION } else { usize::MAX };
        match self.search(value, limit, |other| other == at)? {
            Search::Ground => value = value.known_ground(),
            Search::Other => {}
            Search::GivenUp => self.has_cycles = true,
            Search::Found if self.occurs_check == OccursCheck::Fails => return Ok(false),
            Search::Found => {
                self.cycle = self.cycle.or(Some((at, self.var(at))));
                self.has_cycles = true;
                self.pending |= pending::CYCLE;
            }
        }
        self.bind_unchecked(at, value);
        Ok(true)
    }

    /// Binds the younger of two variables to the older, or the plain one to the one with attributes.
    #[inline]
    fn join(&mut self, one: u32, other: u32) {
        let (mut kept, mut bound) = (one.min(other), one.max(other));
        if self.words[bound as usize].is_attributed() && !self.words[kept as usize].is_attributed() {
            std::mem::swap(&mut kept, &mut bound);
        }
        let (old, var) = (self.words[bound as usize], self.words[bound as usize].var());
        self.bind_unchecked(bound, Word::reference(kept));
        if old.is_held() {
            self.hold(Word::reference(kept));
        }
        if var.level > 0 && var.name != syms::UNDERSCORE && self.var(kept).name == syms::UNDERSCORE {
            self.set(kept, self.words[kept as usize].renamed(var));
        }
    }

    /// Unifies two dereferenced terms of which at most one is a compound.
    #[inline(always)]
    fn unify_tops(&mut self, left: Word, right: Word) -> Tried<bool> {
        match (left.is(Tag::Ref), right.is(Tag::Ref)) {
            (true, true) if left == right => Ok(true),
            (true, true) => {
                self.join(left.address(), right.address());
                Ok(true)
            }
            (true, false) => self.bind(left.address(), right),
            (false, true) => self.bind(right.address(), left),
            _ if left == Word::UNKNOWN || right == Word::UNKNOWN => Err(Signal::unknown_context()),
            _ => Ok(left == right),
        }
    }

    #[inline(always)]
    pub(in crate::engine) fn unify_words(&mut self, left: Word, right: Word) -> Tried<bool> {
        let (left, right) = (self.follow(left), self.follow(right));
        if left.is_compound() && right.is_compound() {
            self.unify_compounds(left, right)
        } else {
            self.unify_tops(left, right)
        }
    }

    /// Unifies a term with an atomic one.
    #[inline(always)]
    pub(in crate::engine) fn unify_constant(&mut self, term: Word, constant: Word) -> Tried<bool> {
        let term = self.follow(term);
        if term.is(Tag::Ref) {
            self.bind_unchecked(term.address(), constant);
            return Ok(true);
        }
        if term == Word::UNKNOWN { Err(Signal::unknown_context()) } else { Ok(term == constant) }
    }

    #[inline(never)]
    fn unify_compounds(&mut self, mut left: Word, mut right: Word) -> Tried<bool> {
        // The addresses of the next two arguments, and how many pairs are left from there on.
        let (mut outer, mut next) = (SmallVec::<[(u32, u32, u32); 16]>::new(), (0, 0, 0));
        // Once there are cycles, the pairs of compounds that have been taken apart.
        let mut met: Option<FxHashSet<(u32, u32)>> = None;
        loop {
            if left.is_compound() && right.is_compound() {
                let (functor, pair) = (self.functor_of(left), (left.address(), right.address()));
                if functor != self.functor_of(right) {
                    return Ok(false);
                } else if self.cycle.is_some() && !self.traits.has_cyclic_terms {
                    return Err(Signal::foreign_cycle());
                } else if pair.0 != pair.1 && (!self.has_cycles || met.get_or_insert_default().insert(pair)) {
                    let noted = met.as_ref().map_or(0, FxHashSet::capacity) * size_of_val(&pair);
                    self.spend_holding(functor.arity() as usize, size_of_val(&outer[..]) + noted)?;
                    if next.2 > 0 {
                        outer.push(next);
                    }
                    next = (pair.0, pair.1, functor.arity());
                }
            } else if !self.unify_tops(left, right)? {
                return Ok(false);
            }
            if next.2 == 0 {
                let Some(parent) = outer.pop() else { return Ok(true) };
                next = parent;
            }
            (left, right) = (self.value_at(next.0), self.value_at(next.1));
            next = (next.0 + 1, next.1 + 1, next.2 - 1);
        }
    }

    pub fn unify(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        let (left, right) = (self.word(left), self.word(right));
        self.unify_words(left, right)
    }

    /// Whether the terms would unify, whatever goals that would wake. Nothing is bound.
    pub fn unifies(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        self.trial(|heap, _| heap.unify(left, right))
    }

    pub fn unify_checking(&mut self, left: Cell, right: Cell, check: OccursCheck) -> Tried<bool> {
        let usual = std::mem::replace(&mut self.occurs_check, check);
        let result = self.unify(left, right);
        self.occurs_check = usual;
        result
    }

    /// Unifies parts of a stored term, whose variables start at `env`, with terms of the heap.
    #[inline]
    pub(in crate::engine) fn unify_stored(
        &mut self,
        stored: &Stored,
        env: u32,
        parts: &[Cell],
        terms: &[Word],
    ) -> Tried<bool> {
        for (&part, &term) in parts.iter().zip(terms) {
            let part = self.build_word(&stored.cells, part, env)?;
            if !self.unify_words(part, term)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
