//! Which file Prolog loads before each file: the entries that the settings name, or a system's init file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Workspace;
use super::disk::Disk;
use super::settings::Entries;
use crate::program::{ENTRY_LIST, File, SCRYER_INIT_FILE, Startup};
use crate::syntax::{Outline, System, quote_atom};
use crate::term::Atom;

/// What holds for all files of one folder.
struct FolderStartup {
    project: Option<Arc<Path>>,
    entries: Option<Arc<Entries>>,
    init_file: Option<PathBuf>,
}

/// The text of the file that stands for the setting.
fn entry_list(entries: &Entries, init_file: Option<&PathBuf>) -> String {
    let load = |path: &PathBuf| format!(":- ensure_loaded({}).\n", quote_atom(Atom::new(&path.to_string_lossy())));
    init_file.into_iter().chain(&entries.files).map(load).collect()
}

impl Workspace {
    fn init_file(&self, folder: &Path, disk: &Disk) -> Option<PathBuf> {
        let dialect = self.configuration.settings_for(&folder.join(SCRYER_INIT_FILE)).dialect;
        let mut paths = disk.folders_in_project(folder).map(|folder| folder.join(SCRYER_INIT_FILE));
        // The one in the user's home is for whatever they run in Scryer, and says nothing of a project below it.
        let is_in_home = |path: &Path| std::env::home_dir().is_some_and(|home| path.parent() == Some(&home));
        paths
            .find(|path| disk.has_file(path))
            .filter(|path| dialect == Some(System::Scryer) || (dialect.is_none() && !is_in_home(path)))
    }

    fn folder_startup(&self, file: &Path, folder: &Path, disk: &Disk) -> FolderStartup {
        let entries = self.configuration.settings_for(file).entries.clone();
        FolderStartup {
            project: disk.project_root(folder).map(Arc::from),
            entries: entries.filter(|entries| folder.starts_with(&entries.folder)),
            init_file: self.init_file(folder, disk),
        }
    }

    /// Gives each file its [`Startup`], and adds or drops the files that are loaded first. Returns whether it added one.
    pub(super) fn find_startups(&mut self, disk: &Disk) -> bool {
        let files = Vec::from_iter(self.entries.iter().flatten().map(|entry| entry.file.clone()));
        let (lists, files): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| file.is_entry_list());
        let mut folders = FxHashMap::<&Path, FolderStartup>::default();
        for file in &files {
            if let Some(folder) = file.path.parent().filter(|folder| folder.is_absolute()) {
                folders.entry(folder).or_insert_with(|| self.folder_startup(&file.path, folder, disk));
            }
        }
        let (mut has_added, mut needed) = (false, Vec::new());
        for startup in folders.values() {
            if let Some(entries) = &startup.entries {
                has_added |= self.add_entry_list(entries, disk);
                needed.push(entries.folder.join(ENTRY_LIST));
            } else if let Some(path) = startup.init_file.as_ref().filter(|path| !self.has(path)) {
                has_added |= self.load(std::slice::from_ref(path), &|| ()).is_empty();
            }
        }
        for list in lists.iter().filter(|list| !needed.contains(&list.path)) {
            self.remove(&list.path);
        }
        for file in &files {
            let (Some(id), Some(own)) = (self.id(&file.path), file.path.parent().and_then(|it| folders.get(it))) else {
                continue;
            };
            let first = own.entries.as_ref().map(|entries| entries.folder.join(ENTRY_LIST)).or(own.init_file.clone());
            let first = first.and_then(|path| self.id(&path)).filter(|&first| first != id && file.library.is_none());
            if let Some(entry) = &mut self.entries[id.index()] {
                entry.startup = Startup { project: own.project.clone(), first, is_stated: own.entries.is_some() };
            }
        }
        has_added
    }

    /// Returns whether the workspace lacked the list, or had another.
    fn add_entry_list(&mut self, entries: &Entries, disk: &Disk) -> bool {
        let path = entries.folder.join(ENTRY_LIST);
        let text = entry_list(entries, self.init_file(&entries.folder, disk).as_ref());
        let is_new = self.id(&path).and_then(|id| self.file(id)).is_none_or(|list| list.source.text() != text);
        if is_new {
            let context = self.configuration.first_context(&path);
            self.insert(File::read(path, Outline::new(&text), context, None));
        }
        is_new
    }
}
