//! The thread that owns the workspace. It takes changes in order, and hands out snapshots.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use ropey::Rope;
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::oneshot;
use tower_lsp::Client;
use tower_lsp::lsp_types::MessageType;

use super::abilities::Abilities;
use super::documents::Document;
use super::inbox::OwnerMessage;
use super::indexer;
use super::publisher::Publisher;
use super::settings::EditorSettings;
use super::state::{OpenDocument, Root, State};
use crate::ide::queries;
use crate::workspace::decode::Unreadable;
use crate::workspace::{Configuration, SETTINGS_FILE, Workspace, decode, discover};

/// How many characters of a document are copied to tell its language. [`discover::other_language`] looks no further.
const LANGUAGE_SAMPLE: usize = 4096;

/// What has to wait until an indexing ends.
#[derive(Default)]
struct Indexing {
    waiters: Vec<oneshot::Sender<()>>,
    /// The paths that changed on disk meanwhile. The indexer may have read them before that, so they are looked at
    /// again.
    changed: Vec<PathBuf>,
    /// Whether the settings or the folders have changed since it started, so that another indexing must follow.
    is_stale: bool,
}

struct Owner {
    workspace: Workspace,
    open: Arc<FxHashMap<PathBuf, OpenDocument>>,
    roots: Arc<[Root]>,
    listed: Arc<FxHashSet<PathBuf>>,
    settings: EditorSettings,
    /// Edits that nobody has needed yet. A later edit of a document replaces an earlier one.
    pending: Vec<(PathBuf, Document)>,
    /// How many edits have been applied, to all documents together.
    serial: u64,
    /// The open documents that are too large or not Prolog, and whose user has been told so.
    refused: FxHashSet<PathBuf>,
    /// How many indexings have started, and the one under way.
    round: u64,
    indexing: Option<Indexing>,
    /// Whether a workspace folder has not been read yet. Diagnostics wait for that: without the rest of its project, a
    /// file would get false ones.
    has_unread_root: bool,
    /// Whether files on disk, the settings or the folders have changed since the last snapshot. The editor does not
    /// know that this makes its hints, lenses and tokens stale, and has to be told.
    has_outside_change: bool,
    publisher: Publisher,
    client: Client,
    runtime: tokio::runtime::Handle,
    abilities: Abilities,
    commands: mpsc::Sender<OwnerMessage>,
}

/// Starts the thread. It must be called inside the server's runtime.
pub(super) fn start(client: Client, abilities: Abilities, settings: EditorSettings) -> mpsc::Sender<OwnerMessage> {
    let (commands, inbox) = mpsc::channel();
    let mut owner = Owner {
        workspace: Workspace::new(Configuration::default()),
        open: Arc::default(),
        roots: Arc::default(),
        listed: Arc::default(),
        settings,
        pending: Vec::new(),
        serial: 0,
        refused: FxHashSet::default(),
        round: 0,
        indexing: None,
        has_unread_root: false,
        has_outside_change: false,
        publisher: Publisher::start(client.clone()),
        client,
        runtime: tokio::runtime::Handle::current(),
        abilities,
        commands: commands.clone(),
    };
    std::thread::spawn(move || {
        while let Ok(first) = inbox.recv() {
            // A panic is logged by the default hook, and loses only the step that it happened in.
            for command in std::iter::once(first).chain(inbox.try_iter()) {
                _ = catch_unwind(AssertUnwindSafe(|| owner.handle(command)));
            }
            _ = catch_unwind(AssertUnwindSafe(|| owner.apply_edits_and_publish()));
        }
    });
    commands
}

impl Owner {
    fn tell(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        self.runtime.spawn(async move { client.show_message(kind, format!("Hornlens: {message}")).await });
    }

    fn handle(&mut self, command: OwnerMessage) {
        match command {
            OwnerMessage::Edit(path, document) => {
                self.publisher.cancel();
                self.pending.retain(|(other, _)| *other != path);
                self.pending.push((path, document));
            }
            OwnerMessage::Close(path) => {
                self.pending.retain(|(other, _)| *other != path);
                self.refused.remove(&path);
                Arc::make_mut(&mut self.open).remove(&path);
                self.workspace.close(&path);
            }
            OwnerMessage::DiskChanged(paths) => self.follow_disk(&paths),
            OwnerMessage::Settings(update) => {
                if self.settings.update(update, self.roots.len() > 1) {
                    self.reconfigure();
                }
            }
            OwnerMessage::Roots { added, removed } => {
                self.workspace.forget(|path| removed.iter().any(|root| path.starts_with(&root.real)));
                let stays = |root: &&Root| removed.iter().all(|gone| gone.real != root.real);
                self.has_unread_root |= !added.is_empty();
                self.roots = self.roots.iter().filter(stays).cloned().chain(added).collect();
                self.reconfigure();
            }
            OwnerMessage::Indexed { mut found, files } => {
                // Files under a root that the indexer has not found are excluded or ignored, and are dropped. If
                // something loads one, linking brings it back.
                let roots = self.roots.clone();
                // A root may have been removed while it was indexed.
                if self.indexing.as_ref().is_some_and(|indexing| indexing.is_stale) {
                    found.retain(|path| roots.iter().any(|root| path.starts_with(&root.real)));
                }
                self.workspace
                    .forget(|path| !found.contains(path) && roots.iter().any(|root| path.starts_with(&root.real)));
                self.workspace
                    .add(files.into_iter().filter(|file| roots.iter().any(|root| file.path.starts_with(&root.real))));
                (self.listed, self.has_outside_change) = (found.into(), true);
                self.publisher.cancel();
                // A workspace folder may be only a part of its project.
                let searched = Vec::from_iter(roots.iter().map(|root| root.real.clone()));
                self.workspace.add_projects(&Vec::from_iter(self.listed.iter().cloned()), &searched);
                let ended = self.indexing.take().unwrap_or_default();
                self.has_unread_root &= ended.is_stale;
                self.add_projects_of(self.open.keys().cloned().collect());
                self.follow_disk(&ended.changed);
                if ended.is_stale {
                    self.index();
                }
                for waiter in ended.waiters {
                    self.handle(OwnerMessage::AwaitIndex(waiter));
                }
            }
            OwnerMessage::Snapshot(reply) if reply.is_closed() => {}
            OwnerMessage::Snapshot(reply) => _ = reply.send(self.apply_edits_and_publish()),
            OwnerMessage::AwaitIndex(reply) => match &mut self.indexing {
                Some(indexing) => indexing.waiters.push(reply),
                None => _ = reply.send(()),
            },
        }
    }

    fn reconfigure(&mut self) {
        self.workspace.configuration = self.settings.configuration(&self.roots);
        // Reading each root's settings file records its problems, so the user hears of them even with no file open.
        for root in self.roots.iter() {
            drop(self.workspace.configuration.settings_for(&root.real.join(SETTINGS_FILE)));
        }
        self.workspace.invalidate();
        self.has_outside_change = true;
        self.index();
    }

    fn index(&mut self) {
        if let Some(indexing) = &mut self.indexing {
            indexing.is_stale = true;
            return;
        }
        (self.round, self.indexing) = (self.round + 1, Some(Indexing::default()));
        let job = indexer::IndexingJob {
            round: self.round,
            roots: self.roots.iter().map(|root| root.real.clone()).collect(),
            known: self.workspace.paths_on_disk().into_iter().chain(self.open.keys().cloned()).collect(),
            configuration: self.workspace.configuration.clone(),
        };
        indexer::start(
            job,
            self.abilities.progress.then(|| (self.client.clone(), self.runtime.clone())),
            self.commands.clone(),
        );
    }

    fn follow_disk(&mut self, paths: &[PathBuf]) {
        let (known, unknown): (Vec<&PathBuf>, Vec<&PathBuf>) = paths.iter().partition(|path| self.workspace.has(path));
        // A new file may be in the workspace already, because it was loaded or opened before its event came. The
        // indexer still has to list it.
        let is_under_root = |path: &Path| self.roots.iter().any(|root| path.starts_with(&root.real));
        let unlisted =
            Vec::from_iter(known.iter().copied().filter(|&path| is_under_root(path) && !self.listed.contains(path)));
        // A folder that is gone stands for the files in it.
        let gone: FxHashSet<&Path> = unknown.iter().filter(|path| !path.exists()).map(|path| path.as_path()).collect();
        let mut inside = if gone.is_empty() { Vec::new() } else { self.workspace.paths_on_disk() };
        inside.retain(|path| path.ancestors().any(|folder| gone.contains(folder)));
        for path in known.into_iter().chain(&inside) {
            self.workspace.reload(path);
            self.has_outside_change = true;
        }
        // Whether a new file belongs to the workspace is for the indexer to say.
        let may_add_files =
            |path: &&PathBuf| discover::has_prolog_extension(path) || path.ends_with(".gitignore") || path.is_dir();
        if unknown.iter().any(|path| path.ends_with(SETTINGS_FILE)) {
            self.reconfigure();
        } else if let Some(indexing) = &mut self.indexing {
            // The indexer may also have read files of a folder that is now gone.
            let matters = |path: &&PathBuf| may_add_files(path) || gone.contains(path.as_path());
            indexing.changed.extend(paths.iter().filter(matters).cloned());
        } else if unknown.iter().chain(&unlisted).any(may_add_files) {
            self.workspace.invalidate();
            self.index();
        }
    }

    /// Reads the projects of these open documents, unless the indexing of a workspace folder does that.
    fn add_projects_of(&mut self, mut documents: Vec<PathBuf>) {
        let may_be_listed =
            |path: &Path| self.indexing.is_some() && self.roots.iter().any(|root| path.starts_with(&root.real));
        documents
            .retain(|path| !self.listed.contains(path) && !may_be_listed(path) && !self.workspace.is_installed(path));
        self.workspace.add_projects(&documents, &[]);
    }

    /// Why a document is not read as Prolog, if it is not.
    fn refusal(text: &Rope) -> Option<String> {
        let start = String::from(text.slice(..text.len_chars().min(LANGUAGE_SAMPLE)));
        let language = discover::other_language(&start).map(|language| format!("it looks like {language}, not Prolog"));
        language.or_else(|| (text.len_bytes() > decode::LARGEST_FILE).then(|| Unreadable::TooLarge.to_string()))
    }

    /// Applies the pending edits, and has the diagnostics brought up to date.
    fn apply_edits_and_publish(&mut self) -> State {
        let edited: Vec<PathBuf> = self.pending.iter().map(|(path, _)| path.clone()).collect();
        while let Some((path, Document { uri, version, mut text })) = self.pending.pop() {
            if let Some(reason) = Owner::refusal(&text) {
                text = Rope::new();
                if self.refused.insert(path.clone()) {
                    self.tell(
                        MessageType::INFO,
                        format!("{} is left alone: {reason}.", path.file_name().unwrap_or_default().display()),
                    );
                }
            }
            let id = self.workspace.edit(&path, &text);
            self.serial += 1;
            if Arc::make_mut(&mut self.open)
                .insert(path.clone(), OpenDocument { id, uri, version, serial: self.serial })
                .is_none()
            {
                self.add_projects_of(vec![path]);
            }
        }
        let state = State {
            snapshot: self.workspace.snapshot(),
            open: self.open.clone(),
            roots: self.roots.clone(),
            listed: self.listed.clone(),
            abilities: self.abilities,
        };
        for problem in self.workspace.configuration.take_problems() {
            self.tell(MessageType::WARNING, problem);
        }
        if !self.has_unread_root {
            self.publisher.publish(&state);
        }
        // An editor asks again by itself only for the document that was edited. The answers of the queries in the other
        // open documents may have changed too, and so may their lenses.
        let may_change = |(path, open): (&PathBuf, &OpenDocument)| {
            edited.iter().any(|other| other != path) && !queries::all(state.program().file(open.id)).is_empty()
        };
        let has_outside_change = std::mem::take(&mut self.has_outside_change);
        if self.abilities.refreshes_lenses
            && self.open.keys().any(|path| has_outside_change || edited.iter().any(|other| other != path))
        {
            let client = self.client.clone();
            self.runtime.spawn(async move { client.code_lens_refresh().await });
        }
        if (has_outside_change && !self.open.is_empty()) || self.open.iter().any(may_change) {
            let (client, abilities) = (self.client.clone(), self.abilities);
            self.runtime.spawn(async move {
                if abilities.refreshes_hints {
                    _ = client.inlay_hint_refresh().await;
                }
                if abilities.refreshes_tokens && has_outside_change {
                    _ = client.semantic_tokens_refresh().await;
                }
            });
        }
        state
    }
}
