//! Which terms an expansion hook can apply to.

use std::sync::Arc;

use super::{ClauseId, Home, Key, Neck, PredId, Program};
use crate::syntax::Clause;
use crate::term::{Term, Terms, View, atoms};

/// A term of some clause, which the input of a hook must match.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub clause: Arc<Clause>,
    pub term: Term,
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        (self.clause.id, self.term) == (other.clause.id, other.term)
    }
}

/// Through how many predicates the input of a hook is followed, and how many patterns they may give.
const DEEPEST: usize = 3;
const MOST_PATTERNS: usize = 200;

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

/// Patterns of which a clause of a hook needs its input to match one; `None` if it may take any.
pub(super) fn patterns(program: &Program, hook: ClauseId) -> Option<Vec<Pattern>> {
    of_argument(program, hook, 0, DEEPEST)
}

/// A variable in the head is narrowed by a goal that the body needs: `Input = Pattern`, or a call
/// that hands it to a predicate of the same file. The walker cannot be used here, since what a goal
/// means depends on the hooks.
fn of_argument(program: &Program, id: ClauseId, argument: usize, depth: usize) -> Option<Vec<Pattern>> {
    let (clause, rule, file) = (&program.clause(id).clause, program.rule(id), program.file(id.file));
    let (terms, pattern) = (&clause.terms, |term| vec![Pattern { clause: clause.clone(), term }]);
    let term = *terms.args(rule.head?).get(argument)?;
    let Some(input) = terms.as_var(term) else { return Some(pattern(term)) };
    let narrowed = |goal: Term| {
        let (name, args) = terms.callable(goal)?;
        let at = args.iter().position(|&arg| terms.as_var(arg) == Some(input))?;
        if let (atoms::EQUALS, [_, _]) = (name, args) {
            return terms.as_var(args[1 - at]).is_none().then(|| pattern(args[1 - at]));
        }
        let callee = PredId { file: id.file, index: file.find(Home::File, Key::new(name, args.len()))? };
        let clauses = program.clauses(callee);
        if program.predicate(callee).is_open() || clauses.len() > MOST_PATTERNS || depth == 0 {
            return None;
        }
        let each: Option<Vec<_>> = clauses.map(|clause| of_argument(program, clause, at, depth - 1)).collect();
        Some(each?.concat()).filter(|patterns| patterns.len() <= MOST_PATTERNS)
    };
    let mut goals = rule.body.filter(|_| matches!(rule.neck, Neck::Rule | Neck::Ssu) && rule.body_module.is_none())?;
    // A goal after a cut does not decide whether the clause is chosen, but it does whether it succeeds.
    while let View::Compound(atoms::COMMA, &[first, rest]) = terms.view(goals) {
        if let Some(patterns) = narrowed(first) {
            return Some(patterns);
        }
        goals = rest;
    }
    narrowed(goals)
}
