//! What the client can do, and what the server offers.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::positions::Encoding;
use super::{commands, structure};
use crate::ide::document;
use crate::refactor;

/// The client's capabilities that change an answer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abilities {
    pub encoding: Encoding,
    pub markdown_hover: bool,
    /// Whether a link in Markdown shows as its label alone.
    pub links: bool,
    pub snippets: bool,
    /// Whether completion may put an item's label into the text, and opens only when the user asks.
    pub inserts_labels: bool,
    pub nested_symbols: bool,
    pub label_offsets: bool,
    pub related_information: bool,
    pub disabled_actions: bool,
    pub versioned_edits: bool,
    /// Whether it can ask the user to confirm some edits of a rename.
    pub confirms_edits: bool,
    pub creates_files: bool,
    /// Whether it has the command `hornlens.startRename`.
    pub starts_rename: bool,
    pub progress: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub refreshes_tokens: bool,
    /// Whether it takes the notification `hornlens/status`.
    pub shows_status: bool,
}

impl Abilities {
    pub fn of(params: &InitializeParams) -> Abilities {
        let all = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |path: &str, item: &str| {
            all.pointer(path).and_then(Value::as_array).map(|items| items.iter().any(|listed| listed == item))
        };
        let markdown_hover = lists("/textDocument/hover/contentFormat", "markdown").unwrap_or(true);
        // Neovim hides a link's target but still counts it when it wraps the line.
        let is_neovim = params.client_info.as_ref().is_some_and(|client| client.name == "Neovim");
        Abilities {
            encoding: if lists("/general/positionEncodings", "utf-8") == Some(true) {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            markdown_hover,
            links: markdown_hover && !is_neovim,
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            inserts_labels: is_neovim,
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            confirms_edits: has("/workspace/workspaceEdit/documentChanges")
                && all.pointer("/workspace/workspaceEdit/changeAnnotationSupport").is_some_and(Value::is_object),
            creates_files: lists("/workspace/workspaceEdit/resourceOperations", "create") == Some(true),
            starts_rename: has("/experimental/hornlensRename"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            shows_status: has("/experimental/hornlensStatus"),
        }
    }
}

pub(super) fn of_server(encoding: Encoding) -> ServerCapabilities {
    let strings = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>();
    let kinds = [
        "quickfix",
        refactor::GENERALIZE,
        refactor::MERGE_CLAUSES,
        document::KIND,
        refactor::EXTRACT_PREDICATE,
        refactor::INLINE_GOAL,
        refactor::FOLD,
        refactor::ARGUMENTS,
    ];
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: structure::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    ServerCapabilities {
        position_encoding: Some(if encoding == Encoding::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        completion_provider: Some(CompletionOptions {
            resolve_provider: Some(true),
            trigger_characters: Some(strings(&[":"])),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(strings(&["(", ","])),
            ..Default::default()
        }),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".into(),
            more_trigger_character: None,
        }),
        semantic_tokens_provider: Some(tokens.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        code_action_provider: Some(
            CodeActionOptions { code_action_kinds: Some(kinds.map(CodeActionKind::new).into()), ..Default::default() }
                .into(),
        ),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: strings(&commands::ALL),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..Default::default()
    }
}
