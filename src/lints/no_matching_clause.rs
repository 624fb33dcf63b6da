//! `no-matching-clause`

use super::checked::CheckedFile;
use super::failures::{self, ReportedFinding};
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::{gap, spelling};
use crate::analysis::{Miss, Problem};
use crate::program::{Call, ClauseId, Extra, Goal, GoalKind, PredId, Target, Use};
use crate::syntax::{Edit, Form, Writer, quote_atom};
use crate::term::{Memo, Term, Terms, atoms};

pub(super) static LINT: Lint = Lint {
    code: "no-matching-clause",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check), Check::Clause(check_in_doubt)],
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

Dynamic and multifile predicates, and those to which a hook plainly adds, are never reported. It is only a
hint under `\+`, in a goal handed to one of the program's own meta-predicates, when the call misses a
predicate's only fact, which may be a setting, and where a [blind spot](projects.md#blind-spots) may change
the call or the predicate. A plunit test is checked unless it is meant to fail or to raise an error there.
",
};

/// A predicate with more clauses is not searched for a hint, since this search has no index.
const MOST_SEARCHED: usize = 200;

/// An argument that is an atom in the call, and another atom in every head.
fn missed_argument(checked: CheckedFile, id: ClauseId, call: &Call, callee: PredId) -> Option<Term> {
    let (program, terms) = (checked.program, &checked.program.clause(id).terms);
    let differs = |place: usize, name| {
        program.clauses(callee).all(|clause| {
            let own = &program.clause(clause).terms;
            let arg = program.rule(clause).head.and_then(|head| own.args(head).get(place));
            arg.and_then(|&arg| own.as_atom(arg)).is_some_and(|own| own != name)
        })
    };
    let mut args = terms.args(call.callee).iter().enumerate();
    args.find(|&(place, &arg)| terms.as_atom(arg).is_some_and(|name| differs(place, name))).map(|(_, &arg)| arg)
}

/// Where a blind spot stands in the way of a proof, a call that plainly matches no head is a hint.
fn check_in_doubt(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let body = program.body(id).filter(|_| !program.blind_spots(id.file).spots().is_empty());
    let mut open = Vec::from_iter(body.filter(|_| failures::expected_failure(checked, id).is_none()));
    while let Some(goal) = open.pop() {
        let call = match &goal.kind {
            GoalKind::Call(call) => call,
            GoalKind::Not(_) => continue,
            _ => {
                open.extend(goal.children());
                continue;
            }
        };
        let inner = call.inner.iter().filter(|inner| matches!(inner.usage, Use::Direct | Use::Called));
        open.extend(inner.map(|inner| -> &Goal { &inner.goal }));
        let Target::Defined { predicate: callee, alone: true } = call.target else { continue };
        let (predicate, opener) = (program.predicate(callee), program.opener(callee));
        let is_named = opener.is_some_and(|spot| spot.defines.lists(call.key))
            || program.blind_spots(id.file).may_expand_goal(call.key);
        let Some(spot) = program.rewriter(id).map(|(spot, _)| spot).or(opener) else { continue };
        if !is_named
            && !predicate.is_open()
            && (2..=MOST_SEARCHED).contains(&predicate.clauses.len())
            && let Some(argument) = missed_argument(checked, id, call, callee)
            && gap::in_proofs(checked, id).is_some()
        {
            let (argument, cause) = (checked.file.source.slice(clause.span_of(argument)), gap::name(checked, spot));
            let message = format!(
                "no clause of {} in sight has `{argument}` there, though {cause} may change that",
                predicate.shown()
            );
            out.push(LINT.at(clause.span_of(goal.term), message).into_hint());
        }
    }
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    failures::report(checked, id, out, |failure| match failure.finding.problem {
        Problem::Cycle { .. } => None,
        Problem::Clash { .. } if failure.finding.is_in_goal() => None,
        _ => Some(describe(failure)),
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
