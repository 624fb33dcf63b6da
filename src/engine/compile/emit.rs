//! The instructions for the head and the steps of a clause. `emit_terms.rs` and `emit_arithmetic.rs` add the methods for terms
//! and for expressions.

use std::rc::Rc;

use super::clause::{Clause, Fork, Step};
use super::code::{Code, Rule};
use super::inline::Inline;
use super::instruction::{FIRST_SCRATCH, Instruction, MOST_ARGUMENTS, Register, Slot, fixed};
use super::links::HomeId;
use super::variables::{Home, Plan};
use crate::engine::store::{Cell, Heap, Signal, Tried};

/// A call pays for a clause of up to so many instructions and parts. A larger one pays for itself.
const PAID_BY_CALL: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Flavour<'a> {
    /// With a function that says which instructions can stand for the call of a link.
    Fast(&'a dyn Fn(u32) -> Option<Inline>),
    /// The machine has unified the head already.
    Watched,
}

/// What the register of an argument holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holding {
    Nothing,
    /// An argument of the head that has not been looked at.
    Argument,
    Variable(u32),
}

pub(super) struct Emitter<'a> {
    pub heap: &'a mut Heap,
    pub code: &'a mut Code,
    pub clause: &'a Clause,
    pub plan: Plan,
    /// The step at hand; 0 in the head too.
    pub step: usize,
    pub is_in_head: bool,
    pub arguments: Vec<Holding>,
    /// For each variable that has been met, the instruction at which that was.
    pub first_met: Vec<Option<u32>>,
    /// The temporary variables of this chunk that have been met.
    pub temporaries: Vec<u32>,
    pub next_scratch: Register,
    /// Where a test goes on if it fails. It is a step, until [`Emitter::resolve_labels`].
    pub otherwise: Option<u32>,
    /// Whether a binding since the last call may have woken a goal.
    pub may_have_woken: bool,
    /// The first instruction of the step at hand, or of the clause.
    step_start: u32,
    is_in_first_chunk: bool,
    is_watched: bool,
    /// The instructions that have a step in place of an address.
    labelled: Vec<u32>,
}

/// The registers where a test began, which its else-branch goes on from.
struct SavedChunk {
    arguments: Vec<Holding>,
    temporaries: Vec<u32>,
    is_first: bool,
}

/// Compiles a clause, and gives the address of its first instruction.
pub(crate) fn emit(heap: &mut Heap, code: &mut Code, clause: &Rc<Clause>, flavour: Flavour) -> Tried<u32> {
    let arities =
        clause.steps.iter().filter_map(|step| if let &Step::Call { goal, .. } = step { goal.functor() } else { None });
    let most_arguments = arities.map(|(_, arity)| arity as usize).fold(clause.head().len(), usize::max);
    if most_arguments > MOST_ARGUMENTS {
        return Err(Signal::stop(format!("a goal has more than {MOST_ARGUMENTS} arguments")));
    }
    heap.spend(4 * clause.stored.cells.len())?;
    let (plan, is_watched) = match flavour {
        Flavour::Fast(built_in) => (Plan::of(heap, clause, built_in)?, false),
        Flavour::Watched => (Plan::keeping_all(clause)?, true),
    };
    let (start, first_computation) = (code.instructions.len() as u32, code.computations.len());
    let mut emitter = Emitter {
        heap,
        code,
        clause,
        first_met: vec![is_watched.then_some(start + 1); plan.variables.len()],
        plan,
        step: 0,
        is_in_head: true,
        arguments: vec![Holding::Nothing; most_arguments],
        temporaries: Vec::new(),
        next_scratch: FIRST_SCRATCH,
        otherwise: None,
        may_have_woken: is_watched,
        step_start: start,
        is_in_first_chunk: !is_watched,
        is_watched,
        labelled: Vec::new(),
    };
    emitter.enter();
    let starts = emitter.body();
    emitter.resolve_labels(&starts, first_computation);
    let lifetime = |(variable, first): (&super::variables::Variable, &Option<u32>)| {
        let Home::Slot(slot) = variable.home else { return None };
        Some((slot, (*first)? + 1, starts[variable.last + 1] - 1))
    };
    let lifetimes = emitter.plan.variables.iter().zip(&emitter.first_met).filter_map(lifetime).collect();
    code.rules.push(Rule {
        clause: clause.clone(),
        start,
        lifetimes,
        steps: if is_watched { starts } else { Vec::new() },
    });
    if !clause.is_transient {
        code.make_lasting();
    }
    Ok(start)
}

impl Emitter<'_> {
    /// The address of the next instruction.
    pub fn here(&self) -> u32 {
        self.code.instructions.len() as u32
    }

    /// Adds an instruction, or joins it with the last one of the same step.
    pub fn add(&mut self, instruction: Instruction) {
        use Instruction::{Load, LoadTwo, PutVariable, PutVariableInSlot, Store, StoreTwo};
        let joined = match (self.code.instructions[self.step_start as usize..].last(), instruction) {
            (Some(&Load { to: first, slot }), Load { to, slot: second }) => {
                LoadTwo { to: [first, to], slots: [slot, second] }
            }
            (Some(&Store { slot: first, from }), Store { slot, from: second }) => {
                StoreTwo { slots: [first, slot], from: [from, second] }
            }
            (Some(&PutVariable { to }), Store { slot, from }) if from == to => PutVariableInSlot { to, slot },
            _ => return self.code.instructions.push(instruction),
        };
        self.code.instructions.pop();
        self.code.instructions.push(joined);
    }

    /// Adds an instruction whose target is a step.
    fn add_labelled(&mut self, instruction: Instruction) {
        self.labelled.push(self.here());
        self.add(instruction);
    }

    /// Adds a test, given the function that makes it from where it goes on if it fails.
    pub fn add_test(&mut self, test: impl FnOnce(u32) -> Instruction) {
        match self.otherwise {
            Some(step) => self.add_labelled(test(step)),
            None => self.add(test(fixed::FAIL)),
        }
    }

    fn resolve_labels(&mut self, starts: &[u32], first_computation: usize) {
        use Instruction::{Compare, CompareWith, Jump, TestIdentity, TestType, Try};
        for &at in &self.labelled {
            let (Jump(otherwise)
            | Try { otherwise, .. }
            | Compare { otherwise, .. }
            | CompareWith { otherwise, .. }
            | TestType { otherwise, .. }
            | TestIdentity { otherwise, .. }) = &mut self.code.instructions[at as usize]
            else {
                unreachable!("only these have a target")
            };
            *otherwise = starts[*otherwise as usize];
        }
        // No branch starts at the first step, so that stands for failure there.
        for computation in
            self.code.computations[first_computation..].iter_mut().filter(|own| own.otherwise != fixed::FAIL)
        {
            computation.otherwise = starts[computation.otherwise as usize];
        }
    }

    fn enter(&mut self) {
        if self.plan.has_frame {
            self.add(Instruction::Allocate { slots: self.plan.slots });
        }
        if self.is_watched {
            self.add(Instruction::TakeVariables {
                count: self.plan.variables.len() as Slot,
                rule: self.code.rules.len() as u32,
            });
        }
        if let Some(slot) = self.plan.cut {
            self.add(Instruction::SaveCut { slot });
        }
        if self.clause.stored.cells.len() > PAID_BY_CALL {
            self.add(Instruction::Spend(self.clause.stored.cells.len() as u32));
        }
        if !self.is_watched {
            let is_single_sided = self.clause.is_single_sided;
            self.code.instructions.extend(is_single_sided.then_some(Instruction::BeginMatch));
            self.head();
            self.code.instructions.extend(is_single_sided.then_some(Instruction::EndMatch));
            self.may_have_woken &= !is_single_sided;
        }
        self.is_in_head = false;
    }

    /// Gives the address of each step, and last that of the end.
    fn body(&mut self) -> Vec<u32> {
        let (steps, mut starts, mut early) = (&self.clause.steps, Vec::new(), 0);
        // The open constructs: the `otherwise` and the end of each, and for a test the chunk that it began in.
        let (mut open, mut has_left) = (Vec::<(u32, u32, Option<SavedChunk>)>::new(), false);
        for (n, &step) in steps.iter().enumerate() {
            self.step = n;
            let is_joined = open.last().is_some_and(|&(_, end, _)| end as usize == n);
            if is_joined && !has_left {
                self.wake();
            }
            self.step_start = self.here();
            starts.push(self.step_start);
            while open.pop_if(|(_, end, _)| *end as usize == n).is_some() {
                self.end_chunk();
                has_left = false;
            }
            if let Some((_, _, saved)) = open.last_mut().filter(|(otherwise, ..)| *otherwise as usize == n) {
                self.end_chunk();
                has_left = false;
                if let Some(SavedChunk { arguments, temporaries, is_first }) = saved.take() {
                    (self.arguments, self.temporaries, self.is_in_first_chunk) = (arguments, temporaries, is_first);
                }
            }
            if matches!(step, Step::Masked) || (has_left && matches!(step, Step::Proceed | Step::Jump(_))) {
                continue;
            }
            self.next_scratch = FIRST_SCRATCH;
            let is_call = matches!(step, Step::Call { .. }) && self.plan.inline[n].is_none();
            if self.is_watched || !(is_call || matches!(step, Step::Proceed)) {
                self.wake();
            }
            if self.is_watched && !matches!(step, Step::LeaveCatch { .. } | Step::Jump(_) | Step::Proceed) {
                self.add(Instruction::AnnounceStep { rule: self.code.rules.len() as u32, step: n as u32 });
            }
            while let Some(&(_, var)) = self.plan.made_early.get(early).filter(|&&(at, _)| at == n) {
                self.register_for(Cell::Slot(var));
                (self.next_scratch, early) = (FIRST_SCRATCH, early + 1);
            }
            if let Step::Try { otherwise, end, .. } = step {
                let (arguments, temporaries) = (self.arguments.clone(), self.temporaries.clone());
                let saved = SavedChunk { arguments, temporaries, is_first: self.is_in_first_chunk };
                open.push((otherwise, end, self.plan.is_test[n].then_some(saved)));
            }
            has_left = self.step(step);
        }
        starts.push(self.here());
        starts
    }

    fn slot(&self, var: u32) -> Option<Slot> {
        if let Home::Slot(slot) = self.plan.variables[var as usize].home { Some(slot) } else { None }
    }

    /// Returns whether no run goes on from it to the next step.
    fn step(&mut self, step: Step) -> bool {
        match step {
            Step::Call { goal, .. } if let Some(inline) = self.plan.inline[self.step] => self.inline(inline, goal),
            Step::Call { link, goal, .. } => return self.call(link, goal),
            Step::Try { otherwise, .. } if self.plan.is_test[self.step] => self.otherwise = Some(otherwise),
            Step::Try { fork, slot, otherwise, .. } => {
                self.code.instructions.extend((fork == Fork::Determinate).then_some(Instruction::IndexPlainly));
                self.add_labelled(Instruction::Try { slot: self.slot(slot).expect("a choice has a slot"), otherwise });
            }
            Step::Commit { fork, slot } => {
                match self.slot(slot).filter(|_| self.otherwise.take().is_none()) {
                    Some(slot) if fork == Fork::SoftIf => self.add(Instruction::SoftCut { slot }),
                    Some(slot) => {
                        self.code
                            .instructions
                            .extend((fork == Fork::Determinate).then_some(Instruction::RequireNoChoice { slot }));
                        self.add(Instruction::Cut { slot, more: 0 });
                    }
                    None => self.otherwise = None,
                }
                if fork == Fork::Not {
                    self.add(Instruction::Fail);
                    return true;
                }
            }
            Step::Cut { slot: Some(slot), .. } => self
                .add(Instruction::Cut { slot: self.slot(slot).expect("a condition with a cut has a choice"), more: 1 }),
            Step::Cut { .. } if self.is_in_first_chunk => self.add(Instruction::NeckCut),
            Step::Cut { .. } => {
                self.add(Instruction::Cut { slot: self.plan.cut.expect("a late cut has a slot"), more: 0 })
            }
            Step::LeaveCatch { catcher } => {
                let (catcher, cut) = self.slot(catcher).zip(self.plan.cut).expect("catch/3 has both slots");
                self.add(Instruction::LeaveCatch { catcher, cut });
            }
            Step::Jump(to) => self.add_labelled(Instruction::Jump(to)),
            Step::Masked => {}
            Step::Fail => self.add(Instruction::Fail),
            Step::FailDeterminate => self.add(Instruction::FailDeterminate),
            Step::Proceed => {
                self.code.instructions.extend(self.plan.has_frame.then_some(Instruction::Deallocate));
                self.add(Instruction::Proceed);
            }
        }
        matches!(step, Step::Jump(_) | Step::Fail | Step::FailDeterminate | Step::Proceed)
    }

    /// Returns whether it is a last call.
    fn call(&mut self, link: u32, goal: Cell) -> bool {
        let (home, is_last) = (self.clause.home, matches!(self.clause.steps[self.step + 1], Step::Proceed));
        self.put_arguments(self.clause.stored.args(goal));
        if home == HomeId::LIBRARY && !self.is_in_first_chunk && self.plan.has_frame {
            self.add(Instruction::RestoreHome);
        }
        self.code.instructions.extend((is_last && self.plan.has_frame).then_some(Instruction::Deallocate));
        self.add(if is_last { Instruction::Execute { link, home } } else { Instruction::Call { link, home } });
        self.end_chunk();
        is_last
    }

    fn inline(&mut self, inline: Inline, goal: Cell) {
        match (inline, self.clause.stored.args(goal)) {
            (Inline::Unify, &[left, right]) => self.unify(left, right),
            (Inline::Evaluate, &[result, expression]) => self.evaluate(goal, result, expression),
            (Inline::Compare(holds), &[left, right]) => self.compare(goal, holds, [left, right]),
            (Inline::Type(test), &[term]) => {
                let from = self.register_for(term);
                self.add_test(|otherwise| Instruction::TestType { test, from, otherwise });
            }
            (Inline::Identity(holds), &[left, right]) => {
                let (left, right) = (self.register_for(left), self.register_for(right));
                self.add_test(|otherwise| Instruction::TestIdentity { holds, left, right, otherwise });
            }
            _ => self.add_test(Instruction::Jump),
        }
    }

    fn end_chunk(&mut self) {
        self.arguments.fill(Holding::Nothing);
        self.temporaries.clear();
        (self.is_in_first_chunk, self.may_have_woken) = (false, false);
    }

    /// A call and the end of a clause run the woken goals by themselves. Any other step must have them run first.
    fn wake(&mut self) {
        if !std::mem::take(&mut self.may_have_woken) {
            return;
        }
        let in_arguments =
            (0..).zip(&self.arguments).filter(|(_, holding)| **holding != Holding::Nothing).map(|(n, _)| n);
        let needed = self.temporaries.iter().filter(|&&var| self.plan.variables[var as usize].last >= self.step);
        let mut live = Vec::from_iter(in_arguments.chain(needed.filter_map(|&var| self.register_of(var))));
        live.sort_unstable();
        live.dedup();
        self.add(Instruction::Wake { live: self.code.live_registers.len() as u32, has_frame: self.plan.has_frame });
        self.code.live_registers.push(live);
    }
}
