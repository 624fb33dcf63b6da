//! Rename, and how its doubts reach the user: as edits to confirm, or else in a warning.

use std::collections::HashMap;

use tower_lsp::lsp_types::*;

use super::state::State;
use crate::ide::rename::{self, Doubt, Renaming};
use crate::program::FileId;
use crate::syntax::Span;

/// How many places a warning names. It appears in a pop-up, so the rest are only counted.
pub(super) const MOST_PLACES: usize = 20;

const DOUBTFUL: &str = "doubtful";

/// What to tell the user about the places that were left as they are.
pub(super) struct Notice {
    pub shown: String,
    pub logged: String,
}

pub(super) fn prepare(
    state: &State,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, String> {
    let Some(cursor) = state.cursor_among_queries(&params) else { return Ok(None) };
    Ok(Some(PrepareRenameResponse::Range(state.positions(cursor.file).range(rename::prepare(cursor)?))))
}

pub(super) fn rename(state: &State, params: RenameParams) -> Result<Option<(WorkspaceEdit, Option<Notice>)>, String> {
    let Some(cursor) = state.cursor_among_queries(&params.text_document_position) else { return Ok(None) };
    let Renaming { edits, mut doubts } = rename::rename(cursor, &params.new_name)?;
    let mut known = HashMap::new();
    let mut is_library = |file: FileId| *known.entry(file).or_insert_with(|| state.is_library(file));
    if let Some(&file) = edits.keys().find(|&&file| is_library(file)) {
        return Err(format!("It is also named in the library file {}.", state.program().file(file).path.display()));
    }
    doubts.retain(|doubt| !is_library(doubt.file));
    let mut edit = state.workspace_edit(edits.iter().map(|(&file, edits)| (file, edits.as_slice())))?;
    let mut writable = HashMap::new();
    let (offered, left): (Vec<Doubt>, Vec<Doubt>) = doubts.into_iter().partition(|doubt| {
        doubt.text.is_some()
            && state.abilities.confirms_edits
            && *writable.entry(doubt.file).or_insert_with(|| state.check_writable(doubt.file).is_ok())
    });
    offer(state, &mut edit, &offered);
    Ok(Some((edit, notice(state, "rename", &Vec::from_iter(left.iter().map(|doubt| (doubt.file, doubt.span)))))))
}

/// Adds edits that the client applies only if the user confirms them.
fn offer(state: &State, edit: &mut WorkspaceEdit, doubts: &[Doubt]) {
    let Some(DocumentChanges::Edits(documents)) = edit.document_changes.as_mut().filter(|_| !doubts.is_empty()) else {
        return;
    };
    for run in doubts.chunk_by(|a, b| a.file == b.file) {
        let (Some(text_document), positions) = (state.versioned(run[0].file), state.positions(run[0].file)) else {
            continue;
        };
        let edits = run.iter().map(|doubt| {
            let text_edit = TextEdit::new(positions.range(doubt.span), doubt.text.clone().unwrap_or_default());
            OneOf::Right(AnnotatedTextEdit { text_edit, annotation_id: DOUBTFUL.into() })
        });
        match documents.iter_mut().find(|document| document.text_document == text_document) {
            Some(document) => document.edits.extend(edits),
            None => documents.push(TextDocumentEdit { text_document, edits: edits.collect() }),
        }
    }
    let annotation = ChangeAnnotation {
        label: "May be a call".into(),
        needs_confirmation: Some(true),
        description: Some("Hornlens cannot tell whether these mean the predicate".into()),
    };
    edit.change_annotations = Some(HashMap::from([(DOUBTFUL.into(), annotation)]));
}

/// Says which doubtful places were left as they are. It quotes none of their text, because an editor would turn
/// `[a](b)` in a message into a link.
pub(super) fn notice(state: &State, verb: &str, doubts: &[(FileId, Span)]) -> Option<Notice> {
    let mut places: Vec<String> = doubts.iter().map(|&(file, span)| state.line_name(file, span)).collect();
    places.dedup();
    let (lead, more) = match places.len() {
        0 => return None,
        1 => (format!("Hornlens did not {verb} a mention that may be a call"), String::new()),
        count => (
            format!("Hornlens did not {verb} mentions on {count} lines that may be calls"),
            if count > MOST_PLACES {
                format!(" and {} more, which the log lists", count - MOST_PLACES)
            } else {
                String::new()
            },
        ),
    };
    let shown = format!("{lead}: {}{more}.", places[..places.len().min(MOST_PLACES)].join(", "));
    Some(Notice { shown, logged: format!("{lead}: {}.", places.join(", ")) })
}
