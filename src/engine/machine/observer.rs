//! What a machine that is [watching](super::Watching) tells of its run. One that is not calls none of these methods.

use std::rc::Rc;

use super::state::Machine;
use crate::engine::builtins::TableEvent;
use crate::engine::compile::{Clause, Link};
use crate::engine::database::Definition;
use crate::engine::store::{Cell, Mark, Sym, Tried, Var};

/// An error from a method ends the run, as one from a built-in does.
#[allow(unused_variables, reason = "the names say what each method is given")]
pub(crate) trait Observer {
    /// A step of the clause of the current frame is about to run.
    fn step(&mut self, machine: &mut Machine, clause: &Rc<Clause>, index: usize) -> Tried<()> {
        Ok(())
    }

    /// A call is made, with its arguments in the registers. It has no definition if the run is about to stop at it.
    fn call(&mut self, machine: &mut Machine, link: Link, definition: Option<Definition>) -> Tried<()> {
        Ok(())
    }

    /// An index has ruled out so many clauses of the user's.
    fn ruled_out(&mut self, machine: &mut Machine, count: usize) {}

    /// These clauses of the user's are passed over, since an argument has another name or value.
    fn passed_over(&mut self, machine: &mut Machine, name: Sym, clauses: &[Rc<Clause>]) -> Tried<()> {
        Ok(())
    }

    /// A clause of the user's is about to be tried. Returns whether it may match.
    fn attempt(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) -> Tried<bool> {
        Ok(true)
    }

    /// The head of a `=>` rule of the user's does not match.
    fn too_general(&mut self, machine: &mut Machine, name: Sym, clause: &Clause) {}

    /// The level that the variables of the user's next clause get.
    fn next_level(&self) -> u32 {
        0
    }

    /// The head of a clause of the user's has matched. Its variables are the first words after `mark`.
    fn matched(&mut self, machine: &mut Machine, name: Sym, clause: &Clause, mark: Mark) {}

    /// A clause has got its frame.
    fn entered(&mut self, machine: &mut Machine, clause: &Clause) -> Tried<()> {
        Ok(())
    }

    /// The frame of a clause that has waited for a table has been put back.
    fn resumed(&mut self, machine: &mut Machine, clause: &Clause) {}

    /// A call that was [bracketed](Machine::bracket_call) has succeeded.
    fn exited(&mut self, machine: &mut Machine, call: u32) {}

    /// A choice has been left, as the one at this place.
    fn left_choice(&mut self, machine: &mut Machine, place: usize) {}

    fn failed(&mut self, machine: &mut Machine) {}

    /// The machine has come back to the choice at this place.
    fn retried(&mut self, machine: &mut Machine, place: usize) {}

    /// `findall/3` or one of its kin has taken a solution.
    fn collected(&mut self, machine: &mut Machine) {}

    /// Something has happened to the call of a tabled predicate.
    fn tabled(&mut self, machine: &mut Machine, event: TableEvent, call: Cell) {}

    /// The variable at an address has been bound to a term that holds it.
    fn built_cycle(&mut self, machine: &mut Machine, at: u32, var: Var) {}

    fn thrown(&mut self, machine: &mut Machine, ball: Cell) {}
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {}
