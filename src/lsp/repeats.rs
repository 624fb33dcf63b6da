//! Repeated code: the lenses, the command that describes a repeat, and the dialog for editors that have no view of
//! their own.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use super::state::State;
use super::{changes, commands, run};
use crate::ide;
use crate::program::FileId;
use crate::refactor::fold;
use crate::refactor::repeats::{Repeat, RepeatReport};
use crate::syntax::Span;

type Cancelled<'a> = &'a (dyn Fn() -> bool + Sync);

/// How many places the dialog names. It is a small pop-up, which needs room for its buttons too.
const MOST_PLACES: usize = 8;

/// The argument of `hornlens.repeats` and `hornlens.showRepeat`: a place in a file, or nothing for all repeats.
#[derive(Deserialize)]
struct At {
    uri: Option<Url>,
    position: Option<Position>,
    /// Tells apart places that start together.
    end: Option<Position>,
}

pub(super) fn all<'a>(state: &'a State, cancelled: Cancelled) -> &'a [Repeat] {
    state.snapshot.repeats(&|| state.own_files(), cancelled).unwrap_or_default()
}

pub(super) fn lenses(state: &State, uri: &Url, cancelled: Cancelled) -> Option<Vec<CodeLens>> {
    let (file, mut found) = (state.file(uri)?, Vec::new());
    for repeat in all(state, cancelled) {
        found.extend(
            repeat
                .places
                .iter()
                .filter(|place| place.id.file == file)
                .map(|place| (place.span, repeat.places.len() - 1)),
        );
    }
    found.sort();
    let positions = state.positions(file);
    let lens = |(span, others)| {
        let Range { start, end } = positions.range(span);
        let title = format!("also in {others} other place{}", if others == 1 { "" } else { "s" });
        let argument = json!({"uri": uri, "position": start, "end": end});
        let command = Command::new(title, commands::SHOW_REPEAT.into(), Some(vec![argument]));
        CodeLens { range: Range::new(start, start), command: Some(command), data: None }
    };
    Some(found.into_iter().map(lens).collect())
}

/// The file and the span that a command's argument names, if it names any.
fn cursor(state: &State, arguments: Vec<Value>) -> Result<Option<(FileId, Span)>, String> {
    match run::argument(arguments)? {
        At { uri: None, position: None, .. } => Ok(None),
        At { uri: Some(uri), position: Some(start), end } => {
            let file = run::file(state, &uri)?;
            Ok(Some((file, state.positions(file).span(Range::new(start, end.unwrap_or(start))))))
        }
        _ => Err("The command takes `uri` and `position` together, or neither.".into()),
    }
}

fn folds(state: &State, repeat: &Repeat, (file, span): (FileId, Span)) -> Vec<CodeAction> {
    fold::actions(state.program(), repeat, file)
        .into_iter()
        .map(|action| changes::code_action(state, action, file, span.start))
        .collect()
}

pub(super) fn describe(state: &State, arguments: Vec<Value>) -> Result<Option<Value>, String> {
    let (program, all, cursor) = (state.program(), all(state, &|| false), cursor(state, arguments)?);
    let one = |repeat: &Repeat| {
        let report = RepeatReport::of(program, repeat)?;
        let places =
            Vec::from_iter(repeat.places.iter().filter_map(|place| state.location_in(place.id.file, place.span)));
        let mut value = json!({"title": report.line(), "places": places});
        if let Some(cursor) = cursor {
            value["markdown"] = ide::repeats::markdown(program, repeat, &report, &|file| state.uri_text(file)).into();
            value["folds"] = json!(folds(state, repeat, cursor));
        }
        Some(value)
    };
    Ok(Some(match cursor {
        Some((file, span)) => Repeat::at(all, file, span).and_then(one).into_iter().collect(),
        None => all.iter().filter_map(one).collect(),
    }))
}

/// A message with the places of a repeat, and a button for each fold.
pub(super) struct Dialog {
    message: String,
    folds: Vec<CodeAction>,
}

impl Dialog {
    /// The message quotes none of the repeated code, because an editor would turn `[a](b)` in it into a link.
    pub fn new(state: &State, arguments: Vec<Value>) -> Result<Dialog, String> {
        let (file, span) = cursor(state, arguments)?.ok_or("The command takes `uri` and `position`.")?;
        let repeat = Repeat::at(all(state, &|| false), file, span).ok_or("There is no repeat at this place.")?;
        let places = repeat.places.iter().take(MOST_PLACES).map(|place| state.line_name(place.id.file, place.span));
        let places = Vec::from_iter(places.chain((repeat.places.len() > MOST_PLACES).then(|| "…".into()))).join(", ");
        let (folds, withheld): (Vec<_>, Vec<_>) =
            folds(state, repeat, (file, span)).into_iter().partition(|fold| fold.edit.is_some());
        let reason = withheld.into_iter().find_map(|fold| fold.disabled).filter(|_| folds.is_empty());
        let reason = reason.map(|disabled| format!(" It cannot be folded: {}.", disabled.reason.replace("](", "] (")));
        Ok(Dialog { message: format!("This code is repeated: {places}.{}", reason.unwrap_or_default()), folds })
    }

    pub async fn show(self, client: Client) {
        let buttons = self
            .folds
            .iter()
            .map(|fold| MessageActionItem { title: fold.title.clone(), properties: Default::default() });
        let Ok(Some(chosen)) =
            client.show_message_request(MessageType::INFO, self.message, Some(buttons.collect())).await
        else {
            return;
        };
        if let Some(edit) = self.folds.into_iter().find(|fold| fold.title == chosen.title).and_then(|fold| fold.edit) {
            _ = client.apply_edit(edit).await;
        }
    }
}
