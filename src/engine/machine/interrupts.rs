//! Running the goals that a binding has woken, between two instructions.
//!
//! The registers that are in use go into a frame of their own, and the woken goals are called with `Resume` as their
//! continuation. So they are ordinary goals: they can fail, raise, leave choices and be collected.

use super::observer::Observer;
use super::state::{Machine, Watching};
use crate::engine::compile::{HomeId, Register, Slot, fixed};
use crate::engine::store::{Signal, Tried, Word, pending, syms};

/// The first slots of such a frame. After them come the number and the contents of each register.
const NEXT: Slot = 0;
const CUT: Slot = 1;
const FIRST_REGISTER: Slot = 2;

impl Machine<'_> {
    /// Attends to what is pending before the call of a link by the instruction `at`, and then makes the call.
    #[cold]
    pub(super) fn call_after_pending(&mut self, link: u32, at: u32, observer: &mut dyn Observer) -> Tried<u32> {
        let (home, _, arity) = self.world.database.links.link(link);
        if self.world.heap.pending & pending::BINDINGS != 0 {
            return self.interrupt(&Vec::from_iter(0..arity as Register), at, observer);
        }
        self.late_call = home.is_users().then_some(link).or(self.late_call);
        self.upkeep(arity as usize);
        self.call_any(link, at, observer)
    }

    /// Notes a cycle and calls the woken goals. The run is then to go on at `next`, with the `live` registers as they are.
    #[cold]
    pub(super) fn interrupt(&mut self, live: &[Register], next: u32, observer: &mut dyn Observer) -> Tried<u32> {
        self.world.heap.pending &= !pending::CYCLE;
        if let Some((at, var)) = self.world.heap.cycle.take() {
            self.has_built_cycle = true;
            if self.watching != Watching::Nothing {
                observer.built_cycle(self, at, var);
            }
            if !self.world.heap.traits.has_cyclic_terms {
                return Err(Signal::foreign_cycle());
            }
        }
        if self.world.heap.pending & pending::WAKE == 0 {
            return Ok(next);
        }
        self.push_frame(u32::from(FIRST_REGISTER) + 2 * live.len() as u32, fixed::RESUME);
        self.set_slot(NEXT, Word::count(next));
        self.set_slot(CUT, Word::count(self.cut));
        for (slot, &register) in (FIRST_REGISTER..).step_by(2).zip(live) {
            self.set_slot(slot, Word::count(register.into()));
            self.set_slot(slot + 1, self.get(register));
        }
        let heap = &mut self.world.heap;
        let woken = heap.take_woken()?;
        let (woken, link) = (heap.word(woken), self.world.database.link(heap, (HomeId::LIBRARY, syms::WAKE, 1)));
        self.set(0, woken);
        self.call_any(link, next, observer)
    }

    pub(super) fn resume(&mut self) -> u32 {
        for slot in (FIRST_REGISTER..self.slots_of(self.frame) as Slot).step_by(2) {
            self.set(self.slot(slot).int_value() as Register, self.slot(slot + 1));
        }
        let next = self.slot(NEXT).int_value() as u32;
        self.cut = self.slot(CUT).int_value() as u32;
        self.restore_home();
        self.pop_frame();
        next
    }
}
