//! Reading the constraints over lists of variables, and `zcompare/3`.

use std::rc::Rc;

use super::round::{Round, int_of, unusual};
use crate::engine::constraints::{Failure, Int, Narrowed, Propagator, Sum, Variable};
use crate::engine::store::{Cell, Signal, syms};

impl Round<'_> {
    pub fn all_different(&mut self, list: Cell) -> Narrowed<Rc<[Variable]>> {
        let variables: Rc<[Variable]> = self.variables(list)?.into();
        for place in 0..variables.len() {
            self.store.post(Propagator::Exclusion { variables: variables.clone(), place });
        }
        Ok(variables)
    }

    pub fn all_distinct(&mut self, list: Cell) -> Narrowed<Rc<[Variable]>> {
        self.all_different(list).inspect(|variables| self.store.post(Propagator::Distinct(variables.clone())))
    }

    pub fn circuit(&mut self, list: Cell) -> Narrowed {
        let variables = self.all_distinct(list)?;
        for (number, &var) in (1..).zip(variables.iter()) {
            self.store.restrict_between(var, Int::ONE, Int::Small(variables.len() as i64))?;
            if variables.len() > 1 {
                self.store.remove(var, &Int::Small(number))?;
            }
        }
        self.store.post(Propagator::Circuit(variables));
        Ok(())
    }

    pub fn element(&mut self, index: Cell, list: Cell, value: Cell) -> Narrowed {
        let items = self.list(list)?;
        // SWI-Prolog takes expressions for some of these, and has other errors for the rest.
        if !items.iter().chain([&index, &value]).all(|term| term.is_var() || term.is_integer()) {
            return Err(Signal::unusual().into());
        }
        let (index, items, value) = (self.variable(index)?, self.variables(list)?, self.variable(value)?);
        self.store.restrict_between(index, Int::ONE, Int::Small(items.len() as i64))?;
        self.store.post(Propagator::Element { index, items, value });
        Ok(())
    }

    pub fn tuples_in(&mut self, tuples: Cell, relation: Cell) -> Narrowed {
        let (tuples, rows) = (self.list(tuples).map_err(unusual)?, self.list(relation).map_err(unusual)?);
        let tuples =
            tuples.into_iter().map(|tuple| self.variables(tuple).map_err(unusual)).collect::<Narrowed<Vec<_>>>()?;
        let rows = rows.into_iter().map(|row| self.integers(row).map_err(unusual)).collect::<Narrowed<Rc<[_]>>>()?;
        for variables in tuples {
            if variables.is_empty() || rows.iter().any(|row| row.len() != variables.len()) {
                return Err(Signal::unusual().into());
            }
            self.store.post(Propagator::Table { variables, rows: rows.clone() });
        }
        Ok(())
    }

    pub fn zcompare(&mut self, order: Cell, left: Cell, right: Cell) -> Narrowed {
        if let Some((left, right)) = int_of(self.heap, left).zip(int_of(self.heap, right)) {
            let own = [syms::LESS, syms::EQUALS, syms::GREATER][(left.cmp(&right) as i8 + 1) as usize];
            return if self.heap.unify(order, Cell::Atom(own))? { Ok(()) } else { Err(Failure::Conflict) };
        } else if let Cell::Atom(name @ (syms::LESS | syms::EQUALS | syms::GREATER)) = order {
            let comparison = super::Comparison::named(&format!("#{}", self.heap.text(name)));
            return self.compare(comparison.expect("each order has its comparison"), left, right);
        }
        let order = self.order(order)?;
        let difference = Sum::of(self.variable(left)?).minus(Sum::of(self.variable(right)?));
        self.store.post(Propagator::Comparison { difference, order });
        Ok(())
    }
}
