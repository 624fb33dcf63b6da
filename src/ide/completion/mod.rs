//! Completion. [`at`] first decides what belongs at the cursor, and then asks one file for the items:
//!
//! - `predicates.rs` for a goal, a closure, a head or an indicator;
//! - `values.rs` for a variable, or for data in an argument;
//! - `choices.rs` for an option, a type, a flag or a setting;
//! - `loadable.rs` for the file or the import list of a directive that loads a file;
//! - `patched.rs` for a key of a dict, and inside a `%?-` comment.
//!
//! If the typed word is complete as it stands, it comes first, so that accepting the best item changes nothing.

mod choices;
mod loadable;
mod patched;
mod predicates;
mod values;

pub(crate) use predicates::{DocumentationKey, documentation};

use super::Cursor;
use crate::program::{ClauseId, Extra, Occurrence, OccurrenceRole};
use crate::syntax::lexer::Kind as Token;
use crate::syntax::{Edit, Span, chars};
use crate::term::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CompletionKind {
    Predicate,
    Variable,
    /// An atom, or the name of a compound.
    Value,
    /// The word that was typed, where a new name is as good as a known one.
    Typed,
    Module,
    File,
}

#[derive(Debug)]
pub(crate) struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    /// What is inserted, before any arguments.
    pub name: String,
    /// The names of the arguments to fill in.
    pub arguments: Vec<String>,
    pub import: Option<Edit>,
    pub documentation_key: Option<DocumentationKey>,
}

#[derive(Debug, Default)]
pub(crate) struct Completions {
    /// What an item replaces.
    pub span: Span,
    /// Best first.
    pub items: Vec<Completion>,
}

/// How many items are offered. The client asks again after each letter, so a longer list would only be slower to build
/// and to send.
const MOST_ITEMS: usize = 100;

/// What belongs at the cursor.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    /// The name of a clause.
    Head,
    Goal(Extra),
    /// `name/2`, in a declaration.
    Indicator,
    Value,
}

/// An item that inserts just its label.
fn word(label: String, kind: CompletionKind, detail: &str) -> Completion {
    Completion {
        name: label.clone(),
        label,
        kind,
        detail: detail.into(),
        arguments: Vec::new(),
        import: None,
        documentation_key: None,
    }
}

/// What is offered unasked when a dot is typed. That is mostly the end of a clause, and gets nothing.
pub(crate) fn after_dot(cursor: Cursor) -> Completions {
    patched::keys(cursor, Span::at(cursor.offset), true).unwrap_or_default()
}

pub(crate) fn at(cursor: Cursor) -> Completions {
    if let Some(completions) = patched::in_query(cursor) {
        return completions;
    }
    let (source, offset) = (&cursor.file().source, cursor.offset);
    let typed = chars::last_word(&source.text()[..offset as usize]);
    let span = Span { start: offset - typed.len() as u32, end: offset };
    // A clause without its full stop goes on to the cursor.
    let index = source.clauses.partition_point(|clause| clause.span().start < offset).checked_sub(1);
    let index = index.filter(|&index| {
        offset < source.clauses[index].span().end || !source.slice(source.clauses[index].span()).ends_with('.')
    });
    let id = index.map(|index| ClauseId { file: cursor.file, index: index as u32 });
    let mut completions = if is_in_text(cursor, index) {
        Completions::default()
    } else if typed.starts_with(chars::starts_variable) {
        Completions { span, items: values::variables(cursor, id, span) }
    } else if let Some(completions) = patched::keys(cursor, span, false).or_else(|| loadable::at(cursor, id, span)) {
        completions
    } else if let Some(items) = id.and_then(|id| choices::at(cursor, id, span)) {
        Completions { span, items }
    } else {
        match expected_at(cursor, id, span) {
            Expected::Value => Completions { span, items: id.map_or(Vec::new(), |id| values::at(cursor, id, span)) },
            expected => Completions { span, items: predicates::at(cursor, id, span, expected) },
        }
    };
    let typed = source.slice(completions.span);
    let is_finished = |item: &Completion| item.name == typed && item.arguments.is_empty() && item.import.is_none();
    if let Some(at) = completions.items.iter().position(is_finished) {
        completions.items[..=at].rotate_right(1);
    } else if !typed.is_empty() && source.syntax_at(offset).is_operator(Atom::new(typed)) {
        completions.items = values::after_typed(completions.items, typed);
    }
    completions.items.truncate(MOST_ITEMS);
    completions
}

/// Whether the cursor is in a comment, a number or quotes.
fn is_in_text(cursor: Cursor, clause: Option<usize>) -> bool {
    let (source, offset) = (&cursor.file().source, cursor.offset);
    let from = clause.map_or_else(
        || source.gap_before(source.clauses.partition_point(|clause| clause.span().end <= offset)).start,
        |index| source.clauses[index].span().start,
    );
    let tokens = source.tokens(Span { start: from.min(offset), end: source.line_at(offset).end.max(offset) });
    tokens.take_while(|token| token.span.start < offset).last().is_some_and(|token| match token.kind {
        Token::Comment => {
            offset < token.span.end || (offset == token.span.end && !source.slice(token.span).ends_with("*/"))
        }
        Token::Bad | Token::Number(_) => offset <= token.span.end,
        Token::Quoted(_) | Token::DoubleQuoted(_) | Token::BackQuoted(_) | Token::QuasiQuotation => {
            offset < token.span.end
        }
        _ => false,
    })
}

/// If the cursor is between the parentheses of `name()`, and the first argument of `name` is a goal or a closure: the
/// extra arguments with which that is called.
fn in_empty_parentheses(cursor: Cursor, id: ClauseId, found: &Occurrence) -> Option<Extra> {
    let (program, clause) = (cursor.program(), cursor.program().clause(id));
    let inside = clause.name_span(found.term).end + 1..clause.span_of(found.term).end;
    if !clause.terms.args(found.term).is_empty() || !inside.contains(&cursor.offset) {
        return None;
    }
    let arities = program.arities(id.file, program.rule(id).unit, found.module, found.key.name);
    arities.into_iter().find_map(|(_, target)| program.meta(target).first()?.extra())
}

fn expected_at(cursor: Cursor, id: Option<ClauseId>, span: Span) -> Expected {
    let (program, source) = (cursor.program(), &cursor.file().source);
    let Some(id) = id.filter(|&id| program.clause(id).span().start < span.start) else { return Expected::Head };
    let clause = program.clause(id);
    let directive = clause.directive().filter(|&goal| !clause.name_span(goal).touches(cursor.offset));
    if directive.and_then(|goal| clause.terms.callable(goal)).is_some_and(|(name, _)| {
        matches!(name.as_str(), "module" | "dynamic" | "discontiguous" | "multifile" | "table" | "public")
    }) {
        return Expected::Indicator;
    }
    // If nothing is typed yet, there is no name to look for. The term at the cursor is then the one that starts in the
    // gap between the tokens around it: the variable that the reader has put for a missing term, or the term that
    // follows.
    let code = |span| source.tokens(span).filter(|token| token.kind != Token::Comment);
    let before = code(Span { end: span.start, ..clause.span() }).last().map_or(span.start, |token| token.span.end);
    let next = code(Span { start: span.end, end: clause.span().end.max(span.end) }).next();
    let gap = Span { start: before, end: next.map_or(span.end, |next| next.span.start) };
    let is_here = |term| match span.is_empty() {
        true => gap.touches(clause.span_of(term).start),
        false => clause.name_span(term).start == span.start,
    };
    let (found, blanks) = program.typed_occurrences(id);
    if let Some(extra) = found.iter().find_map(|found| in_empty_parentheses(cursor, id, found)) {
        return Expected::Goal(extra);
    }
    // `\part` is a nonterminal in the terms of `html//1`.
    let is_part = source.text()[..span.start as usize].ends_with('\\') && !span.is_empty();
    match found.into_iter().rfind(|found| is_here(found.term)).map(|found| found.role) {
        Some(OccurrenceRole::Head) => Expected::Head,
        Some(OccurrenceRole::Call(extra)) => Expected::Goal(extra),
        Some(_) => Expected::Goal(Extra::None),
        None if is_part => Expected::Goal(Extra::Lists),
        None => blanks
            .into_iter()
            .find(|&(term, _)| is_here(term))
            .map_or(Expected::Value, |(_, extra)| Expected::Goal(extra)),
    }
}
