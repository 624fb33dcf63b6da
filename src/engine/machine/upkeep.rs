//! Measuring the machine's memory, and finding the roots for the collector.

use super::state::{Alternative, FRAME_HEAD, Machine, Watching};
use crate::engine::compile::fixed;
use crate::engine::store::{Collection, Marks, Word, pending};

/// So many bytes of terms may be built between two collections, however few are alive. They fit into a processor's cache.
const NURSERY: usize = 1 << 20;

/// Unit tests collect garbage before each of the first calls of a run. So every small program that is compared with a real system
/// also tests that the collector finds all roots.
const STRESSED_STEPS: usize = if cfg!(test) { 100 } else { 0 };

/// About how many bytes the tables take for one link.
const LINK_BYTES: usize = 128;

impl Machine<'_> {
    /// The memory of what the machine keeps from one run to the next.
    pub fn lasting_bytes(&self) -> usize {
        let database = &self.world.database;
        self.code.bytes() + self.skeletons.bytes + database.bytes + database.links.len() * LINK_BYTES
    }

    /// The memory that the last run has needed besides.
    pub fn passing_bytes(&mut self) -> usize {
        self.measure();
        self.world.heap.bytes() - self.lasting_bytes()
    }

    fn measure(&mut self) {
        let ([frames, choices, saved], budget) = (&mut self.footprints, &self.world.heap.budget);
        let stacks = frames.of(&mut self.frames, budget)
            + choices.of(&mut self.choices, budget)
            + saved.of(&mut self.saved, budget);
        self.world.heap.of_machine = stacks + self.lasting_bytes();
    }

    fn term_bytes(&self) -> usize {
        let heap = &self.world.heap;
        size_of_val(&heap.words[..]) + size_of_val(&heap.trail[..]) + heap.constant_bytes()
    }

    /// Is done now and then before a call, whose arguments are the only registers in use.
    pub(super) fn upkeep(&mut self, arity: usize) {
        self.world.heap.pending &= !pending::UPKEEP;
        self.frames.truncate(self.frames_end().next_multiple_of(512) as usize);
        self.measure();
        if (0..STRESSED_STEPS).contains(&self.world.heap.steps()) && self.watching != Watching::Everything {
            self.collect(arity);
            self.world.heap.pending |= pending::UPKEEP;
        } else if self.next_collection == 0 {
            self.next_collection = self.term_bytes() + NURSERY;
        } else if self.term_bytes() > self.next_collection && self.watching != Watching::Everything {
            self.collect(arity);
            // A collection takes time in proportion to what is alive. Waiting until there is as much again makes that a constant
            // share of the run. Near the end of the budget, garbage must not be what uses it up.
            let alive = self.term_bytes()
                + size_of_val(&self.frames[..])
                + size_of_val(&self.choices[..])
                + self.world.heap.of_constraints;
            let heap = &self.world.heap;
            let room = heap
                .budget
                .bytes
                .saturating_sub(self.term_bytes() + heap.of_machine + heap.of_constraints + heap.of_tables + heap.kept);
            self.next_collection = self.term_bytes() + (2 * alive).min(room / 2).max(alive / 4).max(NURSERY);
        }
    }

    /// The places in `frames` of the slots that hold a term which some continuation needs. The others may hold anything.
    fn live_slots(&self) -> Marks {
        let (mut slots, mut met) = (Marks::up_to(self.frames.len()), Marks::up_to(self.frames.len()));
        let of_choices = self.choices.iter().map(|choice| match choice.alternative {
            Alternative::Branch(otherwise) => (choice.frame, otherwise),
            // A spent choice is never gone on from, and its continuation is not exact.
            Alternative::Spent => (0, fixed::ANSWER),
            _ => (choice.frame, choice.continuation),
        });
        let mut last = (fixed::ANSWER, None);
        for (mut frame, mut continuation) in of_choices.chain([(self.frame, self.continuation)]) {
            while continuation != fixed::ANSWER {
                let first = frame + FRAME_HEAD;
                // A deep recursion has the same continuation in each frame.
                last = if last.0 == continuation { last } else { (continuation, self.code.rule_at(continuation)) };
                match last.1 {
                    Some(rule) => rule.live_at(continuation).for_each(|slot| _ = slots.add(first + u32::from(slot))),
                    None => (first..first + self.slots_of(frame)).for_each(|place| _ = slots.add(place)),
                }
                if !met.add(frame) {
                    break;
                }
                (frame, continuation) = self.caller_of(frame);
            }
        }
        slots
    }

    fn collect(&mut self, arity: usize) {
        let slots = self.live_slots();
        let of_constraints = Vec::from_iter(self.world.constraints().roots().map(|root| *root));
        let mut collection = Collection::new(&mut self.world.heap);
        for root in of_constraints {
            collection.keep(root);
        }
        let in_frames = slots.iter().map(|place| &self.frames[place as usize]);
        for &root in self.registers[..arity].iter().chain(&self.saved).chain([&self.query]).chain(in_frames) {
            collection.keep(root);
        }
        let marks = self.choices.iter_mut().map(|choice| &mut choice.mark).collect();
        collection.finish(marks, |moved: &dyn Fn(Word) -> Word| {
            let of_machine = self.registers[..arity].iter_mut().chain(&mut self.saved).chain([&mut self.query]);
            for root in of_machine.chain(self.world.constraints.roots()) {
                *root = moved(*root);
            }
            slots.iter().for_each(|place| self.frames[place as usize] = moved(self.frames[place as usize]));
        });
    }
}
