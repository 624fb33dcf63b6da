//! How Prolog systems differ, as far as the engine follows them. Nothing else in the engine asks which system it stands for.

use crate::syntax::System;

/// What stands in the second argument of `error/2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ErrorContext {
    /// `context(Module:Name/Arity, _)`.
    Qualified,
    /// `Name/Arity`, of the built-in that was called.
    Indicator,
    Unknown,
}

/// How terms are written, where the standard leaves that open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Writing {
    /// With as few spaces and digits as read back.
    Shortest,
    /// With spaces around operators that are words, and floats as C's `printf` gives 17 digits.
    Printf,
    /// Only what the standard fixes is known.
    Standard,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Traits {
    /// `[]` is no atom, and a list cell is `'[|]'/2` and not `'.'/2`.
    pub has_reserved_nil: bool,
    pub has_modules: bool,
    /// Otherwise the run stops when one is built.
    pub has_cyclic_terms: bool,
    /// Otherwise only ASCII is known to behave the same everywhere.
    pub has_unicode: bool,
    /// Built-ins take more kinds of argument than the standard asks for, and it is known what they do with them.
    pub extends_the_standard: bool,
    /// Integers have 61 bits, and wrap around.
    pub has_bounded_integers: bool,
    /// Otherwise all floats come before all integers.
    pub orders_numbers_by_value: bool,
    /// `catch/3` matches the ball before the bindings of its goal are undone.
    pub catches_before_undoing: bool,
    /// `format/2` takes lists of codes as text, and no lists of characters.
    pub formats_only_codes: bool,
    /// `gcd/2` is a function, and `**` on integers gives a float.
    pub has_gcd_and_float_power: bool,
    pub error_context: ErrorContext,
    pub writing: Writing,
}

const STANDARD: Traits = Traits {
    has_reserved_nil: false,
    has_modules: false,
    has_cyclic_terms: false,
    has_unicode: false,
    extends_the_standard: false,
    has_bounded_integers: false,
    orders_numbers_by_value: false,
    catches_before_undoing: false,
    formats_only_codes: false,
    has_gcd_and_float_power: false,
    error_context: ErrorContext::Unknown,
    writing: Writing::Standard,
};

impl Traits {
    pub fn of(system: System) -> Traits {
        match system {
            System::Swi => Traits {
                has_reserved_nil: true,
                has_modules: true,
                has_cyclic_terms: true,
                has_unicode: true,
                extends_the_standard: true,
                orders_numbers_by_value: true,
                catches_before_undoing: true,
                error_context: ErrorContext::Qualified,
                writing: Writing::Shortest,
                ..STANDARD
            },
            System::Gnu => Traits {
                has_bounded_integers: true,
                formats_only_codes: true,
                has_gcd_and_float_power: true,
                error_context: ErrorContext::Indicator,
                writing: Writing::Printf,
                ..STANDARD
            },
            // A program for any ISO system may be run on GNU Prolog.
            System::Iso => Traits { has_bounded_integers: true, ..STANDARD },
            System::Scryer | System::Trealla | System::Sicstus | System::Xsb => STANDARD,
        }
    }
}
