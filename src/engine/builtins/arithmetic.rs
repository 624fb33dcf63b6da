//! The arithmetic functions.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::Signed;

use super::number::{self, Number};
use crate::engine::compile::Function;
use crate::engine::store::{Blame, Heap, Signal, Sym, Tried};

/// The functions that are evaluated here for any system, and those for SWI-Prolog alone.
const STANDARD: &str = "+/1 -/1 abs/1 sign/1 \\/1 float/1 truncate/1 round/1 ceiling/1 floor/1 float_integer_part/1 \
    float_fractional_part/1 sqrt/1 sin/1 cos/1 tan/1 asin/1 acos/1 atan/1 exp/1 log/1 pi/0 +/2 -/2 */2 //2 ///2 mod/2 \
    rem/2 div/2 min/2 max/2 **/2 ^/2 >>/2 <</2 /\\/2 \\//2 xor/2 atan2/2";
const OF_SWI: &str = "e/0 inf/0 epsilon/0 integer/1 ceil/1 log10/1 sinh/1 cosh/1 tanh/1 msb/1 gcd/2 lcm/2 getbit/2 atan/2 copysign/2 \
    random/1 random_float/0";

/// The names of the other functions that some system or version has.
const ELSEWHERE: &str = "nan cot acot acoth asinh acosh atanh erf erfc lgamma gamma log log2 exp eval succ plus trunc \
    truncate inc dec lsb popcount getbit powm divmod numerator denominator rational rationalize rdiv nexttoward roundtoward \
    trig cmpflags cmpr maxr minr max_integer min_integer max_tagged_integer min_tagged_integer random random_float rand \
    random_integer cputime realtime heapused # \\ . [|] [] $VAR";

/// Whether a name is that of a function. The run stops at one that only some systems have, or that it cannot evaluate.
pub(super) fn is_function(heap: &Heap, name: Sym, arity: usize) -> Tried<bool> {
    static KNOWN: std::sync::LazyLock<rustc_hash::FxHashMap<(&str, usize), bool>> = std::sync::LazyLock::new(|| {
        let rows = |table: &'static str, is_standard| {
            let parts = table.split(' ').filter_map(|row| row.rsplit_once('/'));
            parts.filter_map(move |(name, arity)| Some(((name, arity.parse().ok()?), is_standard)))
        };
        rows(STANDARD, true).chain(rows(OF_SWI, false)).collect()
    });
    let (text, known): (_, &rustc_hash::FxHashMap<(&str, usize), bool>) = (heap.text(name), &KNOWN);
    match known.get(&(&*text, arity)) {
        Some(&is_standard)
            if is_standard
                || heap.traits.extends_the_standard
                || (heap.traits.has_gcd_and_float_power && &*text == "gcd") =>
        {
            Ok(true)
        }
        _ if text.ends_with("time") && arity == 0 && ELSEWHERE.contains(&*text) && text.len() > 4 => {
            Err(Signal::stop(format!("{text}/0 depends on time")))
        }
        known if known.is_some() || ELSEWHERE.split(' ').any(|own| own == &*text) => {
            Err(Signal::stop(format!("the solver does not evaluate {text}/{arity}")))
        }
        _ => Ok(false),
    }
}

pub(super) fn constant(heap: &mut Heap, name: Sym) -> Number {
    Number::Float(match &*heap.text(name) {
        // The middle of one of 2^52 equal parts of 0..1, so that it is neither 0 nor 1.
        "random_float" => ((heap.random_bits() >> 12) as f64 + 0.5) * f64::EPSILON,
        "pi" => std::f64::consts::PI,
        "e" => std::f64::consts::E,
        "inf" => f64::INFINITY,
        _ => f64::EPSILON,
    })
}

/// A float result of finite arguments.
fn finite(heap: &mut Heap, value: f64) -> Tried<Number> {
    match value {
        _ if value.is_finite() && !value.is_subnormal() => Ok(Number::Float(value)),
        _ if !heap.traits.extends_the_standard || value.is_subnormal() => Err(Signal::unusual()),
        _ => Err(heap.error("evaluation_error", &[if value.is_nan() { "undefined" } else { "float_overflow" }], None)),
    }
}

fn not_an_integer(heap: &mut Heap, function: (Sym, u32), culprit: Number) -> Box<Signal> {
    if !culprit.float().is_ok_and(f64::is_finite) {
        return Signal::unusual();
    }
    let culprit = culprit.cell(heap);
    heap.type_error("integer", culprit).blaming(Blame::Named(function.0, function.1))
}

pub(super) fn unary(heap: &mut Heap, name: Sym, x: Number) -> Tried<Number> {
    let text = heap.text(name);
    let rounds = matches!(&*text, "truncate" | "round" | "integer" | "ceiling" | "ceil" | "floor");
    match (&*text, &x) {
        ("+", _) => return Ok(x),
        ("random", &Number::Int(count @ 1..)) => {
            return Ok(Number::Int(((u128::from(heap.random_bits()) * count as u128) >> 64) as i64));
        }
        ("random", _) => return Err(Signal::unusual()),
        ("-", &Number::Float(value)) => return Ok(Number::Float(-value)),
        ("abs", &Number::Float(value)) => return Ok(Number::Float(value.abs())),
        ("\\" | "msb", Number::Float(_)) => return Err(not_an_integer(heap, (name, 1), x)),
        (_, Number::Float(value)) if !value.is_finite() => return Err(Signal::unusual()),
        ("sign", Number::Float(0.0)) => return Err(Signal::unusual()),
        ("sign", &Number::Float(value)) => return Ok(Number::Float(value.signum())),
        // Systems differ on a half.
        ("round", Number::Float(value)) if !heap.traits.extends_the_standard && value.fract().abs() == 0.5 => {
            return Err(Signal::unusual());
        }
        _ => {}
    }
    if let Some(whole) = x.whole() {
        match &*text {
            "-" => return Ok((-whole).into()),
            "abs" => return Ok(whole.abs().into()),
            "sign" => return Ok(whole.signum().into()),
            "\\" => return Ok((!whole).into()),
            "msb" if whole.is_positive() => return Ok(Number::Int(whole.bits() as i64 - 1)),
            _ if rounds && heap.traits.extends_the_standard => return Ok(x),
            _ if rounds || text.starts_with("float_") || &*text == "msb" => return Err(Signal::unusual()),
            _ => {}
        }
    }
    let value = x.float()?;
    let result = match &*text {
        "log" | "log10" if value <= 0.0 => return Err(Signal::unusual()),
        "asin" | "acos" if value.abs() > 1.0 => return Err(Signal::unusual()),
        "float" => value,
        "truncate" | "float_integer_part" => value.trunc(),
        "round" | "integer" => value.round(),
        "ceiling" | "ceil" => value.ceil(),
        "floor" => value.floor(),
        "float_fractional_part" if value < 0.0 && value.fract() == 0.0 => return Err(Signal::unusual()),
        "float_fractional_part" => value.fract(),
        "sqrt" => value.sqrt(),
        "sin" => value.sin(),
        "cos" => value.cos(),
        "tan" => value.tan(),
        "asin" => value.asin(),
        "acos" => value.acos(),
        "atan" => value.atan(),
        "sinh" => value.sinh(),
        "cosh" => value.cosh(),
        "tanh" => value.tanh(),
        "exp" => value.exp(),
        "log" => value.ln(),
        _ => value.log10(),
    };
    if rounds { Number::of_rounded(result) } else { finite(heap, result) }
}

pub(super) fn binary(heap: &mut Heap, name: Sym, [x, y]: [Number; 2]) -> Tried<Number> {
    if let (&Number::Int(a), &Number::Int(b)) = (&x, &y)
        && let Some(result) = Function::named(heap.symbols.text(name)).and_then(|function| function.of_integers(a, b))
    {
        return Ok(Number::Int(result));
    }
    let (text, is_extended) = (heap.text(name), heap.traits.extends_the_standard);
    let zero_divisor =
        |heap: &mut Heap| heap.error("evaluation_error", &["zero_divisor"], None).blaming(Blame::Named(name, 2));
    match (&*text, x.whole().zip(y.whole())) {
        ("min" | "max", _) => match x.compare(&y)? {
            Ordering::Equal if x != y || matches!(x, Number::Float(0.0 | f64::INFINITY)) => Err(Signal::unusual()),
            order => Ok(if order.is_lt() == (name == heap.symbols.of("min")) { x } else { y }),
        },
        ("/" | "//" | "mod" | "rem" | "div", Some(_)) if y.is_zero() => Err(zero_divisor(heap)),
        ("/", None) if is_extended && y.is_zero() && x.float()?.is_normal() => Err(zero_divisor(heap)),
        ("getbit", Some((a, b))) if !a.is_negative() && (0.into()..1000.into()).contains(&b) => {
            Ok(Number::Int(a.bit(y.float()? as u64).into()))
        }
        ("getbit", _) => Err(Signal::unusual()),
        ("/", _) if (&x, &y) == (&Number::Int(i64::MIN), &Number::Int(-1)) => Err(Signal::unusual()),
        ("/", Some((a, b))) if is_extended && a.is_multiple_of(&b) => number::of_integers(heap, "//", a, b),
        ("**", Some(_)) if !is_extended && !heap.traits.has_gcd_and_float_power => Err(Signal::unusual()),
        ("**" | "^", Some((a, b))) if b.is_negative() && (a.bits() <= 1 || !is_extended) => Err(Signal::unusual()),
        // GNU Prolog goes by way of a float.
        ("^", Some(_))
            if !is_extended
                && x.float()?.powf(y.float()?).abs() >= 2f64.powi(53)
                && heap.traits.has_bounded_integers =>
        {
            Err(Signal::unusual())
        }
        ("**" | "^", Some((a, b))) if !b.is_negative() && (is_extended || &*text == "^") => {
            number::of_integers(heap, &text, a, b)
        }
        ("/" | "**" | "^" | "atan" | "atan2" | "copysign", _) | ("+" | "-" | "*", None) => of_floats(heap, &text, x, y),
        (_, Some((a, b))) => number::of_integers(heap, &text, a, b),
        _ if x.is_float() && y.is_float() && !is_extended => Err(Signal::unusual()),
        _ => Err(not_an_integer(heap, (name, 2), if x.is_float() { x } else { y })),
    }
}

fn of_floats(heap: &mut Heap, name: &str, x: Number, y: Number) -> Tried<Number> {
    let (a, b) = (x.float()?, y.float()?);
    let result = match name {
        _ if !a.is_finite() || !b.is_finite() => return Err(Signal::unusual()),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" if b != 0.0 && !matches!((&x, &y), (Number::Big(_), _) | (_, Number::Big(_))) => a / b,
        "atan" | "atan2" if (a, b) != (0.0, 0.0) => a.atan2(b),
        "copysign" if x.is_float() && y.is_float() => a.copysign(b),
        // SWI-Prolog gives an integer for some of these.
        "**" | "^" if a != 0.0 && a != 1.0 && b != 0.0 && a.powf(b).is_normal() => a.powf(b),
        "**" | "^" if x == Number::Float(0.0) && a.is_sign_positive() && b > 0.0 => 0.0,
        "**" | "^" if x == Number::Float(1.0) && b != 0.0 => 1.0,
        _ => return Err(Signal::unusual()),
    };
    finite(heap, result)
}
