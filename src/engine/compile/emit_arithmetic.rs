//! The instructions for `is/2` and the comparisons, which build no term for the expression.
//!
//! They know only numbers that fit into a word. At anything else the machine starts the goal again from its [`Computation`],
//! so errors and their order are those of the built-in. That is why no instruction but the last writes to a variable.

use super::code::Computation;
use super::emit::Emitter;
use super::inline::Function;
use super::instruction::{Instruction, Register, fixed};
use super::variables::Home;
use crate::engine::store::Cell;

fn small(term: Cell) -> Option<i32> {
    if let Cell::Int(value) = term { value.try_into().ok() } else { None }
}

impl Emitter<'_> {
    /// Gets the variables of the expressions into registers, and gives the number of their computation.
    fn begin_computation(&mut self, goal: Cell, expressions: &[Cell]) -> u32 {
        let mut variables: Vec<(u32, Register)> = Vec::new();
        for var in expressions.iter().flat_map(|&expression| self.clause.stored.variables(expression)) {
            if variables.iter().all(|&(other, _)| other != var) {
                variables.push((var, self.register_for(Cell::Slot(var))));
            }
        }
        let (rule, otherwise) = (self.code.rules.len() as u32, self.otherwise.unwrap_or(fixed::FAIL));
        self.code.computations.push(Computation { rule, goal, variables, result: None, next: 0, otherwise });
        self.code.computations.len() as u32 - 1
    }

    /// A register with the value of an expression, or with whatever a lone variable is bound to.
    fn operand(&mut self, expression: Cell, computation: u32) -> Register {
        let variables = &self.code.computations[computation as usize].variables;
        match expression {
            Cell::Slot(var) => variables.iter().find(|&&(own, _)| own == var).expect("each variable has been listed").1,
            Cell::Shape(..) => self.compute(expression, computation, None),
            number => self.register_for(number),
        }
    }

    /// Works out an expression into the register of the new temporary variable `result`, or into one that is free.
    fn compute(&mut self, expression: Cell, computation: u32, result: Option<(u32, Register)>) -> Register {
        let (function, [left, right]) = match (expression, self.clause.stored.args(expression)) {
            (Cell::Shape(name, ..), &[left, right]) => (
                Function::named(self.heap.symbols.text(name)).expect("only these functions are inlined"),
                [left, right],
            ),
            _ => (Function::Identity, [expression, Cell::Int(0)]),
        };
        let free = self.next_scratch;
        let (left, right) =
            (self.operand(left, computation), small(right).ok_or_else(|| self.operand(right, computation)));
        self.next_scratch = free;
        let to = match result {
            Some((var, own)) => self.place_temporary(var, own, true),
            None => self.scratch(),
        };
        self.add(match right {
            Ok(right) => Instruction::ComputeWith { function, to, left, right, computation },
            Err(right) => Instruction::Compute { function, to, left, right, computation },
        });
        to
    }

    pub(super) fn evaluate(&mut self, goal: Cell, result: Cell, expression: Cell) {
        let computation = self.begin_computation(goal, &[expression]);
        let temporary = match result {
            Cell::Slot(var)
                if self.is_new(var)
                    && let Home::Register(own) = self.plan.variables[var as usize].home =>
            {
                Some((var, own))
            }
            _ => None,
        };
        let (value, next) = (self.compute(expression, computation, temporary), self.here());
        let own = &mut self.code.computations[computation as usize];
        (own.result, own.next) = (Some(value), next);
        if temporary.is_none() {
            self.get(result, value);
        }
    }

    pub(super) fn compare(&mut self, goal: Cell, holds: u8, sides @ [left, right]: [Cell; 2]) {
        let computation = self.begin_computation(goal, &sides);
        let left = self.operand(left, computation);
        match small(right).ok_or_else(|| self.operand(right, computation)) {
            Ok(right) => {
                self.add_test(|otherwise| Instruction::CompareWith { holds, left, right, computation, otherwise })
            }
            Err(right) => {
                self.add_test(|otherwise| Instruction::Compare { holds, left, right, computation, otherwise })
            }
        }
        self.code.computations[computation as usize].next = self.here();
    }
}
