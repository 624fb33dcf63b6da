//! Directives with an argument that the system does not take.

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::program::{ClauseId, Home, Indicator, Target};
use crate::syntax::{Edit, Placed, Specifier, System, directive_goals};
use crate::term::{Term, Terms, View, atoms};

pub(super) fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let clause = checked.program.clause(id);
    if clause.directive().is_none() || !is_loaded(checked, id) {
        return;
    }
    let is_swi = checked.file.system() == System::Swi;
    for (name, args) in directive_goals(clause).into_iter().filter_map(|goal| clause.terms.callable(goal)) {
        match (name.as_str(), args) {
            ("op", &[priority, specifier, names]) => out.extend(operator(clause, priority, specifier, names)),
            ("dynamic" | "discontiguous" | "multifile", &[named]) if is_swi => out.extend(
                items(&clause.terms, named).into_iter().filter_map(|item| indicator(checked, id, name.as_str(), item)),
            ),
            ("meta_predicate", &[heads]) if is_swi => {
                out.extend(items(&clause.terms, heads).into_iter().filter_map(|head| specifiers(clause, head)))
            }
            _ => {}
        }
    }
}

/// What a declaration names, through commas, lists, prefixes and `as`.
fn items(terms: &Terms, root: Term) -> Vec<Term> {
    let (mut found, mut open) = (Vec::new(), vec![root]);
    while let Some(term) = open.pop() {
        match terms.view(term) {
            View::Compound(atoms::COMMA | atoms::CONS, &[first, rest]) => open.extend([rest, first]),
            View::Compound(atoms::COLON, &[_, inner]) | View::Compound(atoms::AS, &[inner, _]) => open.push(inner),
            View::Atom(atoms::NIL) | View::Var(_) => {}
            _ => found.push(term),
        }
    }
    found
}

fn operator(clause: &Placed, priority: Term, specifier: Term, names: Term) -> Option<Diagnostic> {
    let terms = &clause.terms;
    let is_wrong = |term: Term, is_right: bool| !is_right && terms.as_var(term).is_none();
    let (term, rule) = if is_wrong(priority, terms.as_integer(priority).is_some_and(|n| (0..=1200).contains(&n))) {
        (priority, "the priority of an operator is an integer from 0 to 1200")
    } else if is_wrong(
        specifier,
        terms.as_atom(specifier).is_some_and(|name| Specifier::parse(name.as_str()).is_some()),
    ) {
        (specifier, "the type of an operator is xfx, xfy, yfx, fy, fx, xf or yf")
    } else {
        let comma = items(terms, names).into_iter().find(|&name| terms.as_atom(name) == Some(atoms::COMMA))?;
        (comma, "the comma cannot be changed")
    };
    Some(LINT.at(clause.span_of(term), format!("{rule}, so this directive raises an error")))
}

fn indicator(checked: CheckedFile, id: ClauseId, declaration: &str, item: Term) -> Option<Diagnostic> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let (terms, span) = (&clause.terms, clause.span_of(item));
    if let Some(Indicator { key, .. }) = Indicator::of(terms, item) {
        let is_protected =
            || matches!(program.resolve(id.file, None, None, key), Target::Builtin(builtin) if builtin.is_protected());
        let is_refused = declaration == "dynamic" && !checked.file.features.is_system_code && is_protected();
        return is_refused
            .then(|| LINT.at(span, format!("{key} is built in, so this directive raises a permission error")));
    }
    // An earlier goal of the directive may bind a part of `Name/Arity`.
    if matches!(terms.view(item), View::Compound(atoms::SLASH | atoms::SLASHES, _)) && !terms.is_ground(item) {
        return None;
    }
    let message = format!("`{declaration}` takes a predicate as `name/arity`, so this directive raises a type error");
    let name = terms.callable(item).map(|(name, _)| name);
    let meant = checked.file.predicates.iter().filter(|own| own.home == Home::File && Some(own.key.name) == name);
    Some(meant.fold(LINT.at(span, message), |diagnostic, own| {
        diagnostic.unsafe_fix(format!("Write {}", own.shown()), vec![Edit::new(span, own.shown())])
    }))
}

/// The specifiers are symbols and the digits. Which symbols there are differs between versions, so all are let pass.
fn specifiers(clause: &Placed, head: Term) -> Option<Diagnostic> {
    let terms = &clause.terms;
    let is_wrong = |&&arg: &&Term| match terms.view(arg) {
        View::Atom(name) => name.as_str().starts_with(char::is_alphabetic),
        View::Compound(..) => true,
        View::Literal(_) => !terms.as_integer(arg).is_some_and(|n| (0..=9).contains(&n)),
        View::Var(_) => false,
    };
    let wrong = terms.args(head).iter().find(is_wrong)?;
    let message = "`meta_predicate` takes a head such as `name(0, +, ?)`, so this directive raises an error";
    Some(LINT.at(clause.span_of(if Indicator::of(terms, head).is_some() { head } else { *wrong }), message))
}
