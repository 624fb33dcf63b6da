//! Numbers, and the functions on them that every system has in the same way.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use crate::engine::store::{Cell, Heap, Signal, Tried};

/// About 300,000 digits.
const MOST_BITS: u64 = 1 << 20;

/// A `Big` does not fit in an `Int`.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::engine) enum Number {
    Int(i64),
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        value.to_i64().map_or(Number::Big(value), Number::Int)
    }
}

/// Stops the run before it makes an integer of so many bits, if they are too many.
pub(super) fn afford(heap: &mut Heap, bits: u64) -> Tried<()> {
    if bits > MOST_BITS {
        return Err(Signal::stop("it needs a number of more than 300,000 digits"));
    }
    let words = bits as usize / 64;
    heap.spend(words + words * words.isqrt() / 8)
}

impl Number {
    pub fn of(heap: &Heap, cell: Cell) -> Option<Number> {
        match cell {
            Cell::Int(value) => Some(Number::Int(value)),
            Cell::Big(place) => Some(Number::Big(BigInt::clone(heap.big(place)))),
            Cell::Float(bits) => Some(Number::Float(f64::from_bits(bits))),
            _ => None,
        }
    }

    pub fn cell(self, heap: &mut Heap) -> Cell {
        match self {
            Number::Int(value) => Cell::Int(value),
            Number::Big(value) => heap.integer(value),
            Number::Float(value) => Cell::float(value),
        }
    }

    /// `None` for a float.
    pub fn whole(&self) -> Option<BigInt> {
        match self {
            Number::Int(value) => Some((*value).into()),
            Number::Big(value) => Some(value.clone()),
            Number::Float(_) => None,
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Int(0) | Number::Float(0.0))
    }

    pub fn float(&self) -> Tried<f64> {
        match self {
            Number::Int(value) => Ok(*value as f64),
            Number::Big(value) => value.to_f64().filter(|value| value.is_finite()).ok_or_else(Signal::unusual),
            Number::Float(value) => Ok(*value),
        }
    }

    pub fn compare(&self, other: &Number) -> Tried<Ordering> {
        if let (Number::Int(a), Number::Int(b)) = (self, other) {
            return Ok(a.cmp(b));
        } else if let Some((a, b)) = self.whole().zip(other.whole()) {
            return Ok(a.cmp(&b));
        }
        let (a, b) = (self.float()?, other.float()?);
        // Systems differ on a large integer that only its rounding makes equal to a float.
        let is_sure =
            |order: &Ordering| order.is_ne() || a.abs() < 2f64.powi(53) || self.is_float() == other.is_float();
        a.partial_cmp(&b).filter(is_sure).ok_or_else(Signal::unusual)
    }

    /// The integer that a float without a fraction is.
    pub fn of_rounded(value: f64) -> Tried<Number> {
        BigInt::from_f64(value).map(Number::from).ok_or_else(Signal::unusual)
    }
}

/// A function of two integers. The divisor of a division is not 0.
pub(super) fn of_integers(heap: &mut Heap, name: &str, a: BigInt, b: BigInt) -> Tried<Number> {
    let small = |limit: u64| b.to_u64().filter(|&count| count <= limit);
    let bits = match name {
        "^" | "**" if a.abs() > BigInt::from(1) => (a.bits() - 1).saturating_mul(small(MOST_BITS).unwrap_or(u64::MAX)),
        "<<" => a.bits().saturating_add(small(MOST_BITS).unwrap_or(u64::MAX)),
        "*" | "lcm" => a.bits() + b.bits(),
        _ => a.bits().max(b.bits()),
    };
    if matches!(name, "<<" | ">>") && b.is_negative() {
        return Err(Signal::unusual());
    }
    afford(heap, bits)?;
    if matches!(name, "gcd" | "lcm") {
        heap.spend((bits as usize / 16).pow(2))?;
    }
    Ok(Number::from(match name {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "//" => a / b,
        "rem" => a % b,
        "mod" => a.mod_floor(&b),
        "div" => a.div_floor(&b),
        "/\\" => a & b,
        "\\/" => a | b,
        "xor" => a ^ b,
        "gcd" => a.gcd(&b),
        "lcm" if a.is_zero() || b.is_zero() => BigInt::ZERO,
        "lcm" => a.lcm(&b),
        "<<" => a << small(MOST_BITS).ok_or_else(Signal::unusual)?,
        ">>" => {
            a >> small(if heap.traits.extends_the_standard { MOST_BITS } else { 60 }).ok_or_else(Signal::unusual)?
        }
        _ => a.pow(small(MOST_BITS).ok_or_else(Signal::unusual)? as u32),
    }))
}

/// What a text is as a number.
pub(super) enum Reading {
    Number(Number),
    NoNumber,
}

/// Reads decimal integers and floats. Any other notation that may be a number stops the run.
pub(super) fn read(heap: &mut Heap, text: &str) -> Tried<Reading> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let digits = |from: usize| from + unsigned[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let fraction = Some(whole).filter(|&at| unsigned[at..].starts_with('.')).map(|at| digits(at + 1));
    let mut end = fraction.filter(|&end| end > whole + 1).unwrap_or(whole);
    if let Some(exponent) =
        unsigned[end..].strip_prefix(['e', 'E']).filter(|_| end > whole || heap.traits.extends_the_standard)
    {
        let start = end + 1 + usize::from(exponent.starts_with(['-', '+']));
        end = Some(digits(start)).filter(|&after| after > start).unwrap_or(end);
    }
    let rest = &unsigned[end..];
    let may_go_on = rest.starts_with(['_', '\'', 'r', 'R', 'I', 'N', 'e', 'E'])
        || (rest.starts_with(' ') && rest[1..].starts_with(|c: char| c.is_ascii_digit()))
        || (&unsigned[..end] == "0" && rest.starts_with(['x', 'o', 'b']));
    let is_special =
        ["inf", "nan", "infinite", "epsilon"].contains(&unsigned) || unsigned.starts_with(|c: char| c.is_numeric());
    afford(heap, 4 * end as u64)?;
    match (whole, rest) {
        (0, _) if is_special || (!heap.traits.extends_the_standard && unsigned.starts_with([' ', '/', '%'])) => {
            Err(Signal::unusual())
        }
        (0, _) => Ok(Reading::NoNumber),
        _ if text.starts_with('+') && !heap.traits.extends_the_standard => Err(Signal::unusual()),
        (_, "") if end == whole => Ok(Reading::Number(text.parse::<BigInt>().map_err(|_| Signal::unusual())?.into())),
        (_, "") => {
            let value = text
                .parse()
                .ok()
                .filter(|value: &f64| value.is_normal() || !text.contains(['e', 'E']) && value.is_finite());
            Ok(Reading::Number(Number::Float(value.ok_or_else(Signal::unusual)?)))
        }
        _ if may_go_on => Err(Signal::unusual()),
        _ => Ok(Reading::NoNumber),
    }
}
