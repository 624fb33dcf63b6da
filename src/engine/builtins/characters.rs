//! Classes and cases of characters: all of ASCII, and the letters of Latin, Greek and Cyrillic.

use super::texts::Holder;
use super::world::{Flow, Row, World};
use crate::engine::store::{Cell, Signal, Tried};

pub(super) const ROWS: &[Row] = &[
    ("$character_type", 3, character_type),
    ("upcase_atom", 2, |w, a| recase(w, a, Holder::Atom, upper)),
    ("downcase_atom", 2, |w, a| recase(w, a, Holder::Atom, lower)),
    ("string_upper", 2, |w, a| recase(w, a, Holder::String, upper)),
    ("string_lower", 2, |w, a| recase(w, a, Holder::String, lower)),
];

/// The character, if every Unicode locale treats it alike.
fn known(c: char) -> Tried<char> {
    match c {
        '\0'..='\x7f'
        | 'À'..='Ö'
        | 'Ø'..='Þ'
        | 'à'..='ö'
        | 'ø'..='þ'
        | 'Ā'..='į'
        | 'Ł'..='ň'
        | 'Ō'..='ŷ'
        | 'Ź'..='ž' => Ok(c),
        'Α'..='Ρ' | 'Σ'..='Ω' | 'α'..='ρ' | 'σ'..='ω' | 'Ѐ'..='џ' => Ok(c),
        _ => Err(Signal::stop(format!("the class of the character {c} depends on the locale"))),
    }
}

fn upper(c: char) -> char {
    c.to_uppercase().next().unwrap_or(c)
}

fn lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

fn recase(w: &mut World, a: &[Cell], holder: Holder, change: fn(char) -> char) -> Tried<Flow> {
    let has_case = |c: char| upper(c) != c || lower(c) != c;
    let text = w
        .plain_text(a[0])?
        .chars()
        .map(|c| if has_case(c) { known(c).map(change) } else { Ok(c) })
        .collect::<Tried<String>>()?;
    Ok(w.give(a[1], holder, &text)?.into())
}

fn is_of_class(c: char, class: &str) -> Option<bool> {
    Some(match class {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "ascii" => c.is_ascii(),
        "white" => matches!(c, ' ' | '\t'),
        "space" => matches!(c, ' ' | '\t'..='\r'),
        "cntrl" => c.is_ascii_control(),
        "digit" => c.is_ascii_digit(),
        "graph" => c.is_ascii_graphic() || c.is_alphabetic(),
        "punct" => c.is_ascii_punctuation(),
        "upper" => c.is_uppercase(),
        "lower" => c.is_lowercase(),
        "end_of_line" => matches!(c, '\n'..='\r'),
        "newline" => c == '\n',
        "period" if c.is_ascii() => matches!(c, '.' | '?' | '!'),
        "quote" if c.is_ascii() => matches!(c, '\'' | '"' | '`'),
        _ => return None,
    })
}

/// `'$character_type'(Character, Type, Holder)`, where the holder is `codes` or `chars`.
fn character_type(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (c, (name, arity)) = w.character(a[0]).zip(a[1].functor()).ok_or_else(Signal::unusual)?;
    let (c, name, holder) = (known(c)?, w.heap.text(name), w.holder(a[2])?);
    let Some(argument) = w.heap.args(a[1]).next().filter(|_| arity == 1) else {
        return is_of_class(c, &name).filter(|_| arity == 0).map(Flow::from).ok_or_else(Signal::unusual);
    };
    let other = match &*name {
        "digit" | "xdigit" if matches!(argument, Cell::Ref(_) | Cell::Int(0..)) => {
            let weight = c.to_digit(if &*name == "digit" { 10 } else { 16 });
            return weight.map_or(Ok(Flow::Fail), |weight| w.unify(argument, Cell::Int(weight.into())));
        }
        "upper" => c.is_uppercase().then(|| lower(c)),
        "lower" => c.is_lowercase().then(|| upper(c)),
        "to_lower" => Some(upper(c)),
        "to_upper" => Some(lower(c)),
        _ => return Err(Signal::unusual()),
    };
    match (other, argument) {
        (None, Cell::Ref(_)) => Ok(Flow::Fail),
        (Some(other), Cell::Ref(_)) => {
            let other = if holder == Holder::Codes { Cell::Int(other as i64) } else { w.char_atom(other) };
            w.unify(argument, other)
        }
        _ => {
            let given = known(w.character(argument).ok_or_else(Signal::unusual)?)?;
            match &*name {
                // Whether a letter is its own case depends on which argument is bound.
                "to_lower" | "to_upper" if given == c && other != Some(c) => Err(Signal::unusual()),
                _ => Ok((other == Some(given)).into()),
            }
        }
    }
}
