//! The built-ins and functions that have instructions of their own.

use crate::engine::store::{Tag, Word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Inline {
    Unify,
    Evaluate,
    /// With a bit for each of less, equal and greater that makes it true.
    Compare(u8),
    Type(TypeTest),
    /// `==/2` or its negation.
    Identity(bool),
    Fail,
}

impl Inline {
    pub fn named(name: &str, arity: u32) -> Option<Inline> {
        Some(match (name, arity) {
            ("=", 2) => Inline::Unify,
            ("is", 2) => Inline::Evaluate,
            ("<", 2) => Inline::Compare(0b001),
            ("=:=", 2) => Inline::Compare(0b010),
            ("=<", 2) => Inline::Compare(0b011),
            (">", 2) => Inline::Compare(0b100),
            ("=\\=", 2) => Inline::Compare(0b101),
            (">=", 2) => Inline::Compare(0b110),
            ("==", 2) => Inline::Identity(true),
            ("\\==", 2) => Inline::Identity(false),
            ("var", 1) => Inline::Type(TypeTest::Var),
            ("nonvar", 1) => Inline::Type(TypeTest::Nonvar),
            ("atom", 1) => Inline::Type(TypeTest::Atom),
            ("atomic", 1) => Inline::Type(TypeTest::Atomic),
            ("integer", 1) => Inline::Type(TypeTest::Integer),
            ("number", 1) => Inline::Type(TypeTest::Number),
            ("compound", 1) => Inline::Type(TypeTest::Compound),
            ("fail" | "false", 0) => Inline::Fail,
            _ => return None,
        })
    }

    /// Whether it binds nothing, so that a condition made of such goals needs no choice.
    pub(super) fn only_tests(self) -> bool {
        !matches!(self, Inline::Unify | Inline::Evaluate)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Atomic,
    Integer,
    Number,
    Compound,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    FlooredQuotient,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
    Least,
    Greatest,
    /// Its left argument. It stands for an expression that is only a variable.
    Identity,
}

impl Function {
    /// Of two arguments.
    pub fn named(name: &str) -> Option<Function> {
        Some(match name {
            "+" => Function::Add,
            "-" => Function::Subtract,
            "*" => Function::Multiply,
            "/" => Function::Divide,
            "//" => Function::Quotient,
            "rem" => Function::Remainder,
            "mod" => Function::Modulo,
            "div" => Function::FlooredQuotient,
            "/\\" => Function::And,
            "\\/" => Function::Or,
            "<<" => Function::ShiftLeft,
            ">>" => Function::ShiftRight,
            "min" => Function::Least,
            "max" => Function::Greatest,
            _ => return None,
        })
    }

    /// `None` if it overflows, raises an error, or is not the same on all systems.
    #[inline(always)]
    pub fn of_integers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Function::Add => a.checked_add(b),
            Function::Subtract => a.checked_sub(b),
            Function::Multiply => a.checked_mul(b),
            Function::Divide => None,
            Function::Quotient => a.checked_div(b),
            Function::Remainder => a.checked_rem(b),
            Function::Modulo => (b > 0).then(|| a.rem_euclid(b)),
            Function::FlooredQuotient => (b > 0).then(|| a.div_euclid(b)),
            Function::And => Some(a & b),
            Function::Or => Some(a | b),
            Function::ShiftLeft => (0..60).contains(&b).then(|| a.checked_mul(1 << b))?,
            Function::ShiftRight => (0..60).contains(&b).then(|| a >> b),
            Function::Least => Some(a.min(b)),
            Function::Greatest => Some(a.max(b)),
            Function::Identity => Some(a),
        }
    }

    /// The same for dereferenced terms, and also `None` unless they and the result are numbers that fit into a word.
    #[inline(always)]
    pub fn of_words(self, left: Word, right: Word) -> Option<Word> {
        if left.is(Tag::Int) && right.is(Tag::Int) {
            return Word::int(self.of_integers(left.int_value(), right.int_value())?);
        }
        self.of_floats(left, right)
    }

    #[inline(never)]
    fn of_floats(self, left: Word, right: Word) -> Option<Word> {
        let (a, b) = (exact_float(left)?, exact_float(right)?);
        let result = match self {
            Function::Add => a + b,
            Function::Subtract => a - b,
            Function::Multiply => a * b,
            Function::Divide => a / b,
            Function::Identity => a,
            _ => return None,
        };
        Word::float(result.to_bits())
    }
}

/// The value of a float, or of an integer that a float holds exactly.
pub(crate) fn exact_float(word: Word) -> Option<f64> {
    match word.tag() {
        Tag::Float => Some(f64::from_bits(word.float_bits())),
        Tag::Int if word.int_value().unsigned_abs() < 1 << f64::MANTISSA_DIGITS => Some(word.int_value() as f64),
        _ => None,
    }
}
