//! The names of all commands, and the commands on selected terms.

use std::path::PathBuf;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Location;

use super::state::State;
use crate::ide::selected_terms::{self, Selection};
use crate::syntax::Span;

pub(super) const UNIFY: &str = "hornlens.unify";
pub(super) const GENERALIZE: &str = "hornlens.generalize";
pub(super) const PIN: &str = "hornlens.pin";
pub(super) const UNPIN: &str = "hornlens.unpin";
pub(super) const QUERIES: &str = "hornlens.queries";
pub(super) const TESTS: &str = "hornlens.tests";
pub(super) const COMMAND_LINE: &str = "hornlens.commandLine";
pub(super) const SEARCH_TREE: &str = "hornlens.searchTree";
pub(super) const REPEATS: &str = "hornlens.repeats";
pub(super) const SHOW_REPEAT: &str = "hornlens.showRepeat";
pub(super) const SEARCH: &str = "hornlens.search";
pub(super) const PATTERN: &str = "hornlens.pattern";
pub(super) const CHANGE_ARGUMENTS: &str = "hornlens.changeArguments";
pub(super) const APPLY_EDIT: &str = "hornlens.applyEdit";
pub(super) const ALL: [&str; 14] = [
    UNIFY,
    GENERALIZE,
    PIN,
    UNPIN,
    QUERIES,
    TESTS,
    COMMAND_LINE,
    SEARCH_TREE,
    REPEATS,
    SHOW_REPEAT,
    SEARCH,
    PATTERN,
    CHANGE_ARGUMENTS,
    APPLY_EDIT,
];

/// Each argument is a location, or a list of them.
fn selections(state: &State, arguments: Vec<Value>) -> Result<Vec<Selection>, String> {
    let flat = arguments
        .into_iter()
        .flat_map(|argument| if let Value::Array(items) = argument { items } else { vec![argument] });
    let selection = |argument| {
        let Location { uri, range } =
            serde_json::from_value(argument).map_err(|error| format!("Each argument must be a Location: {error}."))?;
        let file = state.file(&uri).ok_or_else(|| format!("{uri} is neither open nor in the workspace."))?;
        Ok(Selection { file, span: state.positions(file).span(range) })
    };
    flat.map(selection).collect()
}

pub(super) fn unify(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let markdown =
        selected_terms::unify(&state.snapshot.analysis, &selections(state, arguments)?, &|file| state.uri_text(file))?;
    Ok(Some(json!({"markdown": markdown})))
}

pub(super) fn generalize(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    Ok(Some(json!({"markdown": selected_terms::generalize(state.program(), &selections(state, arguments)?)?})))
}

pub(super) fn pattern(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    Ok(Some(json!({"pattern": selected_terms::pattern(state.program(), &selections(state, arguments)?)?})))
}

/// The term to pin, and the version of its document that the span is for.
pub(super) fn pin(state: &State, arguments: Vec<Value>) -> Result<(PathBuf, Span, Option<i32>), String> {
    let [selection] = selections(state, arguments)?[..] else { return Err("Select one term to pin.".into()) };
    let path = &state.program().file(selection.file).path;
    Ok((
        path.clone(),
        selected_terms::snap_one(state.program(), selection)?.span,
        state.open.get(path).map(|open| open.version),
    ))
}
