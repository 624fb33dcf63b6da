//! Which handler answers which message.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use ropey::Rope;
use serde_json::{Value, json};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::abilities::Abilities;
use super::documents::{Document, Documents, path_of};
use super::inbox::OwnerMessage;
use super::settings::{EditorSettings, SettingsUpdate};
use super::state::{Root, State};
use super::transport::error;
use super::{
    arguments, code_actions, commands, editing, formatting, moves, navigation, rename, repeats, run, search,
    search_tree, structure, watcher,
};
use super::{capabilities, owner};
use crate::solve::Cancelled;
use crate::workspace::{SETTINGS_FILE, discover};

/// The protocol's code for a request that was understood and refused.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// How long a request for lenses waits for another edit, which would make it needless. It is longer than the usual gap
/// between two keys, so the project is not searched for repeats while the user types.
const LENS_PAUSE: Duration = Duration::from_millis(400);

struct Session {
    abilities: Abilities,
    commands: mpsc::Sender<OwnerMessage>,
    /// The folders to index once the client has said that it is ready.
    roots: Vec<Root>,
}

pub(super) struct Server {
    client: Client,
    documents: Documents,
    session: OnceLock<Session>,
    /// How many edits have come.
    edits: Arc<AtomicU64>,
}

/// Sets its flag when it is dropped. tower-lsp cancels a request by dropping its future, and this passes that on to the
/// thread that works on the request.
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn roots<'a>(uris: impl Iterator<Item = &'a Url>) -> Vec<Root> {
    uris.filter_map(|uri| Some(Root { given: uri.to_file_path().ok()?, real: path_of(uri), uri: uri.clone() }))
        .collect()
}

impl Server {
    pub fn new(client: Client) -> Server {
        Server { client, documents: Documents::default(), session: OnceLock::new(), edits: Arc::default() }
    }

    fn abilities(&self) -> Abilities {
        self.session.get().map(|session| session.abilities).unwrap_or_default()
    }

    fn send(&self, command: OwnerMessage) {
        if let Some(session) = self.session.get() {
            _ = session.commands.send(command);
        }
    }

    fn send_documents(&self, changes: Vec<(PathBuf, Option<Document>)>) {
        for (path, document) in changes {
            self.send(match document {
                Some(document) => OwnerMessage::Edit(path, document),
                None => OwnerMessage::Close(path),
            });
        }
    }

    /// Runs `handler` on another thread, on a snapshot that has exactly the changes received so far.
    async fn try_answer<T: Send + 'static>(
        &self,
        handler: impl FnOnce(&State) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let failed = || error(ErrorCode::InternalError, "Hornlens failed on this request; its log has the details");
        let (reply, answer) = oneshot::channel();
        self.send(OwnerMessage::Snapshot(reply));
        let state = answer.await.map_err(|_| failed())?;
        let cancellation = CancelOnDrop(Arc::default());
        let is_cancelled = cancellation.0.clone();
        let job = tokio::task::spawn_blocking(move || {
            if is_cancelled.load(Ordering::Relaxed) { Err("cancelled".into()) } else { handler(&state) }
        });
        job.await.map_err(|_| failed())?.map_err(|reason| error(REQUEST_FAILED, reason))
    }

    async fn answer<T: Send + 'static>(&self, handler: impl FnOnce(&State) -> T + Send + 'static) -> Result<T> {
        self.try_answer(|state| Ok(handler(state))).await
    }

    /// As [`Server::try_answer`], for a long handler: one that runs the solver or searches for repeats. The handler is
    /// told to stop when the request is cancelled or an edit comes, and the reply is then the error "content modified".
    async fn answer_cancellably<T: Send + 'static>(
        &self,
        handler: impl FnOnce(&State, Cancelled) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let (cancellation, was_ended) = (CancelOnDrop(Arc::default()), Arc::<AtomicBool>::default());
        let (is_dropped, ends, edits) = (cancellation.0.clone(), was_ended.clone(), self.edits.clone());
        let before = edits.load(Ordering::Relaxed);
        let cancelled = Arc::new(move || {
            let is_over = is_dropped.load(Ordering::Relaxed) || edits.load(Ordering::Relaxed) != before;
            ends.fetch_or(is_over, Ordering::Relaxed) || is_over
        });
        let result = self.try_answer(|state| handler(state, cancelled)).await;
        if was_ended.load(Ordering::Relaxed) { Err(Error::content_modified()) } else { result }
    }

    /// Waits until all files are read, for a request whose answer would be wrong without them.
    /// Fails if the document of the request's position changes meanwhile.
    async fn wait_for_index(&self, uri: Option<&Url>) -> Result<()> {
        let version = || uri.and_then(|uri| self.documents.version_at(uri));
        let (before, (reply, answer)) = (version(), oneshot::channel());
        self.send(OwnerMessage::AwaitIndex(reply));
        _ = answer.await;
        if version() == before { Ok(()) } else { Err(Error::content_modified()) }
    }

    async fn format(
        &self,
        uri: Url,
        range: Option<Range>,
        options: FormattingOptions,
    ) -> Result<Option<Vec<TextEdit>>> {
        let (edits, notice) = self.answer(move |state| formatting::format(state, &uri, range, &options)).await?.unzip();
        if let Some(notice) = notice.flatten() {
            self.client.show_message(MessageType::WARNING, notice).await;
        }
        Ok(edits)
    }

    /// Asks the client for its settings, if it can be asked. That is the only way to learn those of each workspace
    /// folder.
    fn fetch_settings(&self, pushed: Option<SettingsUpdate>) {
        let Some(session) = self.session.get().filter(|session| session.abilities.configuration) else { return };
        let (client, commands, (reply, state)) = (self.client.clone(), session.commands.clone(), oneshot::channel());
        self.send(OwnerMessage::Snapshot(reply));
        tokio::spawn(async move {
            let roots = state.await.ok()?.roots;
            commands.send(OwnerMessage::Settings(SettingsUpdate::ask(&client, &roots, pushed).await?)).ok()
        });
    }

    fn watch_files(&self, session: &Session) {
        if !session.abilities.watches_files {
            return watcher::start(session.commands.clone(), true);
        }
        let patterns = [
            format!("**/*.{{{}}}", discover::EXTENSIONS.join(",")),
            format!("**/{SETTINGS_FILE}"),
            "**/.gitignore".into(),
        ];
        // A folder that is moved or deleted is reported as one event, under its own name.
        let folders = json!({"globPattern": "**/*", "kind": (WatchKind::Create | WatchKind::Delete).bits()});
        let watchers: Value = patterns.iter().map(|pattern| json!({"globPattern": pattern})).chain([folders]).collect();
        let registration = Registration {
            id: "hornlens/files".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({"watchers": watchers})),
        };
        let (client, commands) = (self.client.clone(), session.commands.clone());
        tokio::spawn(
            async move { watcher::start(commands, client.register_capability(vec![registration]).await.is_err()) },
        );
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(&params);
        let folders = params.workspace_folders.filter(|folders| !folders.is_empty());
        let roots = folders
            .map_or_else(|| roots(params.root_uri.iter()), |folders| roots(folders.iter().map(|folder| &folder.uri)));
        let settings = EditorSettings::new(params.initialization_options);
        self.session.get_or_init(|| Session {
            abilities,
            commands: owner::start(self.client.clone(), abilities, settings),
            roots,
        });
        Ok(InitializeResult {
            capabilities: capabilities::of_server(abilities.encoding),
            server_info: Some(ServerInfo { name: "hornlens".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let Some(session) = self.session.get() else { return };
        self.send(OwnerMessage::Roots { added: session.roots.clone(), removed: Vec::new() });
        self.watch_files(session);
        self.fetch_settings(None);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.send_documents(self.documents.open(Document { uri, version, text: Rope::from_str(&text) }));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.edits.fetch_add(1, Ordering::Relaxed);
        match self.documents.change(
            &params.text_document.uri,
            params.text_document.version,
            &params.content_changes,
            self.abilities().encoding,
        ) {
            Some((path, document)) => self.send(OwnerMessage::Edit(path, document)),
            None => tracing::warn!("ignoring a change to {}, which is not open", params.text_document.uri),
        }
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.send_documents(self.documents.close(&params.text_document.uri));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let pushed = SettingsUpdate::pushed(params.settings, self.abilities().configuration);
        if let Some(pushed) = &pushed {
            self.send(OwnerMessage::Settings(pushed.clone()));
        }
        self.fetch_settings(pushed);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.send(OwnerMessage::DiskChanged(params.changes.iter().map(|change| path_of(&change.uri)).collect()));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] =
            [params.event.added, params.event.removed].map(|folders| roots(folders.iter().map(|folder| &folder.uri)));
        self.send(OwnerMessage::Roots { added, removed });
        self.fetch_settings(None);
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.wait_for_index(None).await?;
        let (edit, warning) = self.answer(move |state| moves::follow(state, &params)).await?;
        if let Some(warning) = warning {
            self.client.show_message(MessageType::WARNING, warning).await;
        }
        Ok(edit)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let pin = self.documents.pin().clone();
        self.answer_cancellably(|state, cancelled| Ok(navigation::hover(state, params, pin, cancelled))).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.answer(|state| navigation::definition(state, params)).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.wait_for_index(Some(&params.text_document_position.text_document.uri)).await?;
        self.answer(|state| navigation::references(state, params)).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer(|state| navigation::highlights(state, params)).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.answer(|state| navigation::links(state, params)).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.answer(|state| navigation::prepare_calls(state, params)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.wait_for_index(Some(&params.item.uri)).await?;
        self.answer(|state| navigation::incoming_calls(state, params)).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.answer(|state| navigation::outgoing_calls(state, params)).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(|state| structure::document_symbols(state, params)).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        self.wait_for_index(None).await?;
        self.answer(|state| structure::workspace_symbols(state, params)).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(|state| structure::folds(state, params)).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(|state| structure::selection_ranges(state, params)).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.answer(move |state| structure::semantic_tokens(state, &params.text_document.uri, None).map(Into::into))
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.answer(move |state| {
            structure::semantic_tokens(state, &params.text_document.uri, Some(params.range)).map(Into::into)
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer_cancellably(|state, cancelled| Ok(structure::inlay_hints(state, params, cancelled))).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer(|state| editing::complete(state, params)).await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        self.answer(|state| editing::resolve_completion(state, item)).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.answer(|state| editing::signatures(state, params)).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.try_answer(|state| rename::prepare(state, params)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.wait_for_index(Some(&params.text_document_position.text_document.uri)).await?;
        let (edit, notice) = self.try_answer(|state| rename::rename(state, params)).await?.unzip();
        if let Some(notice) = notice.flatten() {
            self.client.log_message(MessageType::WARNING, notice.logged).await;
            self.client.show_message(MessageType::WARNING, notice.shown).await;
        }
        Ok(edit)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(params.text_document.uri, None, params.options).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(params.text_document.uri, Some(params.range), params.options).await
    }

    async fn on_type_formatting(&self, params: DocumentOnTypeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(|state| formatting::on_type(state, params)).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        if code_actions::is_asked(&params) || params.context.only.is_some() {
            self.wait_for_index(Some(&params.text_document.uri)).await?;
        }
        let has_pin = self.documents.pin().is_some();
        self.answer(move |state| code_actions::all(state, params, has_pin)).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let (uri, before) = (params.text_document.uri, self.edits.load(Ordering::Relaxed));
        // Lenses take the whole project, so they wait until typing has paused.
        if before > 0 {
            tokio::time::sleep(LENS_PAUSE).await;
        }
        if self.edits.load(Ordering::Relaxed) != before {
            return Err(Error::content_modified());
        }
        self.wait_for_index(Some(&uri)).await?;
        self.answer_cancellably(move |state, cancelled| Ok(repeats::lenses(state, &uri, &*cancelled))).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let ExecuteCommandParams { command, arguments, .. } = params;
        let uri: Option<Url> = arguments.first().and_then(|argument| argument["uri"].as_str()?.parse().ok());
        // A file that is not open may be known only once it is indexed, as after a start or a move.
        let is_closed = uri.as_ref().is_some_and(|uri| self.documents.version_at(uri).is_none());
        if is_closed && [commands::QUERIES, commands::SEARCH_TREE].contains(&command.as_str()) {
            self.wait_for_index(None).await?;
        }
        if [commands::REPEATS, commands::SHOW_REPEAT, commands::SEARCH, commands::CHANGE_ARGUMENTS]
            .contains(&command.as_str())
        {
            self.wait_for_index(uri.as_ref()).await?;
        }
        match command.as_str() {
            commands::REPEATS => return self.try_answer(|state| repeats::describe(state, arguments)).await,
            commands::SHOW_REPEAT => {
                let dialog = self.try_answer(|state| repeats::Dialog::new(state, arguments)).await?;
                tokio::spawn(dialog.show(self.client.clone()));
            }
            commands::SEARCH => return self.try_answer(|state| search::run(state, arguments)).await,
            commands::PATTERN => return self.try_answer(|state| commands::pattern(state, arguments)).await,
            commands::CHANGE_ARGUMENTS => return self.try_answer(|state| arguments::change(state, arguments)).await,
            commands::UNIFY => return self.try_answer(|state| commands::unify(state, arguments)).await,
            commands::GENERALIZE => return self.try_answer(|state| commands::generalize(state, arguments)).await,
            commands::PIN => match self.try_answer(|state| commands::pin(state, arguments)).await? {
                (path, _, version) if version != self.documents.version(&path) => return Err(Error::content_modified()),
                (path, span, _) => *self.documents.pin() = Some((path, span)),
            },
            commands::APPLY_EDIT => {
                let (OptionalVersionedTextDocumentIdentifier { uri, version }, edit) =
                    run::argument(arguments).map_err(Error::invalid_params)?;
                if self.documents.version_at(&uri) != version {
                    return Err(Error::content_modified());
                }
                let client = self.client.clone();
                tokio::spawn(async move { client.apply_edit(edit).await });
            }
            commands::UNPIN => *self.documents.pin() = None,
            commands::QUERIES => return self.try_answer(|state| run::queries(state, arguments)).await,
            commands::TESTS => {
                if arguments.first().is_none_or(|scope| scope["uri"].is_null()) {
                    self.wait_for_index(None).await?;
                }
                return self.try_answer(|state| run::tests(state, arguments)).await;
            }
            commands::SEARCH_TREE => {
                return self
                    .answer_cancellably(|state, cancelled| search_tree::draw(state, arguments, cancelled))
                    .await;
            }
            commands::COMMAND_LINE => return self.try_answer(|state| run::command_line(state, arguments)).await,
            // The tests of the real binary need a request that panics.
            #[cfg(debug_assertions)]
            "hornlens.test.panic" => self.answer(|_| panic!("asked to panic")).await?,
            _ => {
                return Err(Error::invalid_params(format!(
                    "There is no command {command}; the commands are {}.",
                    commands::ALL.join(", ")
                )));
            }
        }
        Ok(None)
    }
}
