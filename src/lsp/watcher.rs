//! Looking for changes on disk that the client does not report: all of them if it cannot watch
//! files, and otherwise those outside its workspace folders.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant, SystemTime};

use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::oneshot;

use super::inbox::Command;
use super::indexer::prolog_files;
use super::state::State;
use crate::program::{Link, Spec};
use crate::workspace::{SETTINGS_FILE, canonical, discover};

type Stamp = Option<(Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// The folders in which a file may appear that the program lacks: those of the open documents, of
/// the loads that lead nowhere, and of `library_paths`.
fn awaited_folders(state: &State) -> FxHashSet<PathBuf> {
    let mut folders: FxHashSet<PathBuf> =
        state.open.keys().filter_map(|path| Some(path.parent()?.to_owned())).collect();
    for (id, file) in state.program().files() {
        for (load, _) in state.program().loads(id).filter(|(_, link)| matches!(link, Link::Missing(_) | Link::Unknown))
        {
            match &load.spec {
                Spec::Path(name) => folders.extend(file.path.with_file_name(name).parent().map(Path::to_owned)),
                Spec::Alias(..) => folders.extend(state.snapshot.settings(id).library_paths.iter().cloned()),
                Spec::Unknown => {}
            }
        }
    }
    folders
}

/// The paths to look at, once the state is let go.
fn watched(state: State, covers_roots: bool) -> FxHashSet<PathBuf> {
    let roots: Vec<PathBuf> = state.roots.iter().map(|root| root.real.clone()).collect();
    let is_outside = |path: &PathBuf| path.is_absolute() && !roots.iter().any(|root| path.starts_with(root));
    let known = state.program().files().map(|(_, file)| &file.path).filter(|path| path.is_absolute());
    let known: Vec<PathBuf> = known.filter(|path| covers_roots || is_outside(path)).cloned().collect();
    let (awaited, configuration) = (awaited_folders(&state), state.snapshot.configuration().clone());
    drop(state);
    let mut paths = if covers_roots { prolog_files(&roots, &configuration) } else { FxHashSet::default() };
    let folders: FxHashSet<&Path> = known.iter().chain(&roots).flat_map(|path| path.ancestors()).collect();
    let settings = folders.into_iter().filter(|folder| folder.is_dir()).map(|folder| folder.join(SETTINGS_FILE));
    paths.extend(settings.filter(|path| covers_roots || is_outside(path)));
    paths.extend(awaited.iter().map(|folder| canonical(folder)).filter(is_outside));
    paths.extend(known);
    paths
}

/// Looks twice a second, or less often where looking takes long.
pub(super) fn poll(commands: Sender<Command>, covers_roots: bool) {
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
            let (started, now) = (Instant::now(), SystemTime::now());
            let stamped = watched(state, covers_roots).into_iter().map(|path| (stamp(&path), path));
            let current: FxHashMap<PathBuf, Stamp> = stamped.map(|(stamp, path)| (path, stamp)).collect();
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
