//! `odd-variable`
//!
//! Clauses are anti-unified with the names of their variables as constants. Where the generalization of three or more
//! has one hole among the variables, and all but one clause fill it alike, that one is suspect.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::ClauseId;
use crate::syntax::Edit;
use crate::term::{Atom, Term};

pub(super) static LINT: Lint = Lint {
    code: "odd-variable",
    basis: Basis::Likely,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"Three or more clauses of a predicate are alike, and one of them has another variable in one place.

Such clauses are made by copying, and a change may go wrong in one.

```prolog
value(A + B, V) :- value(A, X), value(B, Y), V is X + Y, X > 0, Y > 0.
value(A * B, V) :- value(A, X), value(B, Y), V is X * Y, X > 0, Y > 0.
value(A - B, V) :- value(A, X), value(B, Y), V is X - X, X > 0, Y > 0.
value(N, N) :- number(N).
```

Use the variable that the others have.

```prolog
value(A + B, V) :- value(A, X), value(B, Y), V is X + Y, X > 0, Y > 0.
value(A * B, V) :- value(A, X), value(B, Y), V is X * Y, X > 0, Y > 0.
value(A - B, V) :- value(A, X), value(B, Y), V is X - Y, X > 0, Y > 0.
value(N, N) :- number(N).
```
",
};

/// Clauses with fewer occurrences of variables often differ in just one of them by design, as those of `max/3` do.
const FEWEST_PLACES: usize = 8;

/// How many clauses of one form are compared. They are compared in pairs.
const MOST_ALIKE: usize = 32;

/// The same for clauses that differ only in constants, functors and variables.
fn form(checked: CheckedFile, id: ClauseId) -> u64 {
    let (terms, mut hasher) = (&checked.program.clause(id).terms, FxHasher::default());
    for term in terms.iter() {
        terms.as_var(term).map_or(terms.args(term).len() + 1, |_| 0).hash(&mut hasher);
    }
    hasher.finish()
}

fn variables(checked: CheckedFile, id: ClauseId) -> Vec<(Term, Atom)> {
    let terms = &checked.program.clause(id).terms;
    terms.iter().filter_map(|term| Some((term, terms.var_name(terms.as_var(term)?)))).collect()
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for predicate in searched.predicates(checked, 3) {
        let rules = checked.program.clauses(predicate).filter(|&id| checked.program.rule(id).body.is_some());
        let mut forms: Vec<(u64, ClauseId)> = rules.map(|id| (form(checked, id), id)).collect();
        forms.sort_unstable();
        for alike in forms.chunk_by(|one, other| one.0 == other.0).filter(|alike| alike.len() > 2) {
            let all: Vec<_> = alike.iter().take(MOST_ALIKE).map(|&(_, id)| (id, variables(checked, id))).collect();
            out.extend(all.iter().filter_map(|(id, own)| odd_one(checked, *id, own, &all)));
        }
    }
}

fn odd_one(
    checked: CheckedFile,
    id: ClauseId,
    own: &[(Term, Atom)],
    all: &[(ClauseId, Vec<(Term, Atom)>)],
) -> Option<Diagnostic> {
    let holes = |other: &[(Term, Atom)]| -> Vec<(Term, Atom, Atom)> {
        own.iter()
            .zip(other)
            .filter(|(own, other)| own.1 != other.1)
            .map(|(own, other)| (own.0, own.1, other.1))
            .take(2)
            .collect()
    };
    let others = all.iter().filter(|(other, _)| *other != id && own.len() >= FEWEST_PLACES);
    let near: Vec<_> =
        others.map(|(other, theirs)| (*other, holes(theirs))).filter(|(_, holes)| holes.len() < 2).collect();
    let (example, hole) =
        near.first().filter(|(_, first)| near.len() > 1 && near.iter().all(|(_, holes)| holes == first))?;
    let &[(term, written, usual)] = &hole[..] else { return None };
    if [written, usual].iter().any(|name| name.as_str().starts_with('_')) {
        return None;
    }
    let (span, shown) = (checked.program.clause(id).span_of(term), quote(checked, id, term));
    let message = format!(
        "{shown} is probably meant to be `{usual}`. {} clauses are like this one, and have that here.",
        near.len()
    );
    let diagnostic =
        LINT.at(span, message).related(id.file, checked.program.clause(*example).span_of(term), "one of them");
    Some(diagnostic.unsafe_fix(format!("Change to `{usual}`"), vec![Edit::new(span, usual.as_str())]))
}
