//! Watching for the changes on disk that the client does not report: all of them if it cannot watch files, and otherwise
//! those outside its workspace folders.
//!
//! File events come through the `notify` crate. What is left to do here is to keep the watched folders in
//! step with the program, which may come to load a file from anywhere.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, SystemTime};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecursiveMode, Watcher};
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::oneshot;

use super::inbox::OwnerMessage;
use super::state::State;
use crate::program::{Link, Program, Spec};
use crate::workspace::{SETTINGS_FILE, canonical, discover};

/// On Windows, asking for a folder's events holds it open, so that the user could not move the folders above it.
#[cfg(windows)]
type SystemWatcher = notify::PollWatcher;
#[cfg(not(windows))]
type SystemWatcher = notify::RecommendedWatcher;

/// How long it may take until a folder that the program has come to need is watched.
const REVIEW_INTERVAL: Duration = Duration::from_millis(500);

/// Saving one file, or checking out a branch, gives a burst of events. Those of this long are reported together.
const BURST: Duration = Duration::from_millis(50);

/// The time of a file can lag behind the clock by one tick of the kernel.
const CLOCK_LAG: Duration = Duration::from_millis(20);

/// The paths whose changes are this watcher's to report.
#[derive(Default)]
struct Interest {
    /// The workspace folders, if the client does not watch them.
    trees: Vec<PathBuf>,
    /// The files that the program has.
    files: FxHashSet<PathBuf>,
    /// The folders in which a file may appear that the program lacks.
    awaited: FxHashSet<PathBuf>,
    /// The folders that hold any of these, at any depth. Each may get a settings file.
    above: FxHashSet<PathBuf>,
}

/// The folders of the open documents, of the loads that lead nowhere, and of `library_paths`.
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

impl Interest {
    fn of(state: &State, covers_roots: bool) -> Interest {
        let roots: Vec<PathBuf> = state.roots.iter().map(|root| root.real.clone()).collect();
        let is_outside = |path: &Path| path.is_absolute() && !roots.iter().any(|root| path.starts_with(root));
        let files = state.program().files().map(|(_, file)| &file.path);
        let files: FxHashSet<PathBuf> =
            files.filter(|path| is_outside(path) || (covers_roots && path.is_absolute())).cloned().collect();
        let awaited = awaited_folders(state).into_iter().filter(|folder| folder.is_absolute());
        let awaited: FxHashSet<PathBuf> =
            awaited.map(|folder| canonical(&folder)).filter(|folder| is_outside(folder)).collect();
        let folders = files.iter().chain(&roots).filter_map(|path| path.parent());
        let folders: FxHashSet<&Path> = folders.chain(awaited.iter().map(PathBuf::as_path)).collect();
        let above = folders.into_iter().flat_map(Path::ancestors).filter(|folder| is_outside(folder));
        let above = above.map(Path::to_owned).collect();
        Interest { trees: if covers_roots { roots } else { Vec::new() }, files, awaited, above }
    }

    fn folders_to_watch(&self) -> FxHashMap<PathBuf, RecursiveMode> {
        let single = self.above.iter().map(|folder| (folder.clone(), RecursiveMode::NonRecursive));
        single.chain(self.trees.iter().map(|root| (root.clone(), RecursiveMode::Recursive))).collect()
    }

    /// `comes_or_goes` says that the path was made, moved or deleted. If it is a folder, the files in it get no event.
    fn has(&self, path: &Path, comes_or_goes: bool) -> bool {
        let is_prolog = discover::has_prolog_extension(path);
        let is_in_tree = |root: &PathBuf| path.strip_prefix(root).is_ok_and(|inside| !discover::is_hidden(inside));
        self.files.contains(path)
            || path.ends_with(SETTINGS_FILE)
            || (comes_or_goes && self.above.contains(path))
            || (is_prolog && path.parent().is_some_and(|folder| self.awaited.contains(folder)))
            || ((is_prolog || comes_or_goes) && self.trees.iter().any(is_in_tree))
            || (path.ends_with(".gitignore") && self.trees.iter().any(|root| path.starts_with(root)))
    }
}

struct Watch {
    watcher: SystemWatcher,
    watched: FxHashMap<PathBuf, RecursiveMode>,
    interest: Interest,
}

impl Watch {
    /// Watches the folders that the interest now asks for. Returns what may have changed in the new ones `since` the
    /// program had no need of them, and so after it read them.
    fn update(&mut self, since: SystemTime) -> Vec<PathBuf> {
        let wanted = self.interest.folders_to_watch();
        for (folder, _) in self.watched.extract_if(|folder, mode| wanted.get(folder) != Some(mode)) {
            _ = self.watcher.unwatch(&folder);
        }
        let mut added = Vec::new();
        for (folder, mode) in wanted {
            if !self.watched.contains_key(&folder) && folder.is_dir() {
                if let Err(error) = self.watcher.watch(&folder, mode) {
                    tracing::warn!("cannot watch {}: {error}", folder.display());
                }
                self.watched.insert(folder.clone(), mode);
                added.push(folder);
            }
        }
        let Interest { trees, files, awaited, .. } = &self.interest;
        let has_changed =
            |path: &PathBuf| path.metadata().and_then(|own| own.modified()).map_or(true, |time| time >= since);
        let inside = files.iter().chain(awaited).filter(|path| added.iter().any(|folder| path.starts_with(folder)));
        let settings = added.iter().map(|folder| folder.join(SETTINGS_FILE)).filter(|path| path.is_file());
        let changed = inside.cloned().chain(settings).filter(has_changed);
        changed.chain(trees.iter().filter(|root| added.contains(root)).cloned()).collect()
    }

    /// The paths of an event that are of interest.
    fn changed_by(&mut self, event: Event) -> Vec<PathBuf> {
        if event.need_rescan() {
            return self.interest.files.iter().chain(&self.interest.trees).cloned().collect();
        }
        let comes_or_goes =
            matches!(event.kind, EventKind::Create(_) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)));
        let mut paths = event.paths;
        // Hornlens's own reading makes such events.
        paths.retain(|path| !event.kind.is_access() && self.interest.has(path, comes_or_goes));
        // A watch ends with its folder, so one that takes its place needs a new one.
        let is_replaced = |folder: &PathBuf| comes_or_goes && paths.iter().any(|path| folder.starts_with(path));
        for (folder, _) in self.watched.extract_if(|folder, _| is_replaced(folder)) {
            _ = self.watcher.unwatch(&folder);
        }
        paths
    }
}

fn current_state(commands: &Sender<OwnerMessage>) -> Option<State> {
    let (reply, answer) = oneshot::channel();
    commands.send(OwnerMessage::Snapshot(reply)).ok()?;
    answer.blocking_recv().ok()
}

fn run(commands: &Sender<OwnerMessage>, covers_roots: bool) -> notify::Result<()> {
    let (sender, events) = channel();
    let config = notify::Config::default().with_follow_symlinks(false).with_poll_interval(REVIEW_INTERVAL);
    let watcher = SystemWatcher::new(sender, config)?;
    let mut watch = Watch { watcher, watched: FxHashMap::default(), interest: Interest::default() };
    // At the start, the first files may have been read already.
    let (mut reviewed, mut last_review) = (Weak::<Program>::new(), SystemTime::now() - REVIEW_INTERVAL);
    loop {
        let now = SystemTime::now();
        if let Some(state) = current_state(commands) {
            let program = Arc::downgrade(&state.snapshot.analysis.program);
            if !program.ptr_eq(&reviewed) {
                (reviewed, watch.interest) = (program, Interest::of(&state, covers_roots));
            }
        }
        let mut changed = watch.update(std::mem::replace(&mut last_review, now) - CLOCK_LAG);
        if let Ok(first) = events.recv_timeout(if changed.is_empty() { REVIEW_INTERVAL } else { Duration::ZERO }) {
            std::thread::sleep(BURST);
            for event in std::iter::once(first).chain(events.try_iter()).flatten() {
                changed.extend(watch.changed_by(event));
            }
        }
        changed.sort();
        changed.dedup();
        if !changed.is_empty() {
            _ = commands.send(OwnerMessage::DiskChanged(changed));
        }
    }
}

/// `covers_roots` says whether the workspace folders are to be watched too.
pub(super) fn start(commands: Sender<OwnerMessage>, covers_roots: bool) {
    std::thread::spawn(move || {
        if let Err(error) = run(&commands, covers_roots) {
            tracing::error!("changes on disk are not followed: {error}");
        }
    });
}
