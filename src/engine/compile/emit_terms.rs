//! The instructions that match and build terms, and the registers that they use.

use super::emit::{Emitter, Holding};
use super::instruction::{Instruction, Leaf, Part, Register};
use super::variables::Home;
use crate::engine::store::{Cell, Word, syms};

impl Emitter<'_> {
    pub(super) fn is_new(&self, var: u32) -> bool {
        self.first_met[var as usize].is_none()
    }

    /// The register that holds a variable which has been met, if any does.
    pub(super) fn register_of(&self, var: u32) -> Option<Register> {
        let own = if let Home::Register(own) = self.plan.variables[var as usize].home { Some(own) } else { None };
        self.arguments.iter().position(|&holding| holding == Holding::Variable(var)).map(|n| n as Register).or(own)
    }

    pub(super) fn scratch(&mut self) -> Register {
        self.next_scratch += 1;
        self.next_scratch - 1
    }

    /// Notes that the next instruction gives a variable its value.
    fn meet(&mut self, var: u32) {
        self.first_met[var as usize] = Some(self.here());
        if matches!(self.plan.variables[var as usize].home, Home::Register(_)) {
            self.temporaries.push(var);
        }
    }

    /// Meets a temporary variable, and gives its register: that of the argument which it will be, if that is free.
    /// With `is_written_last`, the step has read all else by the time that the register is written.
    pub(super) fn place_temporary(&mut self, var: u32, own: Register, is_written_last: bool) -> Register {
        self.meet(var);
        let is_free = |&n: &Register| match self.arguments[n as usize] {
            Holding::Nothing => true,
            Holding::Argument => false,
            Holding::Variable(other) => {
                !self.is_in_head && self.plan.variables[other as usize].last < self.step + usize::from(is_written_last)
            }
        };
        // The call itself fills its arguments in their order.
        let variable = self.plan.variables[var as usize];
        let argument = variable.argument.filter(|_| self.is_in_head || variable.last != self.step).filter(is_free);
        argument.inspect(|&n| self.arguments[n as usize] = Holding::Variable(var)).unwrap_or(own)
    }

    /// Gives a new variable the value of a register, which may be used for something else afterwards.
    pub(super) fn define(&mut self, var: u32, from: Register) {
        match self.plan.variables[var as usize].home {
            Home::Nowhere => {}
            Home::Register(own) => {
                let to = self.place_temporary(var, own, false);
                self.code.instructions.extend((to != from).then_some(Instruction::Move { to, from }));
            }
            Home::Slot(slot) => {
                self.meet(var);
                self.add(Instruction::Store { slot, from });
            }
        }
    }

    fn leaf(&mut self, term: Cell) -> Option<Leaf> {
        let Cell::Slot(var) = term else { return (term == Cell::NIL).then_some(Leaf::Nil) };
        Some(match self.plan.variables[var as usize].home {
            Home::Nowhere => Leaf::Void,
            Home::Register(own) if self.is_new(var) => Leaf::First(self.place_temporary(var, own, false)),
            Home::Slot(slot) if self.is_new(var) => {
                self.meet(var);
                Leaf::FirstInSlot(slot)
            }
            Home::Register(own) => Leaf::Value(self.register_of(var).unwrap_or(own)),
            Home::Slot(slot) => self.register_of(var).map_or(Leaf::ValueInSlot(slot), Leaf::Value),
        })
    }

    /// The head and the tail of a list cell, if both are leaves.
    fn pair(&mut self, term: Cell) -> Option<(Leaf, Leaf)> {
        let (Cell::Shape(syms::CONS, ..), &[head, tail]) = (term, self.clause.stored.args(term)) else { return None };
        let is_leaf = |part: Cell| matches!(part, Cell::Slot(_) | Cell::NIL);
        (is_leaf(head) && is_leaf(tail)).then(|| self.leaf(head).zip(self.leaf(tail)))?
    }

    /// Adds the parts of a compound, and gives the address of the first.
    fn parts(&mut self, compound: Cell) -> u32 {
        enum Task {
            Term {
                term: Cell,
                is_last: bool,
            },
            /// The compound whose `Enter` is at an address has ended. So many variables had been met before it.
            Close {
                start: usize,
                variables: usize,
                is_last: bool,
            },
        }
        let (first, mut variables) = (self.code.parts.len(), 0);
        let mut tasks = vec![Task::Term { term: compound, is_last: false }];
        while let Some(task) = tasks.pop() {
            let here = self.code.parts.len();
            match task {
                Task::Term { term: term @ Cell::Shape(name, arity, _), is_last } => {
                    let functor = Word::functor(name, arity);
                    self.code.parts.push(Part::Enter { functor, length: 0, is_last, is_ground: false });
                    tasks.push(Task::Close { start: here, variables, is_last });
                    let args = self.clause.stored.args(term).iter().rev().enumerate();
                    tasks.extend(args.map(|(n, &term)| Task::Term { term, is_last: n == 0 }));
                }
                Task::Term { term: term @ Cell::Slot(_), .. } => {
                    let leaf = self.leaf(term);
                    self.code.parts.extend(leaf.map(Part::Leaf));
                    variables += 1;
                }
                Task::Term { term, .. } => self.code.parts.push(Part::Constant(self.heap.pinned_word(term))),
                Task::Close { start, variables: before, is_last } => {
                    self.code.parts.extend((!is_last).then_some(Part::Leave));
                    let end = self.code.parts.len();
                    if let Part::Enter { length, is_ground, .. } = &mut self.code.parts[start] {
                        (*length, *is_ground) = ((end - start) as u32, variables == before);
                    }
                }
            }
        }
        first as u32
    }

    pub(super) fn head(&mut self) {
        let args = self.clause.head();
        self.arguments[..args.len()].fill(Holding::Argument);
        for (n, &arg) in (0..).zip(args) {
            self.arguments[n as usize] = Holding::Nothing;
            match arg {
                Cell::Slot(var) if self.is_new(var) => {
                    match self.plan.variables[var as usize].home {
                        Home::Nowhere => continue,
                        Home::Register(_) => self.meet(var),
                        Home::Slot(_) => self.define(var, n),
                    }
                    self.arguments[n as usize] = Holding::Variable(var);
                }
                _ => self.get(arg, n),
            }
            self.next_scratch = super::instruction::FIRST_SCRATCH;
        }
    }

    /// Unifies a term of the clause with a register.
    pub(super) fn get(&mut self, term: Cell, from: Register) {
        let instruction = match term {
            Cell::Slot(var) if self.is_new(var) => return self.define(var, from),
            Cell::Slot(_) => Instruction::GetValue { one: self.register_for(term), other: from },
            _ if let Some((head, tail)) = self.pair(term) => Instruction::GetPair { from, head, tail },
            Cell::Shape(..) => Instruction::GetTerm { from, parts: self.parts(term) },
            _ => Instruction::GetConstant { from, constant: self.heap.pinned_word(term) },
        };
        self.add(instruction);
        self.may_have_woken = true;
    }

    /// Puts a term of the clause into a register.
    fn put(&mut self, term: Cell, to: Register) {
        let instruction = match term {
            Cell::Slot(var) if self.is_new(var) => {
                self.add(Instruction::PutVariable { to });
                return self.define(var, to);
            }
            Cell::Slot(var) => match (self.register_of(var), self.plan.variables[var as usize].home) {
                (Some(from), _) if from == to => return,
                (Some(from), _) => Instruction::Move { to, from },
                (None, Home::Slot(slot)) => Instruction::Load { to, slot },
                (None, _) => unreachable!("a variable that has been met has a home"),
            },
            _ if let Some((head, tail)) = self.pair(term) => Instruction::PutPair { to, head, tail },
            Cell::Shape(..) => Instruction::PutTerm { to, parts: self.parts(term) },
            _ => Instruction::PutConstant { to, constant: self.heap.pinned_word(term) },
        };
        self.add(instruction);
    }

    /// A register that holds a term, for the rest of the step.
    pub(super) fn register_for(&mut self, term: Cell) -> Register {
        if let Cell::Slot(var) = term
            && let Some(register) = self.register_of(var).filter(|_| !self.is_new(var))
        {
            return register;
        }
        let scratch = self.scratch();
        self.put(term, scratch);
        scratch
    }

    pub(super) fn unify(&mut self, left: Cell, right: Cell) {
        let is_new = |this: &Self, side| matches!(side, Cell::Slot(var) if this.is_new(var));
        // The side that is at hand is matched against the other. A new variable only names the other side.
        let swaps = is_new(self, left) || (!is_new(self, right) && matches!(right, Cell::Slot(_)));
        let (given, matched) = if swaps { (right, left) } else { (left, right) };
        let from = self.register_for(given);
        self.get(matched, from);
    }

    pub(super) fn put_arguments(&mut self, args: &[Cell]) {
        let variables = Vec::from_iter(args.iter().map(|&arg| self.clause.stored.variables(arg)));
        for (n, &arg) in args.iter().enumerate() {
            let to = n as Register;
            let holding = if let Cell::Slot(var) = arg { Holding::Variable(var) } else { Holding::Nothing };
            if holding != Holding::Nothing && self.arguments[n] == holding {
                continue;
            }
            // A variable that a later argument needs is moved out of the way.
            if let Holding::Variable(var) = self.arguments[n]
                && let Home::Register(own) = self.plan.variables[var as usize].home
                && variables[n + 1..].iter().any(|later| later.contains(&var))
            {
                self.add(Instruction::Move { to: own, from: to });
            }
            match arg {
                Cell::Slot(var)
                    if self.is_new(var) && matches!(self.plan.variables[var as usize].home, Home::Register(_)) =>
                {
                    self.meet(var);
                    self.add(Instruction::PutVariable { to });
                }
                _ => self.put(arg, to),
            }
            self.arguments[n] = holding;
        }
    }
}
