//! The classes of characters.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

const WORD: u8 = 1;
const SYMBOL: u8 = 2;

/// The class of each ASCII character. Nearly all text is ASCII, and a table is the quickest test.
const ASCII: [u8; 128] = {
    let (mut classes, mut code) = ([0; 128], 0);
    while code < 128 {
        classes[code] = match code as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => WORD,
            b'+' | b'-' | b'*' | b'/' | b'\\' | b'^' | b'<' | b'>' | b'=' => SYMBOL,
            b'~' | b':' | b'.' | b'?' | b'@' | b'#' | b'&' | b'$' => SYMBOL,
            _ => 0,
        };
        code += 1;
    }
    classes
};

#[inline]
pub(crate) fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

pub(crate) fn is_newline(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// Whether `c` can continue an unquoted atom or a variable.
#[inline]
pub(crate) fn is_word(c: char) -> bool {
    if c.is_ascii() { ASCII[c as usize] == WORD } else { unicode_ident::is_xid_continue(c) }
}

/// The letters, digits and underscores at the end of `text`.
pub(crate) fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word).len()..]
}

pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && unicode_ident::is_xid_start(c))
}

pub(crate) fn starts_atom(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

/// Whether `c` is one of the characters that run together in atoms such as `=..`.
#[inline]
pub(crate) fn is_symbol(c: char) -> bool {
    if c.is_ascii() { ASCII[c as usize] == SYMBOL } else { is_symbol_of_unicode(c) }
}

fn is_symbol_of_unicode(c: char) -> bool {
    use Category::*;
    matches!(
        get_general_category(c),
        MathSymbol
            | CurrencySymbol
            | ModifierSymbol
            | OtherSymbol
            | ConnectorPunctuation
            | DashPunctuation
            | OpenPunctuation
            | ClosePunctuation
            | InitialPunctuation
            | FinalPunctuation
            | OtherPunctuation
    )
}

/// The value of a decimal digit of any script. Unicode keeps each script's ten together, in order.
pub(super) fn digit_value(c: char) -> Option<u32> {
    let is_digit = |code| char::from_u32(code).is_some_and(|c| get_general_category(c) == Category::DecimalNumber);
    let run = (0..=c as u32).rev().take_while(|&code| is_digit(code)).count() as u32;
    Some(run.checked_sub(1)? % 10)
}

/// Whether `c` is an atom by itself.
pub(super) fn is_solo(c: char) -> bool {
    c == '!' || c == ';' || get_general_category(c) == Category::OtherNumber
}

/// Whether `name` is an atom that starts with a letter and needs no quotes.
pub(crate) fn is_plain_atom(name: &str) -> bool {
    name.starts_with(starts_atom) && name.chars().all(is_word)
}

pub(crate) fn is_variable(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(is_word)
}

/// Whether `name` reads as one atom without quotes.
pub(crate) fn is_bare_atom(name: &str) -> bool {
    let is_symbols = || !name.is_empty() && name.chars().all(|c| is_symbol(c) && !is_word(c));
    is_plain_atom(name) || matches!(name, "!" | ";" | "{}") || (is_symbols() && name != "." && !name.starts_with("/*"))
}

/// Whether two tokens that end and start with these characters need a space between them.
pub(crate) fn would_join(last: char, first: char) -> bool {
    (is_word(last) && (is_word(first) || first == '\''))
        || (is_symbol(last) && is_symbol(first))
        || (last == first && matches!(last, '\'' | '"' | '`' | '|'))
        || (last == '{' && first == '|')
}
