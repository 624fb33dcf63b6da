//! Searches through a term. Each meets a shared compound once, and ends on a cyclic term.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::cell::Cell;
use super::heap::Heap;
use super::signal::{Signal, Tried};
use super::symbols::syms;

const GROUND: u32 = u32::MAX;

impl Heap {
    /// Gives `found` each variable from left to right, perhaps repeatedly, until it returns `true`.
    ///
    /// A term without any is remembered as ground. So the occurs check on a growing accumulator
    /// looks only at what is new, and time stays linear in the steps.
    pub(super) fn any_variable(&mut self, root: Cell, mut found: impl FnMut(u32) -> bool) -> Tried<bool> {
        self.search += 1;
        if self.seen.len() < self.cells.len() {
            self.seen.resize(self.cells.len(), 0);
        }
        let (mut stack, before): (SmallVec<[Cell; 16]>, _) = (smallvec![root], self.grounded.len());
        let (mut is_ground, mut is_found) = (true, false);
        while let Some(cell) = stack.pop().filter(|_| !is_found) {
            match self.deref(cell) {
                Cell::Ref(at) => (is_ground, is_found) = (false, found(at)),
                Cell::Compound(_, arity @ 1.., at) if self.seen[at as usize] < self.search => {
                    self.seen[at as usize] = self.search;
                    self.grounded.push(at);
                    stack.extend((at..at + arity).rev().map(Cell::Ref));
                }
                _ => {}
            }
        }
        let met = self.grounded.len() - before;
        if is_ground {
            self.grounded[before..].iter().for_each(|&at| self.seen[at as usize] = GROUND);
        } else {
            self.grounded.truncate(before);
        }
        self.spend(2 * met).map(|()| is_found)
    }

    pub fn is_ground(&mut self, term: Cell) -> Tried<bool> {
        Ok(!self.any_variable(term, |_| true)?)
    }

    /// The distinct variables of a term, from left to right.
    pub fn variables(&mut self, term: Cell) -> Tried<Vec<Cell>> {
        let (mut all, mut known) = (Vec::new(), rustc_hash::FxHashSet::default());
        self.any_variable(term, |at| {
            all.extend(known.insert(at).then_some(Cell::Ref(at)));
            false
        })?;
        Ok(all)
    }

    /// The compounds that a walk from the roots meets again below themselves.
    pub fn knots(&mut self, roots: &[Cell]) -> Tried<Vec<Cell>> {
        let (mut is_open, mut knots) = (FxHashMap::default(), Vec::new());
        let mut stack: Vec<(Cell, bool)> = roots.iter().rev().map(|&root| (self.deref(root), false)).collect();
        while let Some((cell, is_left)) = stack.pop().filter(|_| self.has_cycles) {
            let Cell::Compound(_, 1.., at) = cell else { continue };
            self.spend(8)?;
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

    /// The items of a finite list, and what ends it: `[]`, a variable or something else.
    pub fn items(&mut self, list: Cell) -> Tried<(Vec<Cell>, Cell)> {
        let (mut items, mut rest) = (Vec::new(), self.deref(list));
        while let Some([item, next]) = self.parts(syms::CONS, rest) {
            self.spend(1)?;
            items.push(item);
            rest = next;
        }
        Ok((items, rest))
    }

    /// The items of an argument that must be a proper list.
    pub fn proper_list(&mut self, list: Cell) -> Tried<Vec<Cell>> {
        match self.items(list)? {
            (items, Cell::NIL) => Ok(items),
            (_, Cell::Ref(_)) => Err(self.instantiation_error()),
            _ => Err(self.type_error("list", list)),
        }
    }
}
