//! The machine's registers and stacks.
//!
//! A frame is two words and then its slots. The first word has the frame and the instruction to go on at after the clause, and
//! the second the number of slots and the home. A frame is free once its clause has ended, unless a choice was made after it.

use std::rc::Rc;

use crate::engine::builtins::{NATIVES, Purpose, World};
use crate::engine::compile::{Code, HomeId, REGISTERS, Register, Skeletons, Slot, fixed};
use crate::engine::database::{Cursor, Loader};
use crate::engine::store::{Budget, Cell, Footprint, Heap, Mark, Word};
use crate::syntax::Syntax;

pub(super) const FRAME_HEAD: u32 = 2;

/// How much a machine tells its observer. That decides how it compiles, so it holds for the machine's life.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Watching {
    /// It tells nothing, and runs at full speed.
    Nothing,
    /// Each call, step, choice and failure. Every clause has a frame, and keeps all its variables there until its last call.
    Steps,
    /// Also each clause that clashes, at its turn. Every binding stays on the trail, and no garbage is collected.
    Everything,
}

/// Where the call of a link goes, once that is known.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// Every check is made.
    General,
    /// To the only clause.
    Clause(u32),
    /// To a procedure with a selector. If the first argument is a list cell, to `on_list`, unless that is 0.
    Selected {
        procedure: u32,
        on_list: u32,
    },
    Listed(u32),
    Native(u16),
    /// `call/N`, with the number of arguments that it adds.
    Closure(u8),
    Functor,
    Argument,
}

#[derive(Clone, Copy)]
pub(super) enum Alternative {
    /// The other branch of a control construct.
    Branch(u32),
    /// Some clauses of a procedure's selector.
    Selected { procedure: u32, clauses: u64 },
    /// If `only_clashes`, the choice is there just to have them shown.
    Listed { procedure: u32, cursor: Cursor, purpose: Purpose, only_clashes: bool },
    /// Binds the first register to each integer from `next` to `last`.
    Count { next: i64, last: i64 },
    /// A soft cut has removed it from among the others.
    Spent,
    /// The oldest choice: there are no more answers.
    Exhausted,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub alternative: Alternative,
    pub mark: Mark,
    pub frame: u32,
    pub continuation: u32,
    pub home: HomeId,
    /// The end of the frames that it keeps.
    pub frames_end: u32,
    /// Where its registers start among the saved ones.
    pub saved: u32,
}

pub(crate) struct Machine<'a> {
    pub world: World<'a>,
    pub(super) code: Code,
    pub(super) skeletons: Skeletons,
    /// By link.
    pub(super) targets: Vec<Target>,
    pub(super) registers: [Word; REGISTERS],
    pub(super) frames: Vec<Word>,
    pub(super) frame: u32,
    /// The instruction to go on at, in `frame`, once the current call has succeeded.
    pub(super) continuation: u32,
    pub(super) choices: Vec<Choice>,
    /// The registers of all choices.
    pub(super) saved: Vec<Word>,
    /// The end of the frames that the newest choice keeps.
    pub(super) kept_frames: u32,
    /// How many choices there were at the current call.
    pub(super) cut: u32,
    /// The heap before the head of a `=>` rule.
    pub(super) before_match: Mark,
    /// The term that holds the variables of the query.
    pub(super) query: Word,
    pub(super) watching: Watching,
    /// Whether the user's clauses are told apart by their first argument only. `$/1` needs a choice to be left wherever the
    /// real system may leave one.
    pub(super) indexes_plainly: bool,
    /// Whether a goal of this run has built a cyclic term.
    pub has_built_cycle: bool,
    /// A call of the user's code from near the end of the run, by its link. One is noted at each upkeep.
    pub(super) late_call: Option<u32>,
    /// At how many bytes of terms garbage is next collected.
    pub(super) next_collection: usize,
    pub(super) footprints: [Footprint; 3],
}

impl<'a> Machine<'a> {
    pub fn new(heap: Heap, loader: Rc<dyn Loader + 'a>, syntax: Syntax, watching: Watching) -> Box<Machine<'a>> {
        Box::new(Machine {
            world: World::new(heap, NATIVES, loader, syntax),
            code: Code::default(),
            skeletons: Skeletons::default(),
            targets: Vec::new(),
            registers: [Word::NIL; REGISTERS],
            frames: Vec::new(),
            frame: 0,
            continuation: fixed::ANSWER,
            choices: Vec::new(),
            saved: Vec::new(),
            kept_frames: 0,
            cut: 0,
            before_match: Mark::default(),
            query: Word::NIL,
            watching,
            indexes_plainly: false,
            has_built_cycle: false,
            late_call: None,
            next_collection: 0,
            footprints: Default::default(),
        })
    }

    /// Makes the machine as it was before its first run, except that it keeps what it has loaded and compiled.
    pub fn reset(&mut self, budget: Budget, syntax: &Syntax) {
        self.unlink();
        self.choices.clear();
        self.world.reset(budget, syntax);
        self.code.drop_transient();
        (self.indexes_plainly, self.late_call, self.next_collection) = (false, None, 0);
    }

    /// Has the loader asked again about each name.
    pub fn unlink(&mut self) {
        for link in self.world.database.unlink() {
            if let Some(target) = self.targets.get_mut(link as usize) {
                *target = Target::General;
            }
        }
    }

    /// Takes back what the last query or directive has bound, and leaves the stacks empty.
    pub(super) fn clear_stacks(&mut self) {
        if let Some(oldest) = self.choices.first() {
            self.world.heap.undo(oldest.mark);
        }
        self.world.heap.drop_pending();
        self.choices.clear();
        self.saved.clear();
        self.frames.clear();
        self.frames.extend([Word::raw(0, fixed::ANSWER), Word::raw(0, 0)]);
        (self.frame, self.continuation, self.kept_frames, self.has_built_cycle) = (0, fixed::ANSWER, 0, false);
        self.push_choice(Alternative::Exhausted, 0);
    }

    /// The name and arity of a goal that the run has called shortly before it ended, if it was a long one.
    pub fn late_call(&self) -> Option<(Rc<str>, u32)> {
        let (_, name, arity) = self.world.database.links.link(self.late_call?);
        Some((self.world.heap.text(name), arity))
    }

    /// The values of the variables that the query was started with.
    pub fn query_variables(&self) -> Vec<Cell> {
        self.world.heap.args(self.world.heap.cell(self.query)).collect()
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> Word {
        self.registers[register as usize % REGISTERS]
    }

    /// Dereferenced.
    #[inline(always)]
    pub(super) fn value(&self, register: Register) -> Word {
        self.world.heap.follow(self.get(register))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, word: Word) {
        self.registers[register as usize % REGISTERS] = word;
    }

    #[inline(always)]
    pub(super) fn slot_in(&self, frame: u32, slot: Slot) -> Word {
        self.frames[frame as usize + FRAME_HEAD as usize + slot as usize]
    }

    #[inline(always)]
    pub(super) fn slot(&self, slot: Slot) -> Word {
        self.slot_in(self.frame, slot)
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: Slot, word: Word) {
        self.frames[self.frame as usize + FRAME_HEAD as usize + slot as usize] = word;
    }

    /// The number of choices that a slot notes.
    #[inline(always)]
    pub(super) fn height_in(&self, slot: Slot) -> usize {
        self.slot(slot).int_value() as usize
    }

    /// The frame and the instruction to go on at after the clause of a frame.
    #[inline(always)]
    pub(super) fn caller_of(&self, frame: u32) -> (u32, u32) {
        self.frames[frame as usize].halves()
    }

    #[inline(always)]
    pub(super) fn slots_of(&self, frame: u32) -> u32 {
        self.frames[frame as usize + 1].halves().0
    }

    #[inline(always)]
    pub(super) fn restore_home(&mut self) {
        self.world.home = self.home_of(self.frame);
    }

    #[inline(always)]
    pub(super) fn home_of(&self, frame: u32) -> HomeId {
        HomeId(self.frames[frame as usize + 1].halves().1)
    }

    /// The end of the frames that are in use.
    #[inline(always)]
    pub(super) fn frames_end(&self) -> u32 {
        self.kept_frames.max(self.frame + FRAME_HEAD + self.slots_of(self.frame))
    }

    /// Makes a frame, in which the machine is then to go on at `continuation`. Its slots hold whatever was there.
    #[inline(always)]
    pub(super) fn push_frame(&mut self, slots: u32, continuation: u32) {
        let frame = self.frames_end() as usize;
        let end = frame + (FRAME_HEAD + slots) as usize;
        if end > self.frames.len() {
            self.grow_frames(end);
        }
        self.frames[frame + 1] = Word::raw(slots, self.world.home.0);
        self.frames[frame] = Word::raw(self.frame, self.continuation);
        (self.frame, self.continuation) = (frame as u32, continuation);
    }

    #[cold]
    fn grow_frames(&mut self, end: usize) {
        self.frames.resize(end.next_multiple_of(512), Word::NIL);
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) {
        (self.frame, self.continuation) = self.caller_of(self.frame);
    }

    /// Leaves a choice that keeps so many registers.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Alternative, registers: usize) {
        let (mark, frames_end, saved) = (self.world.heap.mark(), self.frames_end(), self.saved.len() as u32);
        let (frame, continuation, home) = (self.frame, self.continuation, self.world.home);
        self.choices.push(Choice { alternative, mark, frame, continuation, home, frames_end, saved });
        // There are so few that a loop is quicker than a call of `memcpy`.
        for register in 0..registers {
            self.saved.push(self.get(register as Register));
        }
        self.keep_up_to(mark, frames_end);
    }

    #[inline(always)]
    fn keep_up_to(&mut self, mark: Mark, frames_end: u32) {
        let heap = &mut self.world.heap;
        heap.boundary = if self.watching == Watching::Everything { u32::MAX } else { mark.words.max(heap.frozen) };
        self.kept_frames = frames_end;
    }

    /// Keeps the first `count` choices, which is at least one.
    #[inline(always)]
    pub(super) fn cut_to(&mut self, count: usize) {
        if let Some(first_cut) = self.choices.get(count) {
            self.saved.truncate(first_cut.saved as usize);
            self.choices.truncate(count);
            self.restore_boundary();
        }
    }

    #[inline(always)]
    pub(super) fn restore_boundary(&mut self) {
        if let Some(&Choice { mark, frames_end, .. }) = self.choices.last() {
            self.keep_up_to(mark, frames_end);
        }
    }
}
