//! What the analysis of shapes proves about a goal, as plain data.

use super::view::ProgramView;
use crate::program::{ClauseId, FileId, Key, Program};
use crate::syntax::Span;
use crate::term::{Term, Terms};

/// A term in a clause. It stays valid while edits move the clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TermRef {
    file: FileId,
    clause: u64,
    pub term: Term,
}

impl TermRef {
    pub(super) fn new(program: &ProgramView, id: ClauseId, term: Term) -> TermRef {
        TermRef { file: id.file, clause: program.identity(id), term }
    }

    pub(super) fn is_in(self, program: &ProgramView, id: ClauseId) -> bool {
        self == TermRef::new(program, id, self.term)
    }

    pub fn clause(self, program: &Program) -> Option<ClauseId> {
        Some(ClauseId { file: self.file, index: program.file(self.file).clause_with_id(self.clause)? })
    }

    pub fn locate(self, program: &Program) -> Option<(FileId, Span)> {
        Some((self.file, program.clause(self.clause(program)?).span_of(self.term)))
    }
}

/// A goal of a called predicate.
#[derive(Clone, Debug)]
pub(crate) struct Inside {
    pub place: TermRef,
    pub terms: Terms,
    /// The goal as it is called.
    pub called: Term,
}

/// What the clause makes of the goal's failure, which decides whether it is worth a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureUse {
    Plain,
    /// It stands under `\+`, so its failure is success.
    Negated,
    /// It is handed to a predicate of the program, which may expect it to fail.
    Delegated,
    /// It fails because of a predicate's only fact, which may be a setting.
    Setting,
}

/// The clause whose head comes nearest to matching a call that matches none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Miss {
    pub predicate: Key,
    pub head: TermRef,
    /// Counted from 0.
    pub argument: usize,
    /// Whether the head matches, and it is the clause's answers that do not fit.
    pub in_answer: bool,
    pub is_single_sided: bool,
}

/// Its terms are in the finding's arena.
#[derive(Clone, Debug)]
pub(crate) enum Problem {
    /// `variable` would have to be `value`, which contains it.
    Cycle {
        variable: Term,
        value: Term,
        /// Where `value` leads back only through other variables that the goal binds: their bindings.
        through: Vec<(Term, Term)>,
    },
    /// `ours`, from the goal or its left side, would have to be `theirs`.
    Clash { ours: Term, theirs: Term },
    /// `member/2` or `memberchk/2` has no item to give.
    NoMember { item: Term, list: Term },
}

/// A goal that must fail, or that can succeed only by building a cyclic term.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    /// The goal, in its clause.
    pub goal: Term,
    pub failure_use: FailureUse,
    pub terms: Terms,
    pub problem: Problem,
    /// The head involved, if the problem arises in matching a call with a clause.
    pub miss: Option<Miss>,
    /// The goal where the problem arises, if that is inside a predicate that this one calls.
    pub inside: Option<Inside>,
    /// The earlier goals of the clause that take part, each with the variable that it bound and
    /// the value.
    pub bindings: Vec<(Term, Term, Term)>,
    /// The part of the goal that is `ours`, if that is written in the goal itself.
    pub culprit: Option<Term>,
}

impl Finding {
    /// Whether the problem is the goal's own, with no clause of a predicate involved.
    pub fn is_in_goal(&self) -> bool {
        self.miss.is_none() && self.inside.is_none()
    }

    /// Whether the goal gets nowhere. If a clause is entered first, that may raise an error or never end.
    pub fn is_immediate(&self) -> bool {
        self.inside.is_none() && self.miss.is_none_or(|miss| !miss.in_answer)
    }
}
