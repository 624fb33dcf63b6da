//! Searches through a term. Each meets a shared compound once, and ends on a cyclic term.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cell::Cell;
use super::heap::Heap;
use super::signal::{Signal, Tried};
use super::word::{Tag, Word};

/// A search notes which compounds it has entered only after so many. Most end sooner, and are quicker without the notes.
const FEW_COMPOUNDS: usize = 64;

/// A compound whose arguments are being searched.
#[derive(Clone, Copy)]
struct Open {
    next: u32,
    end: u32,
    /// How many variables had been met before it.
    variables: u32,
    /// From where on the words that wait to be marked as ground wait for this one.
    waiting: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Search {
    Ground,
    /// It has variables, but none that is wanted.
    Other,
    Found,
    /// It is larger than the limit.
    GivenUp,
}

impl Heap {
    /// Gives `is_wanted` each variable of a dereferenced term from left to right, perhaps repeatedly.
    ///
    /// A part without any is marked as ground, in the word that leads to it. So the occurs check on a growing accumulator
    /// looks only at what is new, and time stays linear in the steps.
    pub(super) fn search(&mut self, root: Word, limit: usize, mut is_wanted: impl FnMut(u32) -> bool) -> Tried<Search> {
        if root.is(Tag::Ref) {
            return Ok(if is_wanted(root.address()) { Search::Found } else { Search::Other });
        } else if !self.may_have_variables(root) {
            return Ok(Search::Ground);
        }
        let (mut outer, mut noted) = (SmallVec::<[Open; 8]>::new(), Vec::new());
        // The holders of the compounds that are ground if their last argument is. A list so needs no entry in `outer`.
        let mut waiting = SmallVec::<[u32; 16]>::new();
        let (mut open, mut variables, mut compounds) = (self.entering(root, 0, 0), 0, 1);
        let mut work = (open.end - open.next) as usize;
        let result = loop {
            if open.next == open.end {
                if open.variables == variables && !self.has_mutated {
                    for &holder in &waiting[open.waiting as usize..] {
                        let compound = self.words[holder as usize];
                        self.set(holder, compound.known_ground());
                        if compounds > FEW_COMPOUNDS {
                            // To enter it again costs little now, and marks the other word that leads to it.
                            self.entered.remove(compound.address());
                        }
                    }
                }
                waiting.truncate(open.waiting as usize);
                match outer.pop() {
                    Some(parent) => open = parent,
                    None if variables == 0 => break Ok(Search::Ground),
                    None => break Ok(Search::Other),
                }
                continue;
            }
            let (mut holder, mut word) = (open.next, self.words[open.next as usize]);
            open.next += 1;
            while word.is(Tag::Ref) {
                (holder, word) = (word.address(), self.words[word.address() as usize]);
            }
            if word.is(Tag::Unbound) {
                variables += 1;
                if is_wanted(holder) {
                    break Ok(Search::Found);
                }
            } else if self.may_have_variables(word) && self.functor_of(word).arity() > 0 {
                compounds += 1;
                if compounds > FEW_COMPOUNDS {
                    if compounds > limit {
                        break Ok(Search::GivenUp);
                    }
                    let own = size_of_val(&outer[..]) + size_of_val(&waiting[..]) + size_of_val(&noted[..]);
                    if let Err(stop) = self.spend_holding(std::mem::take(&mut work), own) {
                        break Err(stop);
                    }
                    self.entered.make_room(self.words.len());
                    if !self.entered.add(word.address()) {
                        // It has variables, or it is a cycle of which that is not known yet.
                        variables += 1;
                        continue;
                    }
                    noted.push(word.address());
                }
                let mut own_waiting = open.waiting;
                if open.next < open.end {
                    outer.push(open);
                    own_waiting = waiting.len() as u32;
                } else if open.variables != variables {
                    waiting.truncate(open.waiting as usize);
                }
                waiting.push(holder);
                open = self.entering(word, variables, own_waiting);
                work += (open.end - open.next) as usize;
            }
        };
        for first in noted {
            self.entered.remove(first);
        }
        self.spend(work).and(result)
    }

    #[inline(always)]
    pub(in crate::engine) fn may_have_variables(&self, compound: Word) -> bool {
        compound.is_open_compound() || (self.has_mutated && compound.is_compound())
    }

    #[inline(always)]
    fn entering(&self, compound: Word, variables: u32, waiting: u32) -> Open {
        let next = compound.address();
        Open { next, end: next + self.functor_of(compound).arity(), variables, waiting }
    }

    pub fn is_ground(&mut self, term: Cell) -> Tried<bool> {
        let root = self.word(term);
        Ok(self.search(root, usize::MAX, |_| true)? != Search::Found)
    }

    /// The distinct variables of a term, from left to right.
    pub fn variables(&mut self, term: Cell) -> Tried<Vec<Cell>> {
        let (root, mut all, mut known) = (self.word(term), Vec::new(), FxHashSet::default());
        let most = self.budget.bytes / 8;
        self.search(root, usize::MAX, |at| {
            all.extend(known.insert(at).then_some(Cell::Ref(at)));
            // With their set, and with what the caller makes of each, more would not fit into the budget.
            size_of_val(&all[..]) > most
        })?;
        self.spend_holding(all.len(), 4 * size_of_val(&all[..])).map(|()| all)
    }

    /// The compounds that a walk from the roots meets again below themselves.
    pub fn knots(&mut self, roots: &[Cell]) -> Tried<Vec<Cell>> {
        let (mut is_open, mut knots) = (FxHashMap::default(), Vec::new());
        let mut stack: Vec<(Cell, bool)> = roots.iter().rev().map(|&root| (self.deref(root), false)).collect();
        while let Some((cell, is_left)) = stack.pop().filter(|_| self.has_cycles) {
            let Cell::Compound(_, 1.., at) = cell else { continue };
            self.spend_holding(8, size_of_val(&stack[..]) + is_open.capacity() * size_of::<(u32, bool)>())?;
            match is_open.get(&at) {
                _ if is_left => _ = is_open.insert(at, false),
                Some(true) if !knots.contains(&cell) => knots.push(cell),
                Some(_) => {}
                None => {
                    is_open.insert(at, true);
                    stack.push((cell, true));
                    stack.extend(self.args(cell).rev().map(|arg| (arg, false)));
                }
            }
        }
        Ok(knots)
    }

    /// Stops the run at a cyclic term.
    pub fn require_finite(&mut self, terms: &[Cell]) -> Tried<()> {
        match self.has_cycles && !self.knots(terms)?.is_empty() {
            true => Err(Signal::stop("the solver does not follow this built-in through a cyclic term")),
            false => Ok(()),
        }
    }
}
