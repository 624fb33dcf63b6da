//! What the client can do.

use serde_json::{Value, json};
use tower_lsp::lsp_types::InitializeParams;

use super::positions::Encoding;

/// The client's capabilities that change an answer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Abilities {
    pub encoding: Encoding,
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    pub markdown_signatures: bool,
    /// Whether a link in Markdown shows as its label alone.
    pub links: bool,
    pub snippets: bool,
    /// Whether completion may put an item's label into the text, and opens only when the user asks. The label of a
    /// snippet then leaves out the arity, and the typed word is not offered.
    pub inserts_labels: bool,
    pub nested_symbols: bool,
    pub label_offsets: bool,
    pub related_information: bool,
    /// Whether a diagnostic can link to its explanation.
    pub explains_codes: bool,
    /// Whether a code action can be more than a command.
    pub literal_actions: bool,
    pub applies_edits: bool,
    pub disabled_actions: bool,
    pub versioned_edits: bool,
    /// Whether it can ask the user to confirm some edits of a rename, and apply the others either way.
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

/// Prepares the parameters of `initialize` for [`Abilities::of`]. A client may list values that are newer than those
/// that `lsp_types` knows, and deserializing them would fail the whole request. So all its capabilities are moved into
/// `experimental`, the one field that takes any JSON, and are read from there.
pub(super) fn wrap_capabilities(params: &mut Value) {
    if let Some(fields) = params.as_object_mut() {
        let capabilities = fields.remove("capabilities");
        fields.insert("capabilities".into(), json!({"experimental": capabilities}));
        fields.remove("trace");
    }
}

impl Abilities {
    pub fn of(params: &InitializeParams) -> Abilities {
        let all = params.capabilities.experimental.as_ref().unwrap_or(&Value::Null);
        let has = |path: &str| all.pointer(path) == Some(&Value::Bool(true));
        let lists = |path: &str, item: &str| {
            all.pointer(path).and_then(Value::as_array).map(|items| items.iter().any(|listed| listed == item))
        };
        // The formats are listed with the preferred one first.
        let prefers_markdown = |path: &str| {
            let mut formats = all.pointer(path)?.as_array()?.iter();
            Some(
                formats
                    .find(|&format| format == "markdown" || format == "plaintext")
                    .is_some_and(|own| own == "markdown"),
            )
        };
        let markdown_hover = prefers_markdown("/textDocument/hover/contentFormat").unwrap_or(true);
        let is_neovim = params.client_info.as_ref().is_some_and(|client| client.name == "Neovim");
        Abilities {
            encoding: if lists("/general/positionEncodings", "utf-8") == Some(true) {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },
            markdown_hover,
            markdown_completion: prefers_markdown("/textDocument/completion/completionItem/documentationFormat")
                .unwrap_or(markdown_hover),
            markdown_signatures: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            )
            .unwrap_or(markdown_hover),
            // Neovim hides a link's target but still counts it when it wraps the line.
            links: markdown_hover && !is_neovim,
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            inserts_labels: is_neovim,
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            explains_codes: has("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            literal_actions: all
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(|own| !own.is_null()),
            applies_edits: has("/workspace/applyEdit"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            // Neovim claims this from 0.12, but asks one question for all edits of a file. Its default, yes, makes
            // the doubtful edits too, and no drops the certain ones, which leaves the rename half done.
            confirms_edits: !is_neovim
                && has("/workspace/workspaceEdit/documentChanges")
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
