//! Which other files are read with a file, so that it gets the same reports however it is asked for.
//!
//! A file takes predicates, operators, path aliases and even its Prolog system from files that it never mentions, and a
//! fix in it can break any of them. So the unit is the project: all Prolog files under the marked root above the file.
//! Without such a mark nobody can tell where the project ends, and the file's folder and the one above stand for it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::disk::Disk;
use super::{Configuration, canonical, discover};

/// How many entries of a folder without a marked root are looked at. Such a folder may hold anybody's downloads or
/// temporary files, and checking one file there must not read them all.
const MOST_ENTRIES: usize = 2000;
/// In such a folder, a file of more bytes is read only if it is named or loaded. It is likely to be data, and not a
/// file that loads others or gives them operators.
const LARGEST_NEIGHBOUR: u64 = 1 << 20;

/// The Prolog files under a folder, each by its real path.
pub(crate) fn files_under(folder: &Path, configuration: &Configuration) -> impl Iterator<Item = PathBuf> + use<> {
    let files = discover::prolog_files(folder, configuration).files.into_iter();
    files.map(|path| if path.is_symlink() { canonical(&path) } else { path })
}

/// The files of the projects that `files` belong to. Projects inside the `searched` folders are skipped, since the
/// caller has all their files.
pub(super) fn files_around(files: &[PathBuf], searched: &[PathBuf], configuration: &Configuration) -> Vec<PathBuf> {
    let disk = Disk::default();
    let folders: BTreeSet<&Path> =
        files.iter().filter_map(|path| path.parent()).filter(|it| it.is_absolute()).collect();
    let roots: BTreeSet<&Path> = folders.iter().filter_map(|folder| disk.project_root(folder)).collect();
    let (done, to_search): (Vec<&Path>, Vec<&Path>) =
        roots.into_iter().partition(|root| searched.iter().any(|folder| root.starts_with(folder)));
    let mut found: Vec<PathBuf> = to_search.iter().flat_map(|root| files_under(root, configuration)).collect();
    // A folder that its project ignores or excludes is like one that has no project.
    let listed: FxHashSet<&Path> = found.iter().filter_map(|path| path.parent()).collect();
    let is_covered = |folder: &Path| listed.contains(folder) || done.iter().any(|root| folder.starts_with(root));
    let apart = folders.into_iter().filter(|folder| !is_covered(folder));
    let near: BTreeSet<&Path> = apart.flat_map(|folder| disk.folders_in_project(folder).take(2)).collect();
    let known: FxHashSet<&PathBuf> = files.iter().collect();
    let entries =
        near.into_iter().flat_map(|folder| folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES));
    let others = entries.map(|entry| entry.path()).filter(|path| !known.contains(path));
    found.extend(others.filter(|path| is_neighbour(path, configuration)).map(|path| canonical(&path)));
    found.sort();
    found.dedup();
    found
}

fn is_neighbour(path: &Path, configuration: &Configuration) -> bool {
    discover::has_prolog_extension(path)
        && !path.file_name().is_some_and(|name| discover::is_hidden(name.as_ref()))
        && path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() <= LARGEST_NEIGHBOUR)
        && !configuration.settings_for(path).excludes(path)
        && discover::other_language_at(path).is_none()
}
