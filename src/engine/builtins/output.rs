//! Writing, into a buffer that stands for standard output.

use super::format;
use super::world::{Flow, Row, Stream, World};
use crate::engine::store::{Cell, Signal, Style, Tried};

pub(super) const ROWS: &[Row] = &[
    ("nl", 0, |w, _| w.print("\n")),
    ("write", 1, |w, a| write(w, a[0], Style::PLAIN)),
    ("writeq", 1, |w, a| write(w, a[0], Style::QUOTED)),
    ("print", 1, |w, a| {
        let text = w.portrayed(a[0])?;
        w.print(&text)
    }),
    ("write_canonical", 1, |w, a| match w.heap.is_ground(a[0])? {
        true => write(w, a[0], Style { ignores_operators: true, numbers_variables: false, ..Style::QUOTED }),
        false => Err(Signal::unusual()),
    }),
    ("put_char", 1, |w, a| match (a[0], w.character(a[0])) {
        (Cell::Atom(_), Some(c)) => w.print(c.encode_utf8(&mut [0; 4])),
        (Cell::Ref(_), _) => Err(w.heap.instantiation_error()),
        _ => Err(Signal::unusual()),
    }),
    ("tab", 1, |w, a| match super::expression::evaluate(&mut w.heap, a[0])? {
        super::number::Number::Int(count) => w.print(&" ".repeat(count.clamp(0, 1 << 21) as usize)),
        _ => Err(Signal::unusual()),
    }),
    ("flush_output", 0, |_, _| Ok(Flow::Succeed)),
    ("$format", 2, |w, a| format::run(w, a[0], a[1])),
    ("$standard_output", 1, |w, a| match matches!(a[0], Cell::Atom(name) if &*w.heap.text(name) == "user_output") {
        true if w.captures.is_empty() => Ok(Flow::Succeed),
        _ => Err(Signal::stop("the solver has no stream but standard output")),
    }),
    ("$has_message_hook", 0, |w, _| {
        Ok((w.loader.has_hook("message_hook", 3) || w.loader.has_hook("thread_message_hook", 3)).into())
    }),
    ("$capture", 0, |w, _| {
        w.captures.push(Stream::default());
        Ok(Flow::Succeed)
    }),
    ("$captured", 2, |w, a| {
        let (holder, text) = (w.holder(a[0])?, w.captures.pop().unwrap_or_default().text);
        w.heap.kept -= text.len();
        Ok(w.give(a[1], holder, &text)?.into())
    }),
];

fn write(w: &mut World, term: Cell, style: Style) -> Tried<Flow> {
    let text = w.written(term, style)?;
    w.print(&text)
}
