//! Clauses, predicates, modules, imports and built-ins: which predicate each name means.
//!
//! A [`File`] holds what one text says by itself. A [`Program`] is an immutable set of files with
//! the links between them; everything else about it is worked out on demand and kept with it.

mod arrangements;
mod blind_spot;
mod branches;
mod callbacks;
mod catalog;
mod change;
pub(crate) mod changed_head;
mod choice;
mod context;
mod conventions;
mod declarations;
mod file;
mod fit;
mod flags;
mod goal;
mod graph;
mod handover;
mod hooks;
mod indicator;
mod inheritance;
mod library_effects;
mod loads;
pub(crate) mod mentions;
mod meta;
mod misread;
mod occurrences;
mod other_text;
mod paths;
mod pldoc;
mod products;
mod record;
mod resolve;
mod rule;
mod runtime;
mod scope;
mod sight;
mod skim;
mod sought;
mod template;
mod walker;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub(crate) use blind_spot::{BlindSpot, Cause, Trust};
pub(crate) use callbacks::PACK_FILE;
pub(crate) use catalog::{Builtin, Catalog, Library};
pub(crate) use change::Change;
pub(crate) use context::Context;
pub(crate) use conventions::{is_inert, prints};
pub(crate) use file::{File, Flags, Home, Mention, Predicate};
pub(crate) use goal::{Call, Extra, Goal, Inner, Kind, Use};
pub(crate) use graph::Graph;
pub(crate) use indicator::{Indicator, Key};
pub(crate) use inheritance::Inheritance;
pub(crate) use loads::{How, Imports, Load, Spec};
pub(crate) use meta::Meta;
pub(crate) use misread::Slip;
pub(crate) use occurrences::{Occurrence, Role};
pub(crate) use other_text::OtherText;
pub(crate) use pldoc::Documented;
pub(crate) use resolve::Target;
pub(crate) use rule::{Neck, Rule};
pub(crate) use runtime::is_destructive;
pub(crate) use scope::{Provider, Scope};
pub(crate) use sought::{Sought, occurrences_named};
pub(crate) use template::{Template, TemplateFlaw};
pub(crate) use walker::compiled_lambda;

use crate::syntax::Placed;
use crate::term::{Atom, Numbered, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub u32);

impl FileId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Numbered for FileId {
    fn number(self) -> usize {
        self.index()
    }
}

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

impl Link {
    pub fn file(&self) -> Option<FileId> {
        if let Link::File(file) = *self { Some(file) } else { None }
    }
}

/// A file with one link for each of its loads.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub file: Arc<File>,
    pub links: Arc<[Link]>,
}

/// What an installed SWI-Prolog tells. It outranks the table.
pub(crate) trait Installed: Send + Sync {
    /// The source of a standard library, by its path under the installation's home.
    fn source(&self, relative_path: &str) -> Option<Arc<File>>;
    /// Whether an `INDEX.pl` of its libraries or packs lists the predicate.
    fn autoloads(&self, key: Key) -> bool;
    /// Major, minor and patch; `None` if none is installed, or it does not say.
    fn version(&self) -> Option<[u32; 3]>;
}

type Installation = Arc<dyn Installed>;

/// One value for each clause or predicate of a file, worked out when it is first needed.
pub(crate) type Slots<T> = OnceLock<Box<[OnceLock<T>]>>;

#[derive(Default)]
struct Derived {
    sight: OnceLock<sight::Sight>,
    /// For each predicate, the index of the spot that may give it other clauses.
    openers: OnceLock<Box<[Option<usize>]>>,
    bodies: Slots<Option<Arc<Goal>>>,
}

pub(crate) struct Program {
    entries: Vec<Option<Entry>>,
    installation: Option<Installation>,
    graph: Arc<Graph>,
    derived: Vec<Derived>,
    /// By namespace.
    scopes: Slots<Arc<Scope>>,
    qualified: Arc<resolve::Qualified>,
    global_hooks: Arc<OnceLock<Vec<sight::GlobalHook>>>,
    habits: handover::KnownHabits,
    /// What all files name after a module prefix.
    prefixed: OnceLock<rustc_hash::FxHashSet<(Option<Atom>, Atom)>>,
    outside_imports: OnceLock<rustc_hash::FxHashMap<(Atom, Key), scope::Provider>>,
    answer_sets: OnceLock<arrangements::Folders>,
    /// The names of the files that any file opens to read.
    data_files: OnceLock<rustc_hash::FxHashSet<String>>,
}

impl Program {
    /// A file's id is its place in `entries`. `graph` is new, or that of a program with the same links.
    pub fn new(entries: Vec<Option<Entry>>, graph: Arc<Graph>, installation: Option<Installation>) -> Program {
        let derived = entries.iter().map(|_| Derived::default()).collect();
        Program {
            entries,
            installation,
            graph,
            derived,
            scopes: OnceLock::new(),
            qualified: Arc::default(),
            global_hooks: Arc::default(),
            habits: Default::default(),
            prefixed: OnceLock::new(),
            outside_imports: OnceLock::new(),
            answer_sets: OnceLock::new(),
            data_files: OnceLock::new(),
        }
    }

    /// A program of one file, whose loads lead nowhere but to standard libraries.
    pub fn alone(file: Arc<File>) -> Program {
        let library = |load: &Load| file.catalog().library(load.spec.library()?);
        let links = file.loads.iter().map(|load| library(load).map_or(Link::Unknown, Link::Library)).collect();
        Program::new(vec![Some(Entry { file, links })], Arc::default(), None)
    }

    fn entry(&self, id: FileId) -> &Entry {
        self.entries[id.index()].as_ref().expect("links and ids name files of their own program")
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
        self.entry(id).links.iter().filter_map(Link::file)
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

    /// The arguments that the head of a clause shows; none for a directive.
    pub fn head_args(&self, id: ClauseId) -> &[Term] {
        self.rule(id).head.map_or(&[], |head| self.clause(id).terms.args(head))
    }

    /// Whether there is a cut anywhere in the body of a clause.
    pub fn has_cut(&self, id: ClauseId) -> bool {
        self.body(id).is_some_and(Goal::has_cut)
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

    /// The goals of a clause or directive; none for a fact.
    pub fn body(&self, id: ClauseId) -> Option<&Goal> {
        self.rule(id).body?;
        self.body_slots(id.file)[id.index as usize].get_or_init(|| walker::walk(self, id).map(Arc::new)).as_deref()
    }

    fn body_slots(&self, id: FileId) -> &[OnceLock<Option<Arc<Goal>>>] {
        self.derived[id.index()].bodies.get_or_init(|| self.file(id).rules.iter().map(|_| OnceLock::new()).collect())
    }

    /// The source of a standard library's file, if a Prolog system is installed.
    pub fn installed(&self, relative_path: &str) -> Option<Arc<File>> {
        self.installation.as_ref()?.source(relative_path)
    }

    pub fn installation(&self) -> Option<&dyn Installed> {
        self.installation.as_deref()
    }
}
