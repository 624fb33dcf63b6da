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
        let names = Some(terms.list_items(names).0).filter(|items| !items.is_empty()).unwrap_or(vec![names]);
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

/// Applies what one goal of a directive declares by itself: operators and flags.
pub(super) fn apply(terms: &Terms, goal: Term, syntax: &mut Syntax) {
    let Some((name, args)) = terms.callable(goal) else { return };
    let declarations = match (name.as_str(), args) {
        ("module", &[_, exports, ..]) => terms.list_items(exports).0,
        ("set_prolog_flag", &[flag, value]) => {
            if let (Some(flag), Some(value)) = (terms.as_atom(unqualified(terms, flag)), terms.as_atom(value)) {
                syntax.set_flag(flag.as_str(), value.as_str());
            }
            return;
        }
        _ => vec![goal],
    };
    declarations.into_iter().flat_map(|term| operators_of(terms, term)).for_each(|operator| operator.apply(syntax));
}
