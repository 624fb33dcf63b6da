//! A set of linked files, and the plain ways into it. Each question that takes work is a method of
//! [`Program`] in a file of its own, and remembers its answer in a type of `memo.rs`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::contents::Predicate;
use super::files::file::File;
use super::files::loads::Load;
use super::files::rule::ClauseParts;
use super::ids::{ClauseId, FileId, PredId};
use super::indicator::Key;
use super::memo::{Derived, Folders, GlobalHook, Graph, KnownArgumentUses, Qualified, Slots, Suppliers};
use super::modules::link::{Installed, Link, LinkedFile, Startup};
use super::modules::namespace::{Provider, Scope};
use crate::syntax::Placed;
use crate::term::{Atom, Term};

type Installation = Arc<dyn Installed>;

pub(crate) struct Program {
    pub(super) entries: Vec<Option<LinkedFile>>,
    pub(super) installation: Option<Installation>,
    pub(super) graph: Arc<Graph>,
    pub(super) derived: Vec<Derived>,
    /// By namespace.
    pub(super) scopes: Slots<Arc<Scope>>,
    pub(super) qualified: Arc<Qualified>,
    pub(super) global_hooks: Arc<OnceLock<Vec<GlobalHook>>>,
    pub(super) argument_uses: KnownArgumentUses,
    /// What all files name after a module prefix.
    pub(super) prefixed: OnceLock<FxHashSet<(Option<Atom>, Atom)>>,
    pub(super) outside_imports: OnceLock<FxHashMap<(Atom, Key), Provider>>,
    pub(super) answer_sets: OnceLock<Folders>,
    /// The names of the files that any file opens to read.
    pub(super) data_files: OnceLock<FxHashSet<String>>,
    pub(super) unnamed_calls: OnceLock<bool>,
    pub(super) message_rules: OnceLock<FxHashMap<Key, Vec<ClauseId>>>,
    pub(super) suppliers: Arc<Suppliers>,
    /// The [installed libraries](Program::installed_library) that have been asked for.
    pub(super) libraries: Box<boxcar::Vec<(&'static str, Program)>>,
    /// Whether this is the program [as it is written](Program::as_written).
    pub(super) is_as_written: bool,
}

impl Program {
    /// A file's id is its place in `entries`. `graph` is new, or that of a program with the same links.
    pub fn new(entries: Vec<Option<LinkedFile>>, graph: Arc<Graph>, installation: Option<Installation>) -> Program {
        let derived = entries.iter().map(|_| Derived::default()).collect();
        Program {
            entries,
            installation,
            graph,
            derived,
            scopes: OnceLock::new(),
            qualified: Arc::default(),
            global_hooks: Arc::default(),
            argument_uses: Default::default(),
            prefixed: OnceLock::new(),
            outside_imports: OnceLock::new(),
            answer_sets: OnceLock::new(),
            data_files: OnceLock::new(),
            unnamed_calls: OnceLock::new(),
            message_rules: OnceLock::new(),
            suppliers: Arc::default(),
            libraries: Box::default(),
            is_as_written: false,
        }
    }

    /// The same files, taken at their word: no blind spot changes a clause, and a name that is missing means what its
    /// [supplier](Program::supplier) has. That is how most programs run, but nothing that follows from it is proved.
    pub fn as_written(&self) -> Program {
        Program {
            scopes: self.scopes.clone(),
            qualified: self.qualified.clone(),
            global_hooks: self.global_hooks.clone(),
            suppliers: self.suppliers.clone(),
            is_as_written: true,
            ..Program::new(self.entries.clone(), self.graph.clone(), self.installation.clone())
        }
    }

    /// A program of one file, whose loads lead nowhere but to standard libraries.
    pub fn alone(file: Arc<File>) -> Program {
        let library = |load: &Load| file.catalog().library(load.spec.library()?);
        let links = file.loads.iter().map(|load| library(load).map_or(Link::Unknown, Link::Library)).collect();
        Program::new(vec![Some(LinkedFile { file, links, startup: Startup::default() })], Arc::default(), None)
    }

    /// This program with other states of some files, which must have the same loads.
    pub fn with_files(&self, files: Vec<(FileId, File)>) -> Program {
        let mut entries = self.entries.clone();
        for (id, file) in files {
            entries[id.index()] = Some(LinkedFile { file: Arc::new(file), ..self.entry(id).clone() });
        }
        Program::new(entries, Arc::default(), self.installation.clone())
    }

    pub fn entry(&self, id: FileId) -> &LinkedFile {
        self.entries[id.index()].as_ref().expect("links and ids name files of their own program")
    }

    pub fn file(&self, id: FileId) -> &Arc<File> {
        &self.entry(id).file
    }

    pub fn startup(&self, id: FileId) -> &Startup {
        &self.entry(id).startup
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
    pub(super) fn loaded(&self, id: FileId) -> impl Iterator<Item = FileId> {
        self.entry(id).links.iter().filter_map(Link::file)
    }

    pub fn predicate(&self, id: PredId) -> &Predicate {
        &self.file(id.file).predicates[id.index as usize]
    }

    pub fn clause(&self, id: ClauseId) -> &Placed {
        &self.file(id.file).source.clauses[id.index as usize]
    }

    pub fn rule(&self, id: ClauseId) -> ClauseParts {
        self.file(id.file).rules[id.index as usize]
    }

    /// The arguments that the head of a clause shows; none for a directive.
    pub fn head_args(&self, id: ClauseId) -> &[Term] {
        self.rule(id).head.map_or(&[], |head| self.clause(id).terms.args(head))
    }

    pub fn clauses(&self, id: PredId) -> impl ExactSizeIterator<Item = ClauseId> + Clone {
        self.predicate(id).clauses.iter().map(move |&index| ClauseId { file: id.file, index })
    }

    /// The predicate that a clause belongs to; none for a directive.
    pub fn owner(&self, id: ClauseId) -> Option<PredId> {
        self.rule(id).predicate.map(|index| PredId { file: id.file, index })
    }

    /// The place of a clause in its predicate, counted from 0.
    pub fn ordinal(&self, id: ClauseId) -> usize {
        self.owner(id).and_then(|owner| self.predicate(owner).clauses.binary_search(&id.index).ok()).unwrap_or_default()
    }

    /// The source of a standard library's file, if a Prolog system is installed.
    pub fn installed(&self, relative_path: &str) -> Option<Arc<File>> {
        self.installation.as_ref()?.source(relative_path)
    }

    pub fn installation(&self) -> Option<&dyn Installed> {
        self.installation.as_deref()
    }
}
