//! `endless-recursion`

use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::analysis::{Ending, FaultKind};
use crate::program::{ClauseId, Extra, Home, Neck};
use crate::syntax::System;

pub(super) static LINT: Lint = Lint {
    code: "endless-recursion",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A call comes back to itself with nothing changed or consumed, so it never ends.

Each argument is the head's own or a new variable, and no goal on the way can stop it the next time. The same
holds for a grammar rule that starts with its own nonterminal, and for predicates that start by calling each other.
A rule such as `sum(A+B) --> sum(A), …` loops only if its argument is unbound, so the report is at such a call.

```prolog
on(cup, tray).
on(tray, table).
above(X, Y) :- above(X, Z), on(Z, Y).
above(X, Y) :- on(X, Y).
```

Take a step before the recursive call, or table the predicate. Both are offered as fixes, tabling for SWI-Prolog.

```prolog
on(cup, tray).
on(tray, table).
above(X, Y) :- on(Z, Y), above(X, Z).
above(X, Y) :- on(X, Y).
```

It is a hint where an earlier clause may give answers first, since the loop starts only when more are asked for,
and where a meta-interpreter may run the clauses. A predicate that counts up without end is not reported.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, |faulty| describe(faulty).or_else(|| describe_call(faulty)));
}

/// A call that starts a loop because an argument is unbound.
fn describe_call(faulty: &ReportedFault) -> Option<Diagnostic> {
    let FaultKind::Unbound { variables, inside, ending: Ending::Loops, is_reached } = &faulty.fault.wrong else {
        return None;
    };
    let ((goal, point), name) = (faulty.inside((*inside)?)?, faulty.quote(*variables.first()?));
    let outcome = if *is_reached { "never ends" } else { "fails, or never ends" };
    let message = format!("this call {outcome}. {name} is unbound, so {goal} calls itself with nothing consumed.");
    Some(point(LINT.at(faulty.span(), message)))
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let FaultKind::Endless { through, answers_first } = &faulty.fault.wrong else { return None };
    let (checked, program) = (faulty.checked, faulty.checked.program);
    let (own, is_grammar) = (program.predicate(program.owner(faulty.id)?), faulty.goal.extra == Extra::Lists);
    let reason = match &through[..] {
        [] if is_grammar => format!("It calls {} again before any input is consumed", own.shown()),
        [] => format!("It calls {} again with nothing that brings it nearer an end", own.shown()),
        others => {
            let others: Vec<String> = others.iter().take(4).map(|key| key.shown(is_grammar)).collect();
            format!("It comes back to {} through {}, with nothing consumed", own.shown(), others.join(" and "))
        }
    };
    let outcome =
        if *answers_first { "this call never ends once its answers are used up" } else { "this call never ends" };
    let mut diagnostic = LINT.at(faulty.span(), format!("{outcome}. {reason}."));
    let terms = &faulty.clause.terms;
    let mut new = terms.variables(&[faulty.goal.term]);
    new.retain(|&var| faulty.span().covers(faulty.clause.span_of(terms.var_term(var))));
    if let Some(goals @ [first, next]) = faulty.runs_on().first().and_then(|goals| goals.get(..2))
        && let Some(call) = next.as_call().filter(|_| first.term == faulty.goal.term && !is_grammar)
        && call.builtin().is_none()
        && Some(call.target) != first.as_call().map(|own| own.target)
        && new.iter().any(|&var| faulty.has_variable(next.term, var))
    {
        diagnostic = diagnostic
            .unsafe_fix(format!("Move {} before this call", faulty.quote(next.term)), faulty.rotation(goals, true));
    }
    // A table cures a call that is there for its answers, and not one that only fails to count on.
    let is_first = program.body(faulty.id)?.conjuncts().first().is_some_and(|first| first.term == faulty.goal.term);
    let is_plain = own.home == Home::File && matches!(program.rule(faulty.id).neck, Neck::Rule | Neck::Grammar);
    if checked.file.system() == System::Swi && is_plain && (is_first || !new.is_empty()) {
        let (source, text) = (&checked.file.source, format!(":- table {}.", own.shown()));
        let edit = source.lines_before(source.start_with_comments(own.clauses[0] as usize), &text);
        diagnostic = diagnostic.unsafe_fix(format!("Table {}", own.shown()), vec![edit]);
    }
    Some(diagnostic.warning_if(!answers_first))
}
