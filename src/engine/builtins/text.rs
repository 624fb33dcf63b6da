//! Atoms and strings.

use super::number::{self, Reading};
use super::texts::Holder;
use super::world::{Flow, Row, World};
use crate::engine::store::{Blame, Cell, Signal, Tried};

pub(super) const ROWS: &[Row] = &[
    ("atom_length", 2, length),
    ("string_length", 2, length),
    ("atom_codes", 2, |w, a| convert(w, a, Holder::Atom, Holder::Codes)),
    ("atom_chars", 2, |w, a| convert(w, a, Holder::Atom, Holder::Chars)),
    ("atom_string", 2, |w, a| convert(w, a, Holder::Atom, Holder::String)),
    ("string_codes", 2, |w, a| convert(w, a, Holder::String, Holder::Codes)),
    ("string_chars", 2, |w, a| convert(w, a, Holder::String, Holder::Chars)),
    ("text_to_string", 2, |w, a| {
        let text = if a[0].is_number() { return Err(Signal::unusual()) } else { w.any_text(a[0])? };
        Ok(w.give(a[1], Holder::String, &text)?.into())
    }),
    ("char_code", 2, |w, a| match (a[0], a[1], w.character(a[0]), w.character(a[1])) {
        (Cell::Atom(_), Cell::Ref(_), Some(c), _) | (Cell::Atom(_), Cell::Int(_), Some(c), Some(_)) => {
            w.unify(a[1], Cell::Int(c as i64))
        }
        (Cell::Ref(_), Cell::Int(_), _, Some(c)) => Ok(w.give(a[0], Holder::Atom, c.encode_utf8(&mut [0; 4]))?.into()),
        (Cell::Ref(_), Cell::Ref(_), ..) => Err(w.heap.instantiation_error()),
        _ => Err(Signal::unusual()),
    }),
    ("number_codes", 2, |w, a| number_text(w, a, Holder::Codes)),
    ("number_chars", 2, |w, a| number_text(w, a, Holder::Chars)),
    ("atom_number", 2, |w, a| number_or_failure(w, a[1], a[0], Holder::Atom)),
    ("number_string", 2, |w, a| number_or_failure(w, a[0], a[1], Holder::String)),
    ("name", 2, |w, a| {
        if !a[0].is_var() {
            return convert(w, a, Holder::Atom, Holder::Codes);
        }
        let text = w.listed_text(a[1])?;
        let value = match number::read(&mut w.heap, &text)? {
            Reading::Number(number) => number.cell(&mut w.heap),
            Reading::NoNumber => w.holding(Holder::Atom, &text)?,
        };
        w.unify(a[0], value)
    }),
    ("$concat", 4, concat),
    ("$join", 4, |w, a| {
        let (holder, separator, mut joined) = (w.holder(a[0])?, w.plain_text(a[2])?, String::new());
        for (n, item) in w.heap.proper_list(a[1])?.into_iter().enumerate() {
            w.heap.spend(separator.len())?;
            joined.extend([if n == 0 { "" } else { &separator }, &w.plain_text(item)?]);
        }
        Ok(w.give(a[3], holder, &joined)?.into())
    }),
    ("$slice", 5, |w, a| {
        let (holder, text, from, length) = (w.holder(a[0])?, w.plain_text(a[1])?, w.integer(a[2])?, w.integer(a[3])?);
        let slice: String = text.chars().skip(from as usize).take(length as usize).collect();
        let made = w.holding(holder, &slice)?;
        w.unify(a[4], made)
    }),
    ("$places", 3, |w, a| {
        let (text, part) = (w.plain_text(a[0])?, w.plain_text(a[1])?);
        w.heap.spend(text.len() * (1 + part.len() / 64))?;
        let starts = text.char_indices().map(|(at, _)| at).chain([text.len()]).enumerate();
        let places: Vec<Cell> =
            starts.filter(|&(_, at)| text[at..].starts_with(&*part)).map(|(n, _)| Cell::count(n)).collect();
        w.unify_list(a[2], &places)
    }),
    ("$split", 3, |w, a| {
        let (text, separator) = (w.plain_text(a[0])?, w.plain_text(a[1])?);
        let parts = text.split(&*separator).map(|part| w.holding(Holder::Atom, part)).collect::<Tried<Vec<Cell>>>()?;
        w.unify_list(a[2], &parts)
    }),
    ("split_string", 4, split_string),
    ("string_code", 3, |w, a| {
        let (Cell::Int(index @ 0..), Cell::Atom(_) | Cell::String(_), Cell::Ref(_) | Cell::Int(0..128)) =
            (a[0], a[1], a[2])
        else {
            return Err(Signal::unusual());
        };
        let c = (index as usize)
            .checked_sub(1)
            .and_then(|n| w.plain_text(a[1]).map(|text| text.chars().nth(n)).transpose());
        c.transpose()?.map_or(Ok(Flow::Fail), |c| w.unify(a[2], Cell::Int(c as i64)))
    }),
    ("$read_term", 2, |w, a| {
        let text = w.plain_text(a[0])?;
        let term = w.term_of_text(&text)?.ok_or_else(Signal::unusual)?;
        w.unify(a[1], term)
    }),
];

fn length(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let length = w.plain_text(a[0])?.chars().count();
    match a[1] {
        Cell::Ref(_) | Cell::Int(0..) => w.unify(a[1], Cell::count(length)),
        _ => Err(Signal::unusual()),
    }
}

/// `'$concat'(Front, Back, Both, Holder)`, with at most one of the three unbound.
fn concat(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let mut text = |cell: Cell| (!cell.is_var()).then(|| w.plain_text(cell)).transpose();
    let (texts, holder) = ([text(a[0])?, text(a[1])?, text(a[2])?], w.holder(a[3])?);
    let (open, missing) = match &texts {
        [Some(front), Some(back), Some(both)] => return Ok((both.strip_prefix(&**front) == Some(back)).into()),
        [Some(front), Some(back), None] => (a[2], Some(&*format!("{front}{back}"))),
        [Some(front), None, Some(both)] => (a[1], both.strip_prefix(&**front)),
        [None, Some(back), Some(both)] => (a[0], both.strip_suffix(&**back)),
        _ => return Err(Signal::unusual()),
    };
    missing.map_or(Ok(Flow::Fail), |text| Ok(w.give(open, holder, text)?.into()))
}

fn convert(w: &mut World, a: &[Cell], first: Holder, second: Holder) -> Tried<Flow> {
    if a[0].is_var() {
        let text = if second == Holder::String { w.any_text(a[1])? } else { w.listed_text(a[1])? };
        return Ok(w.give(a[0], first, &text)?.into());
    }
    let takes_lists = first == Holder::String || second == Holder::String;
    let text = if takes_lists && (matches!(a[0], Cell::Compound(..)) || (a[0], first) == (Cell::NIL, Holder::String)) {
        w.any_text(a[0])?
    } else {
        w.plain_text(a[0])?
    };
    Ok(w.give(a[1], second, &text)?.into())
}

fn number_text(w: &mut World, a: &[Cell], holder: Holder) -> Tried<Flow> {
    if !a[0].is_var() && !a[0].is_number() {
        return Err(Signal::unusual());
    } else if a[0].is_number() && !w.heap.is_ground(a[1])? {
        return convert(w, a, Holder::Atom, holder);
    }
    let text = w.listed_text(a[1])?;
    match number::read(&mut w.heap, text.trim_start_matches([' ', '\n', '\t']))? {
        Reading::Number(number) => {
            let number = number.cell(&mut w.heap);
            w.unify(a[0], number)
        }
        Reading::NoNumber
            if w.heap.traits.extends_the_standard
                && !text.contains(['/', '%'])
                && !text.starts_with(char::is_whitespace) =>
        {
            Err(w.heap.error("syntax_error", &["illegal_number"], None).blaming(Blame::Bare))
        }
        Reading::NoNumber => Err(Signal::unusual()),
    }
}

fn number_or_failure(w: &mut World, number: Cell, text: Cell, holder: Holder) -> Tried<Flow> {
    let own = match text {
        _ if holder == Holder::String && !number.is_var() && !number.is_number() => return Err(Signal::unusual()),
        Cell::Ref(_) if number.is_number() => return convert(w, &[number, text], holder, holder),
        Cell::Ref(_) if number.is_var() && holder == Holder::Atom => return Err(w.heap.instantiation_error()),
        Cell::Atom(_) if holder == Holder::Atom => w.plain_text(text)?,
        Cell::String(_) => w.plain_text(text)?,
        _ => return Err(Signal::unusual()),
    };
    match number::read(&mut w.heap, &own)? {
        Reading::Number(value) => {
            let value = value.cell(&mut w.heap);
            w.unify(number, value)
        }
        // Versions differ on white space around a number.
        Reading::NoNumber
            if holder == Holder::String && own.trim() != &*own && own.contains(|c: char| c.is_ascii_digit()) =>
        {
            Err(Signal::unusual())
        }
        Reading::NoNumber => Ok(Flow::Fail),
    }
}

fn split_string(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    if a[..3].iter().any(|arg| arg.is_number()) {
        return Err(Signal::unusual());
    }
    let (text, separators, padding) = (w.any_text(a[0])?, w.any_text(a[1])?, w.any_text(a[2])?);
    w.heap.spend(text.len() * (1 + (separators.len() + padding.len()) / 16))?;
    let is_padding = |c| padding.contains(c);
    let (mut rest, mut parts) = (Some(text.trim_matches(is_padding)), Vec::new());
    while let Some(text) = rest {
        let text =
            if text.starts_with(|c| separators.contains(c)) { text } else { text.trim_start_matches(is_padding) };
        let (part, after) = text.split_at(text.find(|c| separators.contains(c)).unwrap_or(text.len()));
        parts.push(w.holding(Holder::String, part.trim_matches(is_padding))?);
        // A separator that is also padding takes the padding after it along.
        rest = after
            .chars()
            .next()
            .map(|c| if is_padding(c) { after.trim_start_matches(is_padding) } else { &after[c.len_utf8()..] });
    }
    w.require_open_list(a[3])?;
    w.unify_list(a[3], &parts)
}
