//! The instructions of the machine.
//!
//! ```text
//! app([X|Xs], L, [X|Ys]) :- app(Xs, L, Ys).     GetPair r0 [first r256 | first r0]
//!                                               GetPair r2 [value r256 | first r2]
//!                                               Execute app/3
//! ```
//!
//! A call has its arguments in the first registers. A variable that must outlast a call has a *slot* in its clause's frame.
//! An unbound variable is always on the heap, so no register or slot points into a frame.

use super::inline::{Function, TypeTest};
use super::links::HomeId;
use crate::engine::store::Word;

pub(crate) type Register = u16;
pub(crate) type Slot = u16;

pub(crate) const MOST_ARGUMENTS: usize = 256;

/// The arguments come first, then the temporary variables, and last those for parts of expressions. It is a power of two,
/// so that the machine can mask the number of a register instead of checking it.
pub(crate) const REGISTERS: usize = 1024;
pub(super) const FIRST_SCRATCH: Register = 896;

/// The addresses of the instructions that all code starts with.
pub(crate) mod fixed {
    pub const FAIL: u32 = 0;
    pub const PROCEED: u32 = 1;
    pub const RESUME: u32 = 2;
    pub const ANNOUNCE_EXIT: u32 = 3;
    pub const ANSWER: u32 = 4;
}

/// An argument of a compound that is a variable or `[]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Leaf {
    /// A variable that occurs nowhere else.
    Void,
    Nil,
    /// The first occurrence of a variable.
    First(Register),
    Value(Register),
    FirstInSlot(Slot),
    ValueInSlot(Slot),
}

/// A compound of a clause is a row of these, in the order of its text. One row serves to match a term and to build one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Leaf(Leaf),
    Constant(Word),
    /// The start of a compound, which is `length` parts long. One that `is_last` ends with its parent, at the same `Leave`.
    Enter {
        functor: Word,
        length: u32,
        is_last: bool,
        is_ground: bool,
    },
    Leave,
}

/// `otherwise` is where to go on if a test fails. `computation` says how to do the whole arithmetic goal in the general way,
/// which is needed for anything but small numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        slot: Slot,
    },
    Store {
        slot: Slot,
        from: Register,
    },
    /// These three each do the work of two instructions, since choosing an instruction takes longer than most of them do.
    LoadTwo {
        to: [Register; 2],
        slots: [Slot; 2],
    },
    StoreTwo {
        slots: [Slot; 2],
        from: [Register; 2],
    },
    PutVariableInSlot {
        to: Register,
        slot: Slot,
    },
    PutVariable {
        to: Register,
    },
    PutConstant {
        to: Register,
        constant: Word,
    },
    PutPair {
        to: Register,
        head: Leaf,
        tail: Leaf,
    },
    /// `parts` is the address of its first [`Part`].
    PutTerm {
        to: Register,
        parts: u32,
    },
    GetValue {
        one: Register,
        other: Register,
    },
    GetConstant {
        from: Register,
        constant: Word,
    },
    GetPair {
        from: Register,
        head: Leaf,
        tail: Leaf,
    },
    GetTerm {
        from: Register,
        parts: u32,
    },
    /// Between these two, the head of a `=>` rule may bind no variable of the call.
    BeginMatch,
    EndMatch,

    Compute {
        function: Function,
        to: Register,
        left: Register,
        right: Register,
        computation: u32,
    },
    ComputeWith {
        function: Function,
        to: Register,
        left: Register,
        right: i32,
        computation: u32,
    },
    /// `holds` has a bit for each of less, equal and greater.
    Compare {
        holds: u8,
        left: Register,
        right: Register,
        computation: u32,
        otherwise: u32,
    },
    CompareWith {
        holds: u8,
        left: Register,
        right: i32,
        computation: u32,
        otherwise: u32,
    },
    TestType {
        test: TypeTest,
        from: Register,
        otherwise: u32,
    },
    TestIdentity {
        holds: bool,
        left: Register,
        right: Register,
        otherwise: u32,
    },

    Allocate {
        slots: Slot,
    },
    Deallocate,
    /// A built-in looks up the goals that it is given in `home`. In the library that is left as the user's call set it.
    Call {
        link: u32,
        home: HomeId,
    },
    /// The last call of a clause, after its frame is given up.
    Execute {
        link: u32,
        home: HomeId,
    },
    /// Takes the home back from the frame, in the library.
    RestoreHome,
    Proceed,
    Jump(u32),
    Fail,
    /// Leaves a choice to go on at `otherwise`, and notes in `slot` how many there were before it.
    Try {
        slot: Slot,
        otherwise: u32,
    },
    /// Notes in `slot` how many choices a cut of the clause leaves.
    SaveCut {
        slot: Slot,
    },
    /// A cut before any call, when that number is still at hand.
    NeckCut,
    /// Leaves as many choices as `slot` says, and so many `more`.
    Cut {
        slot: Slot,
        more: u8,
    },
    /// Removes only the choice that `slot` notes.
    SoftCut {
        slot: Slot,
    },
    /// Stops the run unless the choice that `slot` notes is the newest.
    RequireNoChoice {
        slot: Slot,
    },
    /// The goal of `$/1` has failed.
    FailDeterminate,
    /// From here on, a call leaves a choice unless its first argument rules out the other clauses.
    IndexPlainly,
    /// Where the goal of `catch/3` goes on. A frame that will come back to this is a running `catch/3`.
    LeaveCatch {
        catcher: Slot,
        cut: Slot,
    },
    /// Runs the goals that bindings have woken. `live` is the number of the list of registers that must outlast them.
    Wake {
        live: u32,
        has_frame: bool,
    },
    /// Where those goals come back to.
    Resume,
    /// Pays for a large clause.
    Spend(u32),
    /// The query has been proved.
    Answer,

    /// The rest are for a watched run. This fills the first slots with variables from the address in the first register.
    TakeVariables {
        count: Slot,
        rule: u32,
    },
    AnnounceStep {
        rule: u32,
        step: u32,
    },
    AnnounceExit,
}

const _: () = assert!(size_of::<Instruction>() == 16 && size_of::<Part>() == 16);
