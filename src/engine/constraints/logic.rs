//! Truth values as variables in `0..1`: of constraints, and of connectives between them.

use super::domain::Domain;
use super::int::Int;
use super::linear::{Linear, Relation, Sum};
use super::store::{Narrowed, Propagate, Status, Store, Variable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Equivalent,
}

fn truth_value(holds: bool) -> Int {
    Int::Small(holds.into())
}

impl Connective {
    fn of(self, left: bool, right: bool) -> bool {
        match self {
            Connective::And => left && right,
            Connective::Or => left || right,
            Connective::Xor => left != right,
            Connective::Implies => !left || right,
            Connective::Equivalent => left == right,
        }
    }

    /// Keeps the values of the two operands and of the result that some row of the truth table has.
    pub(super) fn run<P: Propagate>(self, store: &mut Store<P>, variables: [Variable; 3]) -> Narrowed<Status> {
        let table = [(false, false), (false, true), (true, false), (true, true)].map(|(a, b)| [a, b, self.of(a, b)]);
        let fits = |row: &&[bool; 3]| (0..3).all(|n| store.domain(variables[n]).contains(&truth_value(row[n])));
        let rows: smallvec::SmallVec<[&[bool; 3]; 4]> = table.iter().filter(fits).collect();
        let mut combinations = 1;
        for (n, var) in variables.into_iter().enumerate() {
            let has = |value: bool| rows.iter().any(|row| row[n] == value);
            store.restrict_between(var, truth_value(!has(false)), truth_value(has(true)))?;
            combinations *= usize::from(has(false)) + usize::from(has(true));
        }
        if rows.len() == combinations {
            return Ok(Status::Entailed);
        }
        // With one variable fixed, the two others may just have to be equal.
        let is_equality = |&(a, b): &(usize, usize)| combinations == 4 && rows.iter().all(|row| row[a] == row[b]);
        match [(0, 1), (0, 2), (1, 2)].into_iter().find(is_equality) {
            Some((a, b)) => store.merge(variables[a], variables[b]).map(|()| Status::Entailed),
            None => Ok(Status::Waiting),
        }
    }
}

pub(super) fn reified_linear<P: Propagate + From<Linear>>(
    store: &mut Store<P>,
    linear: &Linear,
    truth: Variable,
) -> Narrowed<Status> {
    if let Some(value) = store.value(truth) {
        store.post(if *value == Int::ONE { linear.clone() } else { linear.negated() }.into());
    } else if let Some(holds) = linear.truth(store) {
        let is_simple = linear.sum.terms.len() == 1 && linear.sum.has_unit_coefficients();
        if !is_simple && linear.sum.variables().any(|var| store.value(var).is_none()) {
            store.reason_further();
        }
        store.fix(truth, truth_value(holds))?;
    } else {
        return Ok(Status::Waiting);
    }
    Ok(Status::Entailed)
}

pub(super) fn reified_membership<P: Propagate>(
    store: &mut Store<P>,
    (var, domain): (Variable, &Domain),
    truth: Variable,
) -> Narrowed<Status> {
    store.spend(domain.intervals().len());
    let common = store.domain(var).intersection(domain);
    match store.value(truth) {
        Some(&Int::ONE) => store.restrict(var, domain)?,
        Some(_) => store.restrict(var, &domain.complement())?,
        None if common.is_empty() || common == *store.domain(var) => {
            store.fix(truth, truth_value(!common.is_empty()))?
        }
        None => return Ok(Status::Waiting),
    }
    Ok(Status::Entailed)
}

/// Propagates that `order` is the sign of a difference.
pub(super) fn comparison<P: Propagate + From<Linear>>(
    store: &mut Store<P>,
    difference: &Sum,
    order: Variable,
) -> Narrowed<Status> {
    let case = |relation, offset| Linear { sum: difference.clone().plus(Sum::constant(offset)), relation };
    let cases = [
        (-1, case(Relation::AtMost, Int::ONE)),
        (0, case(Relation::Equal, Int::ZERO)),
        (1, case(Relation::AtMost, Int::ZERO).negated()),
    ];
    for (sign, case) in cases {
        if store.value(order) == Some(&Int::Small(sign)) {
            store.post(case.into());
            return Ok(Status::Entailed);
        } else if case.truth(store) == Some(true) {
            return store.fix(order, Int::Small(sign)).map(|()| Status::Entailed);
        }
    }
    Ok(Status::Waiting)
}
