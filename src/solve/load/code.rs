//! A clause as a list of steps.
//!
//! ```text
//! p(X) :- ( a(X) -> b ; c ).      0 Try, otherwise 5   1 Call a(X)   2 Commit   3 Call b   4 Jump 6
//!                                 5 Call c             6 Proceed
//! ```

use super::links::{HomeId, Site};
use crate::solve::store::{Cell, Stored, syms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fork {
    Or,
    If,
    SoftIf,
    Not,
}

/// A goal `is_quiet` if its failure is an answer in itself: under `\+`, or as a condition with an else.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Call {
        link: u32,
        goal: Cell,
        site: Site,
        is_quiet: bool,
    },
    /// Leaves a choice to go on at `otherwise`, and notes in `slot` how many there were before it.
    Try {
        fork: Fork,
        goal: Cell,
        site: Site,
        is_quiet: bool,
        slot: u32,
        otherwise: u32,
        end: u32,
    },
    /// The condition of the `Try` with this slot has succeeded.
    Commit {
        fork: Fork,
        slot: u32,
    },
    /// With a slot, it stands in a condition, and cuts only there.
    Cut {
        slot: Option<u32>,
        site: Site,
    },
    Jump(u32),
    Fail,
    Proceed,
    /// A built-in that the search tree shows has given an answer.
    Exit,
    /// The query has been proved.
    Answer,
}

#[derive(Debug)]
pub(crate) struct Code {
    pub stored: Stored,
    /// The arguments of the head, and last the body.
    pub parts: Vec<Cell>,
    pub ops: Vec<Op>,
    pub home: HomeId,
    /// That of the head.
    pub site: Site,
    /// It has a head, unlike a query or a goal that is compiled to be called once.
    pub is_clause: bool,
    /// It is no grammar rule and no `=>` rule, and its body needs no rewriting to be called.
    pub is_plain: bool,
    /// Its place among the clauses of its predicate. It is set once, when it is added to them.
    pub order: i64,
    pub is_erased: std::cell::Cell<bool>,
}

impl Code {
    pub fn of_ops(ops: Vec<Op>) -> Code {
        let (stored, parts, is_erased) = Default::default();
        Code {
            stored,
            parts,
            ops,
            home: HomeId::LIBRARY,
            site: Site::NONE,
            is_clause: false,
            is_plain: true,
            order: 0,
            is_erased,
        }
    }

    /// Whether it has a goal like `M is N + 1`. SWI-Prolog runs that inline, and its errors name the clause.
    pub fn adds_constant(&self) -> bool {
        let is_sum = |&value: &Cell| {
            matches!(value, Cell::Shape(syms::PLUS | syms::MINUS, ..))
                && matches!(self.stored.args(value), [Cell::Slot(_), Cell::Int(_)] | [Cell::Int(_), Cell::Slot(_)])
        };
        self.ops
            .iter()
            .any(|op| matches!(*op, Op::Call { goal, .. } if self.stored.args(goal).get(1).is_some_and(is_sum)))
    }

    /// Whether every system's `clause/2` gives the body as it is here. SWI-Prolog drops an equation that cannot
    /// matter, puts the variable of a comparison first, and gives each branch its own variables.
    pub fn is_kept_as_written(&self) -> bool {
        let is_alone = |side: &Cell| {
            matches!(side, Cell::Slot(_)) && self.stored.cells.iter().filter(|&cell| cell == side).count() == 1
        };
        let may_change = |op: &Op| match *op {
            Op::Call { goal: goal @ Cell::Shape(syms::EQUALS | syms::IDENTICAL | syms::DISTINCT, 2, _), .. } => {
                match *self.stored.args(goal) {
                    [left @ Cell::Slot(_), right] => left == right || [left, right].iter().any(is_alone),
                    [_, right] => matches!(right, Cell::Slot(_)),
                    _ => false,
                }
            }
            Op::Try { goal, .. } => {
                let of_head: Vec<Cell> = self.head().iter().flat_map(|&part| self.stored.slots(part)).collect();
                self.stored.slots(goal).iter().any(|slot| !of_head.contains(slot) && !is_alone(slot))
            }
            _ => false,
        };
        self.is_plain && !self.ops.iter().any(may_change)
    }

    pub fn head(&self) -> &[Cell] {
        &self.parts[..self.parts.len() - 1]
    }
}
