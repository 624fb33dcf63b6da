//! The directives that change how the rest of a file is read.

use super::{Clause, Specifier, Syntax};
use crate::term::{Atom, Term, Terms, View, atoms};

/// One operator of an `op/3` term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Declaration {
    pub priority: u16,
    pub specifier: Specifier,
    pub name: Atom,
}

impl Declaration {
    pub fn apply(self, syntax: &mut Syntax) {
        syntax.declare(self.priority, self.specifier, self.name);
    }
}

fn unqualified(terms: &Terms, mut term: Term) -> Term {
    while let View::Compound(atoms::COLON, &[_, inner]) = terms.view(term) {
        term = inner;
    }
    term
}

/// The operators that `term` declares, if it is `op(Priority, Specifier, Names)`.
pub(crate) fn operators_of(terms: &Terms, term: Term) -> Vec<Declaration> {
    let declared = || {
        let View::Compound(atoms::OP, &[priority, specifier, names]) = terms.view(term) else { return None };
        let priority = u16::try_from(terms.as_integer(priority)?).ok()?;
        let specifier = Specifier::parse(terms.as_atom(specifier)?.as_str())?;
        let names = unqualified(terms, names);
        let (items, _) = terms.list_items(names);
        let names = if items.is_empty() { vec![names] } else { items };
        let names = names.into_iter().filter_map(|name| terms.as_atom(unqualified(terms, name)));
        Some(names.map(|name| Declaration { priority, specifier, name }).collect())
    };
    declared().unwrap_or_default()
}

/// The goals that a directive runs one after the other, without module prefixes. None for a clause.
pub(crate) fn directive_goals(clause: &Clause) -> Vec<Term> {
    let mut goals = Vec::new();
    let mut stack = Vec::from_iter(clause.directive());
    while let Some(goal) = stack.pop() {
        let goal = unqualified(&clause.terms, goal);
        match clause.terms.view(goal) {
            View::Compound(atoms::COMMA, &[first, rest]) => stack.extend([rest, first]),
            _ => goals.push(goal),
        }
    }
    goals
}

/// The flag and its value, if `goal` is `set_prolog_flag/2`.
pub(crate) fn flag_of(terms: &Terms, goal: Term) -> Option<(Atom, Atom)> {
    let (name, &[flag, value]) = terms.callable(goal)? else { return None };
    terms.as_atom(unqualified(terms, flag)).zip(terms.as_atom(value)).filter(|_| name.as_str() == "set_prolog_flag")
}

/// Applies what one goal of a directive declares by itself: operators and flags.
pub(super) fn apply(terms: &Terms, goal: Term, syntax: &mut Syntax) {
    if let Some((flag, value)) = flag_of(terms, goal) {
        return syntax.set_flag(flag.as_str(), value.as_str());
    }
    let declarations = match terms.callable(goal) {
        Some((name, &[_, exports, ..])) if name.as_str() == "module" => terms.list_items(exports).0,
        _ => vec![goal],
    };
    for operator in declarations.into_iter().flat_map(|term| operators_of(terms, term)) {
        operator.apply(syntax);
    }
}
