//! The file that is being checked.

use std::sync::atomic::{AtomicBool, Ordering};

use super::revision::{Mentions, Revision};
use crate::analysis::Analysis;
use crate::program::{ClauseId, File, FileId, PredId, Program, Slip, Trust};
use crate::syntax::Span;
use crate::term::Term;

/// Past this many undefined names in one file, no advice and no fix is worked out. Each takes a search of all known
/// names, and a file with so many has one cause for them all.
pub(super) const MOST_ADVISED: usize = 100;

/// The file that is being checked, with the program and the analysis that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct CheckedFile<'a> {
    pub analysis: &'a Analysis,
    pub program: &'a Program,
    pub id: FileId,
    pub file: &'a File,
    /// For a file that is being edited, what has changed since it was last checked.
    pub revision: Option<&'a Revision<'a>>,
    /// While a local check runs, where it notes that it [looks further](CheckedFile::look_further).
    pub has_looked_further: Option<&'a AtomicBool>,
}

impl CheckedFile<'_> {
    pub fn new(analysis: &Analysis, id: FileId) -> CheckedFile<'_> {
        let program = &analysis.program;
        CheckedFile { analysis, program, id, file: program.file(id), revision: None, has_looked_further: None }
    }

    /// Says that what a [local check](super::lint::Check) now finds depends on code that its predicate does not name. It
    /// is then run there again after each edit.
    pub fn look_further(&self) {
        if let Some(flag) = self.has_looked_further {
            flag.store(true, Ordering::Relaxed);
        }
    }

    /// Whether the predicate of a clause may hold what a check of the whole file looks for. It is `true` where that is not known.
    pub fn may_hold(&self, id: ClauseId, holds: impl Fn(&Mentions) -> bool) -> bool {
        self.revision
            .zip(self.program.owner(id))
            .and_then(|(revision, owner)| revision.mentions(owner))
            .is_none_or(holds)
    }

    pub fn clause_id(&self, index: u32) -> ClauseId {
        ClauseId { file: self.id, index }
    }

    pub fn clauses(&self) -> impl Iterator<Item = ClauseId> {
        (0..self.file.rules.len() as u32).map(|index| self.clause_id(index))
    }

    pub fn predicates(&self) -> impl Iterator<Item = PredId> {
        (0..self.file.predicates.len() as u32).map(|index| PredId { file: self.id, index })
    }

    /// Whether a clause was read whole, and as it is meant.
    pub fn is_whole(&self, id: ClauseId) -> bool {
        !self.program.clause(id).is_broken() && self.file.slip(id.index).is_none_or(Slip::may_be_meant)
    }

    /// Whether a clause is whole, and will be loaded as it is written.
    pub fn is_plain(&self, id: ClauseId) -> bool {
        self.is_whole(id) && !self.is_garbled(id) && self.program.trust(id) != Trust::Nothing
    }

    /// Whether the code of a clause has bytes that do not decode.
    pub fn is_garbled(&self, id: ClauseId) -> bool {
        self.file.source.is_garbled(self.program.clause(id).span())
    }

    /// Whether a hook or a library may load other clauses for the predicate than those that are written.
    pub fn may_load_otherwise(&self, id: PredId) -> bool {
        self.program.blind_spots(id.file).may_load_otherwise(self.program.predicate(id).key)
    }

    /// Whether a meta-interpreter may run the file's clauses, with another search than Prolog's.
    pub fn may_be_run_otherwise(&self) -> bool {
        match self.file.module {
            Some(_) => self.program.has_interpreter(self.id),
            // Plain files share their predicates, so the parts of an interpreter may be spread over several.
            None => self.program.may_be_interpreted(self.id),
        }
    }

    /// The version of the installed SWI-Prolog, if it is older than the table.
    pub fn older_version(&self) -> Option<String> {
        let [major, minor, patch] = self.program.installation()?.version()?;
        (major < 10).then(|| format!("{major}.{minor}.{patch}"))
    }

    /// The head of a clause, or all of it if it has none.
    pub fn head_span(&self, id: ClauseId) -> Span {
        let clause = self.program.clause(id);
        self.program.rule(id).head.map_or(clause.span(), |head| clause.span_of(head))
    }

    pub fn line(&self, id: ClauseId) -> usize {
        self.program.file(id.file).source.lines().line_of(self.program.clause(id).span().start) + 1
    }

    /// The line of one term of a clause.
    pub fn line_of(&self, id: ClauseId, term: Term) -> usize {
        self.program.file(id.file).source.lines().line_of(self.program.clause(id).span_of(term).start) + 1
    }

    /// Whether the clause `earlier` is loaded whenever `later` is.
    pub fn is_loaded_with(&self, earlier: ClauseId, later: ClauseId) -> bool {
        [0, self.program.rule(later).branch].contains(&self.program.rule(earlier).branch)
    }
}
