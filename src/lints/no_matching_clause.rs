//! `no-matching-clause`

use super::checked::CheckedFile;
use super::failures::{self, ReportedFinding};
use super::faults::{self, ReportedFault};
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::quoting;
use super::{meant, spelling};
use crate::analysis::{Ending, FaultKind, Miss, Problem};
use crate::program::{ClauseId, Extra};
use crate::syntax::{Edit, Form, Writer, quote_atom};
use crate::term::{Memo, Term, Terms, atoms};

pub(super) static LINT: Lint = Lint {
    code: "no-matching-clause",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check), Check::Proof(check_single_sided)],
    explanation: r"No clause can match a call, or give an answer that fits it.

The call fails without a word. The cause is often a misspelt atom or swapped arguments. Where a clause
is entered first, it may raise an error instead, and the message says only that it cannot succeed.

```prolog
colour(red).
colour(green).
paint :- colour(gren).
```

The message names the nearest head and the argument at fault. Correct the call, or add a clause.

```prolog
colour(red).
colour(green).
paint :- colour(green).
```

A `=>` head binds nothing, so it does not match where the call has an unbound variable.

Dynamic and multifile predicates, and those to which a hook plainly adds, are never reported. It is only a
hint under `\+`, in a goal handed to one of the program's own meta-predicates, when the call misses a
predicate's only fact, which may be a setting, and where a [blind spot](projects.md#blind-spots) may change
the call or the predicate. A plunit test is checked unless it is meant to fail or to raise an error there.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    failures::report(checked, id, out, |failure| match failure.finding.problem {
        Problem::Cycle { .. } => None,
        Problem::Clash { .. } if failure.finding.is_in_goal() => None,
        _ => Some(describe(failure)),
    });
}

fn check_single_sided(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, |faulty: &ReportedFault| {
        let FaultKind::Unbound { variables, inside: Some(place), ending: Ending::NoRule, .. } = &faulty.fault.wrong
        else {
            return None;
        };
        let (rule, (file, span)) = (place.clause(checked.program)?, place.locate(checked.program)?);
        let name = variables.first().map_or("An argument".into(), |&variable| faulty.quote(variable));
        let message = format!(
            "this call cannot succeed. {name} is unbound, and a `=>` rule of {} only compares it with {}. Bind outputs after the `=>`.",
            checked.program.predicate(checked.program.owner(rule)?).shown(),
            quoting::quote(checked, rule, place.term)
        );
        Some(LINT.at(faulty.span(), message).related(file, span, "this binds nothing"))
    });
}

fn describe(failure: &ReportedFinding) -> Diagnostic {
    let finding = failure.finding;
    let reason = match (&finding.problem, finding.miss) {
        (&Problem::Clash { ours, theirs }, Some(miss)) => {
            let (ours, theirs, head) = (failure.show(ours), failure.show(theirs), failure.quote(miss.head));
            let (predicate, argument) = (failure.predicate(miss), failure.argument(miss));
            match miss.in_answer {
                true => format!(
                    "no answer of {predicate} fits; in {argument}, `{head}` gives `{theirs}` where the call has `{ours}`"
                ),
                false => format!(
                    "no clause of {predicate} matches; in {argument}, the nearest head `{head}` has `{theirs}` where the call has `{ours}`"
                ),
            }
        }
        (&Problem::Clash { ours, theirs }, None) => {
            format!("`{}` does not unify with `{}`", failure.show(ours), failure.show(theirs))
        }
        (&Problem::NoMember { item, list }, _) => {
            format!("no item of `{}` unifies with `{}`", failure.show(list), failure.show(item))
        }
        (Problem::Cycle { .. }, _) => unreachable!("cycles are reported as occurs-check"),
    };
    let (outcome, inside) = (failure.outcome(), finding.inside.as_ref());
    let path = inside.map_or(String::new(), |inside| format!("it leads to `{}`, where ", failure.called(inside)));
    let mut diagnostic = LINT.at(failure.span(), format!("this call {outcome}: {path}{reason}{}", failure.given()));
    if let Problem::Clash { ours, theirs } = finding.problem
        && let Some((name, edit)) = respelling(failure, ours, theirs)
    {
        diagnostic.message += &format!(" (did you mean `{name}`?)");
        diagnostic = diagnostic.unsafe_fix(format!("Change to `{name}`"), vec![edit]);
    }
    if let (Problem::Clash { ours, theirs }, Some(culprit)) = (&finding.problem, finding.culprit) {
        let is_requoted = meant::requoted(finding.terms.view(*ours)) == Some(finding.terms.view(*theirs));
        diagnostic.fixes.extend(meant::other_quotes(failure.checked, failure.clause, culprit).filter(|_| is_requoted));
        diagnostic.fixes.splice(..0, meant::capitals(failure.checked, failure.id, culprit));
    }
    match finding.miss.filter(|_| finding.inside.is_none()).and_then(|miss| new_clause(failure, miss)) {
        Some((title, edit)) => diagnostic.unsafe_fix(title, vec![edit]).in_bulk(Applicability::Never),
        None => diagnostic,
    }
}

fn respelling(failure: &ReportedFinding, ours: Term, theirs: Term) -> Option<(String, Edit)> {
    let (terms, culprit) = (&failure.finding.terms, failure.finding.culprit?);
    let ((wrong, args), (right, others)) = (terms.callable(ours)?, terms.callable(theirs)?);
    spelling::nearest(wrong.as_str(), [right.as_str()].into_iter())
        .filter(|_| args.len() == others.len() && failure.clause.form(culprit) == Form::Plain)?;
    Some((quote_atom(right), Edit::new(failure.clause.name_span(culprit), quote_atom(right))))
}

/// A clause whose head is the call as it is written, after the predicate's last.
fn new_clause(failure: &ReportedFinding, miss: Miss) -> Option<(String, Edit)> {
    let (program, source) = (failure.checked.program, &failure.checked.file.source);
    let last = program
        .clauses(program.owner(miss.head.clause(program)?)?)
        .last()
        .filter(|last| last.file == failure.id.file)?;
    let (call, neck) = (failure.goal.as_call()?, program.rule(last).neck);
    if failure.goal.extra != if neck.is_grammar() { Extra::Lists } else { Extra::None }
        || !failure.finding.bindings.is_empty()
    {
        return None;
    }
    let mut terms = Terms::new();
    let head = terms.copy_from(&failure.clause.terms, call.callee, &mut Memo::default());
    for var in terms.vars() {
        terms.set_var_name(var, atoms::UNDERSCORE);
    }
    let head = Writer::new(source.syntax_of(program.clause(last)), &terms).spaced().write_operand(head, 999);
    let body = match (neck.is_grammar(), neck.is_single_sided()) {
        (true, false) => " --> []",
        (true, true) => " ==> []",
        (false, true) => " => true",
        (false, false) => "",
    };
    Some((
        format!("Add a clause to {}", failure.predicate(miss)),
        source.lines_after(program.clause(last).span(), &format!("{head}{body}.")),
    ))
}
