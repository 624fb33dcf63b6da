//! Reading the workspace folders in the background.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use super::inbox::OwnerMessage;
use crate::workspace::{Configuration, project, read_file};

/// Once the workspace has files, no progress bar is shown for reading up to this many more. It would only flash.
const FEW_FILES: usize = 20;

pub(super) struct IndexingJob {
    /// The number of this indexing, which makes the token of its progress bar unique.
    pub round: u64,
    pub roots: Vec<PathBuf>,
    /// The files that need no reading.
    pub known: FxHashSet<PathBuf>,
    pub configuration: Configuration,
}

pub(super) fn prolog_files(roots: &[PathBuf], configuration: &Configuration) -> FxHashSet<PathBuf> {
    roots.iter().flat_map(|root| project::files_under(root, configuration)).collect()
}

/// Shows each percentage that it is sent, and ends when the sender is dropped.
async fn show_progress(client: Client, round: u64, mut percentages: mpsc::UnboundedReceiver<u32>) {
    let token = NumberOrString::String(format!("hornlens/indexing/{round}"));
    if client
        .send_request::<request::WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
        .await
        .is_err()
    {
        return;
    }
    let send = |value| {
        client.send_notification::<notification::Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(value),
        })
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title: "Indexing Prolog files".into(),
        percentage: Some(0),
        ..Default::default()
    }))
    .await;
    while let Some(percentage) = percentages.recv().await {
        send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage: Some(percentage), ..Default::default() }))
            .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}

pub(super) fn start(
    job: IndexingJob,
    client: Option<(Client, tokio::runtime::Handle)>,
    commands: Sender<OwnerMessage>,
) {
    std::thread::spawn(move || {
        let found = prolog_files(&job.roots, &job.configuration);
        let unread: Vec<&PathBuf> = found.difference(&job.known).collect();
        let (progress, percentages) = mpsc::unbounded_channel();
        if let Some((client, runtime)) =
            client.filter(|_| !job.roots.is_empty() && (job.known.is_empty() || unread.len() > FEW_FILES))
        {
            runtime.spawn(show_progress(client, job.round, percentages));
        }
        let done = AtomicUsize::new(0);
        let read = |path: &&PathBuf| {
            // Progress goes in steps of 5%, so that the client gets at most 20 reports.
            let percentage = |count: usize| (count * 20 / unread.len() * 5) as u32;
            let count = done.fetch_add(1, Ordering::Relaxed);
            if percentage(count + 1) > percentage(count) {
                _ = progress.send(percentage(count + 1));
            }
            let file = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                read_file(path, &job.configuration.settings_for(path))
            }));
            file.ok()?.inspect_err(|reason| tracing::warn!("cannot read {}: {reason}", path.display())).ok()
        };
        // A pool of its own keeps the shared one free for requests.
        let files = match rayon::ThreadPoolBuilder::new().build() {
            Ok(pool) => pool.install(|| unread.par_iter().with_max_len(1).filter_map(read).collect()),
            Err(_) => unread.iter().filter_map(read).collect(),
        };
        _ = commands.send(OwnerMessage::Indexed { found, files });
    });
}
