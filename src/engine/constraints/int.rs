//! Integers of any size, with the two infinities that a domain may have as its bounds.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// A `Big` does not fit into a `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Inf,
    Small(i64),
    Big(Rc<BigInt>),
    Sup,
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        value.to_i64().map_or_else(|| Int::Big(Rc::new(value)), Int::Small)
    }
}

impl Int {
    pub const ZERO: Int = Int::Small(0);
    pub const ONE: Int = Int::Small(1);
    pub const MINUS_ONE: Int = Int::Small(-1);

    /// `None` for an infinity.
    pub fn big(&self) -> Option<BigInt> {
        match self {
            Int::Small(value) => Some((*value).into()),
            Int::Big(value) => Some(BigInt::clone(value)),
            Int::Inf | Int::Sup => None,
        }
    }

    pub fn small(&self) -> Option<i64> {
        if let Int::Small(value) = *self { Some(value) } else { None }
    }

    pub fn is_finite(&self) -> bool {
        !matches!(self, Int::Inf | Int::Sup)
    }

    pub fn signum(&self) -> i64 {
        match self {
            Int::Inf => -1,
            Int::Small(value) => value.signum(),
            Int::Big(value) if value.is_negative() => -1,
            Int::Big(_) | Int::Sup => 1,
        }
    }

    /// How many bits its magnitude has; none for an infinity.
    pub fn bits(&self) -> u64 {
        match self {
            Int::Small(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
            Int::Big(value) => value.bits(),
            Int::Inf | Int::Sup => 0,
        }
    }

    pub fn abs(&self) -> Int {
        if self.signum() < 0 { -self } else { self.clone() }
    }

    pub fn next(&self) -> Int {
        self + &Int::ONE
    }

    pub fn previous(&self) -> Int {
        self + &Int::MINUS_ONE
    }

    fn infinity(sign: i64) -> Int {
        [Int::Inf, Int::ZERO, Int::Sup][(sign + 1) as usize].clone()
    }

    /// Rounds down. The divisor is not 0. An infinity stays one, and a number divided by an infinity is 0.
    pub fn floor_div(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (&Int::Small(a), &Int::Small(b)) if a != i64::MIN => Int::Small(Integer::div_floor(&a, &b)),
            _ => match (self.big(), divisor.big()) {
                (Some(a), Some(b)) => a.div_floor(&b).into(),
                (Some(_), None) => Int::ZERO,
                (None, _) => Int::infinity(self.signum() * divisor.signum()),
            },
        }
    }

    pub fn ceil_div(&self, divisor: &Int) -> Int {
        -&(-self).floor_div(divisor)
    }

    /// Rounds towards 0.
    pub fn truncating_div(&self, divisor: &Int) -> Int {
        if self.signum() == divisor.signum() { self.floor_div(divisor) } else { self.ceil_div(divisor) }
    }

    /// Of two finite numbers. It has the sign of the divisor.
    pub fn modulo(&self, divisor: &Int) -> Int {
        self - &(&self.floor_div(divisor) * divisor)
    }

    pub fn exact_div(&self, divisor: &Int) -> Option<Int> {
        Some(self.floor_div(divisor)).filter(|quotient| &(quotient * divisor) == self)
    }

    /// Of two finite numbers.
    pub fn gcd(&self, other: &Int) -> Int {
        match (self, other) {
            (&Int::Small(a), &Int::Small(b)) if a != i64::MIN && b != i64::MIN => Int::Small(a.gcd(&b)),
            _ => self.big().unwrap_or_default().gcd(&other.big().unwrap_or_default()).into(),
        }
    }

    /// The largest integer whose power is at most this number, which is not negative.
    pub fn root(&self, degree: u32) -> Int {
        self.big().map_or(Int::Sup, |value| value.nth_root(degree).into())
    }

    #[cold]
    fn compare_slowly(&self, other: &Int) -> Ordering {
        let rank = |int: &Int| if int.is_finite() { 0 } else { int.signum() };
        rank(self).cmp(&rank(other)).then_with(|| self.big().cmp(&other.big()))
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        if let (Int::Small(a), Int::Small(b)) = (self, other) { a.cmp(b) } else { self.compare_slowly(other) }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The two infinities are never added to each other: lower bounds are added to lower bounds, and upper ones to upper ones.
impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: &Int) -> Int {
        match (self, other) {
            (Int::Small(a), Int::Small(b)) if let Some(sum) = a.checked_add(*b) => Int::Small(sum),
            (infinite @ (Int::Inf | Int::Sup), _) | (_, infinite @ (Int::Inf | Int::Sup)) => infinite.clone(),
            _ => (self.big().unwrap_or_default() + other.big().unwrap_or_default()).into(),
        }
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        self * &Int::MINUS_ONE
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: &Int) -> Int {
        self.add(&other.neg())
    }
}

/// An infinity times 0 is 0, as the product of a bound with a variable that is 0 must be.
impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        match (self, other) {
            (Int::Small(a), Int::Small(b)) if let Some(product) = a.checked_mul(*b) => Int::Small(product),
            _ if !self.is_finite() || !other.is_finite() => Int::infinity(self.signum() * other.signum()),
            _ => (self.big().unwrap_or_default() * other.big().unwrap_or_default()).into(),
        }
    }
}
