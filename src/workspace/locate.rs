//! From the name of a file in a load to the file.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Disk;
use super::installation::subfolders;
use super::{Workspace, canonical, decode, discover};
use crate::program::{Catalog, File, FileId, Link, PACK_FILE, Spec};
use crate::syntax::{Dialect, System};
use crate::term::{Atom, atoms};

/// Through how many other aliases a path alias is followed. Real chains are short, and the bound ends those that form a
/// cycle.
const DEEPEST_ALIAS: usize = 8;
/// Once an alias stands for more folders than this, its other definitions are skipped. Aliases that are defined by each
/// other multiply their folders, and each is searched for every name.
const MOST_FOLDERS: usize = 1000;

/// What a load names: a link, or a file that is yet to be read.
#[derive(Clone)]
enum Located {
    Link(Link),
    Unread(PathBuf),
}

/// The existing folders that an alias stands for, and whether they are certainly all.
type AliasFolders = (Rc<[PathBuf]>, bool);

struct Locator<'a> {
    workspace: &'a Workspace,
    disk: &'a Disk,
    /// The `file_search_path/2` facts of all files, each with the folder of its file.
    aliases: FxHashMap<Atom, Vec<(&'a Path, &'a Spec)>>,
    /// The files that are the sources of standard libraries, by library.
    sources: FxHashMap<&'static str, Vec<(FileId, &'a File)>>,
    unreadable: &'a FxHashMap<PathBuf, String>,
    alias_folders: FxHashMap<Atom, AliasFolders>,
    /// What a name under an alias was found to be. Many files load the same one.
    under_alias: RefCell<FxHashMap<(Atom, String), Option<Located>>>,
}

/// Whether the pack in this folder requires other packs, and not just a version or feature of Prolog.
fn requires_packs(folder: &Path) -> bool {
    let text = decode::read(&folder.join(PACK_FILE)).map(|decoded| decoded.text).unwrap_or_default();
    let mut required = text.lines().filter_map(|line| line.trim_start().strip_prefix("requires("));
    required.any(|name| name.trim_start().strip_prefix("prolog").is_none_or(|rest| rest.starts_with('_')))
}

fn folder_of(file: &File) -> &Path {
    file.path.parent().unwrap_or(Path::new(""))
}

impl Workspace {
    /// Gives every load its link, reading the files that are not in the workspace yet.
    pub(super) fn link(&mut self, disk: &Disk) {
        self.graph = Arc::default();
        let mut unreadable = FxHashMap::default();
        loop {
            if self.find_startups(disk) {
                continue;
            }
            let locator = Locator::new(self, disk, &unreadable);
            let mut unread = Vec::new();
            let mut link = |file: &File, spec| match locator.locate(file, spec) {
                Located::Link(link) => link,
                Located::Unread(path) => {
                    unread.push(path);
                    Link::Unknown
                }
            };
            let links: Vec<Vec<Link>> = self
                .entries
                .iter()
                .flatten()
                .map(|entry| entry.file.loads.iter().map(|load| link(&entry.file, &load.spec)).collect())
                .collect();
            if unread.is_empty() {
                for (entry, links) in self.entries.iter_mut().flatten().zip(links) {
                    entry.links = links.into();
                }
                return;
            }
            unread.sort();
            unread.dedup();
            unreadable.extend(self.load(&unread, &|| ()).into_iter().map(|(path, reason)| (path, reason.to_string())));
        }
    }
}

impl<'a> Locator<'a> {
    fn new(workspace: &'a Workspace, disk: &'a Disk, unreadable: &'a FxHashMap<PathBuf, String>) -> Locator<'a> {
        let mut locator = Locator {
            workspace,
            disk,
            aliases: FxHashMap::default(),
            sources: FxHashMap::default(),
            unreadable,
            alias_folders: FxHashMap::default(),
            under_alias: RefCell::default(),
        };
        let mut files: Vec<(FileId, &File)> = (0..)
            .zip(&workspace.entries)
            .filter_map(|(id, entry)| Some((FileId(id), &*entry.as_ref()?.file)))
            .collect();
        files.sort_by_key(|(_, file)| file.path.as_os_str());
        for (id, file) in files {
            for path in &file.search_paths {
                locator.aliases.entry(path.alias).or_default().push((folder_of(file), &path.folder));
            }
            if let Some(library) = file.library {
                locator.sources.entry(library.name).or_default().push((id, file));
            }
        }
        let mut known = FxHashMap::default();
        let aliases = locator.aliases.keys().copied().chain([atoms::LIBRARY, Atom::new("swi")]);
        let alias_folders = aliases.map(|alias| (alias, locator.folders(alias, 0, &mut known))).collect();
        Locator { alias_folders, ..locator }
    }

    /// The file called `name` under an alias, and whether all folders of the alias are known.
    fn find_under(&self, alias: Atom, name: &str) -> (Option<Located>, bool) {
        let Some((folders, is_complete)) = self.alias_folders.get(&alias) else { return (None, false) };
        let mut known = self.under_alias.borrow_mut();
        let found = known
            .entry((alias, name.into()))
            .or_insert_with(|| folders.iter().find_map(|folder| self.find(folder, name)));
        (found.clone(), *is_complete)
    }

    /// The file called `name` in `folder`, with or without an extension.
    fn find(&self, folder: &Path, name: &str) -> Option<Located> {
        let base = self.disk.in_real_folder(folder.join(name));
        let extended = discover::EXTENSIONS.iter().map(|extension| base.with_added_extension(extension));
        let is_there = |path: &PathBuf| self.workspace.has(path) || self.disk.has_file(path);
        let path = if discover::has_prolog_extension(&base) {
            Some(base).filter(is_there)
        } else {
            extended.chain([base.clone()]).find(is_there)
        }?;
        let path = if self.workspace.has(&path) { path } else { canonical(&path) };
        Some(match (self.workspace.id(&path), self.unreadable.get(&path)) {
            (Some(id), _) => Located::Link(Link::File(id)),
            (None, Some(reason)) => Located::Link(Link::Missing(Some(reason.clone()))),
            (None, None) => Located::Unread(path),
        })
    }

    /// The folders that `path` names under `folder`; `/*/` in it stands for each folder there.
    fn existing(&self, folder: &Path, path: &str) -> Vec<PathBuf> {
        let mut found = match path.split_once("/*/") {
            Some((before, after)) => subfolders(folder.join(before)).iter().map(|each| each.join(after)).collect(),
            None => vec![folder.join(path)],
        };
        found.retain(|folder| self.disk.has_folder(folder));
        found
    }

    /// The folders of an alias that was reached through `depth` others.
    fn folders(&self, alias: Atom, depth: usize, known: &mut FxHashMap<(Atom, usize), AliasFolders>) -> AliasFolders {
        if let Some(folders) = known.get(&(alias, depth)) {
            return folders.clone();
        }
        let facts = self.aliases.get(&alias).map_or(&[][..], Vec::as_slice);
        let mut is_complete = !facts.is_empty() || alias == atoms::LIBRARY;
        let (mut found, mut followed) = (Vec::new(), FxHashSet::default());
        for (folder, spec) in facts {
            match spec {
                _ if found.len() > MOST_FOLDERS => is_complete = false,
                Spec::Path(path) => found.extend(self.existing(folder, path)),
                Spec::Alias(inner, path) if !followed.insert((inner, path)) => {}
                Spec::Alias(inner, path) if depth < DEEPEST_ALIAS && *inner != alias => {
                    let (outer, is_all) = self.folders(*inner, depth + 1, known);
                    is_complete &= is_all;
                    found.extend(outer.iter().flat_map(|folder| self.existing(folder, path)));
                }
                _ => is_complete = false,
            }
        }
        let installation = &self.workspace.installation;
        match alias.as_str() {
            "swi" => found.extend(installation.home().map(Path::to_owned)),
            "library" if depth > 0 => found.extend_from_slice(installation.library_folders()),
            _ => {}
        }
        let mut seen = FxHashSet::default();
        found.retain(|folder| seen.insert(folder.clone()));
        known.entry((alias, depth)).or_insert((found.into(), is_complete)).clone()
    }

    /// Finds what `spec`, in a load of `file`, refers to. A file that is not found counts as missing only if there is
    /// certainly no other place for it, and as unknown otherwise.
    fn locate(&self, file: &File, spec: &Spec) -> Located {
        let folder = folder_of(file);
        let missing = |is_certain| Located::Link(if is_certain { Link::Missing(None) } else { Link::Unknown });
        match spec {
            Spec::Path(name) if name != "user" && file.path.is_absolute() => {
                // Prolog also tries its working folder, which is usually one of those above.
                let mut folders = self.disk.folders_in_project(folder);
                let is_compiled = || self.disk.has_file(&folder.join(name).with_added_extension("qlf"));
                folders
                    .find_map(|folder| self.find(folder, name))
                    .unwrap_or_else(|| missing(!is_compiled() && !name.starts_with(['~', '$'])))
            }
            Spec::Alias(alias, name) => {
                let is_swi = file.system().family() == Dialect::Swi;
                let standard = spec.library().and_then(|name| file.catalog().library(name));
                let settings = self.workspace.configuration.settings_for(&file.path);
                let mut configured = settings.library_paths.iter().filter(|_| *alias == atoms::LIBRARY);
                let (found, is_complete) =
                    if standard.is_some() { (None, true) } else { self.find_under(*alias, name) };
                if let Some(found) = configured.find_map(|folder| self.find(folder, name)).or(found) {
                    return found;
                } else if let Some(library) = standard {
                    let source = self
                        .sources
                        .get(library.name)
                        .filter(|_| is_swi)
                        .and_then(|files| file.nearest(files.iter().copied()));
                    return Located::Link(source.map_or(Link::Library(library), Link::File));
                } else if *alias != atoms::LIBRARY {
                    return missing(is_complete);
                }
                // A pack's own modules are libraries too.
                let pack = folder.ancestors().find(|folder| self.disk.has_file(&folder.join(PACK_FILE)));
                let installed = if is_swi { self.workspace.installation.library_folders() } else { &[] };
                // If the file is part of a Prolog system's own source, that system's libraries are in the folders
                // around it.
                let around = self.disk.folders_in_project(folder).filter(|_| file.features.is_system_code);
                let folders = pack.map(|pack| pack.join("prolog")).into_iter().chain(installed.iter().cloned());
                let found = folders.chain(around.map(Path::to_owned)).find_map(|folder| self.find(&folder, name));
                let is_elsewhere =
                    || Catalog::of(System::Iso).library(name).is_some() || pack.is_some_and(requires_packs);
                found.unwrap_or_else(|| {
                    missing(is_complete && file.system() == System::Swi && !installed.is_empty() && !is_elsewhere())
                })
            }
            Spec::Path(_) | Spec::Unknown => missing(false),
        }
    }
}
