//! `second-assignment`

use super::evidence::flow;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use super::searched::SearchedGoal;
use crate::program::{Goal, GoalKind};
use crate::syntax::Edit;
use crate::term::{Term, Var, View};

pub(super) static LINT: Lint = Lint {
    code: "second-assignment",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"`is/2` is used to give a variable a new value.

A variable keeps its value. A second `is` only compares, and fails unless the two results are equal.

```prolog
with_tax(Net, Tax, Price) :- Price is Net * 2, Price is Price + Tax.
```

Give each value a variable of its own.

```prolog
with_tax(Net, Tax, Price) :- Both is Net * 2, Price is Both + Tax.
```

Two sums of different variables may be meant to be equal, as in a magic square, and are left alone. It is a hint where the
variable is only used between the two.
",
};

/// The variable and the expression of `Variable is Expression`.
fn assignment(site: &SearchedGoal, goal: &Goal) -> Option<(Var, Term, Term)> {
    let call = goal.as_call().filter(|call| call.builtin() == Some(("is", 2)))?;
    let &[result, expression] = site.clause.terms.args(call.callee) else { return None };
    Some((site.clause.terms.as_var(result)?, result, expression))
}

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let Some((var, result, expression)) =
        assignment(site, site.goal).filter(|&(_, result, _)| !flow::is_fresh(site.clause, result))
    else {
        return;
    };
    let (clause, terms) = (site.clause, &site.clause.terms);
    let later = || flow::following(clause, site.body, site.goal);
    let is_condition = || {
        let tests = |goal: &Goal| {
            matches!(goal.kind, GoalKind::If(..) | GoalKind::Not(_))
                && goal.children().next().is_some_and(|test| site.span(test.term).covers(site.span(result)))
        };
        site.body.all().any(tests) || later().iter().any(|goal| matches!(goal.kind, GoalKind::Cut))
    };
    let is_step = matches!(terms.view(expression), View::Compound(name, [_, _]) if matches!(name.as_str(), "+" | "-" | "*" | "/" | "//"));
    let name = terms.var_name(var);
    let (reason, is_strong) =
        if is_step && terms.args(expression).iter().any(|&operand| terms.as_var(operand) == Some(var)) {
            (format!("`{name}` is on both sides"), true)
        } else {
            let is_earlier =
                |goal: &&Goal| goal.term < site.goal.term && assignment(site, goal).is_some_and(|own| own.0 == var);
            let reaches =
                |goal: &&Goal| flow::following(clause, site.body, goal).iter().any(|next| next.term == site.goal.term);
            let Some(first) = site.body.all().filter(is_earlier).find(reaches) else { return };
            let variables = |term| {
                let mut all = terms.variables(&[term]);
                all.sort();
                all
            };
            let has_same_inputs =
                assignment(site, first).is_some_and(|(_, _, other)| variables(other) == variables(expression));
            let between =
                flow::following(clause, site.body, first).into_iter().take_while(|goal| goal.term != site.goal.term);
            let is_used = between
                .filter(|goal| assignment(site, goal).is_none_or(|own| own.0 != var))
                .any(|goal| flow::mentions(clause, goal.term, var));
            if !has_same_inputs && !is_used {
                return;
            }
            (format!("{} has given `{name}` its value", site.quote(first.term)), has_same_inputs && is_used)
        };
    if is_condition() {
        return;
    }
    let diagnostic = LINT
        .at(site.span(site.goal.term), format!("this only compares, and fails unless the values are equal. {reason}."))
        .warning_if(is_strong);
    let new = meant::new_variable(clause, name.as_str());
    let uses = Vec::from_iter(later().into_iter().flat_map(|goal| flow::places(clause, goal.term, var)));
    let edits = uses.iter().chain([&result]).map(|&place| Edit::new(site.span(place), new.as_str())).collect();
    out.push(if uses.is_empty() {
        diagnostic
    } else {
        diagnostic.possible_fix(format!("Call the new value `{new}`"), edits)
    });
}
