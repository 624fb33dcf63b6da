//! `swapped-arguments`

use super::checked::CheckedFile;
use super::evidence::labels::UsualArguments;
use super::evidence::misplaced::{self, Misplaced};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{ClauseId, Goal};
use crate::syntax::Edit;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "swapped-arguments",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::SearchedFile(check), Check::Proof(check_types)],
    explanation: r"Two arguments each fit the other's place, and not their own.

What fits a place is taken from the predicate's heads, its PlDoc and its other calls in the file: the names of
variables, the functors, and whether a number, a list or a new variable stands there.

```prolog
label(Title, Author) :- cite(Author, Title).
cite(Title, Author) :- format('~w, by ~w~n', [Title, Author]).
```

Swap them. If the order is right, give the variables names that say so.

```prolog
label(Title, Author) :- cite(Title, Author).
cite(Title, Author) :- format('~w, by ~w~n', [Title, Author]).
```

It is a hint where only one of the two says much. Names of one letter are no evidence, nor is a predicate that calls
itself or another both ways round, or is named for it, as `flip` is. Where types prove that the goal cannot succeed, that report gets the fix.
",
};

/// For how many reports of one clause a swap is sought. Each takes another walk over the clause.
const MOST_REPORTED: usize = 8;

fn swap(checked: CheckedFile, id: ClauseId, [one, other]: [Term; 2], reason: &str) -> Diagnostic {
    let clause = checked.program.clause(id);
    let [first, second] = [one, other].map(|term| clause.outer_span(term));
    let [one, other] = [one, other].map(|term| quote(checked, id, term));
    let edits = [(first, second), (second, first)].map(|(to, from)| Edit::new(to, checked.file.source.slice(from)));
    LINT.at(first.to(second), format!("{one} and {other} are probably swapped. {reason}."))
        .unsafe_fix(format!("Swap {one} and {other}"), edits.into())
}

/// The goals that an earlier lint has reported. [`settle`](super::likely::settle) gives that report the fix.
fn check_types(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let clause = checked.program.clause(id);
    let reported = out.iter().rev().take_while(|found| clause.span().covers(found.span)).take(MOST_REPORTED);
    let spans: Vec<_> = reported.map(|found| found.span).collect();
    let goals = checked.program.body(id).into_iter().flat_map(Goal::all);
    for goal in goals.filter(|goal| spans.contains(&clause.span_of(goal.term))) {
        if let Some((one, other)) = checked.analysis.fitting_swap(id, goal) {
            let args = goal.as_call().map_or(&[][..], |call| clause.terms.args(call.callee));
            out.push(swap(checked, id, [args[one], args[other]], "Each fits the other's place").into_hint());
        }
    }
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let usual = UsualArguments::of(checked, &searched.clauses);
    out.extend(misplaced::find(checked, &usual).map(|found| describe(checked, &found).warning_if(found.is_strong)));
}

fn describe(checked: CheckedFile, found: &Misplaced) -> Diagnostic {
    let (program, site) = (checked.program, found.site);
    let predicate = site.key.shown(program.is_nonterminal(site.target) == Some(true));
    if let Some(example) = found.example {
        let (what, span) =
            (if example.is_head { "head" } else { "call" }, program.clause(example.clause).span_of(example.term));
        let which = if example.is_head == site.is_head { "Another" } else { "A" };
        let reason = format!("{which} {what} of {predicate} is {}", quote(checked, example.clause, example.term));
        return swap(checked, site.clause, found.args, &reason).related(
            example.clause.file,
            span,
            format!("that {what}"),
        );
    }
    let moved = quote(checked, site.clause, found.moved);
    let reason = format!("By the documentation of {predicate}, {moved} is its argument {}", found.place + 1);
    let diagnostic = swap(checked, site.clause, found.args, &reason);
    let Some(callee) = site.target.predicate() else { return diagnostic };
    let headers = program.file(callee.file).doc_headers(program.predicate(callee).key).iter().take(1);
    headers.fold(diagnostic, |all, header| all.related(callee.file, header.signature, "its documentation"))
}
