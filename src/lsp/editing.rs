//! Help with typing: completion and signature help.

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::positions::Encoding;
use super::state::{State, markup};
use crate::ide::{completion, signature_help};

/// Text that stays text in a snippet.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}

pub(super) fn complete(state: &State, params: CompletionParams) -> Option<CompletionResponse> {
    let cursor = state.cursor_at(&params.text_document_position)?;
    let is_after_dot = params.context.as_ref().is_some_and(|context| context.trigger_character.as_deref() == Some("."));
    let completions = if is_after_dot { completion::after_dot(cursor) } else { completion::at(cursor) };
    let positions = state.positions(cursor.file);
    let range = positions.range(completions.span);
    let convert = |(rank, item): (usize, completion::Completion)| {
        let is_snippet = state.abilities.snippets && !item.arguments.is_empty();
        let placeholders = item.arguments.iter().zip(1..).map(|(name, n)| format!("${{{n}:{}}}", escaped(name)));
        let text = if is_snippet {
            format!("{}({})", escaped(&item.name), placeholders.collect::<Vec<_>>().join(", "))
        } else {
            item.name.clone()
        };
        let is_bare = state.abilities.inserts_labels && is_snippet;
        let arity = item.label.strip_prefix(&item.name).filter(|_| is_bare).map(String::from);
        CompletionItem {
            label: if is_bare { item.name.clone() } else { item.label },
            label_details: arity.map(|arity| CompletionItemLabelDetails { detail: Some(arity), description: None }),
            kind: Some(match item.kind {
                completion::CompletionKind::Predicate => CompletionItemKind::FUNCTION,
                completion::CompletionKind::Variable => CompletionItemKind::VARIABLE,
                completion::CompletionKind::Value => CompletionItemKind::CONSTANT,
                completion::CompletionKind::Typed => CompletionItemKind::TEXT,
                completion::CompletionKind::Module => CompletionItemKind::MODULE,
                completion::CompletionKind::File => CompletionItemKind::FILE,
            }),
            detail: Some(item.detail),
            sort_text: Some(format!("{rank:03}")),
            filter_text: Some(item.name.trim_matches('\'').into()),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text).into()),
            additional_text_edits: item.import.map(|import| positions.edits(&[import])),
            data: item
                .documentation_key
                .map(|documentation_key| json!([params.text_document_position.text_document.uri, documentation_key])),
            ..Default::default()
        }
    };
    let is_wanted = |item: &completion::Completion| {
        item.kind != completion::CompletionKind::Typed || !state.abilities.inserts_labels
    };
    let items = completions.items.into_iter().filter(is_wanted).enumerate().map(convert).collect();
    // The items and their order change with each letter, so the client must ask again rather than filter this list.
    Some(CompletionList { is_incomplete: true, items }.into())
}

pub(super) fn resolve_completion(state: &State, item: CompletionItem) -> CompletionItem {
    let text =
        item.data.clone().and_then(|data| serde_json::from_value::<(Url, completion::DocumentationKey)>(data).ok());
    let text = text.and_then(|(uri, documentation_key)| {
        completion::documentation(state.program(), state.file(&uri)?, &documentation_key)
    });
    CompletionItem {
        documentation: text.map(|text| Documentation::MarkupContent(markup(text, state.abilities.markdown_completion))),
        ..item
    }
}

pub(super) fn signatures(state: &State, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let help = signature_help::at(state.cursor_at(&params.text_document_position_params)?)?;
    let convert = |signature: signature_help::OfferedSignature| {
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
                .then(|| Documentation::MarkupContent(markup(signature.markdown, state.abilities.markdown_signatures))),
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
