//! `wrong-type`

use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::{meant, missing_key, spelling};
use crate::analysis::{Culprit, FaultKind, Handling, Part, Type, TypeSite};
use crate::program::{ClauseId, Key, Target};
use crate::syntax::{Edit, quote_atom};
use crate::term::{Atom, View, atoms};

pub(super) static LINT: Lint = Lint {
    code: "wrong-type",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"An argument cannot be of a type, or have a value, that the goal takes. So the goal raises an error or fails.

Types come from the goals before it, and from what the clauses of each predicate can give. They reach into compounds,
lists and dicts. This also covers arithmetic on what is no function, `must_be/2`, the fields of `:- record` and
`:- persistent`, the domains of `library(clpfd)`, and the options of `open/4`, `write_term/2` and their kin.

```prolog
letters(Word, Count) :- atom_length(Word, Letters), length(Letters, Count).
```

The message says what the argument is, and points at the goal that made it so.

```prolog
letters(Word, Count) :- atom_chars(Word, Letters), length(Letters, Count).
```

It is only a hint where `=` or one of the program's own predicates chooses between branches, and where just the names
of atoms differ from those in the program's clauses, as in a query that today's facts do not answer.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, |faulty| match &faulty.fault.wrong {
        FaultKind::Type { culprit, wanted, .. } if missing_key::lacking(culprit, wanted).is_some() => None,
        FaultKind::Type { culprit, wanted, spot } => {
            Some(faulty.with_cause(mismatch(faulty, culprit, wanted, *spot), culprit))
        }
        &FaultKind::OnlyEmpty { ref list, wanted, argument } => {
            let (found, wanted) = list.found.item().down_to_conflict(&wanted.item());
            let message = format!(
                "this goal can succeed only if {} is empty. {} must be {}, and each of its items is {}.",
                faulty.name(list),
                faulty.spot(TypeSite::Argument(argument), Part::Item),
                wanted.phrase(),
                found.phrase()
            );
            Some(faulty.with_cause(LINT.at(faulty.span(), message), list))
        }
        FaultKind::NoFunction(culprit) => Some(faulty.with_cause(no_function(faulty, culprit), culprit)),
        _ => None,
    });
}

fn mismatch(faulty: &ReportedFault, culprit: &Culprit, wanted: &Type, spot: TypeSite) -> Diagnostic {
    let (place, found) = (faulty.spot(spot, culprit.part), faulty.is(culprit, wanted));
    let (given, wanted) = &culprit.found.down_to_conflict(wanted);
    let is_by_kind = given.differs_in_kind(wanted);
    let is_variable = culprit.term.is_none_or(|term| faulty.clause.terms.as_var(term).is_some());
    let message = match spot {
        _ if let Some((key, n, found, wanted)) = given.conflict_inside(wanted).filter(|_| is_variable) => {
            let (place, name) = (faulty.spot(spot, Part::Argument(key, n)), faulty.name(culprit));
            format!(
                "this goal cannot succeed. {place} must be {}, and in {name} it is {}.",
                wanted.phrase(),
                found.phrase()
            )
        }
        TypeSite::OtherSide | TypeSite::Result => {
            let wanted = if is_by_kind && *wanted == wanted.cut(0) { wanted.kind_phrase() } else { wanted.phrase() };
            format!("this goal cannot succeed. {place} is {wanted}, and {found}.")
        }
        _ => format!("this goal cannot succeed. {place} must be {}, and {found}.", wanted.phrase()),
    };
    let mut diagnostic = LINT.at(faulty.span(), message);
    if let Some(term) = culprit.term {
        let names = |arity| wanted.functors().filter(move |key| key.arity as usize == arity).map(|key| key.name);
        if let Some((name, args)) = faulty.clause.terms.callable(term)
            && let Some(near) = spelling::nearest(
                name.as_str(),
                wanted.atoms().filter(|_| args.is_empty()).chain(names(args.len())).map(Atom::as_str),
            )
        {
            let near = quote_atom(Atom::new(near));
            diagnostic = diagnostic
                .unsafe_fix(format!("Change to `{near}`"), vec![Edit::new(faulty.clause.name_span(term), &near)]);
        }
        diagnostic
            .fixes
            .extend(meant::in_domain(faulty, given).or_else(|| meant::conversion(faulty, term, given, wanted)));
    }
    let other_quotes = meant::quotes_in_equation(faulty, culprit);
    let has_other_quotes = other_quotes.is_some();
    diagnostic.fixes.extend(other_quotes);
    let is_standard = faulty.goal.as_call().is_some_and(|call| call.builtin().is_some() && !call.is_equation());
    let is_data = !given.differs_in_structure(wanted) && (!is_standard || matches!(spot, TypeSite::Related(_)));
    if is_data || (faulty.fault.handling == Handling::Guard && !is_standard && !has_other_quotes) {
        diagnostic.into_hint()
    } else {
        diagnostic
    }
}

fn no_function(faulty: &ReportedFault, culprit: &Culprit) -> Diagnostic {
    let (program, terms) = (faulty.checked.program, &faulty.clause.terms);
    let is_predicate = |key: Key| {
        let with_result = [key, Key { arity: key.arity + 1, ..key }];
        with_result.into_iter().find(|&key| {
            !matches!(program.resolve(faulty.id.file, None, None, key), Target::Undefined | Target::Unknown)
        })
    };
    let reason = match culprit.term.map(|term| terms.view(term)) {
        Some(View::Compound(name, args)) if name != atoms::CONS => match Key::new(name, args.len()) {
            key if let Some(own) = is_predicate(key) => format!("{own} is a predicate, which arithmetic cannot call"),
            key => format!("There is no arithmetic function {key}"),
        },
        _ => {
            let is_literal = culprit.term.is_some_and(|term| terms.as_var(term).is_none());
            let found = if is_literal { culprit.found.kind_phrase() } else { culprit.found.phrase() };
            format!("Arithmetic needs a number, and {} is {found}", faulty.name(culprit))
        }
    };
    LINT.at(faulty.span(), format!("this goal raises a type error. {reason}."))
}
