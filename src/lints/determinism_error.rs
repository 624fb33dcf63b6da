//! `determinism-error`

use super::checked::CheckedFile;
use super::evidence::flow;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::missing_cut;
use super::searched::SearchedGoal;
use crate::program::{Call, ClauseId, PredId, Runs, Target};

pub(super) static LINT: Lint = Lint {
    code: "determinism-error",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Predicate(check_predicate), Check::Goal(check_call)],
    explanation: r"A clause succeeds while a later one is still to be tried, though `:- det` or `$/1` forbids that. SWI-Prolog raises an error then.

Only the heads choose a clause. It does not help that the later clause's test would fail.

```prolog
:- det(part/2).
part(Hour, Part) :- Hour < 12, Part = morning.
part(Hour, Part) :- Hour >= 12, Part = afternoon.
```

Commit to the first clause, with a cut or with `=>`.

```prolog
:- det(part/2).
part(Hour, Part) :- Hour < 12, !, Part = morning.
part(Hour, Part) :- Hour >= 12, Part = afternoon.
```

Where the heads differ only in an argument that a call leaves unbound, that call is reported.
",
};

/// Every two clauses are compared, so a predicate with more is left alone.
const MOST_CLAUSES: usize = 16;

/// Whether indexing cannot rule out the `later` clause for any call that `earlier` matches, if the arguments that are
/// `unbound` play no part.
fn stays_open(checked: CheckedFile, earlier: ClauseId, later: ClauseId, unbound: &dyn Fn(usize) -> bool) -> bool {
    let program = checked.program;
    let (own, other) = (&program.clause(earlier).terms, &program.clause(later).terms);
    let is_alike = |(n, (&first, &second))| {
        unbound(n)
            || other.as_var(second).is_some()
            || (other.args(second).is_empty() && own.shape(first) == other.shape(second))
    };
    // The compiler moves an equation at the start of a body into the head, and a grammar rule starts with one.
    let first_goal = program.body(later).and_then(|body| body.conjuncts().first()?.as_call());
    !first_goal.is_some_and(Call::is_equation)
        && !program.rule(later).neck.is_grammar()
        && program.head_args(earlier).iter().zip(program.head_args(later)).enumerate().all(is_alike)
}

/// The first clause among `entered` that may succeed without committing, and a later one that is then left to try.
fn open_choice(
    checked: CheckedFile,
    id: PredId,
    entered: &dyn Fn(ClauseId) -> bool,
    unbound: &dyn Fn(usize) -> bool,
) -> Option<[ClauseId; 2]> {
    let program = checked.program;
    let clauses = Vec::from_iter(program.clauses(program.closed(program.target_of(id))?).take(MOST_CLAUSES + 1));
    let is_open = |&id: &ClauseId| {
        let may_succeed = program.body(id).is_none_or(|body| !flow::never_returns(checked, id, body));
        // `$/0` is a cut too.
        let commits = program.has_cut(id)
            || program.body(id).into_iter().flat_map(|body| body.calls()).any(|call| call.builtin() == Some(("$", 0)));
        !program.rule(id).neck.is_single_sided() && !commits && may_succeed && entered(id)
    };
    if clauses.len() > MOST_CLAUSES || program.predicate(id).flags.tabled {
        return None;
    }
    let with_later = |earlier: ClauseId| {
        let later = clauses.iter().find(|&&later| later > earlier && stays_open(checked, earlier, later, unbound))?;
        Some([earlier, *later])
    };
    clauses.iter().copied().filter(is_open).find_map(with_later)
}

fn explained(checked: CheckedFile, diagnostic: Diagnostic, [earlier, later]: [ClauseId; 2]) -> Diagnostic {
    let diagnostic = diagnostic.related(later.file, checked.head_span(later), "this clause is still to be tried");
    if earlier.file != checked.id || checked.program.rule(earlier).neck.is_grammar() {
        return diagnostic;
    }
    diagnostic
        .unsafe_fix(format!("Add a cut on line {}", checked.line(earlier)), vec![missing_cut::cut(checked, earlier)])
}

fn check_predicate(checked: CheckedFile, id: PredId, out: &mut Vec<Diagnostic>) {
    let predicate = checked.program.predicate(id);
    if predicate.flags.det
        && let Some(clauses @ [earlier, later]) = open_choice(checked, id, &|_| true, &|_| false)
    {
        let message = format!(
            "whenever this clause succeeds, the call raises a determinism error. {} is declared `det`, and line {} is still to be tried.",
            predicate.shown(),
            checked.line(later)
        );
        out.push(explained(checked, LINT.at(checked.head_span(earlier), message), clauses));
    }
}

fn check_call(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (checked, program) = (site.checked, site.checked.program);
    let is_marked = site.behaviour.runs == Some(Runs::Determinate);
    let call = if is_marked { site.call.and_then(|call| call.inner.first()?.goal.as_call()) } else { site.call };
    let Some(call @ &Call { target: Target::Defined { predicate: callee, .. }, .. }) = call else { return };
    let is_declared = program.predicate(callee).flags.det;
    if is_declared == is_marked {
        return;
    }
    checked.look_further();
    if is_declared && open_choice(checked, callee, &|_| true, &|_| false).is_some() {
        return;
    }
    let (terms, args) = (&site.clause.terms, site.clause.terms.args(call.callee));
    // A lambda, or a goal that is delayed, may run when a later goal has bound the variable.
    let is_in_place = site.body.runs_in_place(site.goal);
    let is_unbound = |n: usize| {
        is_in_place
            && args.get(n).is_some_and(|&arg| flow::is_fresh(site.clause, arg) && terms.occurrences(arg, args) == 1)
    };
    if open_choice(checked, callee, &|_| true, &is_unbound).is_none() {
        return;
    }
    let matching =
        checked.analysis.instance(site.id, call.callee, call.key, call.target).matching(checked.analysis, callee);
    if let Some(clauses @ [earlier, later]) = open_choice(checked, callee, &|id| matching.contains(&id), &is_unbound) {
        let message = format!(
            "this call raises a determinism error whenever the clause on line {} answers it. Line {} is still to be tried then.",
            checked.line(earlier),
            checked.line(later)
        );
        out.push(explained(checked, LINT.at(site.span(site.goal.term), message), clauses));
    }
}
