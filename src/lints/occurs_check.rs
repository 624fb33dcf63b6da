//! `occurs-check`

use super::checked::CheckedFile;
use super::failures::{self, ReportedFinding};
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::suppression;
use crate::analysis::Problem;
use crate::program::ClauseId;
use crate::program::{Call, Extra, Goal};
use crate::syntax::Edit;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "occurs-check",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A goal can succeed only by building a cyclic term.

Prolog unifies without the occurs check, so a variable can be bound to a term that contains it. The
goal succeeds, and whatever walks the term later may never end.

```prolog
wrap(Value, Unit) :- Value = box(Value, Unit).
```

Usually one variable stands for two things, and the second needs its own name.

```prolog
wrap(Value, Unit, Box) :- Box = box(Value, Unit).
```

The cycle may close over several goals, against a clause head, or inside a called predicate. Use
`unify_with_occurs_check/2` to make the goal fail, or mark the cycle as intended. Nothing is
reported in plunit units, in files that use coinduction, or where the clause or its caller calls
`cyclic_term/1` or `acyclic_term/1`. `==` and `=>` heads only compare, and build no cycle. Where the
`occurs_check` flag is turned on, the message says that the goal cannot succeed.
",
};

fn is_intended(failure: &ReportedFinding) -> bool {
    let (program, file) = (failure.checked.program, failure.checked.file);
    let tests_for_cycles = |call: &Call| matches!(call.key.parts(), ("cyclic_term" | "acyclic_term", 1));
    let is_own =
        |call: &Call| call.target.predicate().is_some() && call.target.predicate() == program.owner(failure.id);
    let tests_its_result = |body: &Goal| body.calls().any(is_own) && body.calls().any(tests_for_cycles);
    file.features.coinductive
        || file.loads.iter().any(|load| load.spec.library() == Some("coinduction"))
        || program.body(failure.id).is_some_and(|body| body.calls().any(tests_for_cycles))
        || (file.source.text().contains("cyclic_term")
            && failure.checked.clauses().filter_map(|id| program.body(id)).any(tests_its_result))
}

/// `chain` holds the bindings that the goal needs, which lead from the first variable back to it.
fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    failures::report(checked, id, out, |failure| {
        let Problem::Cycle { variable, value, ref through } = failure.finding.problem else { return None };
        describe(failure, &[&[(variable, value)], &through[..]].concat())
    });
}

fn describe(failure: &ReportedFinding, chain: &[(Term, Term)]) -> Option<Diagnostic> {
    let (finding, checked, source) = (failure.finding, failure.checked, &failure.checked.file.source);
    let call = failure.goal.as_call();
    if is_intended(failure) {
        return None;
    }
    let flag = checked.program.occurs_check(checked.id);
    let flag_is_on = matches!(flag, Some("true" | "error"));
    let outcome = match flag {
        Some("true") => format!("this goal {}, because the occurs check is on", failure.outcome()),
        Some("error") => "this goal cannot succeed, because the occurs check is on".into(),
        _ => "this goal can succeed only by building a cyclic term".into(),
    };
    let cause = match (&finding.inside, finding.miss) {
        (Some(inside), _) => format!("it leads to `{}`, which", failure.called(inside)),
        (None, Some(miss)) if miss.in_answer => format!("the answer of `{}`", failure.quote(miss.head)),
        (None, Some(miss)) => format!("the head `{}`", failure.quote(miss.head)),
        (None, None) => "it".into(),
    };
    let needs: Vec<String> = chain
        .iter()
        .map(|&(variable, value)| format!("`{} = {}`", failure.show(variable), failure.show(value)))
        .collect();
    let (variable, needs) = (failure.show(chain[0].0), needs.join(" and "));
    let message = format!("{outcome}: {cause} needs {needs}, so `{variable}` would contain itself{}", failure.given());
    let mut diagnostic = LINT.at(failure.span(), message);
    if let Some(call) = call.filter(|call| call.is_equation() && failure.goal.extra == Extra::None && !flag_is_on) {
        let sides: Vec<&str> = failure
            .clause
            .terms
            .args(call.callee)
            .iter()
            .map(|&side| source.slice(failure.clause.outer_span(side)))
            .collect();
        let edit =
            Edit::new(failure.clause.span_of(call.callee), format!("unify_with_occurs_check({})", sides.join(", ")));
        diagnostic = diagnostic
            .unsafe_fix("Use unify_with_occurs_check/2, so that the goal fails", vec![edit])
            .in_bulk(Applicability::Never);
    }
    let mark = suppression::edit(source, failure.clause.span(), LINT.code);
    Some(diagnostic.safe_fix("Mark the cycle as intended", vec![mark]).in_bulk(Applicability::Never))
}
