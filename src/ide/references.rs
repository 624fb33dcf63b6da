//! References and document highlights.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Cursor;
use super::symbol::{self, Symbol};
use crate::program::{ClauseId, FileId, Imports, Occurrence, PredId, Program, Role, Target};
use crate::syntax::{Placed, Span};
use crate::term::{Atom, Var};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub file: FileId,
    pub span: Span,
    pub is_definition: bool,
}

/// A predicate whose uses are sought.
pub(super) struct Sought {
    origin: (FileId, Occurrence),
    parts: FxHashSet<PredId>,
    /// Its own name, and those that imports give it.
    names: Vec<Atom>,
}

impl Sought {
    pub fn new(program: &Program, file: FileId, found: Occurrence) -> Sought {
        let parts: FxHashSet<PredId> =
            found.target.predicate().map(|id| program.parts(id)).unwrap_or_default().iter().copied().collect();
        let own = match found.target {
            Target::Defined { predicate, .. } => program.predicate(predicate).key.name,
            Target::Builtin(builtin) => builtin.key.name,
            _ => found.key.name,
        };
        let mut names = vec![own, found.key.name];
        for load in program.files().flat_map(|(_, file)| &file.loads) {
            let (Imports::Only(items) | Imports::Except(items)) = &load.imports;
            names.extend(
                items.iter().filter(|item| item.indicator.key.name == own).filter_map(|item| Some(item.alias?.0)),
            );
        }
        names.dedup();
        Sought { origin: (file, found), parts, names }
    }

    pub fn is_target(&self, program: &Program, target: Target) -> bool {
        match target {
            Target::Defined { predicate, alone: true } => self.parts.contains(&predicate),
            Target::Defined { predicate, .. } => {
                self.parts.contains(&predicate)
                    || (self.names.contains(&program.predicate(predicate).key.name)
                        && program.parts(predicate).iter().any(|part| self.parts.contains(part)))
            }
            _ => target == self.origin.1.target,
        }
    }

    fn matches(&self, program: &Program, file: FileId, found: &Occurrence) -> bool {
        let (origin, wanted) = self.origin;
        // Names that lead nowhere are the same only within one namespace.
        let is_same_name = || {
            (found.key, found.module) == (wanted.key, wanted.module) && program.scope(origin).members.contains(&file)
        };
        found.key.arity == wanted.key.arity
            && self.names.contains(&found.key.name)
            && self.is_target(program, found.target)
            && (!matches!(found.target, Target::Unknown | Target::Undefined) || is_same_name())
    }

    pub fn in_file(&self, program: &Program, file: FileId) -> Vec<(ClauseId, Occurrence)> {
        let mut found = occurrences_named(program, file, &self.names);
        found.retain(|(_, occurrence)| self.matches(program, file, occurrence));
        found
    }

    /// In the order of the files' paths.
    pub fn everywhere(&self, program: &Program) -> Vec<(ClauseId, Occurrence)> {
        let mut files: Vec<_> = program.files().collect();
        files.sort_by_key(|(_, file)| file.path.as_os_str());
        files.par_iter().flat_map_iter(|&(id, _)| self.in_file(program, id)).collect()
    }
}

/// The places in a file that name a predicate by one of `names`, in the order of the text.
pub(super) fn occurrences_named(program: &Program, file: FileId, names: &[Atom]) -> Vec<(ClauseId, Occurrence)> {
    let mentions = |clause: &Placed| {
        clause.terms.iter().any(|term| clause.terms.callable(term).is_some_and(|(name, _)| names.contains(&name)))
    };
    let clauses = (0..)
        .zip(&program.file(file).source.clauses)
        .filter(|(_, clause)| mentions(clause))
        .map(|(index, _)| ClauseId { file, index });
    let mut found: Vec<_> =
        clauses.flat_map(|id| program.likely_occurrences(id).into_iter().map(move |found| (id, found))).collect();
    found.retain(|(_, occurrence)| names.contains(&occurrence.key.name));
    found.sort_by_key(|(id, occurrence)| program.clause(*id).name_span(occurrence.term));
    found.dedup_by_key(|(id, occurrence)| (*id, occurrence.term));
    found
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

/// The uses of what the cursor is on: in all files, or only in the cursor's.
pub(crate) fn at(cursor: Cursor, all_files: bool) -> Vec<Reference> {
    let program = cursor.program();
    match symbol::at(cursor) {
        Some((Symbol::Variable(id, var), _)) => {
            let spans = of_variable(program.clause(id), var).into_iter().enumerate();
            spans.map(|(n, span)| Reference { file: id.file, span, is_definition: n == 0 }).collect()
        }
        Some((Symbol::Predicate(id, found), _)) => {
            let sought = Sought::new(program, id.file, found);
            let found = if all_files { sought.everywhere(program) } else { sought.in_file(program, id.file) };
            let reference = |(id, found): (ClauseId, Occurrence)| Reference {
                file: id.file,
                span: program.clause(id).name_span(found.term),
                is_definition: found.role == Role::Head,
            };
            found.into_iter().map(reference).collect()
        }
        _ => Vec::new(),
    }
}
