//! Predicate indicators: `name/2` and `name//0`.

use std::fmt;

use crate::syntax::quote_atom;
use crate::term::{Atom, Term, Terms, View, atoms};

/// A predicate's name and arity. A nonterminal's arity includes its two lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub name: Atom,
    pub arity: u32,
}

impl Key {
    pub fn new(name: Atom, arity: usize) -> Key {
        Key { name, arity: arity as u32 }
    }

    /// The name and arity, for matching against known predicates.
    pub fn parts(self) -> (&'static str, u32) {
        (self.name.as_str(), self.arity)
    }

    /// As `name/2`, or `name//0` for a nonterminal.
    pub fn shown(self, nonterminal: bool) -> String {
        let name = quote_atom(self.name);
        let name = if name.starts_with(crate::syntax::chars::is_symbol) { format!("({name})") } else { name };
        match self.arity.checked_sub(2).filter(|_| nonterminal) {
            Some(arity) => format!("{name}//{arity}"),
            None => format!("{name}/{}", self.arity),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown(false))
    }
}

/// A predicate as a declaration names it: by an indicator, or by a head such as `map(1, ?)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Indicator {
    pub key: Key,
    pub module: Option<Atom>,
    /// The whole indicator or head.
    pub term: Term,
    /// The atom or head that bears the name.
    pub named: Term,
}

/// Takes `Module:` prefixes off a term. The innermost wins; `Err` if it is no atom.
pub(crate) fn strip_module(terms: &Terms, mut term: Term) -> (Result<Option<Atom>, Term>, Term) {
    let mut module = Ok(None);
    while let View::Compound(atoms::COLON, &[prefix, inner]) = terms.view(term) {
        module = terms.as_atom(prefix).map(Some).ok_or(prefix);
        term = inner;
    }
    (module, term)
}

/// The head of a clause that stands as an argument, and its module.
pub(super) fn stored_head(terms: &Terms, clause: Term) -> (Option<Atom>, Term) {
    let (outer, clause) = strip_module(terms, clause);
    let head = match terms.view(clause) {
        View::Compound(atoms::NECK, &[head, _]) => head,
        _ => clause,
    };
    let (module, head) = strip_module(terms, head);
    (module.ok().flatten().or(outer.ok().flatten()), head)
}

impl Indicator {
    /// Reads `name/N` or `name//N`, with a module before the whole or before the name.
    pub fn of(terms: &Terms, term: Term) -> Option<Indicator> {
        let (outer, inner) = strip_module(terms, term);
        let View::Compound(slash @ (atoms::SLASH | atoms::SLASHES), &[name, arity]) = terms.view(inner) else {
            return None;
        };
        let (module, named) = strip_module(terms, name);
        let arity =
            u16::try_from(terms.as_integer(arity)?).ok()? as usize + if slash == atoms::SLASHES { 2 } else { 0 };
        Some(Indicator {
            key: Key::new(terms.as_atom(named)?, arity),
            module: module.ok()?.or(outer.ok()?),
            term,
            named,
        })
    }

    /// All that the argument of a declaration names, through commas, lists, prefixes and `as`.
    /// `heads` says whether the declaration also takes heads.
    pub fn all(terms: &Terms, root: Term, heads: bool) -> Vec<Indicator> {
        let mut found = Vec::new();
        let mut stack = vec![(root, None)];
        while let Some((term, module)) = stack.pop() {
            match terms.view(term) {
                View::Compound(atoms::COMMA | atoms::CONS, &[first, rest]) => {
                    stack.extend([(rest, module), (first, module)])
                }
                View::Compound(atoms::COLON, &[prefix, inner]) => {
                    stack.extend(terms.as_atom(prefix).map(|name| (inner, Some(name))))
                }
                View::Compound(atoms::AS, &[inner, _]) => stack.push((inner, module)),
                _ if let Some(one) = Indicator::of(terms, term) => {
                    found.push(Indicator { module: one.module.or(module), ..one })
                }
                View::Compound(atoms::SLASHES, &[head]) if heads => stack.push((head, module)),
                View::Compound(name, args) if heads => {
                    found.push(Indicator { key: Key::new(name, args.len()), module, term, named: term })
                }
                _ => {}
            }
        }
        found
    }
}
