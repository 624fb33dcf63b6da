//! Hovers, and the requests that lead to other places.

use tower_lsp::lsp_types::*;

use super::state::{State, markup};
use crate::ide::selected_terms::Selection;
use crate::ide::{self, call_hierarchy};
use crate::solve::Cancelled;
use crate::syntax::Span;

pub(super) fn hover(
    state: &State,
    params: HoverParams,
    pin: Option<(std::path::PathBuf, Span)>,
    cancelled: Cancelled,
) -> Option<Hover> {
    let cursor = state.cursor_at(&params.text_document_position_params)?;
    let pin = pin.and_then(|(path, span)| Some(Selection { file: state.program().find(&path)?, span }));
    let (uris, has_answers) =
        (|file: &_| state.uri_text(file), state.snapshot.settings(cursor.file).inlay_hints.answers);
    let answers = has_answers.then(|| ide::answers::inline::hover(cursor, &uris, cancelled)).flatten();
    let hover = match (answers, ide::hover::at(cursor, pin, &uris)) {
        (Some(answers), Some(other)) => answers.above(other),
        (answers, other) => answers.or(other)?,
    };
    Some(Hover {
        contents: HoverContents::Markup(markup(hover.markdown, state.abilities.markdown_hover)),
        range: Some(state.positions(cursor.file).range(hover.span)),
    })
}

pub(super) fn definition(state: &State, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let found = ide::definition::at(state.cursor_at(&params.text_document_position_params)?);
    (!found.is_empty())
        .then(|| GotoDefinitionResponse::Array(found.iter().filter_map(|location| state.location(location)).collect()))
}

pub(super) fn references(state: &State, params: ReferenceParams) -> Option<Vec<Location>> {
    let mut found = ide::references::at(state.cursor_at(&params.text_document_position)?, true);
    found.retain(|reference| params.context.include_declaration || !reference.is_definition);
    let mut locations = Vec::new();
    for run in found.chunk_by(|a, b| a.file == b.file) {
        let (uri, positions) = (state.uri(&state.program().file(run[0].file).path), state.positions(run[0].file));
        locations.extend(
            run.iter().filter_map(|reference| Some(Location::new(uri.clone()?, positions.range(reference.span)))),
        );
    }
    Some(locations)
}

/// How many highlights are sent. An editor asks at every move of the cursor, so of a large table of facts it gets only
/// the heads nearest to the cursor, which are far more than a screen shows.
const MOST_HIGHLIGHTS: usize = 2000;

pub(super) fn highlights(state: &State, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let cursor = state.cursor_at(&params.text_document_position_params)?;
    let positions = state.positions(cursor.file);
    let highlight = |reference: ide::references::Reference| DocumentHighlight {
        range: positions.range(reference.span),
        kind: Some(if reference.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    let mut references = ide::references::at(cursor, false);
    if references.len() > MOST_HIGHLIGHTS {
        references
            .select_nth_unstable_by_key(MOST_HIGHLIGHTS, |reference| reference.span.start.abs_diff(cursor.offset));
        references.truncate(MOST_HIGHLIGHTS);
        references.sort_by_key(|reference| reference.span.start);
    }
    Some(references.into_iter().map(highlight).collect())
}

pub(super) fn links(state: &State, params: DocumentLinkParams) -> Option<Vec<DocumentLink>> {
    let file = state.file(&params.text_document.uri)?;
    let (positions, links) =
        (state.positions(file), ide::links::all(state.program(), file, |path| state.snapshot.installed_path(path)));
    Some(
        links
            .into_iter()
            .map(|(span, path)| DocumentLink {
                range: positions.range(span),
                target: state.uri(&path),
                tooltip: None,
                data: None,
            })
            .collect(),
    )
}

fn item(state: &State, item: &call_hierarchy::HierarchyNode) -> Option<CallHierarchyItem> {
    let Location { uri, range } = state.location(&item.location)?;
    let kind = if item.is_directive { SymbolKind::EVENT } else { SymbolKind::FUNCTION };
    Some(CallHierarchyItem {
        name: item.name.clone(),
        kind,
        tags: None,
        detail: Some(item.location.file.name().into()),
        uri,
        range,
        selection_range: range,
        data: None,
    })
}

pub(super) fn prepare_calls(state: &State, params: CallHierarchyPrepareParams) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(state, &call_hierarchy::prepare(state.cursor_at(&params.text_document_position_params)?)?)?])
}

pub(super) fn incoming_calls(
    state: &State,
    params: CallHierarchyIncomingCallsParams,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = call_hierarchy::incoming(state.cursor(&params.item.uri, params.item.selection_range.start)?);
    let convert = |(caller, spans): &(call_hierarchy::HierarchyNode, Vec<Span>)| {
        let positions = super::positions::Positions::new(&caller.location.file.source, state.abilities.encoding);
        Some(CallHierarchyIncomingCall {
            from: item(state, caller)?,
            from_ranges: spans.iter().map(|&span| positions.range(span)).collect(),
        })
    };
    Some(calls.iter().filter_map(convert).collect())
}

pub(super) fn outgoing_calls(
    state: &State,
    params: CallHierarchyOutgoingCallsParams,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let cursor = state.cursor(&params.item.uri, params.item.selection_range.start)?;
    let positions = state.positions(cursor.file);
    let convert = |(callee, spans): &(call_hierarchy::HierarchyNode, Vec<Span>)| {
        Some(CallHierarchyOutgoingCall {
            to: item(state, callee)?,
            from_ranges: spans.iter().map(|&span| positions.range(span)).collect(),
        })
    };
    Some(call_hierarchy::outgoing(cursor).iter().filter_map(convert).collect())
}
