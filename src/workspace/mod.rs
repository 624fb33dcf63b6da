//! Finding, decoding and loading files; settings; keeping the program current.
//!
//! A [`Workspace`] is changed by one owner. Everyone else reads a [`Snapshot`], which never changes.
//!
//! # From files to a snapshot
//!
//! 1. `discover.rs` finds the Prolog files of a folder, with the help of `git.rs`, and `project.rs` the other files of
//!    a file's project. `settings.rs` says which `hornlens.toml` applies to each.
//! 2. `decode.rs` turns a file's bytes into text, unless an editor supplies the text. The file is first read as if it
//!    were alone.
//! 3. `locate.rs` *links* each load directive to the file that it names, and reads the files that are still missing.
//!    `disk.rs` caches its lookups, and `installation.rs` finds the libraries of an installed SWI-Prolog.
//!    `startup.rs` adds what Prolog loads first: the setting `entry`, or an init file.
//! 4. [`Workspace::settle`] chooses each file's Prolog system, with the help of `readme.rs`, and works out the
//!    operators that it inherits or assumes. It rereads the files for which these have changed,
//!    and goes back to step 3 if that may have changed a link.
//! 5. `snapshot.rs` holds the resulting program, and computes its diagnostics on demand.
//!
//! `rounds.rs` applies fixes and rewrites to a copy of the workspace, and checks the result after each round.

pub(crate) mod decode;
pub(crate) mod discover;
mod disk;
mod git;
mod installation;
mod locate;
pub(crate) mod project;
mod readme;
mod rounds;
mod settings;
mod snapshot;
mod startup;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use ropey::Rope;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use rounds::{Rewritten, rewrite};
pub(crate) use settings::{Configuration, SETTING_KEYS, SETTINGS_FILE, Settings};
pub(crate) use snapshot::Snapshot;

use crate::analysis::{Analysis, Cache};
use crate::program::{File, FileId, Graph, Inheritance, LinkedFile, OperatorSuppliers, Program};
use crate::syntax::{Outline, System};
use decode::Unreadable;
use installation::Installation;

/// How often files are linked and reread for one snapshot. Rereading a file with other operators can change what it
/// loads or exports, and so calls for another round. Real programs settle in a few; the bound is for files that keep
/// changing each other's reading.
const MOST_ROUNDS: usize = 8;

pub(crate) struct Workspace {
    /// By [`FileId`]. An id stays with its path, so what is cached about a file stays valid.
    entries: Vec<Option<LinkedFile>>,
    ids: FxHashMap<PathBuf, FileId>,
    /// The files whose text comes from an editor.
    open: FxHashSet<FileId>,
    pub configuration: Configuration,
    installation: Arc<Installation>,
    graph: Arc<Graph>,
    cache: Arc<Cache>,
    /// Whether links and contexts have to be worked out again.
    needs_linking: bool,
    /// Whether an edit may have changed which Prolog system fits a file best.
    needs_choice: bool,
    /// The edited files for which other operators may have to be assumed.
    needs_assumptions: Vec<FileId>,
    /// The system that fits each file best, by its id.
    systems: Vec<System>,
    /// The last snapshot, and whether anything has changed since.
    snapshot: Option<Arc<Snapshot>>,
    has_changed: bool,
}

/// The path by which a file is known: absolute, and with links followed as far as it exists.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    let real = |known: &Path| {
        let rest = path.strip_prefix(known).ok()?;
        Some(dunce::canonicalize(known).ok()?.components().chain(rest.components()).collect())
    };
    path.ancestors().find_map(real).unwrap_or_else(|| path.to_owned())
}

/// Reads a file from disk, as if it were alone.
pub(crate) fn read_file(path: &Path, settings: &Settings) -> Result<File, Unreadable> {
    let decoded = decode::read(path)?;
    Ok(File::read(path.to_owned(), decoded.outline(), settings.first_context(path), None))
}

fn has_undecoded_bytes(path: &Path) -> bool {
    decode::read(path).is_ok_and(|decoded| decoded.has_undecoded_bytes)
}

impl Workspace {
    pub fn new(configuration: Configuration) -> Workspace {
        Workspace {
            entries: Vec::new(),
            ids: FxHashMap::default(),
            open: FxHashSet::default(),
            configuration,
            installation: Arc::default(),
            graph: Arc::default(),
            cache: Arc::default(),
            needs_linking: false,
            needs_choice: false,
            needs_assumptions: Vec::new(),
            systems: Vec::new(),
            snapshot: None,
            has_changed: false,
        }
    }

    /// A workspace in the state of `snapshot`, in which to try out edits.
    fn resuming(snapshot: &Snapshot) -> Workspace {
        let (program, mut workspace) = (snapshot.program(), Workspace::new(snapshot.configuration().clone()));
        workspace.entries.resize(program.id_limit(), None);
        for (id, file) in program.files() {
            workspace.entries[id.index()] = Some(program.entry(id).clone());
            workspace.ids.insert(file.path.clone(), id);
        }
        Workspace { installation: snapshot.installation.clone(), ..workspace }
    }

    pub fn id(&self, path: &Path) -> Option<FileId> {
        self.ids.get(path).copied().filter(|id| self.entries[id.index()].is_some())
    }

    fn file(&self, id: FileId) -> Option<&Arc<File>> {
        self.entries[id.index()].as_ref().map(|entry| &entry.file)
    }

    pub fn has(&self, path: &Path) -> bool {
        self.id(path).is_some()
    }

    /// Whether a file lies under the home of the installed SWI-Prolog, which is no project of the user's.
    pub fn is_installed(&self, path: &Path) -> bool {
        self.installation.home().is_some_and(|home| path.starts_with(home))
    }

    /// The paths of all files that are not open in an editor.
    pub fn paths_on_disk(&self) -> Vec<PathBuf> {
        self.ids
            .iter()
            .filter(|&(path, id)| self.has(path) && !self.open.contains(id))
            .map(|(path, _)| path.clone())
            .collect()
    }

    /// Adds a file, or replaces the one with its path.
    pub fn insert(&mut self, file: File) -> FileId {
        let next = FileId(self.entries.len() as u32);
        let id = *self.ids.entry(file.path.clone()).or_insert(next);
        self.entries.resize(self.entries.len().max(id.index() + 1), None);
        self.cache.retain(id, |home, key| file.find(home, key).is_some());
        let slot = &mut self.entries[id.index()];
        let old = slot.take().filter(|old| old.file.has_same_linkage(&file));
        let is_chosen = || self.configuration.settings_for(&file.path).dialect.is_none();
        self.needs_choice |= old.as_ref().is_some_and(|old| is_chosen() && !old.file.fits_like(&file));
        self.needs_linking |= old.is_none();
        if old.is_some() && file.may_assume_operators() && !self.needs_assumptions.contains(&id) {
            self.needs_assumptions.push(id);
        }
        let (links, startup) = old.map(|old| (old.links, old.startup)).unwrap_or_default();
        *slot = Some(LinkedFile { file: Arc::new(file), links, startup });
        self.has_changed = true;
        id
    }

    fn remove(&mut self, path: &Path) {
        if let Some(id) = self.id(path) {
            self.entries[id.index()] = None;
            self.cache.retain(id, |_, _| false);
            self.invalidate();
        }
    }

    /// Drops the files that `unwanted` picks, unless they are open.
    pub fn forget(&mut self, unwanted: impl Fn(&Path) -> bool) {
        for path in self.paths_on_disk().iter().filter(|path| unwanted(path)) {
            self.remove(path);
        }
    }

    /// Says that settings or the folders around the files have changed.
    pub fn invalidate(&mut self) {
        (self.needs_linking, self.has_changed) = (true, true);
    }

    /// Adds files that were read elsewhere. Those that the workspace has already stay as they are.
    pub fn add(&mut self, files: impl IntoIterator<Item = File>) {
        for file in files {
            if !self.has(&file.path) {
                self.insert(file);
            }
        }
    }

    /// Reads files from disk, in parallel. Returns those that could not be read.
    pub fn load(&mut self, paths: &[PathBuf], progress: &(dyn Fn() + Sync)) -> Vec<(PathBuf, Unreadable)> {
        let read = |path: &PathBuf| {
            let settings = self.configuration.settings_for(path);
            let file = read_file(path, &settings);
            // Choosing the systems needs the fit of every file. If it were measured only then, one large file would
            // keep all other cores waiting.
            if let Ok(file) = &file
                && settings.dialect.is_none()
            {
                file.measure_fit();
            }
            progress();
            file
        };
        let results: Vec<_> = paths.par_iter().with_max_len(1).map(read).collect();
        let mut failures = Vec::new();
        for (path, result) in paths.iter().zip(results) {
            match result {
                Ok(file) => self.add([file]),
                Err(reason) => failures.push((path.clone(), reason)),
            }
        }
        failures
    }

    /// Reads the rest of the projects that `files` belong to. The folders in `searched` have given all their files.
    pub fn add_projects(&mut self, files: &[PathBuf], searched: &[PathBuf]) {
        let mut others = project::files_around(files, searched, &self.configuration);
        others.retain(|path| !self.has(path));
        // Errors are dropped, since nobody asked about these files. An unreadable one is reported where it is loaded.
        self.load(&others, &|| ());
    }

    /// Takes the text of a file from an editor, which wins over the disk until [`Workspace::close`].
    pub fn edit(&mut self, path: &Path, text: &Rope) -> FileId {
        let previous = self.id(path).and_then(|id| self.file(id)).cloned();
        let before = previous.as_ref().map(|file| file.source.outline());
        // The editor has decoded the file in its own way, but Prolog will read the bytes on disk.
        let has_undecoded_bytes = before.map_or_else(|| has_undecoded_bytes(path), Outline::has_undecoded_bytes);
        let outline = Outline::edited(text, before).with_undecoded_bytes(has_undecoded_bytes);
        let context =
            previous.as_ref().map_or_else(|| self.configuration.first_context(path), |file| file.context.clone());
        let id = self.insert(File::read(path.to_owned(), outline, context, previous.as_deref()));
        self.open.insert(id);
        id
    }

    /// Goes back to the text on disk for a file that the editor has closed.
    pub fn close(&mut self, path: &Path) {
        if let Some(id) = self.id(path) {
            self.open.remove(&id);
        }
        // On disk, a file is known only by its real path.
        if canonical(path) == path { self.reload(path) } else { self.remove(path) }
    }

    /// Follows a change on disk to one file. An open one keeps its text.
    pub fn reload(&mut self, path: &Path) {
        let previous = self.id(path).and_then(|id| self.file(id)).cloned();
        let before = previous.as_ref().map(|file| file.source.outline());
        let outline = match before.filter(|_| self.id(path).is_some_and(|id| self.open.contains(&id))) {
            Some(open) => open.clone().with_undecoded_bytes(has_undecoded_bytes(path)),
            None if let Ok(decoded) = decode::read(path) => decoded.outline(),
            None => return self.remove(path),
        };
        if before.is_none_or(|before| !before.is_same_as(&outline)) {
            let context =
                previous.as_ref().map_or_else(|| self.configuration.first_context(path), |file| file.context.clone());
            self.insert(File::read(path.to_owned(), outline, context, previous.as_deref()));
        }
    }

    fn program(&self) -> Program {
        Program::new(self.entries.clone(), self.graph.clone(), Some(self.installation.clone()))
    }

    fn choose_systems(&self, program: &Program, disk: &disk::Disk) -> Vec<System> {
        if program.files().all(|(_, file)| self.configuration.settings_for(&file.path).dialect.is_some()) {
            return vec![System::Swi; program.id_limit()];
        }
        let mut readmes = readme::Readmes::new(disk);
        program.choose_systems(|folder| disk.project_root(folder), |folder| readmes.system_for(folder))
    }

    /// Reads the edited files again if they need other operators assumed. Linking does that for all files.
    fn renew_assumptions(&mut self) {
        let edited = std::mem::take(&mut self.needs_assumptions);
        if edited.is_empty() || self.needs_linking {
            return;
        }
        let program = self.program();
        let suppliers = OperatorSuppliers::new(&program);
        for id in edited {
            if let Some(file) = suppliers.read(id, program.file(id).context.without_assumptions()) {
                self.insert(file);
            }
        }
    }

    /// Links all files, reads those that they load, and rereads those whose system or inherited operators have changed.
    fn settle(&mut self) {
        let disk = disk::Disk::default();
        self.renew_assumptions();
        if std::mem::take(&mut self.needs_choice) && !self.needs_linking {
            self.needs_linking = self.choose_systems(&self.program(), &disk) != self.systems;
        }
        for _ in 0..MOST_ROUNDS {
            if !self.needs_linking {
                return;
            }
            self.link(&disk);
            self.needs_linking = false;
            let program = self.program();
            self.systems = self.choose_systems(&program, &disk);
            let (inheritance, suppliers) = (Inheritance::new(&program), OperatorSuppliers::new(&program));
            let reread = |(id, file): (FileId, &Arc<File>)| {
                let context = inheritance.context_for(
                    id,
                    self.configuration.settings_for(&file.path).syntax(&file.path, self.systems[id.index()]),
                );
                suppliers.read(id, context)
            };
            let changed: Vec<File> = program.files().collect::<Vec<_>>().into_par_iter().filter_map(reread).collect();
            for file in changed {
                self.insert(file);
            }
        }
        self.link(&disk);
        self.needs_linking = false;
    }

    /// The program as it is now.
    pub fn snapshot(&mut self) -> Arc<Snapshot> {
        self.settle();
        self.needs_assumptions.clear();
        let analysis = match &self.snapshot {
            Some(snapshot) if !self.has_changed => return snapshot.clone(),
            Some(last) => last.analysis.next(self.program()),
            None => Analysis::new(self.program(), self.cache.clone()),
        };
        let snapshot = Arc::new(Snapshot::new(
            analysis,
            self.configuration.clone(),
            self.installation.clone(),
            self.snapshot.as_deref(),
        ));
        self.has_changed = false;
        // The previous snapshot is freed on another thread, so that the caller does not wait for that.
        if let Some(last) = self.snapshot.replace(snapshot.clone()) {
            rayon::spawn(|| drop(last));
        }
        snapshot
    }
}
