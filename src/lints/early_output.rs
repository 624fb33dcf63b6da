//! `early-output`

use super::checked::CheckedFile;
use super::evidence::{flow, guards};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use super::missing_cut;
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{ClauseId, Goal, Neck, OccurrenceRole, PredId, occurrences_named};
use crate::syntax::Edit;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "early-output",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A result stands in the head of a clause that commits, so a call can get past that clause.

If the result is given and differs, the head does not match, and the cut is never reached. The last clause then says yes: here
`larger(5, 3, 3)` succeeds.

```prolog
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
```

Bind the result after the cut.

```prolog
larger(X, Y, Larger) :- X >= Y, !, Larger = X.
larger(_, Y, Y).
```

It is a warning where the file calls the predicate with the last clause's result. It is a hint for a predicate that only a query can
call, and is not reported where all calls leave the result unbound.

A `=>` head binds nothing, so a rule with its result there is skipped. That is reported if the other rules bind the result in their bodies.
",
};

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for (id, clauses) in searched.small_predicates(checked) {
        out.extend(match checked.program.rule(clauses[0]).neck {
            Neck::Ssu => single_sided(checked, &clauses),
            _ => before_cut(checked, id, &clauses),
        });
    }
}

/// The last argument of the head, if it is no new variable.
fn result_in_head(checked: CheckedFile, id: ClauseId) -> Option<Term> {
    let (&result, inputs) = checked.program.head_args(id).split_last()?;
    (!inputs.is_empty() && !flow::is_fresh(checked.program.clause(id), result)).then_some(result)
}

/// Puts a variable in the head, and its equation before or after a goal.
fn moved(checked: CheckedFile, id: ClauseId, result: Term, place: impl FnOnce(String) -> Edit) -> Vec<Edit> {
    let clause = checked.program.clause(id);
    let (name, span) = (meant::new_variable(clause, "Result"), clause.outer_span(result));
    vec![Edit::new(span, name.as_str()), place(format!("{name} = {}", checked.file.source.slice(span)))]
}

fn before_cut(checked: CheckedFile, id: PredId, clauses: &[ClauseId]) -> Option<Diagnostic> {
    let (program, (&last, others)) = (checked.program, clauses.split_last()?);
    let (default, terms) =
        (result_in_head(checked, last).filter(|_| program.rule(last).neck == Neck::Fact)?, &program.clause(last).terms);
    let inputs = &program.head_args(last)[..program.head_args(last).len() - 1];
    if !inputs.iter().all(|&arg| flow::is_fresh(program.clause(last), arg)) {
        return None;
    }
    let early = |&clause: &ClauseId| {
        let goals = program.body(clause).filter(|_| program.rule(clause).neck == Neck::Rule)?.conjuncts();
        let tests = goals.iter().take_while(|goal| missing_cut::is_test(goal)).count();
        let result =
            result_in_head(checked, clause).filter(|_| tests > 0 && guards::starts_with_cut(&goals[tests..]))?;
        let is_default = terms.is_ground(default) && terms.shape(default) == program.clause(clause).terms.shape(result);
        (!is_default).then_some((clause, result, goals[tests].term))
    };
    let all = Vec::from_iter(others.iter().filter_map(early));
    let (&(first, result, _), key) = (all.first()?, program.predicate(id).key);
    let mut uses = occurrences_named(program, id.file, &[key.name]);
    uses.retain(|(_, found)| found.key == key && found.role != OccurrenceRole::Head);
    let gives_default = |(caller, found): &&(ClauseId, crate::program::Occurrence)| {
        let given = program.clause(*caller).terms.args(found.term).get(inputs.len());
        let is_call = matches!(found.role, OccurrenceRole::Call(_));
        is_call
            && terms.shape(default).is_some()
            && given.is_some_and(|&given| program.clause(*caller).terms.shape(given) == terms.shape(default))
    };
    let call = uses.iter().find(gives_default);
    if call.is_none() && !(uses.is_empty() && checked.file.module.is_none()) {
        return None;
    }
    let message = format!(
        "a call that gives another result than {} gets past this cut, and line {} accepts it. The result is bound before the cut.",
        quote(checked, first, result),
        checked.line(last)
    );
    let mut diagnostic = LINT.at(program.clause(first).span_of(result), message).warning_if(call.is_some());
    if let Some((caller, found)) = call {
        diagnostic =
            diagnostic.related(id.file, program.clause(*caller).span_of(found.term), "so this call always succeeds");
    }
    let after_cut = |&(clause, result, cut): &(ClauseId, Term, Term)| {
        moved(checked, clause, result, |equation| {
            Edit::insert(program.clause(clause).outer_span(cut).end, format!(", {equation}"))
        })
    };
    Some(diagnostic.unsafe_fix("Bind the result after the cut", all.iter().flat_map(after_cut).collect()))
}

fn single_sided(checked: CheckedFile, clauses: &[ClauseId]) -> Option<Diagnostic> {
    let program = checked.program;
    let binds_in_body = |id: ClauseId| {
        let (clause, Some(&result)) = (program.clause(id), program.head_args(id).last()) else { return false };
        let is_after_neck =
            |term| program.rule(id).body.is_some_and(|body| clause.span_of(body).covers(clause.span_of(term)));
        let mut equations = program
            .body(id)
            .into_iter()
            .flat_map(Goal::calls)
            .filter(|call| call.is_equation() || call.builtin() == Some(("is", 2)));
        flow::is_fresh(clause, result)
            && equations.any(|call| {
                is_after_neck(call.callee)
                    && clause
                        .terms
                        .args(call.callee)
                        .first()
                        .is_some_and(|&left| clause.terms.as_var(left) == clause.terms.as_var(result))
            })
    };
    let mut odd = clauses.iter().copied().filter(|&id| !binds_in_body(id));
    let (Some(id), None) = (odd.next(), odd.next()) else { return None };
    let (result, body) = (result_in_head(checked, id)?, program.clause(id).outer_span(program.rule(id).body?));
    let message = format!(
        "a `=>` head binds nothing, so this rule is skipped unless the call has {} already. The other rules bind this argument in their bodies.",
        quote(checked, id, result)
    );
    let in_body = |equation: String| match checked.file.source.slice(body) {
        "true" => Edit::new(body, equation),
        _ => Edit::insert(body.start, format!("{equation}, ")),
    };
    Some(
        LINT.at(program.clause(id).span_of(result), message)
            .unsafe_fix("Bind the result after the `=>`", moved(checked, id, result, in_body)),
    )
}
