//! Files and folders that the editor is about to move.

use std::path::PathBuf;

use tower_lsp::lsp_types::{RenameFilesParams, WorkspaceEdit};

use super::documents::given_path;
use super::rename::MOST_PLACES;
use super::state::State;
use crate::refactor::moves::{self, Following};
use crate::workspace::canonical;

/// The path of a URI, with symbolic links followed in its folder but not in its last part. Moving a link moves the link
/// itself, and on a file system that ignores case the new name may already lead to the old file.
fn path(uri: &str) -> Option<PathBuf> {
    let given = given_path(&uri.parse().ok()?);
    Some(canonical(given.parent()?).join(given.file_name()?))
}

/// The edit, and a warning about the loads that it leaves broken.
pub(super) fn follow(state: &State, params: &RenameFilesParams) -> (Option<WorkspaceEdit>, Option<String>) {
    let moves = Vec::from_iter(params.files.iter().filter_map(|file| path(&file.old_uri).zip(path(&file.new_uri))));
    let Following { mut edits, mut doubts } = moves::follow(state.program(), &moves);
    edits.retain(|&file, _| !state.is_library(file));
    for (file, left) in edits.extract_if(.., |&file, _| state.check_writable(file).is_err()) {
        doubts.extend(left.iter().map(|edit| (file, edit.span)));
    }
    let doubts = doubts.into_iter().filter(|&(file, _)| !state.is_library(file));
    let mut doubts = Vec::from_iter(doubts);
    doubts.sort_by_key(|&(file, span)| (state.program().rank(file), span));
    let mut places = Vec::from_iter(doubts.into_iter().map(|(file, span)| state.line_name(file, span)));
    places.dedup();
    let more = places.split_off(places.len().min(MOST_PLACES)).len();
    if more > 0 {
        places.push(format!("and {more} more"));
    }
    let warning =
        format!("Hornlens could not update these paths, which may no longer be right: {}.", places.join(", "));
    let edit = state.workspace_edit(edits.iter().map(|(&file, edits)| (file, edits.as_slice())));
    (edit.ok().filter(|_| !edits.is_empty()), (!places.is_empty()).then_some(warning))
}
