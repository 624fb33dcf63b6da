//! Clauses, predicates, modules, imports and built-ins: which predicate each name means.
//!
//! A [`File`] holds what one text says by itself. A [`Program`] is an immutable set of files with
//! the links between them; everything else about it is worked out on demand and kept with it.

mod catalog;
mod context;
mod declarations;
mod expansion;
mod file;
mod goal;
mod hooks;
mod indicator;
mod loads;
mod meta;
mod occurrences;
mod pldoc;
mod record;
mod resolve;
mod rule;
mod scope;
mod walker;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

pub(crate) use catalog::{Builtin, Catalog, Library};
pub(crate) use context::Context;
pub(crate) use declarations::is_destructive;
pub(crate) use expansion::{Expansion, Trust};
pub(crate) use file::{File, Flags, Home, Predicate};
pub(crate) use goal::{Call, Extra, Goal, Inner, Kind, Use};
pub(crate) use indicator::{Indicator, Key};
pub(crate) use loads::{How, Imports, Load, Spec};
pub(crate) use meta::Meta;
pub(crate) use occurrences::{Occurrence, Role};
pub(crate) use resolve::Target;
pub(crate) use rule::{Neck, Rule};
pub(crate) use scope::Scope;

use crate::syntax::Placed;
use crate::term::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub u32);

/// What one file says about one predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PredId {
    pub file: FileId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ClauseId {
    pub file: FileId,
    pub index: u32,
}

/// What a [`Load`] refers to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Link {
    File(FileId),
    /// A standard library whose source is not among the files.
    Library(&'static Library),
    /// The file is not where it should be, or cannot be read; with the reason if it is there.
    Missing(Option<String>),
    /// There is no way to tell where it should be.
    Unknown,
}

/// A file with one link for each of its loads.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub file: Arc<File>,
    pub links: Arc<[Link]>,
}

/// Gives the source of a standard library, by its path under the installation's home.
pub(crate) type Installation = Arc<dyn Fn(&str) -> Option<Arc<File>> + Send + Sync>;

/// One value for each clause or predicate of a file, worked out when it is first needed.
pub(crate) type Slots<T> = OnceLock<Box<[OnceLock<T>]>>;

#[derive(Default)]
struct Derived {
    scope: OnceLock<Arc<Scope>>,
    expansion: OnceLock<Expansion>,
    bodies: Slots<Option<Box<Goal>>>,
}

/// What is looked up across all files.
#[derive(Default)]
struct Index {
    /// For each file, the files that load it and which of their loads does.
    loaders: Vec<Vec<(FileId, usize)>>,
    modules: FxHashMap<Atom, Vec<FileId>>,
    /// Predicates whose heads name a module other than their file's.
    qualified: FxHashMap<(Atom, Key), Vec<PredId>>,
}

pub(crate) struct Program {
    entries: Vec<Option<Entry>>,
    installation: Option<Installation>,
    derived: Vec<Derived>,
    index: OnceLock<Index>,
    /// Scopes by their sorted members: the files of one program share theirs.
    scopes: dashmap::DashMap<Vec<FileId>, Arc<Scope>>,
    hook_reach: OnceLock<Vec<(FileId, Vec<bool>)>>,
}

impl Program {
    /// A file's id is its place in `entries`.
    pub fn new(entries: Vec<Option<Entry>>, installation: Option<Installation>) -> Program {
        let derived = entries.iter().map(|_| Derived::default()).collect();
        Program {
            entries,
            installation,
            derived,
            index: OnceLock::new(),
            scopes: Default::default(),
            hook_reach: OnceLock::new(),
        }
    }

    /// A program of one file, whose loads lead nowhere but to standard libraries.
    pub fn alone(file: Arc<File>) -> Program {
        let library = |load: &Load| file.catalog().library(load.spec.library()?);
        let links = file.loads.iter().map(|load| library(load).map_or(Link::Unknown, Link::Library)).collect();
        Program::new(vec![Some(Entry { file, links })], None)
    }

    fn entry(&self, id: FileId) -> &Entry {
        self.entries[id.0 as usize].as_ref().expect("links and ids name files of their own program")
    }

    pub fn file(&self, id: FileId) -> &Arc<File> {
        &self.entry(id).file
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &Arc<File>)> {
        (0..).zip(&self.entries).filter_map(|(id, entry)| Some((FileId(id), &entry.as_ref()?.file)))
    }

    /// One more than the highest id.
    pub fn id_limit(&self) -> usize {
        self.entries.len()
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.files().find(|(_, file)| file.path.as_os_str() == path.as_os_str()).map(|(id, _)| id)
    }

    /// The loads of a file, each with what it refers to.
    pub fn loads(&self, id: FileId) -> impl Iterator<Item = (&Load, &Link)> {
        self.entry(id).file.loads.iter().zip(self.entry(id).links.iter())
    }

    /// The files that a file loads.
    fn loaded(&self, id: FileId) -> impl Iterator<Item = FileId> {
        self.entry(id).links.iter().filter_map(|link| if let Link::File(file) = link { Some(*file) } else { None })
    }

    /// The files that load a file, each with the load that does.
    pub fn loaders(&self, id: FileId) -> impl Iterator<Item = (FileId, &Load)> {
        self.index().loaders[id.0 as usize].iter().map(|&(loader, load)| (loader, &self.file(loader).loads[load]))
    }

    pub fn predicate(&self, id: PredId) -> &Predicate {
        &self.file(id.file).predicates[id.index as usize]
    }

    pub fn clause(&self, id: ClauseId) -> &Placed {
        &self.file(id.file).source.clauses[id.index as usize]
    }

    pub fn rule(&self, id: ClauseId) -> Rule {
        self.file(id.file).rules[id.index as usize]
    }

    pub fn clauses(&self, id: PredId) -> impl ExactSizeIterator<Item = ClauseId> + Clone {
        self.predicate(id).clauses.iter().map(move |&index| ClauseId { file: id.file, index })
    }

    /// The predicate that a clause belongs to; none for a directive.
    pub fn owner(&self, id: ClauseId) -> Option<PredId> {
        self.rule(id).predicate.map(|index| PredId { file: id.file, index })
    }

    /// The goals of a clause or directive; none for a fact.
    pub fn body(&self, id: ClauseId) -> Option<&Goal> {
        self.rule(id).body?;
        let slots = || self.file(id.file).rules.iter().map(|_| OnceLock::new()).collect();
        let bodies = self.derived[id.file.0 as usize].bodies.get_or_init(slots);
        bodies[id.index as usize].get_or_init(|| walker::walk(self, id, 0).map(Box::new)).as_deref()
    }

    /// The source of a standard library's file, if a Prolog system is installed.
    pub fn installed(&self, relative_path: &str) -> Option<Arc<File>> {
        self.installation.as_ref()?(relative_path)
    }

    /// The files that declare this module.
    pub fn module_files(&self, module: Atom) -> &[FileId] {
        self.index().modules.get(&module).map_or(&[], Vec::as_slice)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index { loaders: vec![Vec::new(); self.entries.len()], ..Index::default() };
            // In the order of their paths, so that no answer depends on the order of loading.
            let mut files: Vec<_> = self.files().collect();
            files.sort_by_key(|(_, file)| file.path.as_os_str());
            for (id, file) in files {
                for (load, link) in self.entry(id).links.iter().enumerate() {
                    if let Link::File(loaded) = link
                        && !file.loads[load].is_of_tested_file()
                    {
                        index.loaders[loaded.0 as usize].push((id, load));
                    }
                }
                if let Some(module) = file.module {
                    index.modules.entry(module).or_default().push(id);
                }
                for &(module, at) in &file.qualified {
                    let key = (module, file.predicates[at as usize].key);
                    index.qualified.entry(key).or_default().push(PredId { file: id, index: at });
                }
            }
            index
        })
    }

    /// `start` and all that `next` leads to, nearest first.
    fn reach<I: Iterator<Item = FileId>>(&self, start: &[FileId], next: impl Fn(FileId) -> I) -> Vec<FileId> {
        let mut seen: rustc_hash::FxHashSet<FileId> = start.iter().copied().collect();
        let mut found = start.to_vec();
        let mut done = 0;
        while let Some(&file) = found.get(done) {
            found.extend(next(file).filter(|&other| seen.insert(other)));
            done += 1;
        }
        found
    }

    /// A file, the files that load it, those that load them, and so on.
    pub fn ancestors(&self, id: FileId) -> Vec<FileId> {
        self.reach(&[id], |file| self.loaders(file).map(|(loader, _)| loader))
    }

    /// The files that can be in memory together with this one, because one file loads both.
    pub fn relatives(&self, id: FileId) -> Vec<FileId> {
        self.reach(&self.ancestors(id), |file| self.loaded(file))
    }
}
