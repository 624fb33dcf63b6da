//! A program with all that has been worked out about it so far.

use std::sync::{Arc, Mutex, OnceLock, Weak};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::index::HeadIndex;
use super::summary::Summary;
use super::view::ProgramView;
use crate::program::{FileId, Home, Key, PredId, Program, Slots};
use crate::term::Atom;

/// What the summaries of a group depend on, besides their own clauses. An edit that reaches none of it leaves them as
/// they are.
#[derive(Default)]
pub(super) struct Dependencies {
    /// The predicates outside the group that it calls.
    pub callees: Vec<PredId>,
    /// The names of its predicates, and of all that they call.
    pub names: Vec<Atom>,
}

pub(super) struct Group {
    /// In the order in which they were summed up, on which the result can depend.
    pub members: SmallVec<[(PredId, Arc<Summary>); 1]>,
    pub dependencies: Dependencies,
}

/// Summaries that outlive one state of the program.
#[derive(Default)]
pub(crate) struct Cache {
    pub(super) summaries: DashMap<FileId, FxHashMap<(Home, Key), Arc<Summary>>, FxBuildHasher>,
    /// For [`Analysis::as_written`], whose summaries would otherwise take the places of these.
    as_written: OnceLock<Arc<Cache>>,
    /// For that cache, this one. Most predicates are the same when they are taken as written.
    pub(super) of_proofs: Weak<Cache>,
}

impl Cache {
    /// Forgets the predicates of a file that `keep` does not pick.
    pub fn retain(&self, file: FileId, keep: impl Fn(Home, Key) -> bool) {
        for cache in [self].into_iter().chain(self.as_written.get().map(Arc::as_ref)) {
            if let Some(mut summaries) = cache.summaries.get_mut(&file) {
                summaries.retain(|&(home, key), _| keep(home, key));
            }
        }
    }
}

pub(crate) struct Analysis {
    pub program: Arc<Program>,
    /// The same program, as the walks over clauses see it.
    pub(super) view: ProgramView,
    pub(super) cache: Arc<Cache>,
    /// By file, then by predicate.
    summaries: Vec<Slots<Arc<Summary>>>,
    /// The groups that are summed up, callees first. It is held while one is stored.
    pub(super) groups: Mutex<Vec<Arc<Group>>>,
    pub(super) indexes: DashMap<PredId, Arc<HeadIndex>, FxBuildHasher>,
    pub(super) as_written: OnceLock<Box<Analysis>>,
    /// The file whose rules are all that this state does not share with the last one.
    pub revised_file: Option<FileId>,
}

impl Analysis {
    /// `cache` holds results for earlier states of the program. Those that still hold are reused.
    pub fn new(program: Program, cache: Arc<Cache>) -> Analysis {
        let summaries = (0..program.id_limit()).map(|_| OnceLock::new()).collect();
        let program = Arc::new(program);
        Analysis {
            view: ProgramView::new(program.clone()),
            program,
            cache,
            summaries,
            groups: Mutex::default(),
            indexes: DashMap::default(),
            as_written: OnceLock::new(),
            revised_file: None,
        }
    }

    /// The analysis of the program [as it is written](Program::as_written). What it finds is likely, and not proved.
    pub fn as_written(&self) -> &Analysis {
        let new = || Arc::new(Cache { of_proofs: Arc::downgrade(&self.cache), ..Cache::default() });
        let cache = || self.cache.as_written.get_or_init(new).clone();
        self.as_written.get_or_init(|| Box::new(Analysis::new(self.program.as_written(), cache())))
    }

    pub(super) fn slot(&self, id: PredId) -> &OnceLock<Arc<Summary>> {
        let slots = || self.program.file(id.file).predicates.iter().map(|_| OnceLock::new()).collect();
        &self.summaries[id.file.index()].get_or_init(slots)[id.index as usize]
    }

    pub fn is_summed_up(&self, id: PredId) -> bool {
        self.slot(id).get().is_some()
    }

    pub(super) fn fill(&self, group: &Group) {
        for (id, summary) in group.members.iter() {
            _ = self.slot(*id).set(summary.clone());
        }
    }
}
