//! The caches of a [`Program`](crate::program::Program). Each is filled when it is first needed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::blind_spots::hook::Hook;
use super::blind_spots::of_file::BlindSpots;
use super::blind_spots::spot::BlindSpot;
use super::bodies::goal::Goal;
use super::catalog::conventions::ArgumentUse;
use super::ids::{ClauseId, FileId, PredId};
use super::indicator::Key;
use crate::term::{Atom, Table};

/// One value for each clause or predicate of a file, worked out when it is first needed.
pub(crate) type Slots<T> = OnceLock<Box<[OnceLock<T>]>>;

/// What has been worked out about one file.
#[derive(Default)]
pub(super) struct Derived {
    pub(super) blind_spots: OnceLock<BlindSpots>,
    /// For each predicate, the index of the spot that may give it other clauses.
    pub(super) openers: OnceLock<Box<[Option<usize>]>>,
    pub(super) bodies: Slots<Option<Arc<Goal>>>,
    pub(super) computed_goal: OnceLock<Option<ClauseId>>,
    pub(super) has_interpreter: OnceLock<bool>,
}

/// Who loads whom. It holds for all states of a program that have the same files, modules and links.
#[derive(Default)]
pub(crate) struct Graph {
    pub(super) loading: OnceLock<Loading>,
    pub(super) namespaces: OnceLock<Namespaces>,
    pub(super) users: OnceLock<Vec<Vec<FileId>>>,
    pub(super) aliases: OnceLock<Vec<Atom>>,
    pub(super) relatives: DashMap<FileId, Arc<Table<FileId, ()>>, FxBuildHasher>,
    pub(super) later: DashMap<(FileId, usize), Arc<Table<FileId, ()>>, FxBuildHasher>,
}

pub(super) struct Loading {
    /// In the order of their paths, so that no answer depends on the order in which they were read.
    pub(super) files: Vec<FileId>,
    /// Each file's place in that order.
    pub(super) ranks: Vec<usize>,
    /// For each file, the files that load it and which of their loads does.
    pub(super) loaders: Vec<Vec<(FileId, usize)>>,
    pub(super) modules: FxHashMap<Atom, Vec<FileId>>,
}

pub(super) struct Namespaces {
    pub(super) of_file: Vec<usize>,
    pub(super) all: Vec<Namespace>,
}

pub(super) struct Namespace {
    /// The modules and the outermost plain files into which its own files are loaded.
    pub(super) tops: Vec<FileId>,
    /// A file whose namespace it is.
    pub(super) first: FileId,
    pub(super) members: OnceLock<Arc<[FileId]>>,
}

/// What some files say about one predicate; mostly one file.
pub(super) type Parts = SmallVec<[PredId; 1]>;

/// The predicates that heads or declarations with a module prefix add to, by that module and their key.
#[derive(Default)]
pub(super) struct Qualified {
    pub(super) by_key: OnceLock<FxHashMap<(Atom, Key), Vec<PredId>>>,
    /// All parts, by those without a prefix.
    pub(super) parts: DashMap<(Atom, Key, Parts), Arc<[PredId]>, FxBuildHasher>,
}

/// A file that may be loaded by hand to give another a predicate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Supplier {
    pub file: FileId,
    /// Whether no other file could do the same.
    pub(super) is_only: bool,
}

#[derive(Default)]
pub(super) struct Suppliers {
    /// The files that put each predicate into `user` when they are loaded there.
    pub(super) by_key: OnceLock<FxHashMap<Key, Vec<FileId>>>,
    /// The files that consult one whose name is computed.
    pub(super) computed_loaders: OnceLock<Vec<FileId>>,
    /// By the file that needs the predicate.
    pub(super) chosen: DashMap<(FileId, Key), Option<Supplier>, FxBuildHasher>,
}

/// The parts of [`BlindSpots`] that all files of a namespace have in common, so that they are worked out once.
#[derive(Debug, Default)]
pub(super) struct OfScope {
    pub(super) own: OnceLock<BlindSpots>,
    /// With what it inherits: for its files, and for those that are a standard library's.
    pub(super) shared: [OnceLock<BlindSpots>; 2],
    pub(super) hooks: OnceLock<Vec<Hook>>,
    /// The spots of the hooks that may make any predicate of something in the namespace.
    pub(super) unbounded: OnceLock<Vec<BlindSpot>>,
}

/// A hook that acts on other modules too, and the files that are loaded after it.
pub(super) type GlobalHook = (Hook, Arc<Table<FileId, ()>>);

/// The arguments that a predicate calls or stores, each counted from 0, with what it does to them.
pub(super) type ArgumentUses = Arc<[(usize, ArgumentUse)]>;

/// By predicate, and by the depth to which its callees were searched.
pub(super) type KnownArgumentUses = DashMap<(PredId, u8), ArgumentUses, FxBuildHasher>;

/// How many files of a folder are answer set programs.
#[derive(Clone, Copy, Default)]
pub(super) struct AnswerSetCounts {
    pub(super) sure: usize,
    /// With those that may be.
    pub(super) likely: usize,
    pub(super) files: usize,
}

pub(super) type Folders = FxHashMap<PathBuf, AnswerSetCounts>;
