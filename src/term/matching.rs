//! One-way unification and the relations that rest on it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::walk::Work;
use super::{Substitution, Term, Terms, Var};

/// As [`match_across`], for several pairs at once.
pub(crate) fn match_pairs(
    patterns: &Terms,
    subjects: &Terms,
    pairs: impl DoubleEndedIterator<Item = (Term, Term)>,
) -> Option<FxHashMap<Var, Term>> {
    let (mut found, mut classes) = (FxHashMap::default(), Classes::default());
    let mut work = Work::new(pairs);
    while let Some((pattern, subject)) = work.pop() {
        match patterns.as_var(pattern).map(|var| found.entry(var)) {
            Some(Entry::Vacant(slot)) => drop(slot.insert(subject)),
            Some(Entry::Occupied(slot)) => {
                if classes.of(subjects, *slot.get()) != classes.of(subjects, subject) {
                    return None;
                }
            }
            None if patterns.shape(pattern) == subjects.shape(subject) => {
                work.extend(patterns.args(pattern).iter().copied().zip(subjects.args(subject).iter().copied()));
            }
            None => return None,
        }
    }
    Some(found)
}

/// Matching for terms of two arenas: the subterm of `subject` for each variable of `pattern`.
pub(crate) fn match_across(
    (patterns, pattern): (&Terms, Term),
    (subjects, subject): (&Terms, Term),
) -> Option<FxHashMap<Var, Term>> {
    match_pairs(patterns, subjects, [(pattern, subject)].into_iter())
}

/// The substitution that turns `pattern` into `subject`, if there is one. The subject is left as
/// it is, even where it shares variables with the pattern.
///
/// ```
/// use hornlens::syntax::Syntax;
/// use hornlens::term::{Terms, is_variant, matches, rename_apart};
///
/// let (syntax, mut terms) = (Syntax::default(), Terms::new());
/// let [pattern, same, mixed] =
///     ["f(X, X)", "f(a, a)", "f(a, Y)"].map(|text| syntax.read(&mut terms, text).unwrap());
/// assert!(matches(&terms, pattern, same).is_some());
/// assert!(matches(&terms, pattern, mixed).is_none());
///
/// let copy = rename_apart(&mut terms, pattern);
/// assert!(is_variant(&terms, pattern, copy) && !terms.equal(pattern, copy));
/// ```
pub fn matches(terms: &Terms, pattern: Term, subject: Term) -> Option<Substitution> {
    let mut substitution = Substitution::new();
    for (var, value) in match_across((terms, pattern), (terms, subject))? {
        substitution.bind(terms, var, value);
    }
    Some(substitution)
}

/// Whether `specific` is an instance of `general`: whether [`matches()`] succeeds.
pub fn subsumes(terms: &Terms, general: Term, specific: Term) -> bool {
    match_across((terms, general), (terms, specific)).is_some()
}

/// Whether the two differ only by a renaming of variables, as Prolog's `=@=`.
pub fn is_variant(terms: &Terms, left: Term, right: Term) -> bool {
    subsumes(terms, left, right) && subsumes(terms, right, left)
}

/// A copy of `term` with new variables of the same names.
pub fn rename_apart(terms: &mut Terms, term: Term) -> Term {
    let mut renaming = Substitution::new();
    for var in terms.variables(&[term]) {
        let copy = terms.fresh(terms.var_name(var));
        renaming.bind(terms, var, copy);
    }
    renaming.apply(terms, term)
}
