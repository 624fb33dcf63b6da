//! Terms in messages.

use super::checked::CheckedFile;
use crate::program::ClauseId;
use crate::syntax::{Form, Writer};
use crate::term::Term;

/// A longer term is shortened in a message, which often quotes two.
const LONGEST_QUOTE: usize = 48;

/// A term of a clause, in backquotes and on one line.
pub(super) fn quote(checked: CheckedFile, id: ClauseId, term: Term) -> String {
    let (source, clause) = (&checked.program.file(id.file).source, checked.program.clause(id));
    let text = source.slice(clause.span_of(term));
    if text.len() <= LONGEST_QUOTE && !text.contains(['\n', '\r']) && clause.form(term) != Form::Implied {
        return format!("`{text}`");
    }
    format!("`{}`", Writer::new(source.syntax_of(clause), &clause.terms).spaced().limited(LONGEST_QUOTE).write(term))
}
