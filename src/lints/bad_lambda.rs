//! `bad-lambda`

use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::searched::SearchedGoal;
use crate::program::{Extra, GoalKind};
use crate::syntax::{Edit, System};
use crate::term::{View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "bad-lambda",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r"A lambda has more parameters than it is given arguments, or a list stands in its place. The call raises an error.

`maplist/2` gives its closure one argument, `maplist/3` two, and `foldl/4` three.

```prolog
next(Numbers, _) :- maplist([N, M]>>(M is N + 1), Numbers).
```

Give the call a list for each parameter.

```prolog
next(Numbers, Next) :- maplist([N, M]>>(M is N + 1), Numbers, Next).
```
",
};

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    // The program's own meta-predicates may do anything with a closure.
    let Some(call) = site.call.filter(|_| site.behaviour.runs.is_some() && site.checked.file.system() == System::Swi)
    else {
        return;
    };
    let terms = &site.clause.terms;
    for closure in call.inner.iter().map(|inner| &inner.goal) {
        let Extra::Arguments(given) = closure.extra else { continue };
        match (terms.view(closure.term), &closure.kind) {
            (View::Compound(atoms::LAMBDA, &[left, _]), GoalKind::Lambda(_)) => {
                let list = if let View::Compound(atoms::SLASH, &[_, list]) = terms.view(left) { list } else { left };
                let count = terms.list_items(list).0.len();
                if count > usize::from(given) {
                    let message = format!(
                        "this lambda raises a domain error when it is called. It has {count} parameters, and {} gives it {given}.",
                        call.key
                    );
                    out.push(LINT.at(site.span(list), message));
                }
            }
            (View::Compound(atoms::CONS, _), _) => {
                let message = format!(
                    "this raises an existence error when it is called. {} takes a closure here, and a list is none.",
                    call.key
                );
                let diagnostic = LINT.at(site.span(closure.term), message);
                out.push(match terms.list_items(closure.term).0.len() == usize::from(given) {
                    true => diagnostic.possible_fix(
                        "Make it the parameters of a lambda",
                        vec![Edit::insert(site.span(closure.term).end, ">>true")],
                    ),
                    false => diagnostic,
                });
            }
            _ => {}
        }
    }
}
