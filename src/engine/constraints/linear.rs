//! Linear equations, inequalities and disequations.
//!
//! They narrow bounds. An equation of two variables whose coefficients are 1 or -1 carries the holes of the domains over too.

use smallvec::SmallVec;

use super::domain::Domain;
use super::int::Int;
use super::store::{Change, Failure, Narrowed, Propagate, Status, Store, Variable};

/// A constant, and variables with their coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub terms: SmallVec<[(Int, Variable); 2]>,
    pub constant: Int,
}

impl Sum {
    pub fn constant(constant: Int) -> Sum {
        Sum { terms: SmallVec::new(), constant }
    }

    pub fn of(var: Variable) -> Sum {
        Sum { terms: SmallVec::from_elem((Int::ONE, var), 1), constant: Int::ZERO }
    }

    pub fn value(&self) -> Option<&Int> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.terms.iter().map(|&(_, var)| var)
    }

    pub fn plus(mut self, mut other: Sum) -> Sum {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.extend(other.terms);
        Sum { constant: &self.constant + &other.constant, terms: self.terms }
    }

    pub fn times(mut self, factor: &Int) -> Sum {
        self.terms.iter_mut().for_each(|(coefficient, _)| *coefficient = &*coefficient * factor);
        Sum { constant: &self.constant * factor, terms: self.terms }
    }

    pub fn minus(self, other: Sum) -> Sum {
        self.plus(other.times(&Int::MINUS_ONE))
    }

    /// The same sum with each variable once, and none that is fixed or has the coefficient 0.
    pub fn simplified<P: Propagate>(&self, store: &mut Store<P>) -> Sum {
        store.spend(2 * self.terms.len());
        let mut sum = Sum::constant(self.constant.clone());
        for (coefficient, var) in &self.terms {
            match store.value(*var) {
                Some(value) => sum.constant = &sum.constant + &(coefficient * value),
                None => sum.terms.push((coefficient.clone(), store.root(*var))),
            }
        }
        let count = sum.terms.len();
        sum.terms.sort_by_key(|&(_, var)| var);
        sum.terms.dedup_by(|(coefficient, var), (total, kept)| {
            if var == kept {
                *total = &*total + coefficient;
            }
            var == kept
        });
        sum.terms.retain(|(coefficient, _)| *coefficient != Int::ZERO);
        if sum.terms.len() < count {
            store.reason_further();
        }
        sum
    }

    pub(super) fn has_unit_coefficients(&self) -> bool {
        self.terms.iter().all(|(coefficient, _)| matches!(coefficient, Int::Small(1 | -1)))
    }

    fn bounds<P: Propagate>(&self, store: &Store<P>) -> (Int, Int) {
        self.terms.iter().fold((self.constant.clone(), self.constant.clone()), |(low, high), term| {
            let (own_low, own_high) = term_bounds(store, term);
            (&low + &own_low, &high + &own_high)
        })
    }
}

fn term_bounds<P: Propagate>(store: &Store<P>, (coefficient, var): &(Int, Variable)) -> (Int, Int) {
    let domain = store.domain(*var);
    let (low, high) = (coefficient * domain.low(), coefficient * domain.high());
    if coefficient.signum() > 0 { (low, high) } else { (high, low) }
}

/// How a sum stands to 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    AtMost,
}

#[derive(Clone, Debug)]
pub(crate) struct Linear {
    pub sum: Sum,
    pub relation: Relation,
}

impl Linear {
    pub fn equation(left: Sum, right: Sum) -> Linear {
        Linear { sum: left.minus(right), relation: Relation::Equal }
    }

    pub fn negated(&self) -> Linear {
        match self.relation {
            Relation::Equal => Linear { sum: self.sum.clone(), relation: Relation::Unequal },
            Relation::Unequal => Linear { sum: self.sum.clone(), relation: Relation::Equal },
            Relation::AtMost => {
                Linear { sum: Sum::constant(Int::ONE).minus(self.sum.clone()), relation: Relation::AtMost }
            }
        }
    }

    pub(super) fn waits_for(&self) -> Change {
        match self.relation {
            Relation::Equal => Change::Value,
            Relation::Unequal => Change::Fixed,
            Relation::AtMost => Change::Bound,
        }
    }

    /// For a simplified sum with one variable, the values of that for which the relation holds.
    fn solutions(&self, coefficient: &Int, constant: &Int) -> Domain {
        let wanted = -constant;
        let root = || wanted.exact_div(coefficient).map_or_else(Domain::default, Domain::only);
        match self.relation {
            Relation::Equal => root(),
            Relation::Unequal => root().complement(),
            Relation::AtMost if coefficient.signum() > 0 => Domain::between(Int::Inf, wanted.floor_div(coefficient)),
            Relation::AtMost => Domain::between(wanted.ceil_div(coefficient), Int::Sup),
        }
    }

    /// Whether it holds, if the domains decide that.
    pub fn truth<P: Propagate>(&self, store: &mut Store<P>) -> Option<bool> {
        let sum = self.sum.simplified(store);
        if let [(coefficient, var)] = &sum.terms[..] {
            let common = store.domain(*var).intersection(&self.solutions(coefficient, &sum.constant));
            return (common.is_empty() || common == *store.domain(*var)).then_some(!common.is_empty());
        }
        let (low, high) = sum.bounds(store);
        match self.relation {
            Relation::AtMost => (high <= Int::ZERO || low > Int::ZERO).then_some(high <= Int::ZERO),
            _ if low > Int::ZERO || high < Int::ZERO => Some(self.relation == Relation::Unequal),
            _ => sum.terms.is_empty().then_some(self.relation == Relation::Equal),
        }
    }

    pub fn run<P: Propagate>(&self, store: &mut Store<P>) -> Narrowed<Status> {
        let mut sum = self.sum.simplified(store);
        match (&sum.terms[..], self.relation) {
            ([], _) if self.truth(store) == Some(true) => return Ok(Status::Entailed),
            ([], _) => return Err(Failure::Conflict),
            ([(coefficient, var)], Relation::Unequal) => {
                (-&sum.constant).exact_div(coefficient).map_or(Ok(()), |value| store.remove(*var, &value))?;
                return Ok(Status::Entailed);
            }
            ([(coefficient, var)], _) => {
                return store.restrict(*var, &self.solutions(coefficient, &sum.constant)).map(|()| Status::Entailed);
            }
            (_, Relation::Unequal) => return Ok(Status::Waiting),
            (_, Relation::AtMost) => {
                keep_at_most_zero(store, &sum)?;
                return Ok(Status::entailed_if(sum.bounds(store).1 <= Int::ZERO));
            }
            (_, Relation::Equal) => {}
        }
        let divisor = sum.terms.iter().fold(Int::ZERO, |divisor, (coefficient, _)| divisor.gcd(coefficient));
        if divisor != Int::ONE {
            store.reason_further();
            sum.constant = sum.constant.exact_div(&divisor).ok_or(Failure::Conflict)?;
            sum.terms.iter_mut().for_each(|(coefficient, _)| *coefficient = coefficient.floor_div(&divisor));
        }
        if let [(Int::Small(a @ (1 | -1)), x), (Int::Small(b @ (1 | -1)), y)] = sum.terms[..] {
            return carry_over(store, x, y, a != b, &(&sum.constant * &Int::Small(-a)));
        }
        keep_at_most_zero(store, &sum)?;
        keep_at_most_zero(store, &sum.times(&Int::MINUS_ONE)).map(|()| Status::Waiting)
    }
}

/// Propagates `x = offset + y`, or without `is_added` `x = offset - y`.
fn carry_over<P: Propagate>(
    store: &mut Store<P>,
    x: Variable,
    y: Variable,
    is_added: bool,
    offset: &Int,
) -> Narrowed<Status> {
    if is_added && *offset == Int::ZERO {
        return store.merge(x, y).map(|()| Status::Entailed);
    }
    let signed = |domain: Domain| if is_added { domain } else { domain.negated() };
    store.restrict(x, &signed(store.domain(y).clone()).shifted(offset))?;
    store.restrict(y, &signed(store.domain(x).shifted(&-offset)))?;
    Ok(Status::Waiting)
}

/// No term of a simplified sum may be larger than the least values of the others leave room for.
fn keep_at_most_zero<P: Propagate>(store: &mut Store<P>, sum: &Sum) -> Narrowed {
    let lows: SmallVec<[Int; 8]> = sum.terms.iter().map(|term| term_bounds(store, term).0).collect();
    let unbounded = lows.iter().filter(|low| !low.is_finite()).count();
    let least = lows.iter().filter(|low| low.is_finite()).fold(sum.constant.clone(), |least, low| &least + low);
    store.spend(sum.terms.len() * (1 + least.bits() as usize / 64));
    for ((coefficient, var), low) in sum.terms.iter().zip(&lows) {
        let room = match (unbounded, low.is_finite()) {
            (0, _) => low - &least,
            (1, false) => -&least,
            _ => continue,
        };
        match coefficient.signum() > 0 {
            true => store.restrict_between(*var, Int::Inf, room.floor_div(coefficient))?,
            false => store.restrict_between(*var, room.ceil_div(coefficient), Int::Sup)?,
        }
    }
    Ok(())
}
