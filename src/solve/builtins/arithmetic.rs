//! Evaluation and comparison of expressions.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::Signed;

use super::number::{self, Number};
use super::world::{Flow, Row, World};
use crate::solve::store::{Blame, Cell, Heap, Signal, Sym, Tried, syms};
use crate::syntax::System;

const DEEPEST: usize = 400;

/// The functions that are evaluated here for any system, and those for SWI-Prolog alone.
const STANDARD: &str = "+/1 -/1 abs/1 sign/1 \\/1 float/1 truncate/1 round/1 ceiling/1 floor/1 float_integer_part/1 \
    float_fractional_part/1 sqrt/1 sin/1 cos/1 tan/1 asin/1 acos/1 atan/1 exp/1 log/1 pi/0 +/2 -/2 */2 //2 ///2 mod/2 \
    rem/2 div/2 min/2 max/2 **/2 ^/2 >>/2 <</2 /\\/2 \\//2 xor/2 atan2/2";
const OF_SWI: &str =
    "e/0 inf/0 epsilon/0 integer/1 ceil/1 log10/1 sinh/1 cosh/1 tanh/1 msb/1 gcd/2 lcm/2 getbit/2 atan/2 copysign/2";

/// The names of the other functions that some system or version has.
const ELSEWHERE: &str = "nan cot acot acoth asinh acosh atanh erf erfc lgamma gamma log log2 exp eval succ plus trunc \
    truncate inc dec lsb popcount getbit powm divmod numerator denominator rational rationalize rdiv nexttoward roundtoward \
    trig cmpflags cmpr maxr minr max_integer min_integer max_tagged_integer min_tagged_integer random random_float rand \
    random_integer cputime realtime heapused # \\ . [|] [] $VAR";

pub(super) const ROWS: &[Row] = &[
    ("is", 2, |w, a| {
        let value = evaluate(&mut w.heap, a[1])?.cell(&mut w.heap);
        w.unify(a[0], value)
    }),
    ("=:=", 2, |w, a| compare(w, a, Ordering::is_eq)),
    ("=\\=", 2, |w, a| compare(w, a, Ordering::is_ne)),
    ("<", 2, |w, a| compare(w, a, Ordering::is_lt)),
    (">", 2, |w, a| compare(w, a, Ordering::is_gt)),
    ("=<", 2, |w, a| compare(w, a, Ordering::is_le)),
    (">=", 2, |w, a| compare(w, a, Ordering::is_ge)),
];

fn compare(w: &mut World, a: &[Cell], holds: fn(Ordering) -> bool) -> Tried<Flow> {
    let [left, right] = both(&mut w.heap, [a[0], a[1]], 0)?;
    Ok(holds(left.compare(&right)?).into())
}

pub(super) fn evaluate(heap: &mut Heap, term: Cell) -> Tried<Number> {
    value(heap, term, 0)
}

/// Of two errors, SWI-Prolog raises the left one in a comparison, and the right one in an expression.
fn both(heap: &mut Heap, [left, right]: [Cell; 2], depth: usize) -> Tried<[Number; 2]> {
    match (value(heap, left, depth), value(heap, right, depth)) {
        (Ok(left), Ok(right)) => Ok([left, right]),
        (Err(left), Err(right)) => Err(match (&*left, &*right) {
            (Signal::Stop(_), _) => left,
            (_, Signal::Stop(_)) => right,
            _ if heap.is_swi() => {
                if depth == 0 {
                    left
                } else {
                    right
                }
            }
            (&Signal::Error(a, _), &Signal::Error(b, _)) if heap.equal(a, b)? => left,
            _ => Signal::unusual(),
        }),
        (Err(signal), _) | (_, Err(signal)) => Err(signal),
    }
}

#[inline]
fn value(heap: &mut Heap, term: Cell, depth: usize) -> Tried<Number> {
    match term {
        Cell::Int(value) => Ok(Number::Int(value)),
        _ => computed(heap, term, depth),
    }
}

fn computed(heap: &mut Heap, term: Cell, depth: usize) -> Tried<Number> {
    heap.spend(1)?;
    let result = match term {
        _ if depth > DEEPEST => return Err(Signal::stop("an expression is nested too deeply")),
        _ if let Some(number) = Number::of(heap, term) => return Ok(number),
        Cell::Ref(_) => return Err(heap.instantiation_error()),
        Cell::String(text) if let [c] = heap.text(text).chars().collect::<Vec<char>>()[..] => Number::Int(c as i64),
        _ if let Some([Cell::Int(code @ 1..128), Cell::NIL]) = heap.parts(syms::CONS, term) => Number::Int(code),
        Cell::Compound(name @ (syms::PLUS | syms::MINUS | syms::TIMES | syms::MOD), 2, at) => {
            let args = both(heap, [heap.at(at), heap.at(at + 1)], depth + 1)?;
            binary(heap, name, args)?
        }
        Cell::Atom(name) | Cell::Compound(name, 1.., _) => {
            let args: smallvec::SmallVec<[Cell; 2]> = heap.args(term).collect();
            require_function(heap, name, &args, depth)?;
            match args[..] {
                [left, right] => both(heap, [left, right], depth + 1).and_then(|args| binary(heap, name, args))?,
                [only] => value(heap, only, depth + 1).and_then(|only| unary(heap, name, only))?,
                _ => Number::Float(match &*heap.text(name) {
                    "pi" => std::f64::consts::PI,
                    "e" => std::f64::consts::E,
                    "inf" => f64::INFINITY,
                    _ => f64::EPSILON,
                }),
            }
        }
        _ => return Err(Signal::unusual()),
    };
    // GNU Prolog's integers have 61 bits, and wrap around.
    let may_wrap = || matches!(heap.system, System::Gnu | System::Iso);
    match result {
        Number::Int(value) if value.unsigned_abs() < 1 << 60 => Ok(result),
        Number::Int(_) | Number::Big(_) if may_wrap() => Err(Signal::stop("an integer is too large for GNU Prolog")),
        _ => Ok(result),
    }
}

fn require_function(heap: &mut Heap, name: Sym, args: &[Cell], depth: usize) -> Tried<()> {
    static KNOWN: std::sync::LazyLock<rustc_hash::FxHashMap<(&str, usize), bool>> = std::sync::LazyLock::new(|| {
        let rows = |table: &'static str, is_standard| {
            let parts = table.split(' ').filter_map(|row| row.rsplit_once('/'));
            parts.filter_map(move |(name, arity)| Some(((name, arity.parse().ok()?), is_standard)))
        };
        rows(STANDARD, true).chain(rows(OF_SWI, false)).collect()
    });
    let (text, known): (_, &rustc_hash::FxHashMap<(&str, usize), bool>) = (heap.text(name), &KNOWN);
    match known.get(&(&*text, args.len())) {
        Some(&is_standard) if is_standard || heap.is_swi() || (heap.system == System::Gnu && &*text == "gcd") => Ok(()),
        _ if text.starts_with("rand") => Err(Signal::stop(format!("{text}/{} depends on chance", args.len()))),
        _ if text.ends_with("time") && args.is_empty() && ELSEWHERE.contains(&*text) && text.len() > 4 => {
            Err(Signal::stop(format!("{text}/0 depends on time")))
        }
        known if known.is_some() || ELSEWHERE.split(' ').any(|own| own == &*text) => {
            Err(Signal::stop(format!("the solver does not evaluate {text}/{}", args.len())))
        }
        _ => {
            // A system may look at the arguments before the name.
            if args.iter().any(|&arg| value(heap, arg, depth + 1).is_err()) {
                return Err(Signal::unusual());
            }
            let indicator = heap.indicator(name, args.len() as u32);
            Err(heap.type_error("evaluable", indicator))
        }
    }
}

/// A float result of finite arguments.
fn finite(heap: &mut Heap, value: f64) -> Tried<Number> {
    match value {
        _ if value.is_finite() && !value.is_subnormal() => Ok(Number::Float(value)),
        _ if !heap.is_swi() || value.is_subnormal() => Err(Signal::unusual()),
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

fn unary(heap: &mut Heap, name: Sym, x: Number) -> Tried<Number> {
    let text = heap.text(name);
    let rounds = matches!(&*text, "truncate" | "round" | "integer" | "ceiling" | "ceil" | "floor");
    match (&*text, &x) {
        ("+", _) => return Ok(x),
        ("-", &Number::Float(value)) => return Ok(Number::Float(-value)),
        ("abs", &Number::Float(value)) => return Ok(Number::Float(value.abs())),
        ("\\" | "msb", Number::Float(_)) => return Err(not_an_integer(heap, (name, 1), x)),
        (_, Number::Float(value)) if !value.is_finite() => return Err(Signal::unusual()),
        ("sign", Number::Float(0.0)) => return Err(Signal::unusual()),
        ("sign", &Number::Float(value)) => return Ok(Number::Float(value.signum())),
        // Systems differ on a half.
        ("round", Number::Float(value)) if !heap.is_swi() && value.fract().abs() == 0.5 => {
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
            _ if rounds && heap.is_swi() => return Ok(x),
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

fn binary(heap: &mut Heap, name: Sym, [x, y]: [Number; 2]) -> Tried<Number> {
    if let (&Number::Int(a), &Number::Int(b)) = (&x, &y)
        && let Some(result) = number::of_small(heap.symbols.text(name), a, b)
    {
        return Ok(Number::Int(result));
    }
    let (text, is_swi) = (heap.text(name), heap.is_swi());
    let zero_divisor =
        |heap: &mut Heap| heap.error("evaluation_error", &["zero_divisor"], None).blaming(Blame::Named(name, 2));
    match (&*text, x.whole().zip(y.whole())) {
        ("min" | "max", _) => match x.compare(&y)? {
            Ordering::Equal if x != y || matches!(x, Number::Float(0.0 | f64::INFINITY)) => Err(Signal::unusual()),
            order => Ok(if order.is_lt() == (name == heap.symbols.of("min")) { x } else { y }),
        },
        ("/" | "//" | "mod" | "rem" | "div", Some(_)) if y.is_zero() => Err(zero_divisor(heap)),
        ("/", None) if is_swi && y.is_zero() && x.float()?.is_normal() => Err(zero_divisor(heap)),
        ("getbit", Some((a, b))) if !a.is_negative() && (0.into()..1000.into()).contains(&b) => {
            Ok(Number::Int(a.bit(y.float()? as u64).into()))
        }
        ("getbit", _) => Err(Signal::unusual()),
        ("/", _) if (&x, &y) == (&Number::Int(i64::MIN), &Number::Int(-1)) => Err(Signal::unusual()),
        ("/", Some((a, b))) if is_swi && a.is_multiple_of(&b) => number::of_integers(heap, "//", a, b),
        ("**", Some(_)) if !is_swi && heap.system != System::Gnu => Err(Signal::unusual()),
        ("**" | "^", Some((a, b))) if b.is_negative() && (a.bits() <= 1 || !is_swi) => Err(Signal::unusual()),
        // GNU Prolog goes by way of a float.
        ("^", Some(_))
            if !is_swi
                && x.float()?.powf(y.float()?).abs() >= 2f64.powi(53)
                && matches!(heap.system, System::Gnu | System::Iso) =>
        {
            Err(Signal::unusual())
        }
        ("**" | "^", Some((a, b))) if !b.is_negative() && (is_swi || &*text == "^") => {
            number::of_integers(heap, &text, a, b)
        }
        ("/" | "**" | "^" | "atan" | "atan2" | "copysign", _) | ("+" | "-" | "*", None) => of_floats(heap, &text, x, y),
        (_, Some((a, b))) => number::of_integers(heap, &text, a, b),
        _ if x.is_float() && y.is_float() && !is_swi => Err(Signal::unusual()),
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
