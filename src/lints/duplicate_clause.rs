//! `duplicate-clause`

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{ClauseId, Goal, GoalKind, PredId};
use crate::term::match_across;

pub(super) static LINT: Lint = Lint {
    code: "duplicate-clause",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: true,
    checks: &[Check::Predicate(check)],
    explanation: r"A clause repeats an earlier one, apart from the names of its variables.

Each of its answers comes twice, which doubles counts and slows every search that passes through.

```prolog
likes(ann, tea).
likes(bob, milk).
likes(ann, tea).
```

Remove it, or correct what was meant to differ. Dynamic predicates are not reported, nor those whose table combines
answers. A clause with side effects may be there to repeat them, and gets a hint.

```prolog
likes(ann, tea).
likes(bob, milk).
```
",
};

/// Up to this many clauses, comparing their sizes in pairs is quicker than hashing each.
const FEW: usize = 12;

fn check(checked: CheckedFile, predicate: PredId, out: &mut Vec<Diagnostic>) {
    let (program, analysis) = (checked.program, checked.analysis);
    let with_effects: LazyCell<Vec<ClauseId>, _> =
        LazyCell::new(|| program.clauses(predicate).filter(|&id| analysis.may_have_effects(id)).collect());
    for (id, first) in repeats(checked, predicate) {
        // An effect of a clause between the two may change what the second rule finds, unless the first cuts at once.
        let may_run_again =
            |body: &Goal| !matches!(body.conjuncts().first().map(|goal| &goal.kind), Some(GoalKind::Cut));
        let has_effects = program.body(id).is_some_and(may_run_again)
            && with_effects.get(with_effects.partition_point(|&other| other < first)).is_some_and(|&other| other <= id);
        let outcome = if has_effects {
            "which is of use only if side effects make the second run matter"
        } else {
            "so it can only give the same answers again"
        };
        let message = format!("this clause repeats the one on line {}, {outcome}", checked.line(first));
        let diagnostic =
            LINT.at(checked.head_span(id), message).related(checked.id, checked.head_span(first), "the earlier clause");
        out.push(diagnostic.warning_if(!has_effects).unsafe_fix(
            "Remove the duplicate clause",
            vec![checked.file.source.removal(checked.program.clause(id).span())],
        ));
    }
}

/// The indexes of the clauses that are reported, of which other lints need not speak.
pub(super) fn reported(checked: CheckedFile, predicate: PredId) -> FxHashSet<u32> {
    repeats(checked, predicate).into_iter().map(|(id, _)| id.index).collect()
}

/// Each clause that is a variant of an earlier one, with that earlier one.
fn repeats(checked: CheckedFile, predicate: PredId) -> Vec<(ClauseId, ClauseId)> {
    let (program, mut found) = (checked.program, Vec::new());
    if program.predicate(predicate).clauses.len() < 2
        || program.is_dynamic(predicate)
        || program.parts(predicate).iter().any(|&part| program.predicate(part).flags.wrapped)
        || checked.may_load_otherwise(predicate)
    {
        return found;
    }
    let clauses = program.clauses(predicate);
    let mut seen: FxHashMap<(u64, u32), ClauseId> =
        FxHashMap::with_capacity_and_hasher(clauses.len(), Default::default());
    // Among few clauses, most have a size of their own, and need no hash.
    let (all, size) = (clauses.clone(), |id| program.clause(id).terms.len());
    let may_repeat =
        |&id: &ClauseId| all.len() > FEW || all.clone().any(|other| other != id && size(other) == size(id));
    for id in clauses.filter(may_repeat).filter(|&id| checked.is_plain(id)) {
        let (clause, branch) = (program.clause(id), program.rule(id).branch);
        let print = clause.variant_hash();
        let first = *seen.entry((print, branch)).or_insert(id);
        let first = if branch == 0 { first } else { seen.get(&(print, 0)).copied().unwrap_or(first) };
        let (own, other) = ((&clause.terms, clause.root), (&program.clause(first).terms, program.clause(first).root));
        if first != id && match_across(own, other).is_some() && match_across(other, own).is_some() {
            found.push((id, first));
        }
    }
    found
}
