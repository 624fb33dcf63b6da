//! References and document highlights.

use super::symbol::{self, Symbol};
use super::{Cursor, declared};
use crate::program::{ClauseId, FileId, Occurrence, OccurrenceRole, Sought};
use crate::syntax::{Placed, Span};
use crate::term::Var;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub file: FileId,
    pub span: Span,
    pub is_definition: bool,
}

/// The occurrences of a variable, in the order of the text.
pub(super) fn of_variable(clause: &Placed, var: Var) -> Vec<Span> {
    let mut spans: Vec<Span> = clause
        .terms
        .iter()
        .filter(|&term| clause.terms.as_var(term) == Some(var))
        .map(|term| clause.span_of(term))
        .collect();
    spans.sort();
    spans
}

/// The predicate that the cursor is on.
pub(crate) fn predicate_at(cursor: Cursor) -> Option<(ClauseId, Occurrence)> {
    if let (Symbol::Predicate(id, found), _) = symbol::at(cursor)? { Some((id, found)) } else { None }
}

/// The uses of what the cursor is on: in all files, or only in the cursor's.
pub(crate) fn at(cursor: Cursor, all_files: bool) -> Vec<Reference> {
    let program = cursor.program();
    match symbol::at(cursor) {
        Some((Symbol::Variable(id, var), _)) => {
            let spans = of_variable(program.clause(id), var).into_iter().enumerate();
            spans.map(|(n, span)| Reference { file: id.file, span, is_definition: n == 0 }).collect()
        }
        Some((Symbol::Predicate(id, found), _)) => {
            let sought = Sought::new(program, id, found);
            let found = if all_files { sought.everywhere(program) } else { sought.in_file(program, id.file) };
            let reference = |(id, found): (ClauseId, Occurrence)| Reference {
                file: id.file,
                span: program.clause(id).name_span(found.term),
                is_definition: found.role == OccurrenceRole::Head,
            };
            found.into_iter().map(reference).collect()
        }
        Some((Symbol::Setting(setting), _)) => {
            let files = program.files().map(|(id, _)| id).filter(|&id| all_files || id == cursor.file);
            let reference = |own: crate::program::Setting| Reference {
                file: own.clause.file,
                span: program.clause(own.clause).span_of(own.term),
                is_definition: program.clause(own.clause).terms.args(own.goal).len() == 4,
            };
            files.flat_map(|file| program.uses_of_setting(file, setting)).map(reference).collect()
        }
        Some((Symbol::Declared(id, term), span)) => {
            let uses = declared::family(program, id, term)
                .flat_map(|own| Sought::new(program, id, declared::occurrence(program, own)).everywhere(program));
            let uses = uses.filter(|(clause, _)| all_files || clause.file == cursor.file);
            let uses = uses.map(|(id, found)| Reference {
                file: id.file,
                span: program.clause(id).name_span(found.term),
                is_definition: false,
            });
            [Reference { file: id.file, span, is_definition: true }].into_iter().chain(uses).collect()
        }
        _ => Vec::new(),
    }
}
