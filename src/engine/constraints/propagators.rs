//! All kinds of propagator, and what each waits for.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::domain::Domain;
use super::function::Function;
use super::int::Int;
use super::linear::{Linear, Sum};
use super::logic::{self, Connective};
use super::store::{Change, Narrowed, Propagate, Status, Store, Variable};
use super::{distinct, relations};

pub(crate) enum Propagator {
    Linear(Linear),
    /// The arguments, and last the result.
    Function(Function, [Variable; 3]),
    Connective(Connective, [Variable; 3]),
    Reified {
        linear: Linear,
        truth: Variable,
    },
    Membership {
        var: Variable,
        domain: Domain,
        truth: Variable,
    },
    /// `order` is -1, 0 or 1.
    Comparison {
        difference: Sum,
        order: Variable,
    },
    /// Once the variable at `place` is fixed, no other has its value.
    Exclusion {
        variables: Rc<[Variable]>,
        place: usize,
    },
    Distinct(Rc<[Variable]>),
    Circuit(Rc<[Variable]>),
    Element {
        index: Variable,
        items: Vec<Variable>,
        value: Variable,
    },
    Table {
        variables: Vec<Variable>,
        rows: Rc<[Vec<Int>]>,
    },
}

impl From<Linear> for Propagator {
    fn from(linear: Linear) -> Propagator {
        Propagator::Linear(linear)
    }
}

impl Propagate for Propagator {
    fn run(&self, store: &mut Store<Propagator>) -> Narrowed<Status> {
        match self {
            Propagator::Linear(linear) => linear.run(store),
            Propagator::Function(function, variables) => function.run(store, *variables),
            Propagator::Connective(connective, variables) => connective.run(store, *variables),
            Propagator::Reified { linear, truth } => logic::reified_linear(store, linear, *truth),
            Propagator::Membership { var, domain, truth } => logic::reified_membership(store, (*var, domain), *truth),
            Propagator::Comparison { difference, order } => logic::comparison(store, difference, *order),
            Propagator::Exclusion { variables, place } => {
                let Some(value) = store.value(variables[*place]).cloned() else { return Ok(Status::Waiting) };
                store.spend(variables.len());
                let mut others = variables[..*place].iter().chain(&variables[place + 1..]);
                others.try_for_each(|&other| store.remove(other, &value)).map(|()| Status::Entailed)
            }
            Propagator::Distinct(variables) => distinct::all_distinct(store, variables),
            Propagator::Circuit(variables) => distinct::circuit(store, variables),
            Propagator::Element { index, items, value } => relations::element(store, *index, items, *value),
            Propagator::Table { variables, rows } => relations::table(store, variables, rows),
        }
    }

    fn watched(&self) -> (SmallVec<[Variable; 4]>, Change) {
        let variables = match self {
            Propagator::Linear(linear) => return (linear.sum.variables().collect(), linear.waits_for()),
            Propagator::Exclusion { variables, place } => return (smallvec![variables[*place]], Change::Fixed),
            Propagator::Function(_, variables) | Propagator::Connective(_, variables) => variables[..].into(),
            Propagator::Reified { linear: Linear { sum, .. }, truth: last }
            | Propagator::Comparison { difference: sum, order: last } => sum.variables().chain([*last]).collect(),
            Propagator::Membership { var, truth, .. } => smallvec![*var, *truth],
            Propagator::Distinct(variables) | Propagator::Circuit(variables) => variables[..].into(),
            Propagator::Element { index, items, value } => items.iter().copied().chain([*index, *value]).collect(),
            Propagator::Table { variables, .. } => variables[..].into(),
        };
        (variables, Change::Value)
    }

    fn is_costly(&self) -> bool {
        matches!(self, Propagator::Distinct(_) | Propagator::Circuit(_) | Propagator::Table { .. })
    }

    fn is_approximate(&self) -> bool {
        match self {
            Propagator::Linear(linear) => !linear.sum.has_unit_coefficients(),
            other => matches!(other, Propagator::Function(..)),
        }
    }
}
