//! A term as it was read: with a span for every subterm.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHasher;

use super::extents::{Extents, Form};
use super::{Span, SyntaxError};
use crate::term::{Term, Terms, View, atoms};

/// One clause or directive. Its offsets count from the end of the clause before it, so an edit
/// elsewhere leaves it as it is.
#[derive(Debug)]
pub(crate) struct Clause {
    /// A number that no other reading of any clause has. Caches of what is worked out from a clause use it as their
    /// key.
    pub id: u64,
    /// Each occurrence of a variable is a term of its own.
    pub terms: Terms,
    /// After an error, the reader's best guess, with `_` for what is missing.
    pub root: Term,
    /// Whether it may hold a term that stands for something else at run time, or whose reading depends on a flag: a
    /// dict, a call on one, a quasi quotation, or quoted text that is read as a list.
    pub has_computed_terms: bool,
    pub(super) variant_hash: OnceLock<u64>,
    pub(super) extents: Extents,
    pub(super) span: Span,
    pub(super) error: Option<Box<SyntaxError>>,
}

impl Clause {
    pub fn is_broken(&self) -> bool {
        self.error.is_some()
    }

    pub(super) fn ends_the_file(&self) -> bool {
        self.terms.as_atom(self.root) == Some(atoms::END_OF_FILE) && !self.is_broken()
    }

    /// A hash that is the same for clauses that differ only in the names of their variables. It hashes each variable's
    /// number, which follows the order of the text. A dict's entries are sorted, which upsets that order, so in a
    /// clause with computed terms all variables hash alike.
    pub fn variant_hash(&self) -> u64 {
        *self.variant_hash.get_or_init(|| {
            let mut hasher = FxHasher::default();
            for term in self.terms.subterms(&[self.root]) {
                (self.terms.shape(term), self.terms.as_var(term).filter(|_| !self.has_computed_terms))
                    .hash(&mut hasher);
            }
            hasher.finish()
        })
    }

    pub fn form(&self, term: Term) -> Form {
        self.extents[term].form
    }

    /// The goal of `:- Goal`, `?- Goal`, or Trealla's `name ?- Goal`.
    pub fn directive(&self) -> Option<Term> {
        match self.terms.view(self.root) {
            View::Compound(atoms::NECK | atoms::QUERY, &[goal]) => Some(goal),
            View::Compound(atoms::QUERY, &[_, goal]) if self.form(self.root) == Form::Infix => Some(goal),
            _ => None,
        }
    }
}

/// A clause at its place in a file. All offsets here are offsets into the file.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    /// The offset in the file from which the clause's own offsets count.
    pub(super) base: u32,
    /// Which of the file's syntax states it was read in.
    pub(super) state: u32,
    pub clause: Arc<Clause>,
    /// It is a `%?-` comment that is [read as a query](super::Source::with_queries). Prolog never runs it.
    pub is_comment: bool,
}

impl Deref for Placed {
    type Target = Clause;

    fn deref(&self) -> &Clause {
        &self.clause
    }
}

impl Placed {
    /// From its first token through its full stop.
    pub fn span(&self) -> Span {
        self.clause.span.shifted(self.base)
    }

    pub fn error(&self) -> Option<SyntaxError> {
        self.clause.error.as_deref().map(|error| error.clone().shifted(self.base))
    }

    /// The text of `term`, without parentheses around it.
    pub fn span_of(&self, term: Term) -> Span {
        self.extents[term].span.shifted(self.base)
    }

    /// The text of `term`, with the parentheses around it.
    pub fn outer_span(&self, term: Term) -> Span {
        self.extents[term].outer.shifted(self.base)
    }

    /// The atom, functor or operator of `term`; the opening bracket of a list or `{…}`.
    pub fn name_span(&self, term: Term) -> Span {
        self.extents[term].name.shifted(self.base)
    }

    /// The written terms that cover `span`, from the root inward. Where a cursor stands between
    /// two terms, the one that starts there wins.
    pub fn path_to(&self, span: Span) -> Vec<Term> {
        let mut path = Vec::new();
        let mut next = Some(self.root).filter(|&root| self.outer_span(root).covers(span));
        while let Some(term) = next {
            if self.form(term) != Form::Implied {
                path.push(term);
            }
            let name = self.name_span(term);
            let on_name = self.form(term) != Form::Implied && name.covers(span) && span.start < name.end;
            let covering = self.terms.args(term).iter().filter(|&&arg| self.outer_span(arg).covers(span));
            let written = covering.filter(|&&arg| self.form(arg) != Form::Implied || !self.terms.args(arg).is_empty());
            next = written.max_by_key(|&&arg| (self.outer_span(arg).start, self.form(arg) != Form::Implied)).copied();
            next = next.filter(|_| !on_name);
        }
        path
    }

    /// The innermost written term at a cursor.
    pub fn term_at(&self, offset: u32) -> Option<Term> {
        self.path_to(Span::at(offset)).pop()
    }
}
