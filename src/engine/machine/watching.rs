//! What an observer can ask of the machine that it watches.

use std::rc::Rc;

use super::observer::Observer;
use super::state::{Alternative, Machine, Watching};
use crate::engine::builtins::Purpose;
use crate::engine::compile::{Clause, Slot, Step, fixed};
use crate::engine::store::{Cell, Tried, Word};

/// A place in a frame's clause at which the run will go on.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    frame: u32,
    instruction: u32,
}

pub(crate) enum Resumption {
    /// With a step of a clause.
    Step(Rc<Clause>, usize),
    /// In a frame of the machine's own, which has no goals.
    Internal,
    Answer,
}

/// What a choice will try.
pub(crate) enum Alternatives {
    /// The other branch of a control construct.
    Branch,
    /// The remaining clauses of a call.
    Clauses(u32, Vec<Rc<Clause>>),
    /// More answers of a built-in.
    Answers,
    Nothing,
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn announce_choice(&mut self, observer: &mut dyn Observer) {
        if self.watching != Watching::Nothing {
            observer.left_choice(self, self.choices.len() - 1);
        }
    }

    /// The arguments of the current call.
    pub fn arguments(&self, arity: u32) -> Vec<Cell> {
        self.cells(arity).into_vec()
    }

    /// Where the current call goes on. When a step is announced, that is within the step.
    pub fn point(&self) -> Point {
        Point { frame: self.frame, instruction: self.continuation }
    }

    /// Where the clause of a point's frame goes on.
    pub fn point_after(&self, point: Point) -> Point {
        let (frame, instruction) = self.caller_of(point.frame);
        Point { frame, instruction }
    }

    pub fn resumption(&self, point: Point) -> Resumption {
        match self.code.rule_at(point.instruction) {
            Some(rule) => {
                let step = rule.steps.partition_point(|&start| start <= point.instruction).saturating_sub(1);
                Resumption::Step(rule.clause.clone(), step)
            }
            None if point.instruction == fixed::ANSWER => Resumption::Answer,
            None => Resumption::Internal,
        }
    }

    /// A part of the clause of a point's frame, with its present bindings.
    pub fn instance(&mut self, point: Point, clause: &Clause, part: Cell) -> Tried<Cell> {
        let first = (point.frame + super::state::FRAME_HEAD) as usize;
        let word = match part {
            Cell::Shape(..) => {
                self.world.heap.build_shape(&clause.stored.cells, part, &|_, var| self.frames[first + var as usize])?
            }
            Cell::Slot(var) => self.frames[first + var as usize],
            constant => return Ok(constant),
        };
        Ok(self.world.heap.cell(word))
    }

    /// The number that the observer has left in the current frame.
    pub fn note(&self) -> u32 {
        self.slot(self.slots_of(self.frame) as Slot - 1).int_value() as u32
    }

    /// Leaves a number in the frame that has just been entered.
    pub fn set_note(&mut self, note: u32) {
        self.set_slot(self.slots_of(self.frame) as Slot - 1, Word::count(note));
    }

    /// Has the observer told of each answer of the current call, with this number.
    pub fn bracket_call(&mut self, call: u32) {
        self.push_frame(1, fixed::ANNOUNCE_EXIT);
        self.set_slot(0, Word::count(call));
    }

    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    /// For a `Commit` of the current clause, the place of its choice. For a cut, how many choices it leaves.
    pub fn height_of(&self, clause: &Clause, step: Step) -> usize {
        match step {
            Step::Commit { slot, .. } => self.height_in(slot as Slot),
            Step::Cut { slot: Some(slot), .. } => self.height_in(slot as Slot) + 1,
            _ => self.height_in(clause.stored.names.len() as Slot),
        }
    }

    pub fn alternatives(&self, place: usize) -> Alternatives {
        match self.choices[place].alternative {
            Alternative::Branch(_) => Alternatives::Branch,
            Alternative::Listed { procedure, cursor, purpose: Purpose::Call, .. } => {
                let clauses = self.world.database.procedures[procedure as usize].clauses.rest(cursor);
                Alternatives::Clauses(procedure, clauses.cloned().collect())
            }
            Alternative::Spent | Alternative::Exhausted => Alternatives::Nothing,
            _ => Alternatives::Answers,
        }
    }
}
