//! The editor features, one to a file. A feature takes a [`Cursor`] or a span, in byte offsets, and returns plain data
//! or Markdown. It only reads the program and its analysis, starts no thread, and knows nothing of the protocol, so the
//! command line and the unit tests call it as the server does.
//!
//! Most features take three steps. `symbol.rs` finds what the cursor is on, `program` or `analysis` says what is known
//! of that, and the feature's own file puts it in the form that the user sees.
//!
//! - Navigation: `definition.rs`, `references.rs`, `call_hierarchy.rs`, `links.rs`, and `symbols.rs` for the outline
//!   and the search by name.
//! - Structure: `folding.rs`, `selection_ranges.rs`, `semantic_tokens.rs` and `inlay_hints.rs`.
//! - Typing: `completion/` and `signature_help.rs`. Both ask `brackets.rs` which call is open at the cursor.
//! - Edits: `rename.rs`, and `document.rs`, which writes a PlDoc header. The other refactorings are in `refactor`.
//! - Hovers: `hover.rs` puts one together from `clause_matches.rs`, `inferred.rs` and `documentation.rs`. The last uses
//!   `wiki.rs` for PlDoc's markup, and `manual.rs` for links to a system's manual.
//! - Terms: `unification.rs` and `generalization.rs` put those operations in words, and `selected_terms.rs` applies
//!   them to what the user selects. `repeats.rs` describes repeated code.
//! - Queries: `queries.rs` finds them, `answers/` asks the built-in solver, and `run/` builds the command line for the
//!   user's own Prolog.
//! - Declarations: `declared.rs` has what these features need of records, persistent facts and settings.
//! - Output: `markdown.rs` quotes the user's text safely, and `plain_text.rs` removes the markup again.

pub(crate) mod answers;
mod brackets;
pub(crate) mod call_hierarchy;
mod clause_matches;
pub(crate) mod completion;
mod declared;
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
