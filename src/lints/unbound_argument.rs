//! `unbound-argument`

use super::binders::Binders;
use super::cause::Cause;
use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use crate::analysis::{Ending, FaultKind};
use crate::program::{ClauseId, Runs};
use crate::syntax::Edit;
use crate::term::{Term, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "unbound-argument",
    basis: Basis::Proved,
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
`findall/3`, `forall/2` and `\+` do not last. `Dict.key` is evaluated before the goal that it stands in, even in the
template of `findall/3`.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

/// The `Dict.key` in `within` that holds this occurrence of a dict.
fn access_of(faulty: &ReportedFault, dict: Term, within: Term) -> Option<Term> {
    let clause = faulty.clause;
    let is_access = |&term: &Term| matches!(clause.terms.view(term), View::Compound(atoms::DOT, _));
    clause.terms.subterms(&[within]).filter(is_access).find(|&term| clause.span_of(term).covers(clause.span_of(dict)))
}

/// For `findall(Row.id, row(Row), Ids)`.
fn in_template(faulty: &ReportedFault, dict: Term) -> Option<Diagnostic> {
    let (clause, source) = (faulty.clause, &faulty.checked.file.source);
    let call =
        faulty.goal.as_call().filter(|call| matches!(call.behaviour().runs, Some(Runs::Collect | Runs::Group)))?;
    let (template, goal) = (*clause.terms.args(call.callee).first()?, &call.inner.first()?.goal);
    let access = access_of(faulty, dict, template)?;
    let (result, span) = (meant::new_variable(clause, "Found"), clause.outer_span(goal.term));
    let edits = vec![
        Edit::new(clause.outer_span(template), result.to_string()),
        Edit::insert(span.start, "( "),
        Edit::insert(span.end, format!(", {result} = {} )", source.slice(clause.outer_span(template)))),
    ];
    let message = format!(
        "this goal raises an instantiation error. {} is evaluated before {} runs, while {} is unbound.",
        faulty.quote(access),
        call.key,
        faulty.quote(dict)
    );
    Some(LINT.at(faulty.span(), message).unsafe_fix("Evaluate it inside the goal", edits))
}

/// For `timed((row(Row), print(Row.id)))`, where nothing declares that `timed/1` takes a goal.
fn in_undeclared_goal(faulty: &ReportedFault, dict: Term) -> Option<Diagnostic> {
    let (clause, terms) = (faulty.clause, &faulty.clause.terms);
    let call = faulty.goal.as_call().filter(|call| call.target.predicate().is_some() && call.inner.is_empty())?;
    let holds_dict = |&term: &Term| clause.span_of(term).covers(clause.span_of(dict));
    let is_conjunction = |&term: &Term| matches!(terms.view(term), View::Compound(atoms::COMMA, _));
    let goal = terms.args(call.callee).iter().copied().find(holds_dict).filter(is_conjunction)?;
    let access = access_of(faulty, dict, goal)?;
    let message = format!(
        "this goal raises an instantiation error. {} is evaluated first, while {} is unbound, since no `meta_predicate` says that {} takes a goal.",
        faulty.quote(access),
        faulty.quote(dict),
        call.key
    );
    Some(LINT.at(faulty.span(), message).caused_by(Cause::Declaration(call.key)))
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let FaultKind::Unbound { variables, inside, ending: Ending::Raises, is_reached } = &faulty.fault.wrong else {
        return None;
    };
    let outcome = if *is_reached { "raises an instantiation error" } else { "fails, or raises an instantiation error" };
    let (binders, report) = (Binders::of(faulty, variables), |reason: String| {
        LINT.at(faulty.span(), format!("this goal {outcome}. {reason}."))
    });
    let in_dict_access = |&dict: &Term| in_template(faulty, dict).or_else(|| in_undeclared_goal(faulty, dict));
    if let Some(diagnostic) = variables.first().and_then(in_dict_access) {
        return Some(diagnostic);
    }
    let (subject, it) = binders.subject();
    Some(binders.add_to(match inside.and_then(|place| faulty.inside(place)) {
        Some((goal, point)) => {
            point(report(format!("{subject} unbound, and {} needs {it} in {goal}", faulty.callee())))
        }
        None => report(binders.reason()),
    }))
}
