//! What the instructions for arithmetic do beyond small integers.

use super::state::Machine;
use crate::engine::builtins::{compare_values, evaluate};
use crate::engine::compile::{Computation, HomeId, Inline, exact_float};
use crate::engine::store::{Cell, Heap, Tag, Tried, Word};

/// The bit for less, equal or greater. `None` unless both dereferenced terms are numbers that fit into a word.
#[inline(always)]
pub(super) fn order(left: Word, right: Word) -> Option<u8> {
    let order = match left.is(Tag::Int) && right.is(Tag::Int) {
        true => left.int_value().cmp(&right.int_value()),
        false => exact_float(left)?.partial_cmp(&exact_float(right)?)?,
    };
    Some(1 << (order as i8 + 1))
}

impl Machine<'_> {
    /// Runs an arithmetic goal as its built-in does, and gives the instruction to go on at.
    #[inline(never)]
    pub(super) fn compute(&mut self, computation: u32) -> Tried<u32> {
        let Computation { rule, goal, ref variables, result, next, otherwise } =
            self.code.computations[computation as usize];
        let (rule, registers, heap) = (&self.code.rules[rule as usize], &self.registers, &mut self.world.heap);
        let (stored, (name, _)) = (&rule.clause.stored, goal.functor().expect("it is a goal"));
        let value = |_: &Heap, var: u32| {
            let (_, register) = variables.iter().find(|&&(own, _)| own == var).expect("each variable has been listed");
            registers[*register as usize]
        };
        let mut build = |side: usize| {
            let word = match stored.args(goal)[side] {
                Cell::Slot(var) => value(heap, var),
                shape @ Cell::Shape(..) => heap.build_shape(&stored.cells, shape, &value)?,
                number => heap.word(number),
            };
            let term = heap.cell(word);
            heap.require_finite(&[term]).map(|()| term)
        };
        let outcome = match result {
            Some(register) => build(1).and_then(|expression| evaluate(heap, expression)).map(|number| {
                let number = number.cell(heap);
                self.registers[register as usize] = heap.word(number);
                next
            }),
            None => {
                let sides = [build(0)?, build(1)?];
                let Some(Inline::Compare(holds)) = Inline::named(heap.symbols.text(name), 2) else {
                    unreachable!("what has no result is a comparison")
                };
                compare_values(heap, sides)
                    .map(|order| if holds >> (order as i8 + 1) & 1 == 1 { next } else { otherwise })
            }
        };
        let (at, is_users) = (rule.start, rule.clause.home != HomeId::LIBRARY);
        outcome.map_err(|signal| self.with_context(*signal, (&self.world.heap.text(name), 2), at, is_users))
    }
}
