//! Finding the files that load a given one, without reading a whole tree.
//!
//! A plain file takes predicates and operators from the files that load it. Those are looked for in
//! its folder and the folders above it, so that one file checked or opened alone gets the
//! diagnostics that it gets in its project.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Disk;
use super::{Workspace, decode, discover};
use crate::program::{Context, File, Spec};
use crate::syntax::Outline;

/// How many entries of one folder are looked at, and how large a loading file can be.
const MOST_ENTRIES: usize = 2000;
const LARGEST_LOADER: u64 = 1 << 20;
/// How long a chain of loaders is followed.
const LONGEST_CHAIN: usize = 4;

fn stem(path: &Path) -> Option<&str> {
    path.file_stem()?.to_str()
}

/// The stems of the files sought, each with whether that file is a module.
type Sought<'a> = FxHashMap<&'a str, bool>;

impl Workspace {
    /// Adds the nearby files that load one of `paths`, those that load them, and so on.
    pub fn add_loaders(&mut self, paths: &[PathBuf]) {
        let (mut paths, disk) = (paths.to_vec(), Disk::default());
        for _ in 0..LONGEST_CHAIN {
            let files = paths
                .iter()
                .filter(|path| path.is_absolute())
                .filter_map(|path| self.file(self.id(path)?))
                .filter(|file| file.library.is_none());
            let (mut sought, mut folders) = (Sought::default(), FxHashSet::default());
            for file in files {
                *sought.entry(stem(&file.path).unwrap_or_default()).or_insert(true) &= file.module.is_some();
                folders.extend(file.path.parent());
            }
            let folders: FxHashSet<&Path> =
                folders.into_iter().flat_map(|folder| disk.folders_in_project(folder)).collect();
            let entries = folders
                .into_iter()
                .flat_map(|folder| folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES));
            let mut candidates: Vec<PathBuf> = entries
                .map(|entry| entry.path())
                .filter(|path| discover::has_prolog_extension(path) && !self.has(path))
                .collect();
            candidates.sort();
            let loaders: Vec<File> =
                candidates.par_iter().filter_map(|path| self.read_if_loader(path, &sought)).collect();
            paths = loaders.iter().map(|file| file.path.clone()).collect();
            self.add(loaders);
        }
    }

    fn read_if_loader(&self, path: &Path, sought: &Sought) -> Option<File> {
        let settings = self.configuration.settings_for(path);
        path.metadata().ok().filter(|metadata| metadata.len() <= LARGEST_LOADER && !settings.excludes(path))?;
        let text = decode::read(path).ok()?.text;
        // One module takes nothing from another that loads it.
        let is_module = text.contains(":- module(");
        if discover::other_language(&text).is_some()
            || !sought.iter().any(|(stem, &module)| !(module && is_module) && text.contains(stem))
        {
            return None;
        }
        let file = File::read(super::canonical(path), Outline::new(&text), Context::new(settings.syntax(None)), None);
        let is_sought = |spec: &Spec| matches!(spec, Spec::Path(name) | Spec::Alias(_, name) if stem(Path::new(name)).is_some_and(|stem| sought.contains_key(stem)));
        file.loads.iter().any(|load| is_sought(&load.spec)).then_some(file)
    }
}
