//! `missing-cut`

use smallvec::SmallVec;

use super::checked::CheckedFile;
use super::evidence::flow;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Behaviour, Call, ClauseId, Goal, GoalKind, Neck, PredId};
use crate::syntax::Edit;
use crate::term::{Var, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "missing-cut",
    basis: Basis::Likely,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"On backtracking, a call that one clause has answered goes on to a clause that is not meant for it.

The last clause takes whatever is left, and the others commit with a cut, but one does not. So the call gets a second answer.

```prolog
label(X, Label) :- atom(X), !, Label = word.
label(X, Label) :- number(X), Label = numeric.
label(_, other).
```

Add the cut after the test.

```prolog
label(X, Label) :- atom(X), !, Label = word.
label(X, Label) :- number(X), !, Label = numeric.
label(_, other).
```

It also reports a countdown that has no test, and so runs on below its base case. A predicate whose PlDoc says
`nondet` or `multi` is left alone.
",
};

/// How many clauses of a predicate are searched for a countdown. A loop has two or three, and each is compared with all
/// others.
const MOST_STEPS: usize = 8;

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    for id in searched.predicates(checked, 2) {
        let (flags, clauses) = (program.predicate(id).flags, program.clauses(id).collect::<SmallVec<[_; 16]>>());
        let is_plain = |&id: &ClauseId| !program.rule(id).neck.is_single_sided();
        if !(flags.tabled || flags.dynamic || flags.multifile) && clauses.iter().all(is_plain) {
            out.extend(fall_through(checked, id, &clauses));
            out.extend(clauses.iter().take(MOST_STEPS).find_map(|&clause| countdown(checked, &clauses, clause)));
        }
    }
}

pub(super) fn is_test(goal: &Goal) -> bool {
    let tests = |call: &Call| match call.builtin() {
        // A lookup also chooses the clause.
        Some(("memberchk" | "option", 2) | ("select_option" | "selectchk" | "get_dict" | "get_assoc", 3)) => true,
        _ => call.behaviour().is_type_test || call.behaviour().compares.is_some(),
    };
    match &goal.kind {
        GoalKind::Not(_) => true,
        GoalKind::Braces(inner) => inner.conjuncts().iter().all(is_test),
        _ => goal.as_call().is_some_and(tests),
    }
}

fn goals(checked: CheckedFile<'_>, id: ClauseId) -> &[Goal] {
    checked.program.body(id).map_or(&[], Goal::conjuncts)
}

/// Whether a clause is a fact that gives back what it is given, as `step(_, State, State)`.
fn passes_on(checked: CheckedFile, id: ClauseId) -> bool {
    let (terms, args) = (&checked.program.clause(id).terms, checked.program.head_args(id));
    checked.program.rule(id).neck == Neck::Fact
        && args.iter().all(|&arg| terms.as_var(arg).is_some())
        && terms.vars().len() + 1 == args.len()
}

/// How surely a clause is one for whatever the others leave.
#[derive(Clone, Copy, PartialEq)]
enum CatchAll {
    /// It tests nothing: it is a fact, or it prints or throws.
    Plain,
    /// It calls something that may fail.
    Calling,
}

/// Its last argument may be a constant, as a result.
fn catch_all(checked: CheckedFile, id: ClauseId) -> Option<CatchAll> {
    let (terms, args, goals) = (&checked.program.clause(id).terms, checked.program.head_args(id), goals(checked, id));
    let inputs = args.iter().take_while(|&&arg| terms.as_var(arg).is_some()).count();
    let name = |goal: &Goal| goal.as_call().map_or("", |call| call.key.name.as_str());
    let behaviour = |goal: &Goal| goal.as_call().map_or(Behaviour::none(), |call| Behaviour::of(call.key));
    let is_plain = |goal: &Goal| {
        let is_empty = matches!(goal.kind, GoalKind::Terminals) && terms.as_atom(goal.term).is_some();
        is_empty
            || matches!(name(goal), "true" | "throw" | "is" | "print_message")
            || behaviour(goal).prints
            || name(goal).ends_with("error")
    };
    let has_result = inputs + 1 == args.len() && goals.is_empty() && terms.is_ground(args[inputs]);
    match goals {
        _ if inputs == 0 || !(inputs == args.len() || has_result) => None,
        _ if goals.iter().all(is_plain) => Some(CatchAll::Plain),
        [first, ..]
            if behaviour(first).always_fails()
                || first.as_call().is_none()
                || is_test(first)
                || name(first) == "="
                || checked.program.has_cut(id) =>
        {
            None
        }
        _ => Some(CatchAll::Calling),
    }
}

fn has_pattern(checked: CheckedFile, id: ClauseId) -> bool {
    checked.program.head_args(id).first().is_some_and(|&first| checked.program.clause(id).terms.as_var(first).is_none())
}

pub(super) fn is_documented_as_nondeterministic(checked: CheckedFile, id: PredId) -> bool {
    let headers = checked.file.doc_headers(checked.program.predicate(id).key).iter();
    headers
        .map(|header| checked.file.source.slice(header.signature))
        .any(|text| text.contains("nondet") || text.contains("multi"))
}

/// One report for a predicate, at the first clause that falls through. Its fix mends them all.
fn fall_through(checked: CheckedFile, id: PredId, clauses: &[ClauseId]) -> Option<Diagnostic> {
    let (program, (&last, others)) = (checked.program, clauses.split_last()?);
    let (kind, is_default) = (catch_all(checked, last)?, passes_on(checked, last));
    let committing = others.iter().filter(|&&id| program.has_cut(id)).count();
    let is_habit = match kind {
        CatchAll::Plain => 2 * committing >= others.len(),
        CatchAll::Calling => committing > 1 && 3 * committing >= 2 * others.len(),
    };
    if committing == others.len() || !(is_default || is_habit) || is_documented_as_nondeterministic(checked, id) {
        return None;
    }
    let falls_through = |&&id: &&ClauseId| {
        let is_guarded = program
            .body(id)
            .map_or(has_pattern(checked, id), |body| !body.has_cut() && !flow::never_returns(checked, id, body));
        // The clause of a meta-interpreter for `!` must not commit by itself.
        let is_for_cut =
            program.head_args(id).first().is_some_and(|&arg| program.clause(id).terms.as_atom(arg) == Some(atoms::CUT));
        is_guarded && !is_for_cut && checked.is_loaded_with(last, id)
    };
    let open: Vec<ClauseId> = others.iter().filter(falls_through).copied().collect();
    let (subject, title) = match open.len().checked_sub(1)? {
        0 => ("this clause probably wants a cut".into(), "Add a cut"),
        more => (format!("this clause and {more} more probably want a cut"), "Add the cuts"),
    };
    let reason = if is_default { "which is the default" } else { "though the other clauses commit" };
    let message = format!("{subject}. On backtracking, a call goes on to line {}, {reason}.", checked.line(last));
    let diagnostic =
        LINT.at(checked.head_span(open[0]), message).related(id.file, checked.head_span(last), "this takes any call");
    Some(diagnostic.unsafe_fix(title, open.iter().map(|&id| cut(checked, id)).collect()))
}

/// Adds a cut after a clause's tests, or its head if that chooses it, or else its first goal.
pub(super) fn cut(checked: CheckedFile, id: ClauseId) -> Edit {
    let (clause, goals) = (checked.program.clause(id), goals(checked, id));
    let tests = goals.iter().take_while(|goal| is_test(goal)).count();
    let Some(goal) = goals.get(tests.saturating_sub(1)) else {
        return Edit::insert(clause.outer_span(clause.root).end, " :- !");
    };
    let (span, is_first) = (clause.outer_span(goal.term), tests == 0 && has_pattern(checked, id));
    let needs_brackets = matches!(goal.kind, GoalKind::Or(_) | GoalKind::If(..)) && span == clause.span_of(goal.term);
    let text = checked.file.source.slice(span);
    match (is_first, needs_brackets) {
        (true, false) => Edit::insert(span.start, "!, "),
        (false, false) => Edit::insert(span.end, ", !"),
        (true, true) => Edit::new(span, format!("!, ( {text} )")),
        (false, true) => Edit::new(span, format!("( {text} ), !")),
    }
}

/// For `Fewer is Count - 1`, the two variables.
fn decrement(checked: CheckedFile, id: ClauseId, call: &Call) -> Option<(Var, Var)> {
    let terms = &checked.program.clause(id).terms;
    let (&[result, value], Some(("is", 2))) = (terms.args(call.callee), call.builtin()) else { return None };
    let View::Compound(atoms::MINUS, &[count, step]) = terms.view(value) else { return None };
    terms.as_var(result).zip(terms.as_var(count)).filter(|_| terms.as_integer(step).is_some_and(|step| step > 0))
}

/// A clause that calls itself with a lower number, after goals that cannot fail.
fn countdown(checked: CheckedFile, clauses: &[ClauseId], id: ClauseId) -> Option<Diagnostic> {
    let (program, clause, goals) = (checked.program, checked.program.clause(id), goals(checked, id));
    let (terms, head) = (&clause.terms, program.head_args(id));
    let is_sure = |call: &&Call| call.builtin() == Some(("is", 2)) || call.behaviour().prints;
    let before = || goals.iter().map_while(|goal| goal.as_call().filter(is_sure));
    let recursive =
        goals.get(before().count())?.as_call().filter(|call| call.target.predicate() == program.owner(id))?;
    let (step, (fewer, count)) = before().find_map(|call| Some((call, decrement(checked, id, call)?)))?;
    let n = head.iter().position(|&arg| terms.as_var(arg) == Some(count))?;
    let limit = |other: ClauseId| program.clause(other).terms.as_integer(*program.head_args(other).get(n)?);
    let (limit, base) = clauses.iter().filter_map(|&other| Some((limit(other)?, other))).max()?;
    // A list that is used up ends the recursion too. The last argument is taken for the result.
    let is_bounded = head[..head.len() - 1].iter().any(|&arg| terms.as_var(arg).is_none());
    let is_cut_off = clauses.iter().any(|&other| other < id && program.has_cut(other));
    if terms.as_var(*terms.args(recursive.callee).get(n)?) != Some(fewer)
        || is_bounded
        || is_cut_off
        || program.rule(id).neck.is_grammar()
    {
        return None;
    }
    let (name, source, when) =
        (terms.var_name(count), &checked.file.source, if base < id { "on backtracking, " } else { "" });
    let message = format!(
        "{when}this counts down past {limit} and never ends. Nothing tests `{name}` before {}.",
        quote(checked, id, step.callee)
    );
    let diagnostic = LINT.at(checked.head_span(id), message).related(id.file, checked.head_span(base), "the base case");
    let start = clause.outer_span(goals[0].term).start;
    let gap =
        if source.starts_line(start) { format!("{}{}", source.newline(), source.indent_at(start)) } else { " ".into() };
    Some(diagnostic.unsafe_fix(
        format!("Test `{name} > {limit}` first"),
        vec![Edit::insert(start, format!("{name} > {limit},{gap}"))],
    ))
}
