//! The values of a query's variables, as text.

use super::residual;
use crate::engine::{Cell, Naming, Signal, Style, Tried, World, Writer};

/// How long a value may be where a person reads it, and where a program does.
const LONGEST_SHOWN: usize = 2000;
const LONGEST_WRITTEN: usize = 1 << 24;

#[derive(Debug)]
pub(crate) struct Answer {
    /// Each named variable, with its value as `writeq/1` gives it.
    pub values: Vec<(&'static str, String)>,
    /// The goals that still wait for a variable, likewise.
    pub constraints: Vec<String>,
    /// As a toplevel shows it: `X = f(Y), Z = Y`, or `true`.
    pub shown: String,
}

/// A term as `writeq/1` gives it. The context of an error that is not known is written as `_`.
pub(super) fn written(world: &mut World, term: Cell) -> Tried<(String, bool)> {
    let knots = world.heap.knots(&[term])?;
    let mut writer =
        Writer::new(&world.heap, &world.syntax, Style { limit: LONGEST_WRITTEN, ..Style::QUOTED }, Naming::Address);
    writer.names.extend((1..).zip(&knots).map(|(n, &knot)| (knot, format!("S_{n}"))));
    let mut text = writer
        .names
        .get(&term)
        .cloned()
        .unwrap_or_else(|| writer.write_within(term, if knots.is_empty() { 1200 } else { 999 }));
    if !knots.is_empty() {
        let equations: Vec<String> =
            (1..).zip(knots).map(|(n, knot)| format!("S_{n}={}", writer.write_within(knot, 699))).collect();
        text = format!("@({text},[{}])", equations.join(","));
    }
    let (has_unknown, is_cut_short) = (writer.has_unknown, writer.is_cut_short);
    if writer.has_opaque {
        return Err(Signal::stop("an answer holds a stream or a set, which the real system has in another form"));
    }
    world.heap.spend(text.len())?;
    if is_cut_short { Err(Signal::stop("an answer is longer than 16 MB")) } else { Ok((text, has_unknown)) }
}

impl Answer {
    /// Without `needs_values`, only what is shown is worked out.
    pub(super) fn of(world: &mut World, variables: &[(&'static str, Cell)], needs_values: bool) -> Tried<Answer> {
        let values: Vec<Cell> = variables.iter().map(|&(_, var)| world.heap.deref(var)).collect();
        let all = world.heap.list(&values)?;
        let waiting = residual::goals(world, all)?;
        let (knots, mut answer) =
            (world.heap.knots(&values)?, Answer { values: Vec::new(), constraints: Vec::new(), shown: String::new() });
        let everything = world.heap.list(&[&values[..], &waiting].concat())?;
        let unnamed = world.heap.variables(everything)?;
        for (&(name, _), &value) in variables.iter().zip(&values).filter(|_| needs_values) {
            let (text, has_unknown) = written(world, value)?;
            answer.values.push((name, if has_unknown { return Err(Signal::unknown_context()) } else { text }));
        }
        for &goal in &waiting {
            answer.constraints.push(written(world, goal)?.0);
        }
        let mut writer = Writer::new(&world.heap, &world.syntax, Style::shown(LONGEST_SHOWN), Naming::Address);
        // A value that is a variable or contains itself goes by the first name that has it.
        for (&(name, _), &value) in
            variables.iter().zip(&values).filter(|(_, value)| value.is_var() || knots.contains(value))
        {
            writer.names.entry(value).or_insert(name.into());
        }
        let others: Vec<Cell> =
            knots.iter().chain(&unnamed).copied().filter(|cell| !writer.names.contains_key(cell)).collect();
        let letters = |n: usize| {
            format!(
                "_{}{}",
                char::from(b'A' + (n % 26) as u8),
                if n < 26 { String::new() } else { (n / 26).to_string() }
            )
        };
        writer.names.extend(others.iter().enumerate().map(|(n, &cell)| (cell, letters(n))));
        let named = variables.iter().zip(&values).map(|(&(name, _), &value)| (name.to_owned(), value));
        let inner_knots = others.iter().filter(|cell| !cell.is_var()).map(|&knot| (writer.names[&knot].clone(), knot));
        let mut parts = Vec::new();
        for (name, value) in named.chain(inner_knots).collect::<Vec<_>>() {
            match writer.names.get(&value).cloned() {
                Some(first) if first != name => parts.push(format!("{first} = {name}")),
                _ if value.is_var() => {}
                _ => parts.push(format!("{name} = {}", writer.write_within(value, 699))),
            }
        }
        parts.extend(waiting.iter().map(|&goal| writer.write_within(goal, 999)));
        answer.shown = if parts.is_empty() { "true".into() } else { parts.join(", ") };
        if writer.has_unknown { Err(Signal::unknown_context()) } else { Ok(answer) }
    }
}
