//! The last steps of a refactoring: reading its result back, and making its edits small.

use std::sync::Arc;

use super::site::Site;
use crate::analysis::Analysis;
use crate::lints::{self, Diagnostic};
use crate::program::{ClauseId, File, FileId, Link, LinkedFile, Program, ReadingContext};
use crate::syntax::chars::is_symbol;
use crate::syntax::{Edit, Outline, Span};

pub(super) fn with_full_stop(text: String) -> String {
    let stop = if text.ends_with(is_symbol) { " ." } else { "." };
    text + stop
}

/// Reads `text` as a program of one file, with the operators and flags of `site`. `None` after a syntax error.
pub(super) fn read_alone(site: &Site, text: &str) -> Option<Analysis> {
    let file = File::read(site.file.path.clone(), Outline::new(text), ReadingContext::new(site.syntax.clone()), None);
    if file.source.clauses.is_empty() || file.source.clauses.iter().any(|clause| clause.is_broken()) {
        return None;
    }
    let links = file.loads.iter().map(|_| Link::Unknown).collect();
    Some(Analysis::new(
        Program::new(
            vec![Some(LinkedFile { file: Arc::new(file), links, startup: Default::default() })],
            Arc::default(),
            None,
        ),
        Arc::default(),
    ))
}

/// The warnings about singleton variables in the first clause of `text`; `None` if the text cannot be read.
fn singletons(site: &Site, text: &str) -> Option<Vec<Diagnostic>> {
    Some(lints::singletons(&read_alone(site, text)?, ClauseId { file: FileId(0), index: 0 }))
}

/// `text`, which was made from the clause at `site`, with each variable marked as unused that has
/// become a singleton. Those that were singletons before may be slips, and keep their warning.
pub(super) fn mark_singletons(site: &Site, text: &str) -> Result<String, String> {
    const UNREADABLE: &str = "the result could not be read with the operators in force here";
    if site.clause.is_comment {
        // A query has no singletons, and in a comment it may lack its full stop.
        return site.syntax.read_clause(text).map(|_| text.into()).map_err(|_| UNREADABLE.into());
    }
    let found = singletons(site, text).ok_or(UNREADABLE)?;
    if found.is_empty() {
        return Ok(text.into());
    }
    let old = site.source.slice(site.clause.span());
    let before = singletons(site, old).unwrap_or_default();
    let is_new = |new: &&Diagnostic| before.iter().all(|known| old[known.span.range()] != text[new.span.range()]);
    let fixes = found.iter().filter(is_new).filter_map(|diagnostic| diagnostic.fixes.iter().find(|fix| fix.is_safe));
    Ok(Edit::apply(text, &fixes.flat_map(|fix| fix.edits.clone()).collect::<Vec<_>>()))
}

/// One edit for all `edits` of a clause, with its singletons marked.
pub(super) fn clause_edit(site: &Site, edits: &[Edit]) -> Result<Edit, String> {
    Ok(smallest(site, &mark_singletons(site, &site.edited(site.clause.span(), edits))?))
}

/// The edit that turns the clause into `new`. It leaves out the text at the start and at the end that stays the same.
pub(super) fn smallest(site: &Site, new: &str) -> Edit {
    let (span, old) = (site.clause.span(), site.source.slice(site.clause.span()));
    // Whole words stay together, and so does a CRLF.
    let common = |pairs: &mut dyn Iterator<Item = (&str, &str)>| {
        pairs.take_while(|(old, new)| old == new).map(|(old, _)| old.len()).sum::<usize>()
    };
    let words = |text| str::split_inclusive(text, [' ', '\t', '\n']);
    let start = common(&mut words(old).zip(words(new)));
    let end = common(&mut words(&old[start..]).rev().zip(words(&new[start..]).rev()));
    Edit::new(Span::new(start, old.len() - end).shifted(span.start), &new[start..new.len() - end])
}

/// Sorts the edits, and merges those that touch, because LSP clients disagree about how to apply such edits.
pub(super) fn joined(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|next, edit| {
        let touches = edit.span.end == next.span.start;
        if touches {
            edit.span.end = next.span.end;
            edit.text += &next.text;
        }
        touches
    });
    edits
}
