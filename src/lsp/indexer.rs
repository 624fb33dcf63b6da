//! Reading the workspace folders in the background, and watching them for clients that cannot.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant, SystemTime};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::{mpsc, oneshot};
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use super::owner::Command;
use crate::workspace::{Configuration, SETTINGS_FILE, canonical, discover, read_file};

pub(super) struct Job {
    pub round: u64,
    pub roots: Vec<PathBuf>,
    /// The files that need no reading.
    pub known: FxHashSet<PathBuf>,
    pub configuration: Configuration,
}

fn prolog_files(roots: &[PathBuf], configuration: &Configuration) -> FxHashSet<PathBuf> {
    roots
        .iter()
        .flat_map(|root| discover::prolog_files(root, configuration).0)
        .map(|path| if path.is_symlink() { canonical(&path) } else { path })
        .collect()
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

pub(super) fn start(job: Job, client: Option<(Client, tokio::runtime::Handle)>, commands: Sender<Command>) {
    std::thread::spawn(move || {
        let found = prolog_files(&job.roots, &job.configuration);
        let unread: Vec<&PathBuf> = found.difference(&job.known).collect();
        let (progress, percentages) = mpsc::unbounded_channel();
        // A file that is added later is read too quickly to be worth a progress bar.
        if let Some((client, runtime)) =
            client.filter(|_| !job.roots.is_empty() && (job.known.is_empty() || unread.len() > 20))
        {
            runtime.spawn(show_progress(client, job.round, percentages));
        }
        let done = AtomicUsize::new(0);
        let read = |path: &&PathBuf| {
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
        _ = commands.send(Command::Indexed { found, files });
    });
}

type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// Looks for changes on disk twice a second, or less often where looking takes long.
pub(super) fn poll(commands: Sender<Command>) {
    std::thread::spawn(move || {
        let mut stamps: FxHashMap<PathBuf, Stamp> = FxHashMap::default();
        let mut last_look = SystemTime::now();
        loop {
            let (reply, answer) = oneshot::channel();
            let Some(state) = commands.send(Command::Snapshot(reply)).ok().and_then(|()| answer.blocking_recv().ok())
            else {
                std::thread::sleep(Duration::from_secs(1));
                continue;
            };
            let roots: Vec<PathBuf> = state.roots.iter().map(|root| root.real.clone()).collect();
            let known: Vec<PathBuf> =
                state.program().files().map(|(_, file)| file.path.clone()).filter(|path| path.is_absolute()).collect();
            // The folder of an open document changes when a file that it lacks is made.
            let lone_folders: Vec<PathBuf> = state
                .open
                .keys()
                .filter(|path| !roots.iter().any(|root| path.starts_with(root)))
                .filter_map(|path| Some(path.parent()?.to_owned()))
                .collect();
            let configuration = state.snapshot.configuration().clone();
            drop(state);
            let (started, now) = (Instant::now(), SystemTime::now());
            let mut paths = prolog_files(&roots, &configuration);
            let folders: FxHashSet<&Path> = known.iter().chain(&roots).flat_map(|path| path.ancestors()).collect();
            paths.extend(folders.into_iter().filter(|folder| folder.is_dir()).map(|folder| folder.join(SETTINGS_FILE)));
            paths.extend(known.into_iter().chain(lone_folders));
            let current: FxHashMap<PathBuf, Stamp> =
                paths.into_iter().map(|path| (stamp(&path), path)).map(|(stamp, path)| (path, stamp)).collect();
            // A file may change before it is first looked at, or twice within one tick of its clock,
            // which also lags a little. So whatever was written since the last look counts as changed.
            let since = last_look - Duration::from_millis(20)..SystemTime::now();
            let is_recent = |stamp: &Stamp| stamp.and_then(|(time, _)| time).is_some_and(|time| since.contains(&time));
            let is_new = |path: &Path| !stamps.is_empty() && discover::has_prolog_extension(path);
            let changed = current.iter().filter(|&(path, stamp)| {
                is_recent(stamp) || stamps.get(path).map_or_else(|| is_new(path), |old| old != stamp)
            });
            let changed: Vec<PathBuf> = changed.map(|(path, _)| path.clone()).collect();
            if !changed.is_empty() {
                _ = commands.send(Command::DiskChanged(changed));
            }
            (stamps, last_look) = (current, now);
            std::thread::sleep(Duration::from_millis(500).max(started.elapsed() * 50));
        }
    });
}
