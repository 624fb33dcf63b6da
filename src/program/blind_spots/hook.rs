//! A clause of `term_expansion` or `goal_expansion`: what it takes, makes and reaches.

use std::sync::Arc;

use super::spot::{NameSet, Origin};
use crate::syntax::Clause;
use crate::term::{Atom, Term, Terms};

/// A term of some clause, which the input of a hook must match.
#[derive(Clone, Debug)]
pub(in crate::program) struct Pattern {
    pub clause: Arc<Clause>,
    pub term: Term,
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        (self.clause.id, self.term) == (other.clause.id, other.term)
    }
}

impl Pattern {
    /// Whether nothing rules out that it unifies with `term`.
    pub fn may_match(&self, terms: &Terms, term: Term) -> bool {
        let own = &self.clause.terms;
        let mut pairs = smallvec::SmallVec::<[_; 8]>::from_iter([(self.term, term)]);
        while let Some((pattern, term)) = pairs.pop() {
            match (own.shape(pattern), terms.shape(term)) {
                (Some(a), Some(b)) if a != b => return false,
                _ => pairs.extend(own.args(pattern).iter().copied().zip(terms.args(term).iter().copied())),
            }
        }
        true
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::program) struct Hook {
    pub origin: Origin,
    pub takes_goals: bool,
    /// Its input must match one of these; `None` if it may take any.
    pub input: Option<Vec<Pattern>>,
    /// The predicates that its output may add to.
    pub output: NameSet,
    /// Whether it acts on other modules too.
    pub is_global: bool,
    /// The one module that it acts on, if it asks for that.
    pub module: Option<Atom>,
    /// How many loads of its file come before it.
    pub loads_before: usize,
}
