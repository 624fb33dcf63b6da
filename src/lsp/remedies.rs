//! The quick fixes that change another file than the one with the diagnostic.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::{Range, TextEdit, WorkspaceEdit};

use super::changes;
use super::state::State;
use crate::lints::{Remedy, imports};
use crate::program::FileId;
use crate::refactor::Change;
use crate::workspace::{SETTINGS_FILE, decode};

/// The title of a remedy for a diagnostic of `file`, and its edit or the reason why there is none.
pub(super) fn edit(state: &State, file: FileId, remedy: &Remedy) -> (String, Result<WorkspaceEdit, String>) {
    match remedy {
        Remedy::Edit { title, file, edits } => {
            let change = Change { edits: [(*file, edits.clone())].into(), ..Change::default() };
            (title.clone(), changes::edit(state, &change))
        }
        Remedy::Entry(files) => {
            let paths = Vec::from_iter(files.iter().map(|&id| state.program().file(id).path.as_path()));
            let folder = settings_folder(state, file, &paths);
            let names = paths.iter().map(|path| toml::Value::from(imports::relative_path(&folder, path)));
            let setting = format!("entry = {}", toml::Value::Array(names.collect()));
            (format!("Write `{setting}` in {SETTINGS_FILE}"), prepend(state, folder.join(SETTINGS_FILE), &setting))
        }
    }
}

/// The folder of the file's settings; failing that the root of its project, or the one that holds all the entries.
fn settings_folder(state: &State, file: FileId, entries: &[&Path]) -> PathBuf {
    let folders = || state.program().file(file).path.ancestors().skip(1);
    let with_settings = folders().find(|folder| folder.join(SETTINGS_FILE).is_file());
    let around = || folders().find(|folder| entries.iter().all(|entry| entry.starts_with(folder)));
    with_settings.or(state.program().startup(file).project.as_deref()).or_else(around).unwrap_or(Path::new("")).into()
}

/// Puts a setting on the first line, since further down it could become a part of a table.
fn prepend(state: &State, path: PathBuf, setting: &str) -> Result<WorkspaceEdit, String> {
    if !path.exists() {
        return changes::edit(state, &Change { new_file: Some((path, format!("{setting}\n"))), ..Change::default() });
    }
    let text = decode::read(&path).map_err(|error| error.to_string())?.text;
    let line = format!("{setting}{}", if text.contains("\r\n") { "\r\n" } else { "\n" });
    if toml::from_str::<toml::Table>(&format!("{line}{text}")).is_err() {
        return Err(format!("{SETTINGS_FILE} has an `entry` already, or has a fault"));
    }
    let uri = state.uri(&path).ok_or_else(|| format!("{} has no address", path.display()))?;
    Ok(WorkspaceEdit::new([(uri, vec![TextEdit::new(Range::default(), line)])].into()))
}
