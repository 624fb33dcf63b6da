//! All that the analysis may know of a program, and so all that its results depend on.
//!
//! After an edit, a result is reused if the inputs that it was worked out from are the same. That is only right if no
//! input is forgotten. So the walks over clauses never see a [`Program`]. They see a [`ProgramView`], and each line of an
//! `inputs!` block below makes both a method of the view and a part of the fingerprint (`fingerprint.rs`). To let the
//! analysis know something new, add a line.

use std::hash::Hash;
use std::sync::Arc;

use super::hash::Hasher;
use crate::program::{
    Call, ClauseId, ClauseParts, FileId, Generated, Goal, Home, Key, Library, Meta, PredId, Predicate, PredicateFlags,
    Program, Target, Trust, UncertainFlag,
};
use crate::syntax::{Placed, System};
use crate::term::Term;

pub(super) struct ProgramView(Arc<Program>);

/// Makes a method of each input, and one more that hashes them all.
macro_rules! inputs {
    ($hash_all:ident($program:ident, $id:ident: $Id:ty) { $($(#[$doc:meta])* $name:ident: $Type:ty = $value:expr;)* }) => {
        impl ProgramView {
            $(
                $(#[$doc])*
                pub fn $name(&self, $id: $Id) -> $Type {
                    #[allow(unused_variables)]
                    let $program: &Program = &self.0;
                    $value
                }
            )*

            pub fn $hash_all(&self, $id: $Id, hasher: &mut Hasher) {
                $(self.$name($id).hash(hasher);)*
            }
        }
    };
}

inputs!(hash_file(program, file: FileId) {
    system: System = program.file(file).system();
    /// The standard library that the file is the source of.
    library: Option<&'static Library> = program.file(file).library;
    asserts_rules: bool = program.file(file).features.asserts_rules;
    /// Whether code in or near the file changes terms in place, so that any closure might.
    has_mutation: bool = program.blind_spots(file).has_mutation;
    /// Whether the program declares arithmetic functions of its own.
    has_functions: bool = program.blind_spots(file).has_functions;
    /// The flags under which its text may be other terms than it was read as.
    uncertain_flags: &[UncertainFlag] = &program.blind_spots(file).uncertain_flags;
});

inputs!(hash_predicate(program, id: PredId) {
    declaration: (FileId, Home, Key, PredicateFlags, &[Meta]) = {
        let predicate = program.predicate(id);
        (id.file, predicate.home, predicate.key, predicate.flags, &predicate.meta)
    };
    /// Whether it may have other clauses than the written ones, for any reason.
    is_opaque: bool = program.is_opaque(id);
    /// Whether a blind spot is such a reason.
    has_opener: bool = program.opener(id).is_some();
    /// Whether no other file has a part of it.
    is_alone: bool = program.parts(id).len() == 1;
    /// What a declaration has made it, if it has no other clauses.
    generated: Option<&Generated> = program.predicate(id).only_generated();
    is_only_fact: bool = program.is_only_fact(id);
    /// Whether it is one fact of constants, which the user may mean to change.
    is_setting: bool = program.is_setting(id);
});

inputs!(hash_clause(program, id: ClauseId) {
    /// It stays the same for as long as the clause has the same text and is read with the same syntax.
    identity: u64 = program.clause(id).id;
    trust: Trust = program.trust(id);
    /// Whether it is not read as its author means it.
    is_misread: bool = program.file(id.file).slip(id.index).is_some();
});

inputs!(hash_call(program, at: (FileId, &Call)) {
    /// The built-in that it reaches or, for the program's own predicate, whether that is in one file. What is known of
    /// such a predicate is in its summary. The number of goals among the arguments follows from the meta-arguments.
    meaning: (usize, usize) = {
        let target = match at.1.target {
            Target::Builtin(builtin) => std::ptr::from_ref(builtin) as usize,
            Target::Defined { alone, .. } => alone.into(),
            Target::Unknown | Target::Undefined => 2,
        };
        (target, at.1.inner.len())
    };
    /// Whether `goal_expansion` may replace it.
    may_be_expanded: bool = program.blind_spots(at.0).may_expand_goal(at.1.key);
});

/// The structure of the program. Each answer follows from the inputs above, except for the numbers of clauses and
/// predicates. Edits change those, so no result may keep one.
impl ProgramView {
    pub fn new(program: Arc<Program>) -> ProgramView {
        ProgramView(program)
    }

    pub fn predicate(&self, id: PredId) -> &Predicate {
        self.0.predicate(id)
    }

    pub fn clauses(&self, id: PredId) -> impl ExactSizeIterator<Item = ClauseId> + Clone {
        self.0.clauses(id)
    }

    pub fn parts(&self, id: PredId) -> Arc<[PredId]> {
        self.0.parts(id)
    }

    pub fn meta(&self, target: Target) -> &[Meta] {
        self.0.meta(target)
    }

    /// The predicate, if its written clauses are certainly all that it has.
    pub fn closed(&self, target: Target) -> Option<PredId> {
        self.0.closed(target)
    }

    pub fn clause(&self, id: ClauseId) -> &Placed {
        self.0.clause(id)
    }

    pub fn rule(&self, id: ClauseId) -> ClauseParts {
        self.0.rule(id)
    }

    pub fn head_args(&self, id: ClauseId) -> &[Term] {
        self.0.head_args(id)
    }

    pub fn body(&self, id: ClauseId) -> Option<&Goal> {
        self.0.body(id)
    }

    pub fn has_cut(&self, id: ClauseId) -> bool {
        self.0.has_cut(id)
    }

    pub fn owner(&self, id: ClauseId) -> Option<PredId> {
        self.0.owner(id)
    }

    pub fn ordinal(&self, id: ClauseId) -> usize {
        self.0.ordinal(id)
    }

    pub fn has_computed_terms(&self, id: ClauseId) -> bool {
        self.0.has_computed_terms(id)
    }

    pub fn may_read_otherwise(&self, id: ClauseId, term: Term) -> bool {
        self.0.may_read_otherwise(id, term)
    }

    /// A file's place in the order of the paths. A group of predicates is hashed in that order.
    pub fn rank(&self, file: FileId) -> usize {
        self.0.rank(file)
    }
}
