//! `unbound-argument`

use super::checked::Checked;
use super::faults::{self, Faulty};
use super::lint::{Check, Diagnostic, Lint, Severity};
use super::reorder::{offer_move, up_to_binder};
use crate::analysis::Wrong;
use crate::program::{ClauseId, Goal, Kind};
use crate::term::{Term, Var};

pub(super) static LINT: Lint = Lint {
    code: "unbound-argument",
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A goal raises an instantiation error, because a variable has no value yet.

Goals run from left to right, and arithmetic and many built-ins need their input when they are called.
The error may also arise inside a predicate that the goal calls.

```prolog
size([], 0).
size([_|Rest], N) :- N is M + 1, size(Rest, M).
```

Put the goal that binds the variable first. A fix does that where such a goal follows.

```prolog
size([], 0).
size([_|Rest], N) :- size(Rest, M), N is M + 1.
```

A variable counts as unbound only while nothing can have bound, shared or constrained it. Its bindings inside
`findall/3`, `forall/2` and `\+` do not last.
",
};

fn check(checked: Checked, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

/// An earlier goal that has the variable, and so looks as if it bound it.
fn earlier_mention(faulty: &Faulty, var: Var) -> Option<Term> {
    let is_aside = |goal: &&Goal| {
        let name = goal.as_call().and_then(|call| call.builtin()).map(|(name, _)| name);
        matches!(goal.kind, Kind::Not(_)) || matches!(name, Some("findall" | "forall" | "aggregate_all" | "not"))
    };
    let goals = faulty.checked.program.body(faulty.id)?.all().filter(is_aside).map(|goal| goal.term);
    goals
        .filter(|&goal| faulty.clause.span_of(goal).end <= faulty.span().start)
        .find(|&goal| faulty.has_variable(goal, var))
}

fn describe(faulty: &Faulty) -> Option<Diagnostic> {
    let Wrong::Unbound { variables, inside, raises: true, is_reached } = &faulty.fault.wrong else { return None };
    let vars: Vec<Var> = variables.iter().filter_map(|&term| faulty.clause.terms.as_var(term)).collect();
    let mut names: Vec<String> = variables.iter().map(|&term| faulty.quote(term)).collect();
    names.dedup();
    let (subject, it) = match &names[..] {
        [] => ("The list that it is given is".into(), "it"),
        [name] => (format!("{name} is"), "it"),
        _ => (format!("{} are", names.join(" and ")), "one"),
    };
    let (later, inside) = (up_to_binder(faulty, &vars), inside.and_then(|place| faulty.inside(place)));
    let binder = later.and_then(<[Goal]>::last).map(|goal| goal.term);
    let earlier = vars.first().and_then(|&var| earlier_mention(faulty, var));
    let reason = match (&inside, binder, earlier) {
        (Some((goal, _)), ..) => format!("{subject} unbound, and {} needs {it} in {goal}", faulty.callee()),
        (_, Some(goal), _) => format!("{subject} still unbound: {} comes later", faulty.quote(goal)),
        (.., Some(goal)) => format!("{subject} unbound: {} leaves no bindings", faulty.quote(goal)),
        _ => format!("{subject} unbound: no goal before this one binds {it}"),
    };
    let outcome = if *is_reached { "raises an instantiation error" } else { "fails, or raises an instantiation error" };
    let mut diagnostic = LINT.at(faulty.span(), format!("this goal {outcome}. {reason}."));
    if let Some((_, point)) = inside {
        diagnostic = point(diagnostic);
    }
    for (goal, message) in [(binder, "this may bind it, too late"), (earlier, "the bindings made in here do not last")]
    {
        if let Some(goal) = goal {
            diagnostic = diagnostic.related(faulty.id.file, faulty.clause.span_of(goal), message);
        }
    }
    Some(later.into_iter().fold(diagnostic, |diagnostic, goals| offer_move(faulty, diagnostic, goals, &vars)))
}
