//! `malformed-error`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Behaviour, Call, ClauseId, Ends, Goal, Runs};
use crate::syntax::Edit;
use crate::term::{Term, View};

pub(super) static LINT: Lint = Lint {
    code: "malformed-error",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Searched(check)],
    explanation: r"A standard error is thrown or caught in another form than `error(Formal, Context)`.

Handlers for the standard form do not catch it, and its message is not printed properly. As a catcher, it never matches
what the system throws.

```prolog
checked(Age) :- ( Age >= 0 -> true ; throw(error(domain_error(age, Age))) ).
```

Add the context, which may be left unbound.

```prolog
checked(Age) :- ( Age >= 0 -> true ; throw(error(domain_error(age, Age), _)) ).
```

A formal term with too few or too many arguments, such as `type_error(integer)`, gets a hint.
",
};

/// The arities of a formal error term. SWI-Prolog adds a third argument to an existence error.
fn arities(name: &str) -> Option<&'static [usize]> {
    Some(match name {
        "instantiation_error" => &[0],
        "uninstantiation_error" | "representation_error" | "evaluation_error" | "resource_error" | "syntax_error" => {
            &[1]
        }
        "type_error" | "domain_error" => &[2],
        "existence_error" => &[2, 3],
        "permission_error" => &[3],
        _ => return None,
    })
}

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    for &id in &searched.clauses {
        let calls = checked.program.body(id).into_iter().flat_map(Goal::calls);
        out.extend(calls.filter(|call| matches!(call.key.arity, 1 | 3)).filter_map(|call| judge(checked, id, call)));
    }
}

fn judge(checked: CheckedFile, id: ClauseId, call: &Call) -> Option<Diagnostic> {
    let (clause, behaviour) = (checked.program.clause(id), Behaviour::of(call.key));
    let (ball, outcome) = match *clause.terms.args(call.callee) {
        [ball] if behaviour.ends == Some(Ends::Exception) => (ball, "so the usual handlers miss it"),
        [_, ball, _] if behaviour.runs == Some(Runs::Catch) => (ball, "so it catches none of them"),
        _ => return None,
    };
    let View::Compound(name, args @ [formal, ..]) = clause.terms.view(ball) else { return None };
    let (kind, parts) = clause.terms.callable(*formal).filter(|_| name.as_str() == "error")?;
    let usual = arities(kind.as_str())?;
    let report = |term: Term, form: String| {
        LINT.at(
            clause.span_of(term),
            format!("{} is not in the form of the standard errors, {outcome}. {form}.", quote(checked, id, term)),
        )
    };
    let end = clause.outer_span(*formal).end;
    match (args.len(), parts.len()) {
        (2, count) if usual.contains(&count) => None,
        (1, _) => Some(
            report(ball, "They are `error(Formal, Context)`".into())
                .unsafe_fix("Add a context", vec![Edit::insert(end, ", _")]),
        ),
        (2, count) => {
            let diagnostic = report(*formal, format!("They have {kind}/{}", usual[0]));
            let (title, edit) = match parts.last() {
                None => (
                    "Add the arguments",
                    Edit::insert(clause.span_of(*formal).end, format!("({})", vec!["_"; usual[0]].join(", "))),
                ),
                Some(&last) if count < usual[0] => (
                    "Add the missing arguments",
                    Edit::insert(clause.outer_span(last).end, ", _".repeat(usual[0] - count)),
                ),
                Some(_) => {
                    let kept: Vec<&str> = parts[..usual[0]]
                        .iter()
                        .map(|&part| checked.file.source.slice(clause.outer_span(part)))
                        .collect();
                    let text = if kept.is_empty() { kind.to_string() } else { format!("{kind}({})", kept.join(", ")) };
                    ("Remove the extra arguments", Edit::new(clause.span_of(*formal), text))
                }
            };
            // A program may catch a form of its own.
            Some(diagnostic.into_hint().unsafe_fix(title, vec![edit]))
        }
        _ => Some(report(ball, "They are `error(Formal, Context)`".into())),
    }
}
