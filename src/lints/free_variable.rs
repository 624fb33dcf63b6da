//! `free-variable`

use super::evidence::flow;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use crate::program::{Goal, GoalKind, Runs};
use crate::syntax::{Edit, Names};
use crate::term::{Term, Var, atoms};

pub(super) static LINT: Lint = Lint {
    code: "free-variable",
    basis: Basis::Likely,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"`setof/3` or `bagof/3` gives a list for each value of a variable that nothing else uses.

A variable of the goal that is not in the template splits the answers, even if it is `_`. So the first list has only some of them.

```prolog
sown(leek, 1).
sown(kale, 2).
crops(Crops) :- setof(Crop, sown(Crop, _), Crops).
```

Mark the variable with `^`.

```prolog
sown(leek, 1).
sown(kale, 2).
crops(Crops) :- setof(Crop, Bed^sown(Crop, Bed), Crops).
```

A call inside `findall/3` or `forall/2` is left alone, since that asks for all the lists.
",
};

/// The occurrences of variables that a goal leaves bound, as arguments of the program's predicates and of generators.
fn bound_places(site: &SearchedGoal, goal: &Goal, found: &mut Vec<Term>) {
    let terms = &site.clause.terms;
    match &goal.kind {
        GoalKind::And(_) | GoalKind::Or(_) => goal.children().for_each(|inner| bound_places(site, inner, found)),
        GoalKind::Call(call) if call.inner.is_empty() => {
            let args = terms.args(call.callee);
            let listed = call.behaviour().enumerates.and_then(|n| args.get(n..=n));
            let outputs = listed.or(call.target.predicate().map(|_| args)).unwrap_or_default();
            found.extend(terms.subterms(outputs).filter(|&term| terms.as_var(term).is_some()));
        }
        _ => {}
    }
}

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (Some(Runs::Group), Some(call), &[_, whole, _]) = (site.behaviour.runs, site.call, site.args) else { return };
    let (clause, terms) = (site.clause, &site.clause.terms);
    let collects = |outer: &Goal| {
        let runs = outer.as_call().and_then(|call| call.behaviour().runs);
        outer.term != site.goal.term
            && site.span(outer.term).covers(site.span(whole))
            && matches!(runs, Some(Runs::Collect | Runs::Group | Runs::ForAll))
    };
    let Some(goal) = call.inner.first().map(|inner| &inner.goal).filter(|_| !site.body.all().any(collects)) else {
        return;
    };
    let mut places = Vec::new();
    bound_places(site, goal, &mut places);
    let is_local =
        |var: Var| flow::places(clause, clause.root, var).all(|place| site.span(goal.term).covers(site.span(place)));
    places.retain(|&place| terms.as_var(place).is_some_and(is_local));
    let Some(&first) = places.first() else { return };
    let (mut names, mut prefix, mut edits) =
        (Names::avoiding(terms.vars().map(|var| terms.var_name(var))), Vec::new(), Vec::new());
    for &place in &places {
        let written = terms.as_var(place).map_or(atoms::UNDERSCORE, |var| terms.var_name(var));
        let name = if written == atoms::UNDERSCORE { names.like("Any") } else { written };
        edits.extend((name != written).then(|| Edit::new(site.span(place), name.as_str())));
        prefix.extend(Some(format!("{name}^")).filter(|marked| !prefix.contains(marked)));
    }
    let start = clause.outer_span(goal.term).start;
    // An operator in the goal would bind less tightly than `^`.
    let needs_brackets =
        clause.form(goal.term) != crate::syntax::Form::Plain && clause.outer_span(goal.term) == site.span(goal.term);
    edits.insert(0, Edit::insert(start, prefix.concat() + if needs_brackets { "(" } else { "" }));
    edits.extend(needs_brackets.then(|| Edit::insert(site.span(goal.term).end, ")")));
    let message =
        format!("{} gives a separate list for each value of {}, since no `^` marks it.", call.key, site.quote(first));
    out.push(LINT.at(site.span(first), message).unsafe_fix("Mark it with `^`", edits));
}
