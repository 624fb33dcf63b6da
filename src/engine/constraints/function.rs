//! The functions that are not linear: their values, and the bounds that `z = f(x, y)` puts on its three variables.

use num_bigint::BigInt;
use num_traits::{One, Pow};

use super::domain::Domain;
use super::int::Int;
use super::linear::{Linear, Sum};
use super::store::{Failure, Narrowed, Propagate, Status, Store, Variable};
use crate::engine::store::Signal;

/// A value may have so many bits, which are about 300,000 digits. A larger bound is taken as infinite.
const MOST_BITS: u64 = 1 << 20;

/// A bound that is a power is worked out only up to so many bits. A larger one would rule out little, at a great cost.
const MOST_BITS_OF_A_BOUND: u64 = 1 << 12;

/// A function of one argument is given that twice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Times,
    /// `//`, which rounds towards 0.
    Quotient,
    Div,
    Mod,
    Rem,
    Power,
    Min,
    Max,
    Abs,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Msb,
    Lsb,
    Popcount,
}

fn too_large() -> Failure {
    Signal::stop("it needs a number of more than 300,000 digits").into()
}

/// `None` if it may have more than so many bits. The exponent is not negative.
fn power(base: &Int, exponent: &Int, most_bits: u64) -> Option<Int> {
    match base {
        _ if *exponent == Int::ZERO => Some(Int::ONE),
        Int::Small(0 | 1) => Some(base.clone()),
        Int::Small(-1) => Some(if exponent.big()?.bit(0) { Int::MINUS_ONE } else { Int::ONE }),
        _ => {
            let exponent = exponent.small()? as u64;
            let base = base.big().filter(|base| (base.bits() - 1).saturating_mul(exponent) <= most_bits)?;
            Some(Pow::pow(base, exponent).into())
        }
    }
}

impl Function {
    pub fn divides(self) -> bool {
        matches!(self, Function::Quotient | Function::Div | Function::Mod | Function::Rem)
    }

    /// A conflict where the function has no value.
    pub fn value<P: Propagate>(self, store: &mut Store<P>, x: &Int, y: &Int) -> Narrowed<Int> {
        let (a, b) = (|| x.big().unwrap_or_default(), || y.big().unwrap_or_default());
        let value = match self {
            _ if self.divides() && *y == Int::ZERO => return Err(Failure::Conflict),
            Function::Times if x.bits() + y.bits() > MOST_BITS => return Err(too_large()),
            Function::Times => x * y,
            Function::Quotient => x.truncating_div(y),
            Function::Div => x.floor_div(y),
            Function::Mod => x.modulo(y),
            Function::Rem => x - &(&x.truncating_div(y) * y),
            Function::Power if y.signum() < 0 && *x == Int::ZERO => return Err(Signal::unusual().into()),
            Function::Power if y.signum() < 0 && x.abs() != Int::ONE => return Err(Failure::Conflict),
            Function::Power => power(x, &y.abs(), MOST_BITS).ok_or_else(too_large)?,
            Function::Min => x.min(y).clone(),
            Function::Max => x.max(y).clone(),
            Function::Abs => x.abs(),
            Function::And => (a() & b()).into(),
            Function::Or => (a() | b()).into(),
            Function::Xor => (a() ^ b()).into(),
            Function::ShiftLeft | Function::ShiftRight => {
                let places = y.abs().small().filter(|&places| places as u64 + x.bits() <= MOST_BITS);
                let scale = Int::from(BigInt::one() << places.ok_or_else(too_large)?);
                if (self == Function::ShiftLeft) == (y.signum() > 0) { x * &scale } else { x.floor_div(&scale) }
            }
            _ if x.signum() <= 0 => return Err(Signal::unusual().into()),
            Function::Msb => Int::Small(x.bits() as i64 - 1),
            Function::Lsb => Int::Small(a().trailing_zeros().unwrap_or_default() as i64),
            Function::Popcount => Int::Small(a().magnitude().count_ones() as i64),
        };
        let words = value.bits().max(x.bits()) as usize / 64;
        store.spend(words + words * words.isqrt() / 8);
        Ok(value)
    }

    /// Propagates `z = f(x, y)`.
    pub(super) fn run<P: Propagate + From<Linear>>(
        self,
        store: &mut Store<P>,
        [x, y, z]: [Variable; 3],
    ) -> Narrowed<Status> {
        if self.divides() {
            store.remove(y, &Int::ZERO)?;
        }
        if let (Some(a), Some(b)) = (store.value(x).cloned(), store.value(y).cloned()) {
            let value = self.value(store, &a, &b)?;
            return store.fix(z, value).map(|()| Status::Entailed);
        }
        let words = [x, y, z].map(|var| store.domain(var).bytes() / 8).iter().sum::<usize>();
        store.spend(16 + words * words.isqrt());
        let is_usual_division = store.value(y).is_some_and(|divisor| divisor.signum() > 0)
            && [x, z].iter().all(|&var| !store.domain(var).low().is_finite() || store.domain(var).low().signum() >= 0);
        if (self.divides() && !is_usual_division) || matches!(self, Function::Min | Function::Max) {
            store.reason_further();
        }
        match self {
            Function::Times if store.root(x) == store.root(y) => fixed_exponent(store, x, 2, z),
            Function::Times => product(store, [x, y, z]),
            Function::Quotient | Function::Div => quotient(store, [x, y, z], self == Function::Div),
            Function::Mod | Function::Rem => remainder(store, [x, y, z], self == Function::Mod),
            Function::Power => exponentiation(store, [x, y, z]),
            Function::Min | Function::Max => extreme(store, [x, y, z], self == Function::Max),
            Function::Abs => {
                store.restrict(z, &magnitudes(store.domain(x)))?;
                store.restrict(x, &store.domain(z).union(&store.domain(z).negated()))?;
                Ok(Status::entailed_if(store.value(z).is_some()))
            }
            _ => Ok(Status::Waiting),
        }
    }
}

fn magnitudes(domain: &Domain) -> Domain {
    domain.union(&domain.negated()).intersection(&Domain::between(Int::ZERO, Int::Sup))
}

/// The bounds of the negative values of a domain, and of the positive ones, as far as it has any.
fn signed_parts(domain: &Domain) -> impl Iterator<Item = (Int, Int)> + use<> {
    let halves = [Domain::between(Int::Inf, Int::MINUS_ONE), Domain::between(Int::ONE, Int::Sup)];
    let parts = halves.map(|half| domain.intersection(&half));
    parts.into_iter().filter(|part| !part.is_empty()).map(|part| (part.low().clone(), part.high().clone()))
}

/// The values of a function at the four corners of a box.
fn corners(one: &(Int, Int), other: &(Int, Int), function: impl Fn(&Int, &Int) -> Int) -> [Int; 4] {
    [(&one.0, &other.0), (&one.0, &other.1), (&one.1, &other.0), (&one.1, &other.1)].map(|(a, b)| function(a, b))
}

/// Keeps a variable between the least of some lower bounds and the greatest of some upper ones.
fn restrict_to_hull<P: Propagate>(store: &mut Store<P>, var: Variable, lows: &[Int], highs: &[Int]) -> Narrowed {
    let (low, high) = lows.iter().min().zip(highs.iter().max()).ok_or(Failure::Conflict)?;
    store.restrict_between(var, low.clone(), high.clone())
}

fn product<P: Propagate + From<Linear>>(store: &mut Store<P>, [x, y, z]: [Variable; 3]) -> Narrowed<Status> {
    for (fixed, other) in [(x, y), (y, x)] {
        if let Some(factor) = store.value(fixed) {
            let equation = Linear::equation(Sum::of(other).times(factor), Sum::of(z));
            store.post(equation.into());
            return Ok(Status::Entailed);
        }
    }
    let (xs, ys) = (store.bounds(x), store.bounds(y));
    if [&xs.0, &xs.1, &ys.0, &ys.1].iter().all(|bound| bound.bits() < MOST_BITS / 2) {
        let products = corners(&xs, &ys, |a, b| a * b);
        restrict_to_hull(store, z, &products, &products)?;
    }
    for (factor, other) in [(x, y), (y, x)] {
        if !store.domain(z).contains(&Int::ZERO) {
            store.remove(factor, &Int::ZERO)?;
        } else if store.domain(other).contains(&Int::ZERO) {
            continue;
        }
        let (zs, mut lows, mut highs) = (store.bounds(z), Vec::new(), Vec::new());
        for part in signed_parts(store.domain(other)) {
            lows.extend(corners(&zs, &part, Int::ceil_div));
            highs.extend(corners(&zs, &part, Int::floor_div));
        }
        restrict_to_hull(store, factor, &lows, &highs)?;
    }
    Ok(Status::Waiting)
}

fn quotient<P: Propagate>(store: &mut Store<P>, [x, y, z]: [Variable; 3], rounds_down: bool) -> Narrowed<Status> {
    let divide = |a: &Int, b: &Int| match rounds_down {
        true if !b.is_finite() && a.is_finite() && a.signum() == -b.signum() => Int::MINUS_ONE,
        true => a.floor_div(b),
        false => a.truncating_div(b),
    };
    store.has_negative_divisor |= store.domain(y).low().is_finite() && store.domain(y).low().signum() < 0;
    let xs = store.bounds(x);
    let quotients = Vec::from_iter(signed_parts(store.domain(y)).flat_map(|part| corners(&xs, &part, divide)));
    restrict_to_hull(store, z, &quotients, &quotients)?;
    let Some(divisor) = store.value(y).cloned() else { return Ok(Status::Waiting) };
    // With a negative divisor, the same quotients come from the negated dividends.
    let (step, (low, high)) = (divisor.abs(), store.bounds(z));
    let (least, most, slack) = (&low * &step, &high * &step, step.previous());
    let least = if rounds_down || low.signum() > 0 { least } else { &least - &slack };
    let most = if rounds_down || high.signum() >= 0 { &most + &slack } else { most };
    let dividends = Domain::between(least, most);
    store.restrict(x, &if divisor.signum() > 0 { dividends } else { dividends.negated() })?;
    Ok(Status::entailed_if(low == high))
}

/// A modulus has the sign of the divisor, and the other remainder that of the dividend.
fn remainder<P: Propagate>(store: &mut Store<P>, [x, y, z]: [Variable; 3], is_modulus: bool) -> Narrowed<Status> {
    let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
    if is_modulus {
        store.restrict_between(z, y_low.next().min(Int::ZERO), y_high.previous().max(Int::ZERO))?;
    } else {
        let most = y_low.abs().max(y_high.abs()).previous();
        let least = if x_low.signum() < 0 { -&most } else { Int::ZERO };
        store.restrict_between(z, least, if x_high.signum() > 0 { most } else { Int::ZERO })?;
    }
    if let (Some(divisor), Some(rest), true) = (store.value(y), store.value(z), is_modulus) {
        let step = divisor.abs();
        let low = if x_low.is_finite() { &x_low + &(rest - &x_low).modulo(&step) } else { x_low };
        let high = if x_high.is_finite() { &x_high - &(&x_high - rest).modulo(&step) } else { x_high };
        store.restrict_between(x, low, high)?;
    }
    Ok(Status::Waiting)
}

fn exponentiation<P: Propagate>(store: &mut Store<P>, [x, y, z]: [Variable; 3]) -> Narrowed<Status> {
    match (store.value(x).cloned(), store.value(y)) {
        (Some(Int::ONE), _) | (_, Some(&Int::ZERO)) => return store.fix(z, Int::ONE).map(|()| Status::Entailed),
        (_, Some(&Int::ONE)) => return store.merge(x, z).map(|()| Status::Entailed),
        (_, Some(&Int::Small(exponent @ 2..=0xffff))) => return fixed_exponent(store, x, exponent as u32, z),
        (Some(base), _) if base > Int::ONE => {
            if *store.domain(z).high() <= Int::ONE {
                store.reason_further();
            }
            store.restrict_between(y, Int::ZERO, Int::Sup)?;
            store.restrict_between(z, Int::ONE, Int::Sup)?;
            if let Some(value) = store.value(z).cloned() {
                // The quotient of the lengths is at least the logarithm, and less than twice that.
                let (mut low, mut high) = (0, (value.bits() / (base.bits() - 1)) as i64);
                while low < high {
                    let middle = (low + high) / 2;
                    let is_below = Function::Power.value(store, &base, &Int::Small(middle))? < value;
                    (low, high) = if is_below { (middle + 1, high) } else { (low, middle) };
                }
                return store.fix(y, Int::Small(low)).map(|()| Status::Waiting);
            }
        }
        _ => {}
    }
    let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
    if x_low.signum() > 0 && y_low.signum() >= 0 {
        if y_low.signum() > 0 || y_high.is_finite() {
            store.reason_further();
        }
        let low = power(&x_low, &y_low, MOST_BITS_OF_A_BOUND).unwrap_or(Int::ONE);
        store.restrict_between(z, low, power(&x_high, &y_high, MOST_BITS_OF_A_BOUND).unwrap_or(Int::Sup))?;
    }
    Ok(Status::Waiting)
}

fn fixed_exponent<P: Propagate>(store: &mut Store<P>, x: Variable, exponent: u32, z: Variable) -> Narrowed<Status> {
    if store.domain(x).low().signum() < 0 && store.domain(x).is_finite() && store.value(z).is_none() {
        store.reason_further();
    }
    let is_even = exponent.is_multiple_of(2);
    let bases = if is_even { magnitudes(store.domain(x)) } else { store.domain(x).clone() };
    let raised = |base: &Int| power(base, &Int::Small(exponent.into()), MOST_BITS_OF_A_BOUND);
    let least = raised(bases.low()).unwrap_or(if is_even { Int::ZERO } else { Int::Inf });
    store.restrict_between(z, least, raised(bases.high()).unwrap_or(Int::Sup))?;
    // The greatest base whose power is at most a number.
    let below = |most: &Int| match most.signum() < 0 {
        true => -&(-most).previous().root(exponent).next(),
        false => most.root(exponent),
    };
    let (low, high) = store.bounds(z);
    let bases = Domain::between(-&below(&-&low), below(&high));
    store.restrict(x, &if is_even { bases.union(&bases.negated()) } else { bases })?;
    Ok(Status::entailed_if(low == high))
}

fn extreme<P: Propagate>(store: &mut Store<P>, [x, y, z]: [Variable; 3], is_max: bool) -> Narrowed<Status> {
    // A minimum is the negated maximum of the negated arguments.
    let turned = |(low, high): (Int, Int)| if is_max { (low, high) } else { (-&high, -&low) };
    let (xs, ys) = (turned(store.bounds(x)), turned(store.bounds(y)));
    if xs.0 > ys.1 || ys.0 > xs.1 {
        return store.merge(if xs.0 > ys.1 { x } else { y }, z).map(|()| Status::Entailed);
    }
    let (low, high) = turned((xs.0.max(ys.0), xs.1.max(ys.1)));
    store.restrict_between(z, low, high)?;
    let (low, high) = turned((Int::Inf, turned(store.bounds(z)).1));
    store.restrict_between(x, low.clone(), high.clone())?;
    store.restrict_between(y, low, high).map(|()| Status::Waiting)
}
