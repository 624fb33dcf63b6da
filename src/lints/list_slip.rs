//! `list-slip`

use super::checked::CheckedFile;
use super::evidence::bars::{self, BarEvidence, SuspectList};
use super::evidence::names::Name;
use super::evidence::{flow, uses};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Call, ClauseId, Goal, GoalKind, Template};
use crate::syntax::{Edit, Form, Span};
use crate::term::{Term, Var, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "list-slip",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::SearchedFile(check_bars), Check::Searched(check_goals)],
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

fn check_bars(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for (list, reason, is_strong) in bars::find(checked, &searched.clauses) {
        out.extend(comma_for_bar(checked, list, reason).map(|found| found.warning_if(is_strong)));
    }
}

fn check_goals(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        for goal in checked.program.body(id).into_iter().flat_map(Goal::all) {
            match &goal.kind {
                GoalKind::Call(call) if is_append(checked, call) => {
                    out.extend((0..2).filter_map(|n| item_for_list(checked, id, call, n)))
                }
                GoalKind::Terminals => out.extend(comma_for_dash(checked, id, goal.term)),
                _ => {}
            }
        }
    }
}

/// The comma between two items, with the blanks around it if it has nothing else beside it.
fn comma(checked: CheckedFile, id: ClauseId, before: Term, after: Term) -> Option<Span> {
    let (clause, source) = (checked.program.clause(id), &checked.file.source);
    let gap = Span { start: clause.outer_span(before).end, end: clause.outer_span(after).start };
    let mut tokens = source.tokens(gap).map(|token| token.span);
    if source.slice(gap).trim_matches(' ') == "," { Some(gap) } else { tokens.find(|&span| source.slice(span) == ",") }
}

fn comma_for_bar(checked: CheckedFile, list: SuspectList, reason: BarEvidence) -> Option<Diagnostic> {
    let (id, rest) = (list.id, quote(checked, list.id, list.last));
    let (reason, evidence) = match reason {
        BarEvidence::Recursion(term) | BarEvidence::Used(term) => {
            (format!("{} takes it as a list", quote(checked, id, term)), Some((id, term)))
        }
        BarEvidence::Accumulation(call) => ("Each round nests it one list deeper".into(), Some((id, call))),
        BarEvidence::OnlyStep => ("The other clauses take only `[]` there".into(), None),
        BarEvidence::Twin(id, term) => {
            (format!("Line {} has {}", checked.line_of(id, term), quote(checked, id, term)), Some((id, term)))
        }
        BarEvidence::Named => ("It is named like the rest of a list".into(), None),
        BarEvidence::Ignored => ("Elsewhere such a list has any length".into(), None),
    };
    let (shown, span) = (quote(checked, id, list.term), |id, term| checked.program.clause(id).span_of(term));
    let message =
        format!("{shown} has exactly {} items, and probably wants a bar before {rest}. {reason}.", list.length);
    let diagnostic = LINT.at(span(id, list.term), message);
    let diagnostic = evidence
        .into_iter()
        .fold(diagnostic, |all, (id, term)| all.related(id.file, span(id, term), "this suggests the bar"));
    Some(diagnostic.unsafe_fix(
        format!("Write `|` before {rest}"),
        vec![Edit::new(comma(checked, id, list.before, list.last)?, "|")],
    ))
}

/// `['~d peers', [Count]]` among the lines of a message.
fn comma_for_dash(checked: CheckedFile, id: ClauseId, lines: Term) -> Option<Diagnostic> {
    let (clause, terms) = (checked.program.clause(id), &checked.program.clause(id).terms);
    let are_its_values = |pair: &&[Term]| {
        let takes = || Template::of(terms, pair[0]).map(|template| template.takes.len()).filter(|&count| count > 0);
        [pair[0], pair[1]].map(|term| clause.form(term)) == [Form::Plain, Form::Brackets]
            && takes() == Some(terms.list_items(pair[1]).0.len())
    };
    let items = (clause.form(lines) == Form::Brackets).then(|| terms.list_items(lines).0)?;
    let &[text, values] = items.windows(2).find(are_its_values)? else { return None };
    let message = format!(
        "this template probably wants a `-` before {}. With a comma, they are two lines of the message.",
        quote(checked, id, values)
    );
    let diagnostic = LINT.at(clause.span_of(text).to(clause.span_of(values)), message);
    Some(diagnostic.unsafe_fix("Write `-` before the values", vec![Edit::new(comma(checked, id, text, values)?, "-")]))
}

/// The standard one, or a program's own that goes down a list.
fn is_append(checked: CheckedFile, call: &Call) -> bool {
    call.key.arity == 3
        && call.key.name.as_str() == "append"
        && call.target.predicate().is_none_or(|own| uses::walks_list(checked, own, 0))
}

/// Whether the call is that of a list's reversal: the result for the tail, and then the first item.
fn reverses(checked: CheckedFile, id: ClauseId, call: &Call, item: Var) -> bool {
    let (program, clause, terms) = (checked.program, checked.program.clause(id), &checked.program.clause(id).terms);
    let starts_with_it =
        |&arg: &Term| terms.list_items(arg).0.first().is_some_and(|&first| terms.as_var(first) == Some(item));
    let is_made = |front: Var| {
        let is_given = program.head_args(id).iter().any(|&arg| flow::mentions(clause, arg, front));
        !is_given && uses::passes(checked, id, front).any(|(own, _)| own.target.predicate() == program.owner(id))
    };
    program.head_args(id).iter().any(starts_with_it)
        && uses::passes(checked, id, item).count() == 1
        && terms.as_var(terms.args(call.callee)[0]).is_some_and(is_made)
}

fn item_for_list(checked: CheckedFile, id: ClauseId, call: &Call, n: usize) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let &arg = clause.terms.args(call.callee).get(n).filter(|_| clause.terms.args(call.callee).len() == 3)?;
    let (span, body) = (clause.outer_span(arg), program.body(id)?);
    let runs_before = |other: &&Call| {
        let is_straight = flow::in_sequence(body).iter().any(|goal| goal.term == other.callee);
        is_straight && clause.span_of(other.callee).end <= span.start
    };
    let (reason, evidence, is_strong) = match clause.terms.view(arg) {
        View::Var(var) if let Some(other) = uses::as_item(checked, id, var).filter(runs_before) => (
            format!("It is no list in {}", quote(checked, id, other.callee)),
            Some(other.callee),
            other.builtin().is_some(),
        ),
        View::Var(var)
            if n == 1 && !Name::of(&clause.terms, arg)?.may_be_list() && reverses(checked, id, call, var) =>
        {
            ("It is one item of the list in the head".into(), program.rule(id).head, false)
        }
        View::Var(_) if Name::of(&clause.terms, arg)?.is_item() => ("It is named like one item".into(), None, false),
        View::Var(_) | View::Atom(atoms::NIL) | View::Compound(atoms::CONS | atoms::DOT, _) => return None,
        // Whether quoted text is a list depends on the system and its flags.
        _ if checked.file.source.slice(span).starts_with(['"', '`']) => return None,
        _ => ("append/3 joins two lists".into(), None, true),
    };
    let (shown, text) = (quote(checked, id, arg), format!("[{}]", checked.file.source.slice(span)));
    let diagnostic =
        LINT.at(span, format!("{shown} probably wants brackets around it. {reason}.")).warning_if(is_strong);
    let diagnostic = evidence
        .into_iter()
        .fold(diagnostic, |all, term| all.related(id.file, clause.span_of(term), "it is an item here"));
    Some(diagnostic.unsafe_fix(format!("Put {shown} in a list"), vec![Edit::new(span, text)]))
}
