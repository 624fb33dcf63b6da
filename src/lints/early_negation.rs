//! `early-negation`

use super::evidence::{flow, uses};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use crate::program::{Call, Extra, Goal, GoalKind, Runs};
use crate::syntax::Edit;
use crate::term::{Term, Var};

pub(super) static LINT: Lint = Lint {
    code: "early-negation",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"A negation stands before the goal that gives its variable a value.

`\+ Goal` binds nothing. With an unbound variable it asks whether there is no such value at all, and so fails as soon as
there is one.

```prolog
seat(a1).
seat(a2).
taken(a1).
vacant(Seat) :- \+ taken(Seat), seat(Seat).
```

Choose the value first, and then test it.

```prolog
seat(a1).
seat(a2).
taken(a1).
vacant(Seat) :- seat(Seat), \+ taken(Seat).
```

The later goal must list values, as facts and `member/2` do. It is a hint if the variable is in the head, since the caller may bind it.
",
};

/// Whether a call is there to list the values of a variable.
fn enumerates(site: &SearchedGoal, call: &Call, var: Var, is_in_head: bool) -> bool {
    let (program, terms, args) = (site.checked.program, &site.clause.terms, site.clause.terms.args(call.callee));
    let is_table = |callee| {
        program.clauses(callee).len() > 1
            && program.clauses(callee).take(uses::MOST_HEADS).all(|id| program.rule(id).body.is_none())
    };
    match (call.behaviour().enumerates, call.target.predicate()) {
        (Some(n), _) => {
            args.get(n).is_some_and(|&arg| terms.as_var(arg) == Some(var))
                && !(is_in_head && terms.variables(args).len() > 1)
        }
        // With other variables, it may look something up for an input.
        (None, Some(callee)) => {
            is_table(callee)
                && args.iter().any(|&arg| terms.as_var(arg) == Some(var))
                && !(is_in_head && args.len() > 1)
        }
        (None, None) => false,
    }
}

fn is_negation(goal: &Goal) -> bool {
    let is_not = goal.as_call().is_some_and(|call| call.behaviour().runs == Some(Runs::Not));
    (matches!(goal.kind, GoalKind::Not(_)) || is_not) && goal.extra == Extra::None
}

/// Whether a term stands in the template of a `findall/3` or `setof/3` around the goal, where it gets no value.
fn is_in_template(site: &SearchedGoal, term: Term) -> bool {
    let collects = |call: &&Call| matches!(call.behaviour().runs, Some(Runs::Collect | Runs::Group));
    let is_around = |call: &&Call| site.span(call.callee).covers(site.span(site.goal.term));
    let template = |call: &Call| site.clause.terms.args(call.callee).first().map(|&first| site.span(first));
    let mut templates = site.body.calls().filter(collects).filter(is_around).filter_map(template);
    templates.any(|template| template.covers(site.span(term)))
}

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let GoalKind::And(goals) = &site.goal.kind else { return };
    let (clause, terms) = (site.clause, &site.clause.terms);
    for (at, negation) in goals.iter().enumerate().filter(|(_, goal)| is_negation(goal)) {
        let is_first_here = |&var: &Var| {
            flow::places(clause, site.body.term, var)
                .find(|&place| !is_in_template(site, place))
                .is_some_and(|first| site.span(negation.term).covers(site.span(first)))
        };
        let late_binder = |var: Var| {
            let binder =
                goals[at + 1..].iter().find(|goal| flow::mentions(clause, goal.term, var) && !is_negation(goal))?;
            let head = site.checked.program.head_args(site.id);
            let in_head = head.iter().position(|&arg| flow::mentions(clause, arg, var));
            let is_input = |n: usize| {
                let mut documented = site
                    .checked
                    .program
                    .owner(site.id)
                    .into_iter()
                    .flat_map(|owner| uses::documented(site.checked, owner, n));
                terms.as_var(head[n]).is_none() || documented.any(|own| own.mode.starts_with('+'))
            };
            let is_it = !in_head.is_some_and(is_input) && enumerates(site, binder.as_call()?, var, in_head.is_some());
            is_it.then_some((var, binder, in_head.is_some()))
        };
        // `\+ \+ Goal` is there to leave its variables unbound, and `\+ var(X)` to ask whether they are.
        let is_meant = negation
            .children()
            .any(|inner| is_negation(inner) || inner.calls().all(|call| call.behaviour().is_type_test));
        let Some((var, binder, is_in_head)) = terms
            .variables(&[negation.term])
            .into_iter()
            .filter(|var| !is_meant && is_first_here(var))
            .find_map(late_binder)
        else {
            continue;
        };
        let (name, state) = (terms.var_name(var), if is_in_head { "may still be" } else { "is still" });
        let message = format!(
            "`{name}` {state} unbound here, so this asks about all its values at once. {} comes later.",
            site.quote(binder.term)
        );
        let diagnostic = LINT.at(site.span(negation.term), message).warning_if(!is_in_head).related(
            site.id.file,
            site.span(binder.term),
            "this gives it a value",
        );
        let removal = crate::syntax::Span {
            end: clause.outer_span(goals[at + 1].term).start,
            ..clause.outer_span(negation.term)
        };
        let edits = vec![
            Edit::new(removal, ""),
            Edit::insert(clause.outer_span(binder.term).end, format!(", {}", site.text(negation.term))),
        ];
        let has_comment = site.checked.file.source.comments(removal).next().is_some();
        out.push(if has_comment {
            diagnostic
        } else {
            diagnostic.unsafe_fix(format!("Move it after {}", site.quote(binder.term)), edits)
        });
    }
}
