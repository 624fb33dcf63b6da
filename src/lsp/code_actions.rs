//! Code actions: the diagnostics' fixes, the refactorings, and pinning a term.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::state::State;
use super::{changes, commands, publisher, remedies, repeats, source_actions};
use crate::ide::selected_terms::{self, Selection};
use crate::ide::{Cursor, document};
use crate::program::FileId;
use crate::refactor::repeats::Repeat;
use crate::refactor::{self, arguments, fold};

/// The fixes of at most this many diagnostics are offered at once. A large selection can cover thousands, and each fix
/// is an entry in a menu.
const MOST_DIAGNOSTICS: usize = 50;

/// How many characters of a term the title of the action that pins it shows, so that it fits in a menu.
const LONGEST_PIN_LABEL: usize = 30;

/// Whether the user has asked for actions. Editors also ask by themselves, at each move of the cursor.
pub(super) fn is_asked(params: &CodeActionParams) -> bool {
    params.context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC)
}

pub(super) fn all(state: &State, params: CodeActionParams, has_pin: bool) -> Option<CodeActionResponse> {
    let file = state.file(&params.text_document.uri)?;
    let (positions, mut found) = (state.positions(file), Vec::new());
    let span = positions.span(params.range);
    let is_part = |kind: &str, of: &str| {
        of.is_empty() || kind.strip_prefix(of).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let wanted =
        |kind: &str| params.context.only.as_ref().is_none_or(|only| only.iter().any(|of| is_part(kind, of.as_str())));
    let diagnostics = if wanted("quickfix") { state.snapshot.diagnostics(file) } else { &[] };
    let places = diagnostics.iter().flat_map(|report| report.places().map(move |place| (report, place)));
    for (report, place) in
        places.filter(|(_, place)| place.span.start <= span.end && span.start <= place.span.end).take(MOST_DIAGNOSTICS)
    {
        let fixes = place.fixes.iter().enumerate().map(|(n, fix)| {
            (fix.title.clone(), state.workspace_edit([(file, fix.edits.as_slice())]), n == 0 && fix.is_safe)
        });
        let remedies = report.remedies.iter().map(|remedy| remedies::edit(state, file, remedy));
        for (title, edit, is_preferred) in fixes.chain(remedies.map(|(title, edit)| (title, edit, false))) {
            let action = CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![publisher::diagnostic(state, &positions, report)]),
                disabled: edit.as_ref().err().map(|reason| CodeActionDisabled { reason: reason.clone() }),
                edit: edit.ok(),
                is_preferred: Some(is_preferred),
                ..Default::default()
            };
            // The places of one cause offer the same import.
            if !found.contains(&action) {
                found.push(action);
            }
        }
    }
    let cursor = Cursor { analysis: &state.snapshot.analysis, file, offset: span.start };
    let mut actions = refactor::at(cursor.analysis, file, span, &wanted);
    if span.is_empty() && wanted(document::KIND) {
        actions.extend(document::action(cursor));
    }
    // Finding repeats takes the whole project, so it is done only if the user has asked. An automatic request gets them
    // only if the snapshot has them already, as it does once the lenses are worked out.
    let is_asked = is_asked(&params);
    let repeats = if wanted(refactor::FOLD) { repeats::all(state, &|| !is_asked) } else { &[] };
    let repeat = Repeat::at(repeats, file, span);
    for action in repeat.map_or(Vec::new(), |repeat| fold::actions(state.program(), repeat, file)) {
        if actions.iter().all(|known| action.change.is_err() || known.change != action.change) {
            actions.push(action);
        }
    }
    if is_asked && span.is_empty() && wanted(refactor::ARGUMENTS) && cursor.clause().is_some() {
        let cursor = Cursor { analysis: state.snapshot.with_queries(), ..cursor };
        if let Some(id) = cursor.clause() {
            actions.extend(arguments::actions(cursor.program(), id, span.start));
        }
    }
    found.extend(actions.into_iter().map(|action| changes::code_action(state, action, file, span.start)));
    found.retain(|action| action.disabled.is_none() || state.abilities.disabled_actions);
    if is_asked || params.context.only.is_some() {
        found.extend(source_actions::all(state, file, &wanted, params.context.only.is_none().then_some(span)));
    }
    // Any term can be pinned, so offering that unasked would make the editor show its light bulb on every line.
    if params.context.only.is_none() && is_asked {
        let command = |title: String, name: &str, arguments| CodeAction {
            command: Some(Command::new(title.clone(), name.into(), arguments)),
            title,
            ..Default::default()
        };
        if let Ok(term) = selected_terms::snap_one(state.program(), Selection { file, span }) {
            let text = state.program().file(file).source.slice(term.span);
            let shown: String = text.chars().take(LONGEST_PIN_LABEL).take_while(|c| !c.is_control()).collect();
            let title = format!(
                "Pin `{shown}{}` to compare other terms with it",
                if shown.len() < text.len() { "…" } else { "" }
            );
            found.push(command(
                title,
                commands::PIN,
                Some(vec![json!(Location::new(params.text_document.uri.clone(), positions.range(term.span)))]),
            ));
        }
        if has_pin {
            found.push(command("Unpin the pinned term".into(), commands::UNPIN, None));
        }
    }
    Some(found.into_iter().filter_map(|action| for_client(state, file, action)).collect())
}

/// An action in the form that the client takes. For one that takes only commands, an edit is wrapped in
/// `hornlens.applyEdit`, which has the server send that edit back to be applied.
fn for_client(state: &State, file: FileId, action: CodeAction) -> Option<CodeActionOrCommand> {
    match &action.edit {
        _ if state.abilities.literal_actions => Some(action.into()),
        Some(edit) => (state.abilities.applies_edits).then(|| {
            Command::new(
                action.title.clone(),
                commands::APPLY_EDIT.into(),
                Some(vec![json!([state.versioned(file), edit])]),
            )
            .into()
        }),
        None => action.command.map(Into::into),
    }
}
