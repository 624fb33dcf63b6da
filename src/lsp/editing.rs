//! Help with typing: completion, signature help and rename.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::positions::Encoding;
use super::state::{State, markdown};
use crate::ide::{completion, rename, signature_help};

/// Text that stays text in a snippet.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}

pub(super) fn complete(state: &State, params: CompletionParams) -> Option<CompletionResponse> {
    let cursor = state.cursor_at(&params.text_document_position)?;
    let (positions, completions) = (state.positions(cursor.file), completion::at(cursor));
    let range = positions.range(completions.span);
    let convert = |(rank, item): (usize, completion::Item)| {
        let is_snippet = state.abilities.snippets && !item.arguments.is_empty();
        let placeholders = item.arguments.iter().zip(1..).map(|(name, n)| format!("${{{n}:{}}}", escaped(name)));
        let text = if is_snippet {
            format!("{}({})", escaped(&item.name), placeholders.collect::<Vec<_>>().join(", "))
        } else {
            item.name.clone()
        };
        CompletionItem {
            label: item.label,
            kind: Some(match item.kind {
                completion::Kind::Predicate => CompletionItemKind::FUNCTION,
                completion::Kind::Variable => CompletionItemKind::VARIABLE,
                completion::Kind::Module => CompletionItemKind::MODULE,
                completion::Kind::File => CompletionItemKind::FILE,
            }),
            detail: Some(item.detail),
            sort_text: Some(format!("{rank:03}")),
            filter_text: Some(item.name.trim_matches('\'').into()),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text).into()),
            additional_text_edits: item.import.map(|import| positions.edits(&[import])),
            data: item
                .documented
                .map(|documented| json!([params.text_document_position.text_document.uri, documented])),
            ..Default::default()
        }
    };
    Some(
        CompletionList {
            is_incomplete: completions.is_incomplete,
            items: completions.items.into_iter().enumerate().map(convert).collect(),
        }
        .into(),
    )
}

pub(super) fn resolve_completion(state: &State, item: CompletionItem) -> CompletionItem {
    let text = item.data.clone().and_then(|data| serde_json::from_value::<(Url, completion::Documented)>(data).ok());
    let text =
        text.and_then(|(uri, documented)| completion::documentation(state.program(), state.file(&uri)?, &documented));
    CompletionItem { documentation: text.map(|text| Documentation::MarkupContent(markdown(text))), ..item }
}

pub(super) fn signatures(state: &State, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let help = signature_help::at(state.cursor_at(&params.text_document_position_params)?)?;
    let convert = |signature: signature_help::Signature| {
        let label = |range: &std::ops::Range<usize>| match state.abilities.label_offsets
            && (state.abilities.encoding == Encoding::Utf16 || signature.label.is_ascii())
        {
            true => ParameterLabel::LabelOffsets(
                [range.start, range.end].map(|end| Encoding::Utf16.width(&signature.label[..end]) as u32),
            ),
            false => ParameterLabel::Simple(signature.label[range.clone()].into()),
        };
        SignatureInformation {
            parameters: Some(
                signature
                    .parameters
                    .iter()
                    .map(|range| ParameterInformation { label: label(range), documentation: None })
                    .collect(),
            ),
            documentation: (!signature.markdown.is_empty())
                .then(|| Documentation::MarkupContent(markdown(signature.markdown))),
            label: signature.label,
            active_parameter: None,
        }
    };
    Some(SignatureHelp {
        signatures: help.signatures.into_iter().map(convert).collect(),
        active_signature: Some(help.active as u32),
        active_parameter: Some(help.argument as u32),
    })
}

pub(super) fn prepare_rename(
    state: &State,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, String> {
    let Some(cursor) = state.cursor_at(&params) else { return Ok(None) };
    Ok(Some(PrepareRenameResponse::Range(state.positions(cursor.file).range(rename::prepare(cursor)?))))
}

pub(super) fn rename(state: &State, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let Some(cursor) = state.cursor_at(&params.text_document_position) else { return Ok(None) };
    let edits = rename::rename(cursor, &params.new_name)?;
    let is_ours = |path: &std::path::Path| {
        state.open.contains_key(path) || state.roots.iter().any(|root| path.starts_with(&root.real))
    };
    let paths = edits.keys().map(|&file| &state.program().file(file).path);
    if let Some(path) = paths.into_iter().find(|path| !is_ours(path) && state.snapshot.is_library_file(path)) {
        return Err(format!("It is also named in the library file {}.", path.display()));
    }
    Ok(Some(state.workspace_edit(edits.iter().map(|(&file, edits)| (file, edits.as_slice())))))
}
