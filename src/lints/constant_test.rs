//! `constant-test`

use super::binders::Binders;
use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::{meant, spelling};
use crate::analysis::{Ending, FaultKind, Fixed, Handling};
use crate::program::ClauseId;
use crate::syntax::Edit;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "constant-test",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A test gives the same result whenever it is reached, so it tests nothing.

Type tests, `==` and `\=` look at a term as it is now. They do not bind it, and do not wait for a value.

```prolog
other(Colour, Pair) :- Other \= Colour, member(Other, [red, blue]), Pair = Colour-Other.
```

Test a variable after the goal that binds it, or use `dif/2`, which waits.

```prolog
other(Colour, Pair) :- member(Other, [red, blue]), Other \= Colour, Pair = Colour-Other.
```

This also covers an atom in place of a variable, as in `ground(term)`, a string that is compared with an atom,
and `N is N + 1`, which asks for a number
that is its own successor. A test that is plainly there to try out the system is left alone: one in a directive,
in a plunit unit, under a head without variables, or of `_`. So is a type test that chooses between branches.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

/// The variable of the clause that an atom is most likely meant for.
fn meant_variable(faulty: &ReportedFault, atom: Term) -> Option<&'static str> {
    let terms = &faulty.clause.terms;
    let (name, names) = (terms.as_atom(atom)?.as_str(), || terms.vars().map(|var| terms.var_name(var).as_str()));
    names().find(|own| own.eq_ignore_ascii_case(name)).or_else(|| spelling::nearest(name, names()))
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let (terms, rule) = (&faulty.clause.terms, faulty.checked.program.rule(faulty.id));
    let (passes, reason) = match &faulty.fault.wrong {
        FaultKind::Constant { passes, reason } => (*passes, reason),
        FaultKind::Unbound { variables, inside: Some(place), ending: Ending::Fails, .. } => {
            let ((goal, point), name) = (faulty.inside(*place)?, faulty.quote(*variables.first()?));
            return Some(point(
                LINT.at(faulty.span(), format!("this call cannot succeed. {name} is unbound, so {goal} fails.")),
            ));
        }
        _ => return None,
    };
    let is_trial = rule.unit.is_some() || rule.head.is_none_or(|head| terms.is_ground(head) && !rule.neck.is_grammar());
    let report = |reason: String| {
        LINT.at(faulty.span(), format!("this test always {}. {reason}.", if passes { "succeeds" } else { "fails" }))
    };
    match *reason {
        Fixed::Counts(term) => {
            let message = format!(
                "this goal fails for every integer. {} cannot change, so the result needs a new variable.",
                faulty.quote(term)
            );
            Some(LINT.at(faulty.span(), message))
        }
        Fixed::Unbound(term) => {
            let var = terms.as_var(term)?;
            let is_first = faulty.span().covers(faulty.clause.span_of(terms.var_term(var)));
            let variables = [term];
            let binders = Binders::of(faulty, &variables);
            let is_meant = terms.var_name(var).as_str().starts_with('_')
                || (passes && !is_first)
                || (is_trial && (binders.later().is_none() || faulty.fault.handling >= Handling::Negated));
            (!is_meant && rule.unit.is_none()).then(|| binders.add_to(report(binders.reason())))
        }
        Fixed::Atom(term) => match meant_variable(faulty, term)
            .filter(|name| rule.unit.is_none() && (name.len() > 1 || !is_trial))
        {
            Some(name) => {
                let diagnostic = report(format!("{} is an atom, and the variable is `{name}`", faulty.quote(term)));
                Some(
                    diagnostic
                        .unsafe_fix(format!("Change to `{name}`"), vec![Edit::new(faulty.clause.span_of(term), name)]),
                )
            }
            None => (!is_trial).then(|| report(format!("{} is an atom, not a variable", faulty.quote(term)))),
        },
        Fixed::Quotes(text, ref culprit) if rule.unit.is_none() => {
            let kind = if terms.as_atom(text).is_some() { "an atom" } else { "a string" };
            let reason =
                format!("{} is {}, and {} is {kind}", faulty.name(culprit), culprit.found.phrase(), faulty.quote(text));
            let mut diagnostic = faulty.with_cause(report(reason), culprit);
            diagnostic.fixes.extend(meant::other_quotes(faulty.checked, faulty.clause, text));
            Some(diagnostic)
        }
        Fixed::Type(ref culprit) if !is_trial && faulty.fault.handling == Handling::Plain => Some(
            faulty.with_cause(report(format!("{} is {} here", faulty.name(culprit), culprit.found.phrase())), culprit),
        ),
        Fixed::Type(_) | Fixed::Quotes(..) => None,
    }
}
