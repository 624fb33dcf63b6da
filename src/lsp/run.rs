//! The commands that let an editor run a file's queries and tests in the user's own Prolog.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::state::State;
use crate::ide::queries;
use crate::ide::run::{self, RunAction, units};
use crate::program::FileId;

/// The argument of `hornlens.queries`.
#[derive(Deserialize)]
struct Document {
    uri: Url,
}

/// The argument of `hornlens.tests`: one file, or none for the whole workspace.
#[derive(Deserialize)]
struct Scope {
    uri: Option<Url>,
}

/// The argument of `hornlens.commandLine`.
#[derive(Deserialize)]
struct Start {
    uri: Url,
    action: String,
    goal: Option<String>,
    unit: Option<String>,
    test: Option<String>,
}

/// The one object that a command takes.
pub(super) fn argument<T: DeserializeOwned>(arguments: Vec<Value>) -> Result<T, String> {
    serde_json::from_value(arguments.into_iter().next().unwrap_or(json!({})))
        .map_err(|error| format!("The command's argument is not valid: {error}."))
}

pub(super) fn file(state: &State, uri: &Url) -> Result<FileId, String> {
    state.file(uri).ok_or_else(|| format!("{uri} is neither open nor in the workspace."))
}

pub(super) fn queries(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let id = file(state, &argument::<Document>(arguments)?.uri)?;
    let (all, positions) = (queries::all(state.program().file(id)), state.positions(id));
    Ok(Some(all.iter().map(|query| json!({"range": positions.range(query.span), "goal": query.goal})).collect()))
}

pub(super) fn tests(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let only = argument::<Scope>(arguments)?.uri.map(|uri| file(state, &uri)).transpose()?;
    let mut found = Vec::new();
    for (id, file) in state.program().files() {
        if !only
            .map_or_else(|| state.listed.contains(&file.path) || state.open.contains_key(&file.path), |only| only == id)
        {
            continue;
        }
        let positions = state.positions(id);
        for unit in units::all(file) {
            let tests: Value =
                unit.tests.iter().map(|(name, span)| json!({"name": name, "range": positions.range(*span)})).collect();
            let (uri, range) = (state.uri(&file.path), positions.range(unit.span));
            found.push(json!({"uri": uri, "unit": unit.name.as_str(), "range": range, "tests": tests}));
        }
    }
    Ok(Some(found.into()))
}

pub(super) fn command_line(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let Start { uri, action, goal, unit, test } = argument(arguments)?;
    let action = match action.as_str() {
        "load" => RunAction::Load,
        "query" => RunAction::Query(goal.as_deref().unwrap_or_default()),
        "test" => RunAction::Test { unit: unit.as_deref(), test: test.as_deref() },
        _ => return Err(format!("There is no action {action}; the actions are load, query and test.")),
    };
    let id = file(state, &uri)?;
    if !state.program().file(id).path.is_file() {
        return Err("Save the file first: Prolog loads it from the disk.".into());
    }
    let line =
        run::command_line(state.program(), id, action)?.with_installed(state.snapshot.installed_program().as_deref());
    Ok(Some(json!(line)))
}
