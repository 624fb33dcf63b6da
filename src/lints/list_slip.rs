//! `list-slip`

use super::checked::Checked;
use super::evidence::names::Name;
use super::evidence::{flow, roles, uses};
use super::faults::quote;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, Kind, Template};
use crate::syntax::{Edit, Form, Span};
use crate::term::{Term, Var, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "list-slip",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A list has a comma where a bar is meant, or an item stands where a list belongs.

`[N, Ns]` is a list of exactly two items. It is reported where the clause goes on to use `Ns` as the rest of the list.

```prolog
total([], 0).
total([N, Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.
```

Write the bar.

```prolog
total([], 0).
total([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.
```

`append(Rest, Item, All)` is reported where `Item` is no list; it should be `[Item]`. So is a line of a message,
`['~d peers', [Count]]`, which should have `-` in place of the comma.
",
};

fn check(checked: Checked, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        let clause = checked.program.clause(id);
        let is_last_cell = |term| match clause.terms.view(term) {
            View::Compound(atoms::CONS, &[item, end]) => {
                clause.terms.as_var(item).is_some() && clause.terms.as_atom(end) == Some(atoms::NIL)
            }
            _ => false,
        };
        for cell in clause.terms.iter().filter(|&term| is_last_cell(term) && clause.form(term) == Form::Implied) {
            let list = clause.terms.iter().skip(cell.index()).find(|&term| clause.form(term) == Form::Brackets);
            out.extend(list.and_then(|list| comma_for_bar(checked, id, list)));
        }
        for goal in checked.program.body(id).into_iter().flat_map(Goal::all) {
            match &goal.kind {
                Kind::Call(call) if call.key.arity == 3 && call.key.name.as_str() == "append" => {
                    out.extend((0..2).filter_map(|n| item_for_list(checked, id, call, n)))
                }
                Kind::Terminals => out.extend(comma_for_dash(checked, id, goal.term)),
                _ => {}
            }
        }
    }
}

/// Whether a list is of things of any kind, as the values of `format/2` are.
fn is_row(checked: Checked, id: ClauseId, list: Term) -> bool {
    let clause = checked.program.clause(id);
    let is_template = |&arg: &Term| checked.file.source.slice(clause.span_of(arg)).contains(['~', '%']);
    roles::parent(clause, list).is_some_and(|(outer, n, _)| {
        let name = clause.terms.callable(outer).map_or("", |(name, _)| name.as_str());
        matches!(name, "=.." | "append" | "apply" | ">>" | "atomic_list_concat" | "flatten" | "term_variables")
            || name.contains("format")
            || (name == "/" && matches!(clause.terms.callable(clause.terms.args(outer)[0]), Some((atoms::CURLY, _))))
            || clause.terms.args(outer)[..n].iter().any(is_template)
    })
}

/// The recursive call that takes `last` where the head has the list, and none of the other items.
fn recursion<'a>(checked: Checked<'a>, id: ClauseId, list: Term, items: &[Term], last: Var) -> Option<&'a Call> {
    let (program, terms) = (checked.program, &checked.program.clause(id).terms);
    let place = program.head_args(id).iter().position(|&arg| arg == list)?;
    let call = |var| {
        let mut passes = uses::passes(checked, id, var);
        passes.find(|&(call, n)| n == place && call.target.predicate() == program.owner(id)).map(|(call, _)| call)
    };
    call(last).filter(|_| items.iter().all(|&item| terms.as_var(item).and_then(call).is_none()))
}

/// Whether another head has a list of fixed length there, as where lists stand for expressions.
fn has_siblings_like(checked: Checked, id: ClauseId, list: Term) -> bool {
    let program = checked.program;
    let Some((owner, n)) = program.owner(id).zip(program.head_args(id).iter().position(|&arg| arg == list)) else {
        return false;
    };
    program.clauses(owner).take(uses::MOST_HEADS).filter(|&other| other != id).any(|other| {
        let (terms, arg) = (&program.clause(other).terms, program.head_args(other).get(n));
        let (items, end) = arg.map_or((Vec::new(), list), |&arg| terms.list_items(arg));
        items.len() > 1 && terms.as_atom(end).is_some() && terms.as_var(items[0]).is_none()
    })
}

/// Whether the list is in an argument where a predicate's heads go down a list, or is equated with such a list.
fn stands_for_any_list(checked: Checked, id: ClauseId, list: Term) -> bool {
    let (program, terms) = (checked.program, &checked.program.clause(id).terms);
    let place = |args: &[Term]| args.iter().position(|&arg| arg == list);
    let in_head = || program.owner(id).zip(place(program.head_args(id)));
    let mut calls = program.body(id).into_iter().flat_map(Goal::calls);
    let in_call = calls.find_map(|call| call.target.predicate().zip(place(terms.args(call.callee))));
    let is_walked = in_call.or_else(in_head).is_some_and(|(predicate, n)| uses::walks_list(checked, predicate, n));
    let equated = || {
        program
            .body(id)
            .into_iter()
            .flat_map(Goal::calls)
            .filter(|call| call.is_equation() || call.builtin() == Some(("==", 2)))
    };
    let other_side = |call: &Call, side: &dyn Fn(Term) -> bool| match *terms.args(call.callee) {
        [left, right] if side(left) => Some(right),
        [left, right] => side(right).then_some(left),
        _ => None,
    };
    let has_any_length = |var: Var| {
        let values = equated().filter_map(|call| other_side(call, &|side| terms.as_var(side) == Some(var)));
        values.into_iter().any(|value| uses::is_of_any_length(program.clause(id), value))
            || uses::passes(checked, id, var)
                .any(|(call, n)| call.target.predicate().is_some_and(|own| uses::walks_list(checked, own, n)))
    };
    let named = equated().find_map(|call| terms.as_var(other_side(call, &|side| side == list)?));
    (is_walked && !has_siblings_like(checked, id, list)) || named.is_some_and(has_any_length)
}

fn comma_for_bar(checked: Checked, id: ClauseId, list: Term) -> Option<Diagnostic> {
    let clause = checked.program.clause(id);
    let (terms, all) = (&clause.terms, clause.terms.list_items(list).0);
    let (&last, items @ [.., before]) = all.split_last()? else { return None };
    let (var, name) = (terms.as_var(last)?, Name::of(terms, last)?);
    let outer =
        roles::parent(clause, list).and_then(|(outer, ..)| terms.callable(outer)).map_or("", |(name, _)| name.as_str());
    let is_arguments = outer == "=.." && ["Args", "Arguments"].iter().any(|word| name.stem.ends_with(word));
    let is_terminals = |goal: &Goal| goal.term == list && matches!(goal.kind, Kind::Terminals);
    if items.iter().any(|&item| flow::mentions(clause, item, var))
        || (is_row(checked, id, list) && !is_arguments)
        || checked.program.body(id).is_some_and(|body| body.all().any(is_terminals))
    {
        return None;
    }
    let follows_option = name.stem.ends_with("Options") && terms.args(*before).len() == 1;
    let is_named = name.is_tail_after(Name::of(terms, *before)) || follows_option || is_arguments;
    let recursive =
        recursion(checked, id, list, items, var).filter(|_| is_named || !has_siblings_like(checked, id, list));
    let has_peer =
        || items.iter().any(|&item| terms.as_var(item).is_some_and(|var| uses::as_list(checked, id, var).is_some()));
    let used = || uses::as_list(checked, id, var).filter(|_| !has_peer());
    let evidence = recursive.map(|call| call.callee).or_else(used);
    let is_tail_like = is_named || name.stem == "T";
    let first = Name::of(terms, *before);
    let is_plainly_named =
        is_named && first.is_none_or(|first| !first.stem.is_empty() && !first.may_be_list()) || is_arguments;
    let is_first_of_two = all.len() == 2 && first.is_none_or(|first| !first.stem.is_empty());
    let is_converted =
        evidence.is_some_and(|other| terms.list_items(other).0.first().is_some_and(|&item| terms.equal(item, all[0])));
    let is_suspect = match evidence {
        Some(_) => recursive.is_some() || is_tail_like || stands_for_any_list(checked, id, list),
        None => {
            is_plainly_named
                || (terms.var_name(var) == atoms::UNDERSCORE
                    && is_first_of_two
                    && stands_for_any_list(checked, id, list))
        }
    };
    if !is_suspect || is_converted || uses::as_item(checked, id, var).is_some() {
        return None;
    }
    let (shown, rest) = (quote(checked, id, list), quote(checked, id, last));
    let reason = match evidence {
        Some(term) => format!("{} takes {rest} as a list", quote(checked, id, term)),
        None if name.stem.is_empty() => "Elsewhere such a list has any length".into(),
        None => format!("{rest} is named like the rest of a list"),
    };
    let message = format!("{shown} has exactly {} items, and probably wants a bar before {rest}. {reason}.", all.len());
    let is_strong = recursive.is_some() || (evidence.is_some() && is_tail_like);
    let message = format!(
        "{message} <{}{}{}>",
        u8::from(recursive.is_some()),
        u8::from(evidence.is_some()),
        u8::from(is_tail_like)
    );
    let mut diagnostic = LINT.at(clause.span_of(list), message).warning_if(is_strong);
    if let Some(term) = evidence {
        diagnostic = diagnostic.related(id.file, clause.span_of(term), format!("{rest} is a list here"));
    }
    Some(
        diagnostic
            .unsafe_fix(format!("Write `|` before {rest}"), vec![Edit::new(comma(checked, id, *before, last)?, "|")]),
    )
}

/// The comma between two items, with the blanks around it if it has nothing else beside it.
fn comma(checked: Checked, id: ClauseId, before: Term, after: Term) -> Option<Span> {
    let (clause, source) = (checked.program.clause(id), &checked.file.source);
    let gap = Span { start: clause.outer_span(before).end, end: clause.outer_span(after).start };
    let mut tokens = source.tokens(gap).map(|token| token.span);
    if source.slice(gap).trim_matches(' ') == "," { Some(gap) } else { tokens.find(|&span| source.slice(span) == ",") }
}

/// `['~d peers', [Count]]` among the lines of a message.
fn comma_for_dash(checked: Checked, id: ClauseId, list: Term) -> Option<Diagnostic> {
    let clause = checked.program.clause(id);
    let is_values = |term: Term| {
        clause.form(term) == Form::Brackets && matches!(clause.terms.view(term), View::Compound(atoms::CONS, _))
    };
    let mut cells = std::iter::successors(Some(list), |&cell| clause.terms.args(cell).get(1).copied());
    let (text, values) = cells.find_map(|cell| {
        let (&[text, rest], true) = (clause.terms.args(cell), clause.terms.callable(cell)?.0 == atoms::CONS) else {
            return None;
        };
        let values = *clause
            .terms
            .args(rest)
            .first()
            .filter(|&&values| is_values(values) && clause.form(text) == Form::Plain)?;
        (Template::of(&clause.terms, text)?.takes.len() == clause.terms.list_items(values).0.len())
            .then_some((text, values))
    })?;
    let message = format!(
        "this template probably wants a `-` before {}. With a comma, they are two lines of the message.",
        quote(checked, id, values)
    );
    let diagnostic = LINT.at(clause.span_of(text).to(clause.span_of(values)), message);
    Some(diagnostic.unsafe_fix("Write `-` before the values", vec![Edit::new(comma(checked, id, text, values)?, "-")]))
}

/// Whether the call is that of a list's reversal: the result for the tail, and then the first item.
fn reverses(checked: Checked, id: ClauseId, call: &Call, var: Var) -> bool {
    let (program, terms) = (checked.program, &checked.program.clause(id).terms);
    let is_first = |&arg: &Term| matches!(terms.view(arg), View::Compound(atoms::CONS, &[first, _]) if terms.as_var(first) == Some(var));
    let is_recursive = |(own, _): (&Call, usize)| own.target.predicate() == program.owner(id);
    let front = terms.as_var(terms.args(call.callee)[0]).filter(|&front| front != var);
    program.head_args(id).iter().any(is_first)
        && front.is_some_and(|front| {
            let head = program.rule(id).head;
            uses::passes(checked, id, front).any(is_recursive)
                && head.is_some_and(|head| !flow::mentions(program.clause(id), head, front))
        })
}

fn item_for_list(checked: Checked, id: ClauseId, call: &Call, n: usize) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (terms, &arg) = (&clause.terms, clause.terms.args(call.callee).get(n)?);
    if call.target.predicate().is_some_and(|own| !uses::walks_list(checked, own, 0))
        || terms.args(call.callee).len() < 2
    {
        return None;
    }
    let (shown, span) = (quote(checked, id, arg), clause.outer_span(arg));
    let (reason, evidence, is_strong) = match terms.view(arg) {
        View::Atom(atoms::NIL) | View::Compound(atoms::CONS | atoms::DOT, _) => return None,
        View::Var(var) => {
            let name = Name::of(terms, arg)?;
            let is_straight = |goal: &Term| {
                program.body(id).is_some_and(|body| flow::in_sequence(body).iter().any(|own| own.term == *goal))
            };
            let is_only_use = uses::passes(checked, id, var).count() == 1;
            match uses::as_item(checked, id, var).filter(is_straight) {
                Some(goal) => (
                    format!("It is no list in {}", quote(checked, id, goal)),
                    Some(goal),
                    program
                        .body(id)
                        .into_iter()
                        .flat_map(Goal::calls)
                        .any(|call| call.callee == goal && call.builtin().is_some()),
                ),
                None if n == 1 && is_only_use && !name.may_be_list() && reverses(checked, id, call, var) => {
                    ("It is one item of the list in the head".into(), program.rule(id).head, false)
                }
                None => return None,
            }
        }
        _ if checked.file.source.slice(span).starts_with('"') => return None,
        _ => ("`append/3` joins two lists".into(), None, true),
    };
    let text = format!("[{}]", checked.file.source.slice(span));
    let diagnostic =
        LINT.at(span, format!("{shown} probably wants brackets around it. {reason}.")).warning_if(is_strong);
    let diagnostic = evidence
        .into_iter()
        .fold(diagnostic, |all, term| all.related(id.file, clause.span_of(term), "it is an item here"));
    Some(diagnostic.unsafe_fix(format!("Put {shown} in a list"), vec![Edit::new(span, text)]))
}
