//! `joined-text`

use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::meant;
use super::searched::SearchedGoal;
use crate::syntax::{Edit, Form};
use crate::term::{Atom, Literal, Term, Terms, View};

pub(super) static LINT: Lint = Lint {
    code: "joined-text",
    basis: Basis::Likely,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Goal(check)],
    explanation: r#"`+` is used to join text.

It only builds a term, so the plus sign is printed too.

```prolog
greet(Name) :- writeln("Name: " + Name).
```

Use `format/2` to print several things, and `atomic_list_concat/2` to join them.

```prolog
greet(Name) :- format("Name: ~w~n", [Name]).
```
"#,
};

/// The operands of `A + B + C`, in order.
fn operands(site: &SearchedGoal, mut sum: Term) -> Vec<Term> {
    let mut all = Vec::new();
    while let View::Compound(name, &[left, right]) = site.clause.terms.view(sum)
        && name.as_str() == "+"
        && site.clause.form(sum) == Form::Infix
    {
        all.push(right);
        sum = left;
    }
    all.push(sum);
    all.reverse();
    all
}

/// The text of a string, or of an atom that reads as a part of a sentence.
fn prose(terms: &Terms, term: Term) -> Option<&'static str> {
    match terms.view(term) {
        View::Literal(Literal::String(text)) => Some(text.as_str()),
        View::Atom(text) => Some(text.as_str()).filter(|text| text.contains(' ')),
        _ => None,
    }
}

fn check(site: &SearchedGoal, out: &mut Vec<Diagnostic>) {
    let (Some(call), Some(&last)) = (site.call, site.args.last()) else { return };
    let terms = &site.clause.terms;
    if !(site.behaviour.prints || call.is_equation()) || terms.args(last).len() != 2 {
        return;
    }
    let parts = operands(site, last);
    // A term with a word in it may be data. Only a blank at the edge of the text shows that more is to follow.
    let is_evidence = |text: &str| site.behaviour.prints || text.starts_with(' ') || text.ends_with(' ');
    if parts.len() < 2 || !parts.iter().any(|&part| prose(terms, part).is_some_and(is_evidence)) {
        return;
    }
    let diagnostic = LINT.at(site.span(last), "`+` does not join text. This stays a term with a plus sign in it.");
    let listed = |parts: Vec<&Term>| Vec::from_iter(parts.into_iter().map(|&part| site.text(part))).join(", ");
    let whole = site.span(call.callee);
    out.push(match call.key.parts() {
        (name @ ("write" | "writeln" | "print"), 1) => {
            let template =
                parts.iter().map(|&part| prose(terms, part).map_or("~w".into(), |text| text.replace('~', "~~")));
            let template = template.collect::<String>() + if name == "writeln" { "~n" } else { "" };
            let template = meant::string_literal(site.checked, site.clause, Atom::new(&template));
            let values = listed(parts.iter().filter(|&&part| prose(terms, part).is_none()).collect());
            diagnostic.unsafe_fix("Use format/2", vec![Edit::new(whole, format!("format({template}, [{values}])"))])
        }
        ("=", 2) => {
            let text = format!("atomic_list_concat([{}], {})", listed(parts.iter().collect()), site.text(site.args[0]));
            diagnostic.unsafe_fix("Use atomic_list_concat/2", vec![Edit::new(whole, text)])
        }
        _ => diagnostic,
    });
}
