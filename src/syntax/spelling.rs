//! The text of one atom, number or string.

use std::borrow::Cow;
use std::fmt::Write;

use super::Syntax;
use super::chars::is_bare_atom;
use super::state::Quotes;
use crate::term::{Atom, Literal, atoms};

fn quote(text: &str, quote: char, has_escapes: bool) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            c if !has_escapes => out.extend(std::iter::repeat_n(c, if c == quote { 2 } else { 1 })),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            c if c == quote || c == '\\' => out.extend(['\\', c]),
            c if c.is_control() => drop(write!(out, "\\x{:X}\\", c as u32)),
            c => out.push(c),
        }
    }
    out.push(quote);
    out
}

fn atom_text(name: Atom, has_escapes: bool) -> Cow<'static, str> {
    let text = name.as_str();
    if name == atoms::NIL || is_bare_atom(text) { text.into() } else { quote(text, '\'', has_escapes).into() }
}

/// An atom, in quotes if it needs them.
pub(crate) fn quote_atom(name: Atom) -> String {
    atom_text(name, true).into_owned()
}

fn float_text(value: f64) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    match format!("{value:?}") {
        _ if value.is_nan() => format!("{sign}1.5NaN"),
        _ if value.is_infinite() => format!("{sign}1.0Inf"),
        text if text.contains('.') => text,
        text => text.replace('e', ".0e"),
    }
}

impl Syntax {
    pub(super) fn atom_text(&self, name: Atom) -> Cow<'static, str> {
        atom_text(name, self.flags.character_escapes)
    }

    /// An atom in quotes, whether it needs them or not.
    pub(super) fn quoted_text(&self, name: Atom) -> String {
        quote(name.as_str(), '\'', self.flags.character_escapes)
    }

    pub(super) fn literal_text(&self, literal: Literal) -> String {
        let in_back_quotes = self.flags.double_quotes != Quotes::String && self.flags.back_quotes == Quotes::String;
        match literal {
            Literal::Integer(value) => value.to_string(),
            Literal::BigInteger(text) | Literal::Rational(text) => text.to_string(),
            Literal::Float(bits) => float_text(f64::from_bits(bits)),
            Literal::String(text) => {
                quote(text.as_str(), if in_back_quotes { '`' } else { '"' }, self.flags.character_escapes)
            }
        }
    }
}
