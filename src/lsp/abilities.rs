//! What the client can do.

use serde_json::Value;
use tower_lsp::lsp_types::InitializeParams;

use super::positions::Encoding;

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
