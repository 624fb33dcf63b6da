//! All compiled code of a machine, and what the collector and the observers must know about it.

use std::rc::Rc;

use super::clause::Clause;
use super::instruction::{Instruction, Part, Register, Slot};
use crate::engine::store::Cell;

/// A clause that has instructions.
pub(crate) struct Rule {
    pub clause: Rc<Clause>,
    pub start: u32,
    /// For each slot that holds a term, the first and the last instruction before which it is filled and still needed.
    pub lifetimes: Vec<(Slot, u32, u32)>,
    /// In a watched run, the first instruction of each step.
    pub steps: Vec<u32>,
}

impl Rule {
    /// The slots that hold a term which is still needed at an instruction.
    pub fn live_at(&self, address: u32) -> impl Iterator<Item = Slot> {
        self.lifetimes.iter().filter(move |&&(_, from, to)| (from..=to).contains(&address)).map(|&(slot, ..)| slot)
    }
}

/// An arithmetic goal, for when its instructions meet more than small numbers.
pub(crate) struct Computation {
    pub rule: u32,
    /// A part of the rule's clause.
    pub goal: Cell,
    /// Each variable that it evaluates, with the register that holds it.
    pub variables: Vec<(u32, Register)>,
    /// For `is/2`, where the value goes.
    pub result: Option<Register>,
    pub next: u32,
    pub otherwise: u32,
}

/// How long each table of the code is.
type Lengths = [usize; 5];

pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub parts: Vec<Part>,
    /// In the order of their instructions.
    pub rules: Vec<Rule>,
    pub computations: Vec<Computation>,
    pub live_registers: Vec<Vec<Register>>,
    /// The end of the last code that later runs need.
    lasting: Lengths,
}

impl Default for Code {
    fn default() -> Code {
        use Instruction::{AnnounceExit, Answer, Fail, Proceed, Resume};
        let (parts, rules, computations, live_registers) = Default::default();
        let instructions = vec![Fail, Proceed, Resume, AnnounceExit, Answer];
        Code { lasting: [instructions.len(), 0, 0, 0, 0], instructions, parts, rules, computations, live_registers }
    }
}

impl Code {
    /// The rule that an instruction belongs to; none for the [fixed](super::instruction::fixed) ones.
    pub fn rule_at(&self, address: u32) -> Option<&Rule> {
        self.rules.get(self.rules.partition_point(|rule| rule.start <= address).checked_sub(1)?)
    }

    /// Says that later runs need all the code so far.
    pub(super) fn make_lasting(&mut self) {
        self.lasting = [
            self.instructions.len(),
            self.parts.len(),
            self.rules.len(),
            self.computations.len(),
            self.live_registers.len(),
        ];
    }

    /// Frees the code of a run's query and of the rules that it asserted, as far as no lasting code follows it.
    pub fn drop_transient(&mut self) {
        let [instructions, parts, rules, computations, live_registers] = self.lasting;
        self.instructions.truncate(instructions);
        self.parts.truncate(parts);
        self.rules.truncate(rules);
        self.computations.truncate(computations);
        self.live_registers.truncate(live_registers);
    }

    /// Twice what the tables hold, since each may just have moved to grow.
    pub fn bytes(&self) -> usize {
        let lists =
            size_of_val(&self.rules[..]) + size_of_val(&self.computations[..]) + size_of_val(&self.live_registers[..]);
        2 * (size_of_val(&self.instructions[..]) + size_of_val(&self.parts[..]) + lists)
    }
}
