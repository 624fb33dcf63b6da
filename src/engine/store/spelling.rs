//! A float and a quoted text, as the real system writes them.

use std::fmt::Write;

use unicode_general_category::{GeneralCategory::*, get_general_category};

use crate::engine::traits::Writing;

fn is_visible(c: char) -> bool {
    let category = get_general_category(c);
    c == ' '
        || !matches!(
            category,
            Control | Format | Unassigned | PrivateUse | SpaceSeparator | LineSeparator | ParagraphSeparator
        )
}

/// A float as the system writes it: with the fewest digits that read back, or for GNU Prolog with 17.
pub(crate) fn float_text(value: f64, writing: Writing) -> String {
    if !value.is_finite() {
        return if value.is_nan() { "1.5NaN".into() } else { format!("{:?}Inf", value.signum()) };
    }
    // Of two shortest texts, the one with an even last digit is taken.
    let shortest = format!("{value:e}");
    let places = if writing == Writing::Printf {
        16
    } else {
        shortest.split(['.', 'e']).nth(1).filter(|_| shortest.contains('.')).map_or(0, str::len)
    };
    let text = Some(format!("{value:.places$e}")).filter(|text| text.parse() == Ok(value)).unwrap_or(shortest);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (sign, exponent) = (if value.is_sign_negative() { "-" } else { "" }, exponent.parse::<i32>().unwrap_or(0));
    let digits = mantissa.replace(['-', '.'], "");
    let point = |digits: &str, at: usize| {
        let padded = format!("{:0<1$}", digits.trim_end_matches('0'), at + 1);
        format!("{sign}{}.{}", &padded[..at], &padded[at..])
    };
    match exponent {
        -4..0 => point(&format!("{}{digits}", "0".repeat(-exponent as usize)), 1),
        0.. if exponent < 15 || (exponent as usize) < digits.len() - usize::from(writing != Writing::Printf) => {
            point(&digits, exponent as usize + 1)
        }
        _ if writing == Writing::Printf => format!("{}e{exponent:+03}", point(&digits, 1)),
        _ => format!("{}e{exponent:+}", point(&digits, 1)),
    }
}

pub(super) fn quote(text: &str, quote: char, writing: Writing) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match "\x07\x08\t\n\x0b\x0c\r".find(c) {
            Some(n) => out.extend(['\\', b"abtnvfr"[n] as char]),
            None if c == quote && writing != Writing::Shortest => out.extend([c, c]),
            None if c == quote || c == '\\' => out.extend(['\\', c]),
            None if !is_visible(c) && writing == Writing::Shortest => _ = write!(out, "\\x{:X}\\", c as u32),
            None if c.is_control() => _ = write!(out, "\\x{:x}\\", c as u32),
            None => out.push(c),
        }
    }
    out.push(quote);
    out
}
