//! The threads that work out and publish diagnostics: one for the open documents, and one for the
//! other files of the workspace. The second starts when typing has paused, and keeps to one core.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak, mpsc};
use std::time::Duration;

use futures::executor::block_on;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use super::explanations;
use super::positions::Positions;
use super::state::State;
use super::status::Status;
use crate::lints::{self, Severity};
use crate::program::FileId;
use crate::workspace::Snapshot;

/// More diagnostics than this in one file slow an editor down; the most severe are sent.
const MOST_DIAGNOSTICS: usize = 2000;

/// How long nothing must change before the files that are not open are checked. It is longer than the usual gap between
/// two keys, so that work is not begun and dropped at each one, and short enough not to feel like a wait.
const PAUSE: Duration = Duration::from_millis(400);

type Cancelled<'a> = &'a (dyn Fn() -> bool + Sync);

/// What was last sent for a document.
#[derive(PartialEq)]
struct Sent {
    /// The serial number of the edit that it was sent for; `None` for a file on disk.
    serial: Option<u64>,
    diagnostics: Vec<Diagnostic>,
    status: Option<Status>,
}

/// What both threads share.
struct Outbox {
    client: Client,
    sent: Mutex<FxHashMap<Url, Sent>>,
}

pub(super) struct Publisher {
    states: mpsc::Sender<(u64, State)>,
    /// Grows whenever the work under way becomes stale. A thread drops its work when this differs from the number that
    /// came with its state.
    generation: Arc<AtomicU64>,
    /// The snapshot that was last published, and how many documents were open then. The same is not published twice.
    last: Weak<Snapshot>,
    last_open: usize,
}

impl Publisher {
    pub fn start(client: Client) -> Publisher {
        let (states, inbox) = mpsc::channel::<(u64, State)>();
        let (rest, later) = mpsc::channel::<(u64, State)>();
        let (generation, outbox) = (Arc::<AtomicU64>::default(), Arc::new(Outbox { client, sent: Mutex::default() }));
        let (latest, shared) = (generation.clone(), outbox.clone());
        std::thread::spawn(move || {
            while let Ok(first) = inbox.recv() {
                let (generation, state) = inbox.try_iter().last().unwrap_or(first);
                shared.publish_open(&state, &|| latest.load(Ordering::Relaxed) != generation);
                _ = rest.send((generation, state));
            }
        });
        let latest = generation.clone();
        std::thread::spawn(move || {
            // A pool of its own keeps the shared one free for the open documents.
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().ok();
            while let Ok(first) = later.recv() {
                let newer = std::iter::from_fn(|| later.recv_timeout(PAUSE).ok());
                let (generation, state) = newer.last().unwrap_or(first);
                let publish = || outbox.publish_closed(&state, &|| latest.load(Ordering::Relaxed) != generation);
                pool.as_ref().map_or_else(publish, |pool| pool.install(publish));
            }
        });
        Publisher { states, generation, last: Weak::new(), last_open: 0 }
    }

    /// Stops the work under way. A call of [`Publisher::publish`] must follow.
    pub fn cancel(&mut self) {
        self.generation.fetch_add(1, Ordering::Relaxed);
        self.last = Weak::new();
    }

    pub fn publish(&mut self, state: &State) {
        if self.last.as_ptr() != Arc::as_ptr(&state.snapshot) || self.last_open != state.open.len() {
            (self.last, self.last_open) = (Arc::downgrade(&state.snapshot), state.open.len());
            _ = self.states.send((self.generation.fetch_add(1, Ordering::Relaxed) + 1, state.clone()));
        }
    }
}

/// `None` once `cancelled` says to stop.
fn diagnostics(state: &State, id: FileId, cancelled: Cancelled) -> Option<Vec<Diagnostic>> {
    let convert = || {
        let mut found: Vec<&lints::Diagnostic> = state.snapshot.diagnostics_unless(id, cancelled)?.iter().collect();
        if found.len() > MOST_DIAGNOSTICS {
            found.sort_by_key(|diagnostic| diagnostic.severity);
        }
        let positions = state.positions(id);
        Some(found.into_iter().take(MOST_DIAGNOSTICS).map(|found| diagnostic(state, &positions, found)).collect())
    };
    // After a panic, which the default hook logs, stale diagnostics would be worse than none.
    catch_unwind(AssertUnwindSafe(convert)).unwrap_or(Some(Vec::new()))
}

/// The files of the workspace that are not open.
fn closed_files(state: &State) -> impl Iterator<Item = (FileId, Url)> {
    let closed = state
        .program()
        .files()
        .filter(|(_, file)| state.listed.contains(&file.path) && !state.open.contains_key(&file.path));
    closed.filter_map(|(id, file)| Some((id, state.uri(&file.path)?)))
}

impl Outbox {
    fn sent(&self) -> MutexGuard<'_, FxHashMap<Url, Sent>> {
        self.sent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn clear(&self, sent: &mut FxHashMap<Url, Sent>, mut is_gone: impl FnMut(&Url, &Sent) -> bool) {
        for (uri, _) in sent.extract_if(|uri, sent| is_gone(uri, sent)) {
            block_on(self.client.publish_diagnostics(uri, Vec::new(), None));
        }
    }

    fn publish_open(&self, state: &State, cancelled: Cancelled) {
        // Two kinds of diagnostics are cleared here. One is those of a closed document that is no file of the
        // workspace; the other thread brings the rest up to date. The other is those of a file that has been opened
        // under another spelling of its URI, which would otherwise show twice.
        let mut documents: Vec<_> = state.open.iter().collect();
        let is_open = |uri: &Url| documents.iter().any(|(_, open)| open.uri == *uri);
        let on_disk: Vec<Url> = documents.iter().filter_map(|(path, _)| state.uri_on_disk(path)).collect();
        self.clear(&mut self.sent(), |uri, sent| {
            let is_unlisted = || sent.serial.is_some() && closed_files(state).all(|(_, closed)| closed != *uri);
            !is_open(uri) && (on_disk.contains(uri) || is_unlisted())
        });
        // The document that was edited last comes first.
        documents.sort_by_key(|(_, open)| std::cmp::Reverse(open.serial));
        for (_, open) in documents {
            let Some(diagnostics) = diagnostics(state, open.id, cancelled) else { return };
            let status =
                state.abilities.shows_status.then(|| catch_unwind(AssertUnwindSafe(|| Status::of(state, open))).ok());
            let (current, mut sent) =
                (Sent { serial: Some(open.serial), diagnostics, status: status.flatten() }, self.sent());
            let last = sent.get(&open.uri);
            if last.is_none_or(|last| (last.serial, &last.diagnostics) != (current.serial, &current.diagnostics)) {
                block_on(self.client.publish_diagnostics(
                    open.uri.clone(),
                    current.diagnostics.clone(),
                    Some(open.version),
                ));
            }
            if let Some(status) = current.status.clone().filter(|_| last != Some(&current)) {
                block_on(self.client.send_notification::<Status>(status));
            }
            sent.insert(open.uri.clone(), current);
        }
    }

    fn publish_closed(&self, state: &State, cancelled: Cancelled) {
        let mut current: FxHashSet<Url> = state.open.values().map(|open| open.uri.clone()).collect();
        for (id, uri) in closed_files(state) {
            let Some(diagnostics) = diagnostics(state, id, cancelled) else { return };
            let mut sent = self.sent();
            // Once the work is out of date, the file may be open, and have newer diagnostics.
            if cancelled() {
                return;
            }
            if sent.get(&uri).map_or(&[][..], |last| &last.diagnostics) != diagnostics {
                block_on(self.client.publish_diagnostics(uri.clone(), diagnostics.clone(), None));
            }
            if diagnostics.is_empty() {
                sent.remove(&uri);
            } else {
                sent.insert(uri.clone(), Sent { serial: None, diagnostics, status: None });
                current.insert(uri);
            }
        }
        let mut sent = self.sent();
        if !cancelled() {
            self.clear(&mut sent, |uri, _| !current.contains(uri));
        }
    }
}

pub(super) fn diagnostic(state: &State, positions: &Positions, found: &lints::Diagnostic) -> Diagnostic {
    let related = found.related.iter().filter_map(|related| {
        Some(DiagnosticRelatedInformation {
            location: state.location_in(related.file, related.span)?,
            message: related.message.clone(),
        })
    });
    Diagnostic {
        range: positions.range(found.span),
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(found.lint.code.into())),
        code_description: state.abilities.explains_codes.then(|| explanations::link(found.lint)).flatten(),
        source: Some("hornlens".into()),
        message: found.message.clone(),
        related_information: (state.abilities.related_information && !found.related.is_empty())
            .then(|| related.collect()),
        tags: found.lint.marks_unneeded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
