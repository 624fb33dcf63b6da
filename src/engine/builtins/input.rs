//! Reading terms and characters from standard input. `../library/input.pl` builds on them.

use super::keyboard::Input;
use super::world::{Flow, Row, World};
use crate::engine::store::{Cell, Signal, Stop, StopKind, Tried};
use crate::syntax::Span;
use crate::syntax::lexer::{Kind, Lexer};

pub(super) const ROWS: &[Row] = &[
    ("read", 1, read),
    ("prompt1", 1, |w, a| {
        w.input.prompt = Some(w.plain_text(a[0])?);
        Ok(Flow::Succeed)
    }),
    ("get_char", 1, |w, a| character(w, a[0], false, true)),
    ("peek_char", 1, |w, a| character(w, a[0], false, false)),
    ("get_code", 1, |w, a| character(w, a[0], true, true)),
    ("peek_code", 1, |w, a| character(w, a[0], true, false)),
    ("$standard_input", 1, |w, a| match a[0].functor().map(|(name, arity)| (w.heap.text(name), arity)) {
        Some((name, arity)) if matches!((&*name, arity), ("user_input", 0) | ("$stream", 1)) => Ok(Flow::Succeed),
        _ => Err(Signal::stop("the solver has no stream to read but standard input")),
    }),
];

fn waits(reason: impl Into<String>) -> Box<Signal> {
    Stop { kind: StopKind::Input, reason: reason.into() }.into()
}

impl World<'_> {
    fn type_line(&mut self) -> bool {
        self.depend_on_order_of_evaluation();
        self.output.column = 0;
        self.input.type_line(self.output.text.len())
    }
}

fn character(w: &mut World, term: Cell, is_code: bool, takes: bool) -> Tried<Flow> {
    let fits = matches!((term, is_code), (Cell::Int(_), true) | (Cell::Atom(_), false)) && w.character(term).is_some();
    if !term.is_var() && !fits {
        return Err(Signal::unusual());
    } else if w.input.read == w.input.typed && !w.type_line() {
        return Err(waits("it waits for input"));
    }
    let next = w.input.text[w.input.read..].chars().next().expect("a line has been typed");
    w.character(Cell::Int(next as i64)).ok_or_else(Signal::unusual)?;
    w.input.read += if takes { next.len_utf8() } else { 0 };
    let next = if is_code { Cell::Int(next as i64) } else { w.char_atom(next) };
    w.unify(term, next)
}

/// The layout after the full stop is left to be read.
fn read(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let Input { text, read, .. } = &w.input;
    let tokens = Lexer::new(text, Span::new(*read, text.len()), &w.syntax).filter(|token| token.kind != Kind::Comment);
    let (mut start, mut end) = (None, None);
    for token in tokens {
        start = start.or(Some(token.span.start as usize));
        if token.kind == Kind::End {
            end = Some(token.span.start as usize + 1);
            break;
        }
    }
    let last = end.unwrap_or(text.len());
    let term = text[start.unwrap_or(last)..last].trim_end().to_owned();
    while w.input.typed < last && w.type_line() {}
    let one_line = || Vec::from_iter(term.split_whitespace().take(8)).join(" ");
    match end {
        None if term.is_empty() => Err(waits("it waits for input")),
        None => Err(waits(format!("read/1 waits for a full stop after {}", one_line()))),
        Some(end) => {
            w.input.read = end;
            let no_term = || Signal::stop(format!("read/1 raises a syntax error for {}", one_line()));
            let term = w.term_of_text(&term)?.ok_or_else(no_term)?;
            w.unify(a[0], term)
        }
    }
}
