//! Destructive assignment: to the arguments of a compound, and to global variables.

use super::cell::Cell;
use super::heap::Heap;
use super::signal::{Caveat, Tried};
use super::symbols::Sym;
use super::word::{Tag, Word};

impl Heap {
    /// Replaces the argument at an address. With `outlasts_backtracking`, it gets a copy of the value.
    pub fn assign_argument(&mut self, at: u32, value: Cell, outlasts_backtracking: bool) -> Tried<()> {
        let (old, value) = (self.words[at as usize], self.assigned(value, outlasts_backtracking)?);
        if old.is(Tag::Ref) {
            self.note(Caveat::AssignedVariable);
        }
        if (old.is_compound() || value.is_pointer()) && !self.has_mutated {
            // Undoing a mark would bring back the argument that it was on. Only marks have overwritten compounds so far,
            // and attributes, which are no arguments.
            for (at, old) in &mut self.trail {
                if old.is_compound() && self.words[*at as usize] == old.known_ground() {
                    (*at, *old) = (0, self.words[0]);
                }
            }
            self.has_mutated = true;
        }
        // To see whether the value holds the compound would take time in proportion to it. A copy never does.
        self.has_cycles |= value.is_compound() && !outlasts_backtracking;
        self.assign(at, value, outlasts_backtracking);
        Ok(())
    }

    pub fn assign_global(&mut self, name: Sym, value: Cell, outlasts_backtracking: bool) -> Tried<()> {
        let at = self.globals.get(&name).copied().unwrap_or_else(|| {
            self.words.push(Word::UNKNOWN);
            self.globals.insert(self.symbols.pin(name), self.top() - 1);
            self.freeze();
            self.top() - 1
        });
        let value = self.assigned(value, outlasts_backtracking)?;
        self.assign(at, value, outlasts_backtracking);
        Ok(())
    }

    /// `Cell::Unknown` if backtracking has taken back its first value.
    pub fn global(&self, name: Sym) -> Option<Cell> {
        self.globals.get(&name).map(|&at| self.cell(self.words[at as usize]))
    }

    fn assigned(&mut self, mut value: Cell, is_copied: bool) -> Tried<Word> {
        if is_copied && !value.is_atomic() {
            self.require_unconstrained(value)?;
            value = self.copy(value)?;
            self.freeze();
        }
        let value = self.word(value);
        Ok(self.hold(value))
    }

    fn assign(&mut self, at: u32, value: Word, outlasts_backtracking: bool) {
        if outlasts_backtracking { self.words[at as usize] = value } else { self.set(at, value) }
    }

    /// Keeps all that is on the heap now from being freed by backtracking. The collector still frees what is garbage.
    fn freeze(&mut self) {
        self.frozen = self.top();
        self.boundary = self.boundary.max(self.frozen);
    }
}
