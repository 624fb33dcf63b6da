//! The command that changes a predicate's arguments.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, Url};

use super::state::State;
use super::{changes, rename, run};
use crate::ide::{self, Cursor};
use crate::refactor::arguments::Subject;

/// The argument of `hornlens.changeArguments`. Without a `signature`, the command returns the present one.
#[derive(Deserialize)]
struct Request {
    uri: Url,
    position: Position,
    signature: Option<String>,
}

pub(super) fn change(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let Request { uri, position, signature } = run::argument(arguments)?;
    let file = run::file(state, &uri)?;
    let cursor =
        Cursor { analysis: state.snapshot.with_queries(), file, offset: state.positions(file).offset(position) };
    let (clause, found) = ide::references::predicate_at(cursor).ok_or("Put the cursor on the name of a predicate.")?;
    let subject = Subject::new(cursor.program(), clause, found)?;
    let Some(signature) = signature else { return Ok(Some(json!({"signature": subject.signature()}))) };
    let (change, warning) = subject.change(&signature)?;
    let edit = changes::edit(state, &change).map_err(|reason| format!("Not done: {reason}."))?;
    let mut result = json!({"edit": edit});
    let doubts = Vec::from_iter(subject.doubts.iter().copied().filter(|&(file, _)| !state.is_library(file)));
    let notices =
        Vec::from_iter(rename::notice(state, "change", &doubts).map(|notice| notice.logged).into_iter().chain(warning));
    if !notices.is_empty() {
        result["notice"] = notices.join(" ").into();
    }
    Ok(Some(result))
}
