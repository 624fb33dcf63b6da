//! The thread that works out and publishes the diagnostics of the open documents.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak, mpsc};

use futures::executor::block_on;
use rustc_hash::FxHashMap;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use super::positions::Positions;
use super::state::State;
use crate::lints::{self, Severity};
use crate::workspace::Snapshot;

/// More diagnostics than this in one file slow an editor down; the most severe are sent.
const MOST_DIAGNOSTICS: usize = 2000;

pub(super) struct Publisher {
    states: mpsc::Sender<(u64, State)>,
    /// Work on an older generation is dropped.
    generation: Arc<AtomicU64>,
    last: Weak<Snapshot>,
    last_open: usize,
}

impl Publisher {
    pub fn start(client: Client) -> Publisher {
        let (states, inbox) = mpsc::channel::<(u64, State)>();
        let generation = Arc::<AtomicU64>::default();
        let latest = generation.clone();
        std::thread::spawn(move || {
            let mut published = FxHashMap::default();
            while let Ok(first) = inbox.recv() {
                let (generation, state) = inbox.try_iter().last().unwrap_or(first);
                publish(&client, &state, &mut published, &|| latest.load(Ordering::Relaxed) != generation);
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

/// `published` has, for each document, the change that it was last published for, and what was sent.
fn publish(
    client: &Client,
    state: &State,
    published: &mut FxHashMap<Url, (u64, Vec<Diagnostic>)>,
    cancelled: &(dyn Fn() -> bool + Sync),
) {
    for (uri, _) in published.extract_if(|uri, _| state.open.values().all(|open| open.uri != *uri)) {
        block_on(client.publish_diagnostics(uri, Vec::new(), None));
    }
    let mut documents: Vec<_> = state.open.values().collect();
    documents.sort_by_key(|open| std::cmp::Reverse(open.serial));
    for open in documents {
        let convert = || {
            let mut found: Vec<&lints::Diagnostic> =
                state.snapshot.diagnostics_unless(open.id, cancelled)?.iter().collect();
            if found.len() > MOST_DIAGNOSTICS {
                found.sort_by_key(|diagnostic| diagnostic.severity);
            }
            let positions = state.positions(open.id);
            Some(found.into_iter().take(MOST_DIAGNOSTICS).map(|found| diagnostic(state, &positions, found)).collect())
        };
        // After a panic, which the default hook logs, stale diagnostics would be worse than none.
        let Some(diagnostics) = catch_unwind(AssertUnwindSafe(convert)).unwrap_or(Some(Vec::new())) else { return };
        let current = (open.serial, diagnostics);
        if published.get(&open.uri) != Some(&current) {
            block_on(client.publish_diagnostics(open.uri.clone(), current.1.clone(), Some(open.version)));
            published.insert(open.uri.clone(), current);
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
        source: Some("hornlens".into()),
        message: found.message.clone(),
        related_information: (state.abilities.related_information && !found.related.is_empty())
            .then(|| related.collect()),
        tags: found.lint.marks_unneeded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
