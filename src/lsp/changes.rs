//! A refactoring as a workspace edit or a code action.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::state::State;
use crate::program::FileId;
use crate::refactor::{Action, Change, find_word};
use crate::syntax::{Edit, Lines};

/// The client's command that starts a rename.
const START_RENAME: &str = "hornlens.startRename";

/// `Err` if the client cannot make the change, or should not.
pub(super) fn edit(state: &State, change: &Change) -> Result<WorkspaceEdit, String> {
    if let Some(&file) = change.edits.keys().find(|&&file| state.is_library(file)) {
        return Err(format!("it would change the library file {}", state.program().file(file).path.display()));
    }
    let mut edit = state.workspace_edit(change.edits.iter().map(|(&file, edits)| (file, &edits[..])))?;
    let Some((path, text)) = &change.new_file else { return Ok(edit) };
    let uri = state
        .uri(path)
        .filter(|_| path.symlink_metadata().is_err())
        .ok_or_else(|| format!("{} exists already", path.display()))?;
    let Some(DocumentChanges::Edits(others)) = edit.document_changes.take().filter(|_| state.abilities.creates_files)
    else {
        return Err("it needs a new file, which this editor cannot create".into());
    };
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
    let fill =
        TextDocumentEdit { text_document, edits: vec![OneOf::Left(TextEdit::new(Range::default(), text.clone()))] };
    let edits = [fill].into_iter().chain(others).map(DocumentChangeOperation::Edit);
    edit.document_changes =
        Some(DocumentChanges::Operations([DocumentChangeOperation::Op(create)].into_iter().chain(edits).collect()));
    Ok(edit)
}

/// The command that starts a rename of the predicate that a change makes. Its position is in the text after the change:
/// the first occurrence of the new name from `offset` on, or else the nearest one before.
fn rename(state: &State, change: &Change, file: FileId, offset: u32) -> Option<Command> {
    let (name, edits) = (change.new_name.as_ref().filter(|_| state.abilities.starts_rename)?, change.edits.get(&file)?);
    let offset = edits.iter().find(|edit| edit.span.touches(offset)).map_or(offset, |edit| edit.span.start);
    let (file, before) = (state.program().file(file), edits.iter().filter(|edit| edit.span.end < offset));
    let moved = before.fold(offset as usize, |moved, edit| moved + edit.text.len() - edit.span.range().len());
    let text = Edit::apply(file.source.text(), edits);
    let at = find_word(&text, name).min_by_key(|&at| (at < moved, at.abs_diff(moved)))?;
    let lines = Lines::new(&text);
    let line = lines.line_of(at as u32);
    let column = state.abilities.encoding.width(&text[lines.span(&text, line).start as usize..at]);
    let argument = json!({"uri": state.uri(&file.path)?, "position": Position::new(line as u32, column as u32)});
    Some(Command::new("Rename the new predicate".into(), START_RENAME.into(), Some(vec![argument])))
}

/// For an action that was asked for at `offset` of `file`.
pub(super) fn code_action(state: &State, action: Action, file: FileId, offset: u32) -> CodeAction {
    let result = action.change.and_then(|change| Ok((edit(state, &change)?, rename(state, &change, file, offset))));
    let plain = CodeAction { title: action.title, kind: Some(CodeActionKind::new(action.kind)), ..Default::default() };
    match result {
        Ok((edit, command)) => CodeAction { edit: Some(edit), command, ..plain },
        Err(reason) => CodeAction { disabled: Some(CodeActionDisabled { reason }), ..plain },
    }
}
