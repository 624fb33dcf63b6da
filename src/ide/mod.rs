//! The editor features, one to a file. Plain offsets in, plain data out.

pub(crate) mod answers;
mod brackets;
pub(crate) mod call_hierarchy;
mod clause_matches;
pub(crate) mod completion;
pub(crate) mod definition;
pub(crate) mod document;
mod documentation;
pub(crate) mod folding;
pub(crate) mod generalization;
pub(crate) mod hover;
mod inferred;
pub(crate) mod inlay_hints;
pub(crate) mod links;
mod manual;
pub(crate) mod markdown;
pub(crate) mod plain_text;
pub(crate) mod queries;
pub(crate) mod references;
pub(crate) mod rename;
pub(crate) mod repeats;
pub(crate) mod run;
pub(crate) mod selected_terms;
pub(crate) mod selection_ranges;
pub(crate) mod semantic_tokens;
pub(crate) mod signature_help;
mod symbol;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;
pub(crate) mod unification;
mod wiki;

use std::sync::Arc;

use crate::analysis::Analysis;
use crate::program::{ClauseId, File, FileId, Program};
use crate::syntax::Span;

/// A place in a file of the program, or in the source of an installed library.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub file: Arc<File>,
    pub span: Span,
}

/// A place in a file of the program.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub analysis: &'a Analysis,
    pub file: FileId,
    pub offset: u32,
}

impl<'a> Cursor<'a> {
    pub fn program(self) -> &'a Program {
        &self.analysis.program
    }

    pub fn file(self) -> &'a Arc<File> {
        self.program().file(self.file)
    }

    /// The clause that the cursor touches.
    pub fn clause(self) -> Option<ClauseId> {
        Some(ClauseId { file: self.file, index: self.file().source.clause_at(self.offset)? as u32 })
    }
}
