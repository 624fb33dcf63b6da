//! The arithmetic functions. A name counts if any system has it, so none is falsely called unknown.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::program::Key;
use crate::term::Atom;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    /// From integers to an integer. A float is a type error.
    OnIntegers,
    ToInteger,
    /// An integer from integers, and a float if one argument is a float.
    Closed,
    /// A float if one argument is a float.
    Dividing,
    ToFloat,
    ToNumber,
    /// Its arguments are not all evaluated.
    Special,
}

const NAMES: &[(Function, &str)] = &[
    (Function::OnIntegers, r"///2 mod/2 rem/2 div/2 >>/2 <</2 /\/2 \//2 xor/2 \/1 msb/1 lsb/1 popcount/1"),
    (Function::ToInteger, "getbit/2 powm/3 numerator/1 denominator/1 cmpr/2 max_integer/0 min_integer/0"),
    (Function::ToInteger, "max_tagged_integer/0 min_tagged_integer/0 random_integer/0 rand/0 realtime/0"),
    (Function::Closed, "+/2 -/2 */2 -/1 +/1 abs/1 sign/1 inc/1 dec/1 succ/1 plus/2"),
    (Function::Dividing, "//2"),
    (Function::ToFloat, "float/1 sqrt/1 sin/1 cos/1 tan/1 asin/1 acos/1 atan/1 atan/2 atan2/2 exp/1 log/1"),
    (Function::ToFloat, "sinh/1 cosh/1 tanh/1 asinh/1 acosh/1 atanh/1 pi/0 e/0 epsilon/0 inf/0 nan/0 random_float/0"),
    // Rounding gives an integer, except that an infinite float may stay as it is.
    (Function::ToInteger, "integer/1 truncate/1 trunc/1 round/1 ceiling/1 ceil/1 floor/1"),
    (Function::ToNumber, "**/2 ^/2 min/2 max/2 minr/2 maxr/2 rdiv/2 rational/1 rationalize/1 copysign/2 nexttoward/2"),
    (Function::ToNumber, "float_integer_part/1 float_fractional_part/1 log/2 log2/1 log10/1 exp/2 eval/1 cputime/0"),
    (Function::ToNumber, "cot/1 coth/1 acot/1 acot2/2 acoth/1 erf/1 erfc/1 lgamma/1 gamma/1 random/0 random/1"),
    (Function::ToNumber, r"gcd/2 lcm/2 infinite/0 trig/1 cmpflags/0 divmod/2 trailing_zeros/1 ></2 #/2 \/2"),
    (Function::Special, "roundtoward/2"),
];

/// The functions whose value changes from one evaluation to the next.
pub(super) fn is_volatile(name: Atom) -> bool {
    matches!(name.as_str(), "random" | "random_float" | "random_integer" | "rand" | "cputime" | "realtime")
}

static FUNCTIONS: LazyLock<FxHashMap<Key, Function>> = LazyLock::new(|| {
    let key = |word: &str| {
        let (name, arity) = word.rsplit_once('/')?;
        Some(Key { name: Atom::new(name), arity: arity.parse().ok()? })
    };
    NAMES.iter().flat_map(|&(kind, names)| names.split(' ').filter_map(key).map(move |key| (key, kind))).collect()
});

pub(super) fn function(name: Atom, arity: usize) -> Option<Function> {
    FUNCTIONS.get(&Key::new(name, arity)).copied()
}
