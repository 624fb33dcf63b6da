//! Where each variable of a clause lives, and how each step is run.
//!
//! A *chunk* is a stretch of a clause through which the registers keep their contents. A call ends one, and so does any point
//! that backtracking comes back to or where two branches meet. A variable that stays within one chunk is *temporary*, and
//! lives in a register. The others are *permanent*, and have a slot in the frame.

use super::clause::{Clause, Fork, Step};
use super::inline::{Function, Inline};
use super::instruction::{FIRST_SCRATCH, MOST_ARGUMENTS, Register, Slot};
use crate::engine::store::{Cell, Heap, Signal, Stored, Tried};

/// An expression with more subterms is left to `is/2`. That bounds the registers for its parts, and the recursion over it.
const LARGEST_EXPRESSION: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Home {
    /// It occurs only once.
    Nowhere,
    /// The register is its own. It may be in that of an argument instead.
    Register(Register),
    Slot(Slot),
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub home: Home,
    /// The last step that it occurs in; 0 for the head too.
    pub last: usize,
    /// The argument that it is of the call at that step. If it gets there early, it need not be moved.
    pub argument: Option<Register>,
}

pub(super) struct Plan {
    pub variables: Vec<Variable>,
    /// By step.
    pub inline: Vec<Option<Inline>>,
    /// For a `Try`, whether its condition only tests, so that a jump can stand for its choice.
    pub is_test: Vec<bool>,
    /// Each `Try`, in order, with a variable that is made before it. That first occurs in one branch, and also after it.
    pub made_early: Vec<(usize, u32)>,
    pub slots: Slot,
    /// The slot for how many choices a cut leaves, if a cut comes after a call.
    pub cut: Option<Slot>,
    pub has_frame: bool,
}

/// Whether instructions can work out an expression.
fn is_plain_expression(heap: &Heap, stored: &Stored, expression: Cell, room: &mut usize) -> bool {
    *room = room.saturating_sub(1);
    match (expression, stored.args(expression)) {
        (Cell::Slot(_) | Cell::Int(_) | Cell::Float(_), _) => true,
        (Cell::Shape(name, ..), args @ [_, _]) if *room > 0 && Function::named(heap.symbols.text(name)).is_some() => {
            args.iter().all(|&arg| is_plain_expression(heap, stored, arg, room))
        }
        _ => false,
    }
}

fn too_large() -> Box<Signal> {
    Signal::stop("a clause has too many variables or arguments for the solver")
}

#[derive(Clone, Copy, Default)]
struct Occurrences {
    count: usize,
    last: usize,
    chunk: usize,
    is_permanent: bool,
}

impl Occurrences {
    fn add(&mut self, chunk: usize) {
        self.is_permanent |= self.count > 0 && self.chunk != chunk;
        (self.count, self.chunk) = (self.count + 1, chunk);
    }
}

impl Plan {
    /// For a watched run. Each variable has the slot of its number, and the observer has the one after them.
    pub fn keeping_all(clause: &Clause) -> Tried<Plan> {
        let count = Slot::try_from(clause.stored.names.len() + 2).map_err(|_| too_large())? - 2;
        let variable = |slot| Variable { home: Home::Slot(slot), last: clause.steps.len() - 1, argument: None };
        Ok(Plan {
            variables: (0..count).map(variable).collect(),
            inline: vec![None; clause.steps.len()],
            is_test: vec![false; clause.steps.len()],
            made_early: Vec::new(),
            slots: count + 2,
            cut: Some(count),
            has_frame: true,
        })
    }

    /// `built_in` says which instructions can stand for the call of a link.
    pub fn of(heap: &Heap, clause: &Clause, built_in: &dyn Fn(u32) -> Option<Inline>) -> Tried<Plan> {
        let (stored, steps) = (&clause.stored, &clause.steps);
        let is_plain = |&side: &Cell| is_plain_expression(heap, stored, side, &mut { LARGEST_EXPRESSION });
        let inline = Vec::from_iter(steps.iter().map(|step| {
            let &Step::Call { link, goal, .. } = step else { return None };
            built_in(link).filter(|inline| match inline {
                Inline::Evaluate => is_plain(&stored.args(goal)[1]),
                Inline::Compare(_) => stored.args(goal).iter().all(is_plain),
                _ => true,
            })
        }));
        let is_test = Vec::from_iter(steps.iter().enumerate().map(|(n, step)| {
            let &Step::Try { fork: Fork::If | Fork::Not, slot, .. } = step else { return false };
            let after_tests = (n + 1..steps.len()).find(|&n| !inline[n].is_some_and(Inline::only_tests));
            after_tests.is_some_and(|n| matches!(steps[n], Step::Commit { slot: own, .. } if own == slot))
        }));
        let mut plan = Plan {
            variables: Vec::new(),
            inline,
            is_test,
            made_early: Vec::new(),
            slots: 0,
            cut: None,
            has_frame: false,
        };
        let (all, needs_cut_slot) = plan.find_occurrences(clause);
        plan.give_homes(clause, &all, needs_cut_slot)?;
        Ok(plan)
    }

    /// Also returns whether a cut of the clause comes after the first chunk.
    fn find_occurrences(&mut self, clause: &Clause) -> (Vec<Occurrences>, bool) {
        let (stored, steps) = (&clause.stored, &clause.steps);
        let variables_of =
            |step: &Step| if let &Step::Call { goal, .. } = step { stored.variables(goal) } else { Vec::new() };
        let (by_step, mut all) =
            (Vec::from_iter(steps.iter().map(variables_of)), vec![Occurrences::default(); stored.names.len()]);
        for (n, variables) in by_step.iter().enumerate() {
            variables.iter().for_each(|&var| all[var as usize].last = n);
        }
        clause.head().iter().flat_map(|&part| stored.variables(part)).for_each(|var| all[var as usize].add(0));
        // The constructs around the step, the outermost first: the step and chunk of each `Try`, its `otherwise` and its end.
        let (mut open, mut chunk, mut chunks) = (Vec::<(usize, usize, usize, usize)>::new(), 0, 1..);
        let mut needs_cut_slot = false;
        for (n, step) in steps.iter().enumerate() {
            while open.pop_if(|&mut (.., end)| end == n).is_some() {
                chunk = chunks.next().unwrap_or_default();
            }
            if let Some(&(start, before, ..)) = open.last().filter(|&&(_, _, otherwise, _)| otherwise == n) {
                chunk = if self.is_test[start] { before } else { chunks.next().unwrap_or_default() };
            }
            for &var in &by_step[n] {
                let own = &mut all[var as usize];
                let is_left = |&&(_, _, otherwise, end): &&(_, _, usize, usize)| {
                    own.last >= if n < otherwise { otherwise } else { end }
                };
                if let Some(&(start, before, ..)) = open.iter().find(|open| own.count == 0 && is_left(open)) {
                    self.made_early.push((start, var));
                    own.add(before);
                }
                own.add(chunk);
            }
            match *step {
                Step::Call { .. } if self.inline[n].is_none() => {
                    self.has_frame |= !matches!(steps[n + 1], Step::Proceed);
                    chunk = chunks.next().unwrap_or_default();
                }
                Step::Try { slot, otherwise, end, .. } => {
                    open.push((n, chunk, otherwise as usize, end as usize));
                    all[slot as usize].is_permanent = !self.is_test[n];
                }
                Step::Cut { slot: None, .. } => needs_cut_slot |= chunk != 0,
                Step::LeaveCatch { catcher } => {
                    (all[catcher as usize].is_permanent, all[catcher as usize].last, needs_cut_slot) = (true, n, true);
                }
                _ => {}
            }
        }
        self.made_early.sort_unstable();
        (all, needs_cut_slot)
    }

    fn give_homes(&mut self, clause: &Clause, all: &[Occurrences], needs_cut_slot: bool) -> Tried<()> {
        let (mut registers, mut slots) = (MOST_ARGUMENTS as Register..FIRST_SCRATCH, 0..Slot::MAX);
        for (var, own) in (0..).zip(all) {
            let home = match own.count {
                0 | 1 if !own.is_permanent => Home::Nowhere,
                _ if !own.is_permanent
                    && let Some(register) = registers.next() =>
                {
                    Home::Register(register)
                }
                _ => Home::Slot(slots.next().ok_or_else(too_large)?),
            };
            let argument = match clause.steps[own.last] {
                Step::Call { goal, .. } if self.inline[own.last].is_none() && matches!(home, Home::Register(_)) => {
                    clause.stored.args(goal).iter().position(|&arg| arg == Cell::Slot(var))
                }
                _ => None,
            };
            self.variables.push(Variable { home, last: own.last, argument: argument.map(|n| n as Register) });
        }
        self.cut = needs_cut_slot.then(|| slots.next().ok_or_else(too_large)).transpose()?;
        self.slots = slots.start;
        self.has_frame |= self.slots > 0;
        Ok(())
    }
}
