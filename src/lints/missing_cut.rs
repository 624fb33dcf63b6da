//! `missing-cut`

use smallvec::SmallVec;

use super::checked::Checked;
use super::evidence::flow::{self, in_sequence, mentions};
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, Kind, Neck, PredId, prints};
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

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    for id in searched.predicates(checked, 2) {
        let (flags, clauses) = (program.predicate(id).flags, program.clauses(id).collect::<SmallVec<[_; 16]>>());
        let is_plain = |&id: &ClauseId| !program.rule(id).neck.is_single_sided();
        if !(flags.tabled || flags.dynamic || flags.multifile) && clauses.iter().all(is_plain) {
            fall_through(checked, id, &clauses, out);
            out.extend(clauses.iter().take(8).skip(1).find_map(|&clause| countdown(checked, id, &clauses, clause)));
        }
    }
}

fn is_test(goal: &Goal) -> bool {
    let tests = |call: &Call| match call.builtin() {
        Some(("<" | ">" | "=<" | ">=" | "=:=" | r"=\=" | "==" | r"\==" | r"\=" | "@<" | "@>" | "@=<" | "@>=", 2)) => {
            true
        }
        Some((
            "var" | "nonvar" | "atom" | "number" | "integer" | "float" | "atomic" | "compound" | "is_list" | "string"
            | "callable" | "ground" | "is_dict",
            1,
        )) => true,
        Some(("memberchk" | "option", 2) | ("select_option" | "selectchk" | "get_dict" | "get_assoc", 3)) => true,
        _ => false,
    };
    match &goal.kind {
        Kind::Not(_) => true,
        Kind::Braces(inner) => inner.conjuncts().iter().all(is_test),
        _ => goal.as_call().is_some_and(tests),
    }
}

fn goals(checked: Checked<'_>, id: ClauseId) -> &[Goal] {
    checked.program.body(id).map_or(&[], Goal::conjuncts)
}

fn commits(checked: Checked, id: ClauseId) -> bool {
    checked.program.body(id).is_some_and(Goal::has_cut)
}

/// Whether a clause is a fact that gives back what it is given, as `step(_, State, State)`.
fn passes_on(checked: Checked, id: ClauseId) -> bool {
    let (terms, args) = (&checked.program.clause(id).terms, checked.program.head_args(id));
    checked.program.rule(id).neck == Neck::Fact
        && args.iter().all(|&arg| terms.as_var(arg).is_some())
        && terms.vars().len() + 1 == args.len()
}

/// How surely a clause is one for whatever the others leave.
#[derive(Clone, Copy, PartialEq)]
enum CatchAll {
    /// It has no goal that tests its arguments: a fact, or an error.
    Plain,
    /// It calls something that may fail.
    Calling,
}

/// Its last argument may be a constant, as a result.
fn catch_all(checked: Checked, id: ClauseId) -> Option<CatchAll> {
    let (terms, args, goals) = (&checked.program.clause(id).terms, checked.program.head_args(id), goals(checked, id));
    let inputs = args.iter().take_while(|&&arg| terms.as_var(arg).is_some()).count();
    let name = |goal: &Goal| goal.as_call().map_or("", |call| call.key.name.as_str());
    let is_plain = |goal: &Goal| {
        let is_empty = matches!(goal.kind, Kind::Terminals) && terms.as_atom(goal.term).is_some();
        is_empty
            || matches!(name(goal), "true" | "throw" | "is" | "print_message")
            || prints(name(goal))
            || name(goal).ends_with("error")
    };
    let has_result = inputs + 1 == args.len() && goals.is_empty() && terms.is_ground(args[inputs]);
    match goals {
        _ if inputs == 0 || !(inputs == args.len() || has_result) => None,
        _ if goals.iter().all(is_plain) => Some(CatchAll::Plain),
        [first, ..] if first.as_call().is_none() || is_test(first) || name(first) == "=" || commits(checked, id) => {
            None
        }
        _ => Some(CatchAll::Calling),
    }
}

fn fall_through(checked: Checked, id: PredId, clauses: &[ClauseId], out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    let Some((&last, others)) = clauses.split_last() else { return };
    let Some(kind) = catch_all(checked, last) else { return };
    let stops = |id: ClauseId| program.body(id).is_some_and(|body| flow::never_returns(checked, id, body));
    let committing = others.iter().filter(|&&id| commits(checked, id)).count();
    let is_default = passes_on(checked, last);
    let is_habit = if kind == CatchAll::Plain {
        2 * committing >= others.len()
    } else {
        committing > 1 && 3 * committing >= 2 * others.len()
    };
    if committing == others.len() || !(is_default || is_habit) {
        return;
    }
    let headers = checked.file.doc_headers(program.predicate(id).key);
    let says = |word| headers.iter().any(|header| checked.file.source.slice(header.signature).contains(word));
    if says("nondet")
        || says("multi")
        || (kind == CatchAll::Calling
            && stops(last)
            && !goals(checked, last)
                .iter()
                .any(|goal| goal.as_call().is_some_and(|call| call.key.name.as_str().contains("error"))))
    {
        return;
    }
    for &own in others.iter().filter(|&&id| !commits(checked, id) && checked.is_loaded_with(last, id) && !stops(id)) {
        let (clause, goals) = (program.clause(own), goals(checked, own));
        let tests = goals.iter().take_while(|goal| is_test(goal)).count();
        let has_pattern = program.head_args(own).first().is_some_and(|&first| clause.terms.as_var(first).is_none());
        if goals.is_empty() && !has_pattern {
            continue;
        }
        let k = if kind == CatchAll::Plain { "P" } else { "C" };
        let kind = if tests > 0 {
            "test"
        } else if has_pattern {
            "pattern"
        } else {
            "call"
        };
        let reason = if is_default { "That one is the default" } else { "The other clauses commit" };
        let message = format!(
            "this clause probably wants a cut. After it, a call also gets the answer of line {}. {reason}. <{k}{kind}{}{}>",
            checked.line(last),
            if is_default { "D" } else { "" },
            others.len() - committing
        );
        let diagnostic =
            LINT.at(checked.head_span(own), message).related(id.file, checked.head_span(last), "this takes any call");
        let edit = match goals.get(tests.saturating_sub(1)) {
            Some(first) if tests == 0 && has_pattern => Edit::insert(clause.outer_span(first.term).start, "!, "),
            Some(goal)
                if matches!(goal.kind, Kind::Or(_) | Kind::If(_))
                    && clause.outer_span(goal.term) == clause.span_of(goal.term) =>
            {
                Edit::new(
                    clause.span_of(goal.term),
                    format!("( {} ), !", checked.file.source.slice(clause.span_of(goal.term))),
                )
            }
            Some(goal) => Edit::insert(clause.outer_span(goal.term).end, ", !"),
            None => Edit::insert(clause.outer_span(clause.root).end, " :- !"),
        };
        out.push(diagnostic.unsafe_fix("Add a cut", vec![edit]));
    }
}

/// For `Fewer is Count - 1`, the two variables.
fn decrement(checked: Checked, id: ClauseId, goal: &Goal) -> Option<(Var, Var)> {
    let terms = &checked.program.clause(id).terms;
    let &[result, value] = terms.args(goal.as_call().filter(|call| call.builtin() == Some(("is", 2)))?.callee) else {
        return None;
    };
    let View::Compound(atoms::MINUS, &[count, step]) = terms.view(value) else { return None };
    terms.as_var(result).zip(terms.as_var(count)).filter(|_| terms.as_integer(step).is_some_and(|step| step > 0))
}

fn countdown(checked: Checked, predicate: PredId, clauses: &[ClauseId], id: ClauseId) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (terms, head) = (&clause.terms, program.head_args(id));
    let is_recursive = |goal: &Goal| goal.as_call().is_some_and(|call| call.target.predicate() == Some(predicate));
    if !program.body(id)?.conjuncts().iter().any(is_recursive) {
        return None;
    }
    let goals = in_sequence(program.body(id)?);
    let at = goals.iter().position(|goal| is_recursive(goal))?;
    let (step, (fewer, count)) = goals[..at].iter().find_map(|goal| Some((goal, decrement(checked, id, goal)?)))?;
    let n = head.iter().position(|&arg| terms.as_var(arg) == Some(count))?;
    let args = terms.args(goals[at].as_call()?.callee);
    let is_tested = |goal: &&Goal| {
        goal.as_call().is_none_or(|call| call.builtin().is_none() || is_test(goal))
            && [count, fewer].iter().any(|&var| mentions(clause, goal.term, var))
    };
    // A list or a grammar's input that is used up ends the recursion too.
    let is_bounded = program.rule(id).neck.is_grammar()
        || head.iter().take(head.len() - 1).any(|&arg| terms.as_var(arg).is_none())
        || goals[..at].iter().any(|goal| {
            is_tested(goal)
                || is_test(goal)
                || goal.as_call().is_none_or(|call| call.builtin().is_none() || call.is_equation())
        });
    let earlier = clauses.iter().copied().take_while(|&other| other != id);
    let mut bases = earlier
        .clone()
        .filter_map(|other| Some((other, program.clause(other).terms.as_integer(*program.head_args(other).get(n)?)?)));
    let (base, limit) = bases.clone().max_by_key(|&(_, limit)| limit)?;
    if terms.as_var(*args.get(n)?) != Some(fewer)
        || is_bounded
        || earlier.clone().any(|other| commits(checked, other))
        || bases.next().is_none()
    {
        return None;
    }
    let (name, start) = (terms.var_name(count), clause.outer_span(program.body(id)?.term).start);
    let message = format!(
        "on backtracking, this counts down past {limit} and never ends. Nothing tests `{name}` before {}.",
        quote(checked, id, step.term)
    );
    let diagnostic = LINT.at(checked.head_span(id), message).related(
        id.file,
        checked.head_span(base),
        "the base case does not commit",
    );
    let source = &checked.file.source;
    let gap =
        if source.starts_line(start) { format!("{}{}", source.newline(), source.indent_at(start)) } else { " ".into() };
    Some(diagnostic.unsafe_fix(
        format!("Test `{name} > {limit}` first"),
        vec![Edit::insert(start, format!("{name} > {limit},{gap}"))],
    ))
}
