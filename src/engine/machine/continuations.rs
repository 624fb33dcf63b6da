//! Keeping and resuming the continuation of a call that waits for a table.
//!
//! A continuation is the frames between the call and the generator that it serves, with the terms that they still need.

use super::observer::Observer;
use super::state::{FRAME_HEAD, Machine, Watching};
use crate::engine::builtins::TableEvent;
use crate::engine::compile::{HomeId, Instruction, fixed};
use crate::engine::store::{Caveat, Cell, Signal, Stored, Tried, Word, syms};
use crate::engine::tables::{Continuation, KeptFrame};

impl Machine<'_> {
    /// The frames of the continuation with their instructions, the innermost first, up to that of the running generator.
    /// `None` if one of them will cut choices that are older than the current call, or catch an exception.
    fn frames_to_generator(&mut self) -> Tried<Option<Vec<(u32, u32)>>> {
        let adds_answer = self.world.database.links.find((HomeId::LIBRARY, syms::ADD_ANSWER, 4));
        let (mut frames, mut point) = (Vec::new(), (self.frame, self.continuation));
        loop {
            let (frame, instruction) = point;
            match self.code.rule_at(instruction).map(|rule| rule.clause.links().any(|link| Some(link) == adds_answer)) {
                Some(true) => {
                    frames.push(point);
                    return Ok(Some(frames));
                }
                Some(false) if self.will_commit(instruction)? => return Ok(None),
                Some(false) => frames.push(point),
                None if instruction == fixed::ANNOUNCE_EXIT => {}
                None => return Ok(None),
            }
            point = self.caller_of(frame);
        }
    }

    /// Whether the rest of a clause may cut a choice that has been made by now.
    fn will_commit(&mut self, start: u32) -> Tried<bool> {
        // All jumps lead forward, so the clause ends at the first exit beyond the furthest of them.
        let (mut furthest, mut own_choices) = (start, Vec::new());
        for address in start.. {
            self.world.heap.spend(1)?;
            match self.code.instructions[address as usize] {
                Instruction::Try { slot, otherwise } => {
                    own_choices.push(slot);
                    furthest = furthest.max(otherwise);
                }
                Instruction::Cut { slot, .. }
                | Instruction::SoftCut { slot }
                | Instruction::LeaveCatch { cut: slot, .. }
                    if !own_choices.contains(&slot) =>
                {
                    return Ok(true);
                }
                Instruction::Jump(to)
                | Instruction::Compare { otherwise: to, .. }
                | Instruction::CompareWith { otherwise: to, .. }
                | Instruction::TestType { otherwise: to, .. }
                | Instruction::TestIdentity { otherwise: to, .. } => furthest = furthest.max(to),
                Instruction::Proceed | Instruction::Execute { .. } | Instruction::Fail if address >= furthest => break,
                _ => {}
            }
        }
        Ok(false)
    }

    /// The answers of a complete table are about to be read. Their order does not show if each of them only adds to another table.
    pub(super) fn note_any_order(&mut self) -> Tried<()> {
        self.world.tables.has_reordered = true;
        let is_noted = self.world.heap.caveats.contains(&Caveat::OrderOfAnswers);
        if !is_noted && (!self.world.tables.is_evaluating() || self.frames_to_generator()?.is_none()) {
            self.world.heap.note(Caveat::OrderOfAnswers);
        }
        Ok(())
    }

    /// Keeps the continuation of the current call, until a table has instances of `answer`.
    pub(super) fn suspend(&mut self, table: usize, answer: Cell, call: Cell) -> Tried<()> {
        let points = self.frames_to_generator()?.ok_or_else(|| {
            Signal::stop("a cut, a negation, findall/3 or catch/3 waits for a table that depends on it")
        })?;
        let mut terms = vec![answer, if self.watching == Watching::Everything { call } else { Cell::NIL }];
        let mut frames = Vec::new();
        for (frame, instruction) in points.into_iter().rev() {
            let live =
                Vec::from_iter(self.code.rule_at(instruction).into_iter().flat_map(|own| own.live_at(instruction)));
            terms.extend(live.iter().map(|&slot| self.world.heap.cell(self.slot_in(frame, slot))));
            frames.push(KeptFrame { instruction, home: self.home_of(frame), slots: self.slots_of(frame), live });
        }
        let heap = &mut self.world.heap;
        terms.iter().try_for_each(|&term| heap.require_unconstrained(term))?;
        let terms = heap.store_with_names(&terms).inspect(|stored| heap.release(stored))?;
        self.world.tables.suspend(table, Continuation { frames, terms });
        heap.of_tables = self.world.tables.bytes;
        Ok(())
    }

    /// Puts the frames of a continuation on the stack. Gives the instruction to go on at.
    pub(super) fn resume_with(
        &mut self,
        Continuation { frames, terms }: &Continuation,
        answer: &Stored,
        observer: &mut dyn Observer,
    ) -> Tried<u32> {
        let heap = &mut self.world.heap;
        let terms = heap.build_roots(terms, 2 + frames.iter().map(|frame| frame.live.len()).sum::<usize>())?;
        let answer = heap.build(answer)?;
        if !heap.unify(terms[0], answer)? {
            return Ok(fixed::FAIL);
        }
        let mut values = terms[2..].iter();
        for KeptFrame { instruction, home, slots, live } in frames {
            self.world.home = *home;
            self.push_frame(*slots, *instruction);
            // The only slot without a term that is still read is that for the generator's own cut.
            let first = (self.frame + FRAME_HEAD) as usize;
            self.frames[first..first + *slots as usize].fill(Word::count(self.choices.len() as u32));
            for (&slot, &value) in live.iter().zip(&mut values) {
                let word = self.world.heap.word(value);
                self.set_slot(slot, word);
            }
            if self.watching != Watching::Nothing
                && let Some(clause) = self.code.rule_at(*instruction).map(|rule| rule.clause.clone())
            {
                observer.resumed(self, &clause);
            }
        }
        self.announce_table(TableEvent::Resumed, terms[1], observer);
        Ok(fixed::PROCEED)
    }

    pub(super) fn announce_table(&mut self, event: TableEvent, call: Cell, observer: &mut dyn Observer) {
        if self.watching != Watching::Nothing {
            observer.tabled(self, event, call);
        }
    }
}
