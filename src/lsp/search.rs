//! The command that searches the workspace by a pattern, and replaces.

use serde::Deserialize;
use serde_json::{Value, json};

use super::run;
use super::state::State;
use crate::refactor::search::{self, Hit};
use crate::syntax::Edit;

#[derive(Deserialize)]
struct Query {
    pattern: String,
    replace: Option<String>,
}

pub(super) fn run(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let (program, Query { pattern, replace }) = (&state.snapshot.with_queries().program, run::argument(arguments)?);
    let files = state.own_files();
    let all = search::run(program, &files, &pattern, replace.as_deref())
        .map_err(|refusal| format!("In the {}: {}.", refusal.part, refusal.message))?;
    let place = |file, span, text: &str| {
        state.location_in(file, span).map(|at| json!({"uri": at.uri, "range": at.range, "text": text}))
    };
    let hits = || all.iter().flat_map(|findings| &findings.hits);
    let places: Value = hits().filter_map(|hit: &Hit| place(hit.id.file, hit.span, &hit.shown(program))).collect();
    let mut skipped = Vec::from_iter(hits().filter_map(|hit| place(hit.id.file, hit.span, hit.refusal.as_ref()?)));
    for &file in &files {
        let broken = program.file(file).source.clauses.iter().filter(|clause| clause.is_broken());
        skipped
            .extend(broken.filter_map(|clause| {
                place(file, clause.span(), "the clause has a syntax error, and was not searched")
            }));
    }
    let mut result = json!({"places": places, "skipped": skipped});
    if replace.is_some() {
        let changed = || all.iter().filter(|findings| !findings.edits.is_empty());
        let diff = |findings: &search::Findings| {
            let old = state.program().file(findings.file).source.text();
            Edit::diff(&state.name(findings.file), old, &Edit::apply(old, &findings.edits))
        };
        result["edit"] = json!(state.workspace_edit(changed().map(|findings| (findings.file, &findings.edits[..])))?);
        result["diff"] = changed().map(diff).collect::<String>().into();
    }
    Ok(Some(result))
}
