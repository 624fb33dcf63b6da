//! Completion that needs the file to read otherwise than it does: the keys after `Dict.`, and goals inside `%?-`.
//!
//! Each analyses a copy of the program in which a few characters are changed. All offsets before the cursor stay the same.

use std::sync::Arc;

use super::super::Cursor;
use super::{Completion, CompletionKind, Completions, word};
use crate::analysis::Analysis;
use crate::program::File;
use crate::syntax::lexer::{Bracket, Kind as Token};
use crate::syntax::{Edit, Outline, Span, System, chars, quote_atom};
use crate::term::Atom;

const QUERY_MARK: &str = "%?-";

/// `None` if the edits change what the file loads.
fn patched(cursor: Cursor, edits: &[Edit]) -> Option<Analysis> {
    let old = cursor.file();
    let text = Edit::apply(old.source.text(), edits);
    let new = File::read(old.path.clone(), Outline::new(&text), old.context.clone(), Some(old));
    new.has_same_linkage(old)
        .then(|| Analysis::new(cursor.program().with_files(vec![(cursor.file, new)]), Arc::default()))
}

/// On the first line of a `%?-` comment, what would be offered if it were a directive.
pub(super) fn in_query(cursor: Cursor) -> Option<Completions> {
    let (source, line) = (&cursor.file().source, cursor.file().source.line_at(cursor.offset));
    let start = line.end - source.slice(line).trim_start().len() as u32;
    let mark = Span::new(0, QUERY_MARK.len()).shifted(start);
    if !source.text()[start as usize..].starts_with(QUERY_MARK)
        || cursor.offset < mark.end
        || source.clause_at(start).is_some()
    {
        return None;
    }
    // The full stop keeps a query that is half typed from running into the next clause.
    let analysis = patched(cursor, &[Edit::new(mark, "?- "), Edit::insert(line.end, " .")])?;
    let mut completions = super::at(Cursor { analysis: &analysis, ..cursor });
    completions.items.retain(|item| item.import.as_ref().is_none_or(|import| import.span.end <= line.start));
    Some(completions)
}

/// The brackets that would close those that are open at the end of `span`.
pub(super) fn closers(cursor: Cursor, span: Span) -> String {
    let mut open = Vec::new();
    for token in cursor.file().source.tokens(span) {
        match token.kind {
            Token::Open(Bracket::Round) => open.push(')'),
            Token::Open(Bracket::Square) => open.push(']'),
            Token::Open(_) => open.push('}'),
            Token::Close(_) => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}

/// The keys that can follow `Dict.` or `Dict.key.`, if that stands before `typed`. Outside brackets a bare dot may be the
/// end of the clause, so nothing is offered there if `only_in_brackets`.
pub(super) fn keys(cursor: Cursor, typed: Span, only_in_brackets: bool) -> Option<Completions> {
    let source = &cursor.file().source;
    let (mut before, mut path) = (source.text()[..typed.start as usize].strip_suffix('.')?, Vec::new());
    while !chars::is_variable(chars::last_word(before)) {
        let key = Some(chars::last_word(before)).filter(|key| chars::is_plain_atom(key))?;
        path.insert(0, Atom::new(key));
        before = before[..before.len() - key.len()].strip_suffix('.')?;
    }
    let end = before.len() as u32;
    let whole = source.clauses[source.clause_at(end - 1).filter(|_| cursor.file().system() == System::Swi)?].span();
    let closers =
        Some(closers(cursor, Span { end, ..whole })).filter(|closers| !(only_in_brackets && closers.is_empty()))?;
    let rest = Span { start: end, end: whole.end.max(source.line_at(end).end) };
    let analysis = patched(cursor, &[Edit::new(rest, format!("{closers} ."))])?;
    let id = Cursor { analysis: &analysis, offset: end - 1, ..cursor }.clause()?;
    let dict = analysis.variable(id, analysis.program.clause(id).term_at(end - 1)?).ty?;
    let dict =
        path.into_iter().try_fold(dict, |dict, key| Some(dict.keys().into_iter().find(|&(own, _)| own == key)?.1))?;
    let keys = dict.keys().into_iter().filter(|(key, _)| key.as_str().starts_with(source.slice(typed)));
    let items: Vec<Completion> = keys
        .map(|(key, value)| word(quote_atom(key), CompletionKind::Value, &value.with_any_atoms().cut(1).notation()))
        .collect();
    Some(Completions { span: typed, items: super::values::after_typed(items, source.slice(typed)) })
}
