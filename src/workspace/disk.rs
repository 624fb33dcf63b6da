//! Looking for files without asking the disk the same thing twice.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::SETTINGS_FILE;
use crate::program::PACK_FILE;

/// After this many lookups in a folder have found nothing, the folder is listed, and the listing answers further
/// misses. For the few misses of one load, with its several extensions, asking for each name is cheaper.
const MISSES_BEFORE_LISTING: usize = 16;
/// A folder with this many entries gets no listing, which could cost more than the lookups that it saves.
const MOST_ENTRIES: usize = 20_000;

/// What is known of the names in one folder.
#[derive(Default)]
struct FolderLookups {
    /// Whether each name that was sought is a folder; `None` if it is not there.
    sought: FxHashMap<OsString, Option<bool>>,
    misses: usize,
    /// The names in it, in lower case, because some file systems ignore case.
    listing: Option<FxHashSet<OsString>>,
}

/// A cache of lookups on disk. It never notices a change, so each operation makes a new one.
#[derive(Default)]
pub(super) struct Disk {
    folders: RefCell<FxHashMap<OsString, FolderLookups>>,
    real_folders: RefCell<FxHashMap<OsString, PathBuf>>,
}

fn list(folder: &Path) -> Option<FxHashSet<OsString>> {
    if !folder.is_dir() {
        return Some(FxHashSet::default());
    }
    let entries = folder.read_dir().ok()?.take(MOST_ENTRIES);
    let names: Option<Vec<OsString>> =
        entries.map(|entry| Some(entry.ok()?.file_name().to_ascii_lowercase())).collect();
    names.filter(|names| names.len() < MOST_ENTRIES).map(FxHashSet::from_iter)
}

impl Disk {
    /// Whether `path` is a folder; `None` if there is nothing.
    fn look(&self, path: &Path) -> Option<bool> {
        let ask = || path.metadata().ok().map(|metadata| metadata.is_dir());
        let (Some(parent), Some(name)) = (path.parent(), path.file_name()) else { return ask() };
        let mut folders = self.folders.borrow_mut();
        let folder = folders.entry(parent.into()).or_default();
        // File systems differ in which other letters they take as the same.
        if name.is_ascii() && folder.listing.as_ref().is_some_and(|names| !names.contains(&name.to_ascii_lowercase())) {
            return None;
        }
        let found = *folder.sought.entry(name.into()).or_insert_with(ask);
        folder.misses += usize::from(found.is_none());
        if found.is_none() && folder.misses == MISSES_BEFORE_LISTING {
            folder.listing = list(parent);
        }
        found
    }

    /// `path` with the symbolic links in its folder resolved. The file itself may still be a link.
    pub fn in_real_folder(&self, path: PathBuf) -> PathBuf {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return path };
        self.real_folders.borrow_mut().entry(folder.into()).or_insert_with(|| super::canonical(folder)).join(name)
    }

    pub fn has_folder(&self, path: &Path) -> bool {
        self.look(path) == Some(true)
    }

    /// Whether there is anything but a folder, such as a file, a pipe or a device.
    pub fn has_file(&self, path: &Path) -> bool {
        self.look(path) == Some(false)
    }

    /// The root of the project that a folder is in, if it is marked.
    ///
    /// A `hornlens.toml` says best where the project is, and of several the outermost, since an inner one is often there
    /// only to change a setting. The search ends at a repository, which is the root if it has none. A `pack.pl` counts
    /// only outside both, because an application may hold the packs that it loads.
    pub fn project_root<'a>(&self, folder: &'a Path) -> Option<&'a Path> {
        let has = |folder: &Path, mark: &str| self.look(&folder.join(mark)).is_some();
        let repository = folder.ancestors().find(|above| has(above, ".git"));
        let inside = folder.ancestors().take_while(|above| repository.is_none_or(|top| above.starts_with(top)));
        let configured = inside.filter(|above| has(above, SETTINGS_FILE)).last();
        configured.or(repository).or_else(|| folder.ancestors().find(|above| has(above, PACK_FILE)))
    }

    /// A folder and those above it up to the root of its project. Without a marked root, the folder and its parent.
    pub fn folders_in_project<'a>(&self, folder: &'a Path) -> impl Iterator<Item = &'a Path> + use<'a> {
        let root = self.project_root(folder);
        folder.ancestors().take(folder.ancestors().position(|above| Some(above) == root).unwrap_or(1) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listed_folder_gives_the_answers_of_the_disk() {
        let (root, disk) = (tempfile::tempdir().unwrap(), Disk::default());
        let path = |name: &str| root.path().join(name);
        std::fs::create_dir(path("Sub")).unwrap();
        for name in ["Upper.pl", "é.pl", "Sub/inner.pl"].iter() {
            std::fs::write(path(name), "").unwrap();
        }
        assert!(
            (0..100).all(|n| !disk.has_file(&path(&format!("{n}.pl"))) && !disk.has_file(&path(&format!("no/{n}"))))
        );
        assert!(disk.folders.borrow().values().all(|folder| folder.listing.is_some()));
        for name in ["Upper.pl", "upper.pl", "é.pl", "Sub", "Sub/", "Sub/inner.pl", "Sub/..", "Sub/../Upper.pl", "no"]
        {
            let seen = (disk.has_file(&path(name)), disk.has_folder(&path(name)));
            assert_eq!(seen, (path(name).is_file(), path(name).is_dir()), "{name}");
        }
    }
}
