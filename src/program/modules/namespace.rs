//! What a namespace holds, and what is imported into it. `scope.rs` works that out.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::program::catalog::tables::Builtin;
use crate::program::ids::{FileId, PredId};
use crate::program::indicator::Key;
use crate::program::memo::OfScope;
use crate::term::{Atom, atoms};

/// Where an imported name leads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Provider {
    /// To this name in a module file.
    File(FileId, Key),
    Library(&'static Builtin),
    /// To a file that was not found.
    Unknown,
}

/// The predicates and imports of one namespace: a module with the plain files that it loads, or plain files that load
/// each other.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    pub members: Arc<[FileId]>,
    /// The module that the members are loaded into.
    pub module: Option<Atom>,
    /// The members' predicates; left empty where there is one member.
    pub(in crate::program) predicates: FxHashMap<Key, SmallVec<[PredId; 1]>>,
    pub imports: FxHashMap<Key, Provider>,
    /// The first member that is a module.
    pub(in crate::program) owner: Option<FileId>,
    pub(in crate::program) blind_spots: OfScope,
    pub(super) vocabulary: OnceLock<Vocabulary>,
}

/// The names that a namespace has.
#[derive(Debug)]
pub(crate) struct Vocabulary {
    /// What it defines or imports, each with whether it is known to be a nonterminal.
    pub keys: Vec<(Key, bool)>,
    /// The names of the predicates that have a clause with a syntax error.
    pub broken: FxHashSet<Atom>,
}

impl Scope {
    pub fn module_name(&self) -> Atom {
        self.module.unwrap_or(atoms::USER)
    }
}
