//! `same-guard`

use super::checked::CheckedFile;
use super::evidence::flow;
use super::evidence::guards::{self, Operand};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{ClauseId, Goal, Neck};
use crate::syntax::Edit;

pub(super) static LINT: Lint = Lint {
    code: "same-guard",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"Two clauses that should cover opposite cases start with the same comparison.

Both run in the one case, and none in the other.

```prolog
larger(X, Y, X) :- X >= Y.
larger(X, Y, Y) :- Y =< X.
```

Turn the second comparison round.

```prolog
larger(X, Y, X) :- X >= Y.
larger(X, Y, Y) :- Y > X.
```

It is reported only if no third clause takes the other case, and the two either both recurse down a list or do nothing but give results.
It is also reported where the earlier clause takes any arguments and commits after the test, so that the later one is never used.
",
};

const OPPOSITES: &[[&str; 2]] =
    &[["<", ">="], [">", "=<"], ["=:=", r"=\="], ["==", r"\=="], ["@<", "@>="], ["@>", "@=<"]];

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    for (_, clauses) in searched.small_predicates(checked) {
        let is_base_case = |&id: &ClauseId| {
            program.body(id).is_none_or(|body| body.calls().next().is_none())
                && program
                    .head_args(id)
                    .iter()
                    .any(|&arg| program.clause(id).terms.as_atom(arg) == Some(crate::term::atoms::NIL))
        };
        let mut others = clauses.iter().copied().filter(|id| !is_base_case(id));
        let of_two = match (others.next(), others.next(), others.next()) {
            (Some(first), Some(second), None) => compare(checked, first, second),
            _ => None,
        };
        out.extend(of_two.or_else(|| clauses.windows(2).find_map(|pair| behind_cut(checked, pair[0], pair[1]))));
    }
}

/// A clause that was copied from the one before it, which commits, and whose test was not changed.
fn behind_cut(checked: CheckedFile, first: ClauseId, second: ClauseId) -> Option<Diagnostic> {
    let program = checked.program;
    let ((guard, rest), (other_guard, _)) = (guards::split(program, first), guards::split(program, second));
    let ([guard], [other_guard]) = (&guard[..], &other_guard[..]) else { return None };
    let takes_any = program.head_args(first).iter().all(|&arg| flow::is_fresh(program.clause(first), arg));
    let is_rule = |id| program.rule(id).neck == Neck::Rule;
    if !(takes_any && is_rule(first) && is_rule(second) && guards::starts_with_cut(rest) && guard.is_same(other_guard))
    {
        return None;
    }
    let test = |id| Some(program.clause(id).span_of(program.body(id)?.conjuncts().first()?.term));
    let message = format!("line {} commits after the same test, so this clause is never used.", checked.line(first));
    Some(LINT.at(test(second)?, message).related(first.file, test(first)?, "the first test"))
}

fn compare(checked: CheckedFile, first: ClauseId, second: ClauseId) -> Option<Diagnostic> {
    let program = checked.program;
    let ((guard, rest), (other_guard, other_rest)) = (guards::split(program, first), guards::split(program, second));
    let ([guard], [other_guard]) = (&guard[..], &other_guard[..]) else { return None };
    let recurses =
        |goals: &[Goal]| goals.iter().flat_map(Goal::calls).any(|call| call.target.predicate() == program.owner(first));
    let tests_item = guard.operands.iter().any(|operand| matches!(operand, Operand::Place(place) if place.len() > 1));
    let tests_two = guard.operands.iter().all(|operand| matches!(operand, Operand::Place(_)));
    let after_cut =
        |goals: &'_ [Goal]| guards::only_give_results(&goals[usize::from(guards::starts_with_cut(goals))..]);
    let are_cases = (tests_item && recurses(rest) && recurses(other_rest))
        || (tests_two && after_cut(rest) && after_cut(other_rest));
    // Other atoms or functors in the heads choose the clause, as an operator does in an evaluator.
    let (own, other) = (&program.clause(first).terms, &program.clause(second).terms);
    let inputs = program.head_args(first).iter().zip(program.head_args(second)).rev().skip(1);
    let are_chosen = inputs.clone().any(|(&a, &b)| own.shape(a).zip(other.shape(b)).is_some_and(|(a, b)| a != b));
    let call = program
        .body(second)?
        .conjuncts()
        .first()?
        .as_call()
        .filter(|_| guard.is_same(other_guard) && are_cases && !are_chosen)?;
    let (earlier, clause) = (program.body(first)?.conjuncts().first()?.term, program.clause(second));
    let message = format!(
        "this is the same test as {} on line {}, so no clause takes the other case.",
        quote(checked, first, earlier),
        checked.line(first)
    );
    let diagnostic = LINT.at(clause.span_of(call.callee), message).related(
        first.file,
        program.clause(first).span_of(earlier),
        "the first test",
    );
    let name = call.key.name.as_str();
    Some(match OPPOSITES.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|&own| own == name)?])) {
        Some(opposite) => diagnostic
            .possible_fix(format!("Change to `{opposite}`"), vec![Edit::new(clause.name_span(call.callee), opposite)]),
        None => diagnostic,
    })
}
