//! The actions on a whole file: applying all safe fixes, and organizing the imports.

use tower_lsp::lsp_types::{CodeAction, CodeActionKind};

use super::state::State;
use crate::lints::Applicability;
use crate::program::FileId;
use crate::refactor::{FixRound, fixes, organize};
use crate::syntax::{Edit, Span};
use crate::workspace::{Snapshot, rewrite};

fn action(
    state: &State,
    file: FileId,
    (kind, title): (&'static str, &str),
    step: fn(&Snapshot, FileId) -> FixRound,
) -> Option<CodeAction> {
    let rewritten = rewrite(&state.snapshot, &[file], &step);
    rewritten.changed.get(&file)?;
    let edits = Edit::between(state.program().file(file).source.text(), rewritten.text(file));
    Some(CodeAction {
        title: title.into(),
        kind: Some(CodeActionKind::new(kind)),
        edit: Some(state.workspace_edit([(file, edits.as_slice())]).ok()?),
        ..Default::default()
    })
}

/// The actions of the kinds that `wanted` picks. With a `place`, fixing all is offered only on one of several fixable
/// diagnostics, and organizing imports only on a directive that loads a file.
pub(super) fn all(state: &State, file: FileId, wanted: &dyn Fn(&str) -> bool, place: Option<Span>) -> Vec<CodeAction> {
    let is_near = |span: Span| place.is_none_or(|place| span.start <= place.end && place.start <= span.end);
    let can_fix = || {
        let diagnostics = state.snapshot.diagnostics(file).iter();
        let fixable =
            Vec::from_iter(diagnostics.filter(|diagnostic| fixes::chosen(diagnostic, Applicability::Always).is_some()));
        (place.is_none() || fixable.len() > 1) && fixable.iter().any(|diagnostic| is_near(diagnostic.span))
    };
    let own = state.program().file(file);
    let has_loads = own.loads.iter().any(|load| is_near(own.source.clauses[load.clause as usize].span()));
    let mut actions = Vec::new();
    if wanted(fixes::KIND) && can_fix() {
        actions.extend(action(state, file, (fixes::KIND, "Apply all safe fixes in this file"), |snapshot, file| {
            fixes::step(&snapshot.program().file(file).source, snapshot.diagnostics(file), Applicability::Always)
        }));
    }
    if wanted(organize::KIND) && has_loads {
        actions.extend(action(state, file, (organize::KIND, "Organize imports"), |snapshot, file| {
            organize::step(snapshot.program(), file, snapshot.diagnostics(file))
        }));
    }
    actions
}
