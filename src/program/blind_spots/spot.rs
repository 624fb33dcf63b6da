//! Something that may change a program between reading and running, and how far it can reach.
//!
//! ```prolog
//! term_expansion(twins(A, B), [twin(A, B), twin(B, A)]).
//! ```
//!
//! This hook rewrites the facts of `twins/2` below it and defines `twin/2`. That is its blind spot:
//! all else in the file is checked as usual. `search.rs` finds the spots that reach a file.

use crate::program::catalog::tables::Library;
use crate::program::ids::FileId;
use crate::program::indicator::Key;
use crate::term::{Atom, Term};

/// A name with one arity, or with any.
pub(in crate::program) type NameAndArity = (Atom, Option<u32>);

pub(super) fn has_name(names: &[NameAndArity], key: Key) -> bool {
    names.iter().any(|&(name, arity)| name == key.name && arity.is_none_or(|arity| arity == key.arity))
}

/// A set of predicates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NameSet {
    Only(Vec<NameAndArity>),
    Any,
}

impl Default for NameSet {
    fn default() -> NameSet {
        NameSet::Only(Vec::new())
    }
}

impl NameSet {
    /// Whether the set names the predicate explicitly. [`NameSet::Any`] names none.
    pub fn lists(&self, key: Key) -> bool {
        matches!(self, NameSet::Only(names) if has_name(names, key))
    }

    pub fn has(&self, key: Key) -> bool {
        *self == NameSet::Any || self.lists(key)
    }

    pub(in crate::program) fn is_empty(&self) -> bool {
        matches!(self, NameSet::Only(names) if names.is_empty())
    }
}

/// How far the text of a clause can be taken at its word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Trust {
    #[default]
    Full,
    /// Control constructs and `=` mean what they say, but the arguments of other goals may be rewritten.
    Control,
    /// The whole clause may be rewritten.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BlindSpotCause {
    /// A clause of `term_expansion` or `goal_expansion`.
    Hook,
    /// The expansion of a standard library.
    Library(&'static Library),
    /// A directive loads a file that was not found.
    MissingFile,
    /// A rule loads a file that is known only at run time.
    ComputedLoad,
    /// Clauses that are built at run time are asserted or compiled.
    ComputedClause,
    ForeignCode,
    /// A directive changes where names are looked up, or makes unknown predicates fail.
    Lookup,
    /// A directive has a syntax error.
    BrokenDirective,
    /// The file is for XSB, whose built-ins and libraries are in no table.
    Xsb,
    /// The file uses a package of this system, for which there is no table. It may bring operators too.
    Package(&'static str),
}

/// Where a blind spot comes from. It stays the same while edits move that place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    /// One of a file's [`Hidden`] goals.
    Hidden(FileId, usize),
    /// One of a file's loads.
    Load(FileId, usize),
    /// The clause with this id.
    Hook(FileId, u64),
}

/// A goal that may define predicates out of sight.
#[derive(Clone, Debug)]
pub(in crate::program) struct Hidden {
    pub clause: u32,
    pub goal: Term,
    pub cause: BlindSpotCause,
    pub defines: NameSet,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BlindSpot {
    pub cause: BlindSpotCause,
    pub origin: Origin,
    /// The predicates that it may make exist.
    pub defines: NameSet,
    /// Those to which it may give other clauses than the written ones.
    pub(super) opens: NameSet,
    /// The goals that it may replace.
    pub(in crate::program) goals: Vec<NameAndArity>,
    /// How far the rest of a clause can still be trusted.
    pub(in crate::program) trust: Trust,
    /// It gives a meaning to terms as they are written in a goal, such as `rdf:type`.
    pub(super) reads_arguments: bool,
    /// It may take terms with operators as a notation of its own, instead of as facts.
    pub(super) has_notation: bool,
    /// It is a hook that may take ordinary rules, and not just a notation of its own.
    pub(super) takes_rules: bool,
    /// It may declare operators.
    pub(super) has_operators: bool,
    /// It acts on `user`, and reaches this module only because the module inherits the predicates of `user`.
    pub(in crate::program) is_inherited: bool,
}

impl BlindSpot {
    pub(in crate::program) fn new(cause: BlindSpotCause, origin: Origin, defines: NameSet) -> BlindSpot {
        BlindSpot {
            cause,
            origin,
            defines,
            opens: NameSet::default(),
            goals: Vec::new(),
            trust: Trust::Full,
            reads_arguments: false,
            has_notation: false,
            takes_rules: false,
            has_operators: false,
            is_inherited: false,
        }
    }

    pub fn may_define_any(&self) -> bool {
        self.defines == NameSet::Any
    }

    /// Whether it is only feared to change clauses. The program [as it is written](crate::program::Program::as_written)
    /// ignores such a spot, but not one that visibly adds to a predicate or has a notation of its own.
    pub fn is_vague(&self) -> bool {
        self.takes_rules || self.trust != Trust::Full || self.opens_vaguely()
    }

    pub(super) fn opens_vaguely(&self) -> bool {
        self.may_define_any() && !self.opens.is_empty()
    }

    /// The blind spot as a module sees it that inherits from the namespace which it acts on. It can still define names,
    /// but it no longer changes the module's own clauses.
    pub(in crate::program) fn inherited(&self) -> BlindSpot {
        match self.cause {
            BlindSpotCause::Library(_) => self.clone(),
            cause => BlindSpot { is_inherited: true, ..BlindSpot::new(cause, self.origin, self.defines.clone()) },
        }
    }
}

impl Origin {
    pub fn file(self) -> FileId {
        let (Origin::Hidden(file, _) | Origin::Load(file, _) | Origin::Hook(file, _)) = self;
        file
    }
}
