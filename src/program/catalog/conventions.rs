//! What standard predicates do with the arguments that their `meta_predicate` declarations do not describe.
//!
//! Where one argument simply names a predicate, the table of built-ins says so with the trait `names`. This file adds
//! the cases that need code: `~@` in a format calls one of the values, `apply/2` takes the length of a list, and
//! plunit's options, modes of `table` and CHR rules hold goals.

use super::behaviour::{Behaviour, NamedAs};
use super::meta::Extra;
use super::template::Template;
use crate::program::indicator::Key;
use crate::term::{Atom, Term, Terms, View, atoms};

fn closure(count: usize) -> NamedAs {
    NamedAs::Goal(Extra::adding(count))
}

/// The parts of a call that name predicates, each with how it does. `None` if that is not known of the predicate, or if
/// it is a format whose template is computed.
pub(in crate::program) fn taken_by(terms: &Terms, callee: Term, key: Key) -> Option<Vec<(Term, NamedAs)>> {
    let ((name, arity), args) = (key.parts(), terms.args(callee));
    let nth = |n: usize, taken| Vec::from_iter(args.get(n).map(|&arg| (arg, taken)));
    let behaviour = Behaviour::of(key);
    Some(match (name, arity) {
        _ if behaviour.changes_clauses() => nth(0, NamedAs::Clause),
        _ if let Some((argument, taken)) = behaviour.names => nth(argument, taken),
        _ if behaviour.loads.is_some() || name == "op" => Vec::new(),
        ("apply", 2) => match terms.list_items(*args.get(1)?) {
            (items, tail) if terms.as_atom(tail) == Some(atoms::NIL) => nth(0, closure(items.len())),
            _ => return None,
        },
        ("concurrent" | "first_solution", 3) => {
            terms.list_items(*args.get(1)?).0.into_iter().map(|goal| (goal, closure(0))).collect()
        }
        ("format", 2 | 3) | ("debug" | "ansi_format", 3) => {
            let &[template, values] = args.get(arity as usize - 2..)? else { return None };
            let items = Some(terms.list_items(values).0).filter(|items| !items.is_empty()).unwrap_or(vec![values]);
            let taken = items.into_iter().zip(Template::of(terms, template)?.takes);
            taken.filter(|&(_, directive)| directive == '@').map(|(goal, _)| (goal, closure(0))).collect()
        }
        _ => return None,
    })
}

/// Whether the call only writes this argument, or takes it as a key or a label, so that nothing in it is called.
pub(crate) fn is_inert(terms: &Terms, callee: Term, key: Key, argument: usize) -> bool {
    match (key.parts(), argument) {
        (("format" | "debug", 2 | 3), _) => taken_by(terms, callee, key).is_some_and(|called| called.is_empty()),
        _ if Behaviour::of(key).prints => true,
        (("module" | "begin_tests" | "end_tests" | "http_handler" | "get_dict" | "put_dict" | "debugging", _), 0) => {
            true
        }
        (("initialization", 2), 1) | (("op", 3), _) => true,
        _ => false,
    }
}

/// The goals in the options of a plunit test or unit.
pub(in crate::program) fn in_test_options(terms: &Terms, options: Term) -> impl Iterator<Item = Term> {
    terms.items_and_whole(options).filter_map(|option| match terms.view(option) {
        View::Compound(name, &[goal]) => {
            matches!(name.as_str(), "setup" | "cleanup" | "condition" | "forall" | "true").then_some(goal)
        }
        _ => None,
    })
}

/// What a mode of `:- table` names: `lattice(shortest)`, or `po(better/2)`.
pub(in crate::program) fn in_table_mode(terms: &Terms, mode: Term) -> Option<(Term, NamedAs)> {
    let View::Compound(kind, &[named]) = terms.view(mode) else { return None };
    let arity = [("lattice", 3), ("po", 2)].into_iter().find(|&(name, _)| name == kind.as_str())?.1;
    let is_bare = terms.args(crate::program::indicator::strip_module(terms, named).1).is_empty();
    Some((named, if is_bare { closure(arity) } else { NamedAs::Indicators }))
}

/// The heads of a CHR rule, and its guard and body; `None` if the term is no such rule.
pub(in crate::program) fn chr_rule(terms: &Terms, mut rule: Term) -> Option<(Vec<Term>, Term)> {
    loop {
        let View::Compound(name, &[left, right]) = terms.view(rule) else { return None };
        rule = match name.as_str() {
            "@" => right,
            "pragma" => left,
            "<=>" | "==>" => {
                let (mut heads, mut open) = (Vec::new(), vec![left]);
                while let Some(term) = open.pop() {
                    match terms.view(term) {
                        View::Compound(atoms::COMMA | atoms::BACKSLASH, parts @ [_, _]) => open.extend(parts),
                        View::Compound(name, &[head, _]) if name.as_str() == "#" => open.push(head),
                        _ => heads.push(term),
                    }
                }
                return Some((heads, right));
            }
            _ => return None,
        };
    }
}

/// The module in which a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) enum LookupModule {
    /// That of the clause that has the term.
    Own,
    Module(Atom),
    /// One that is computed.
    Unknown,
}

/// What the receiver of a term does with it, and in which module it looks the name up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) struct ArgumentUse {
    pub(in crate::program) taken: NamedAs,
    pub(in crate::program) within: LookupModule,
}
