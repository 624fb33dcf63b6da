//! What standard predicates do with the arguments that their `meta_predicate` declarations do not
//! describe: the handler of `http_handler/3` is called with a request, `~@` calls its argument, and
//! `listing/1` takes names.

use super::indicator::Key;
use super::meta::Extra;
use super::template::Template;
use crate::term::{Atom, Term, Terms, View, atoms};

/// How a term names predicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Taken {
    /// It is called, with these further arguments.
    Goal(Extra),
    /// It is a head or a clause, as `assertz/1` takes.
    Clause,
    /// It holds indicators, heads or bare names, as `listing/1` takes.
    Names,
}

fn closure(count: usize) -> Taken {
    Taken::Goal(Extra::adding(count))
}

/// Whether the standard predicate of this name only writes its arguments.
pub(crate) fn prints(name: &str) -> bool {
    matches!(name, "write" | "writeln" | "writeq" | "print" | "write_canonical" | "format" | "nl" | "tab" | "put_char")
}

/// The parts of a call that name predicates. `None` if nothing is known of the predicate's ways,
/// as also of a format whose template is computed.
pub(super) fn taken_by(terms: &Terms, callee: Term, key: Key) -> Option<Vec<(Term, Taken)>> {
    let ((name, arity), args) = (key.parts(), terms.args(callee));
    let nth = |n: usize, taken| Vec::from_iter(args.get(n).map(|&arg| (arg, taken)));
    Some(match (name, arity) {
        _ if changes_clauses(name.strip_prefix("incr_").unwrap_or(name), arity as usize) => nth(0, Taken::Clause),
        ("clause" | "rule", 2 | 3) | ("predicate_property", 2) | ("nth_clause", 3) | ("wrap_predicate", 4) => {
            nth(0, Taken::Clause)
        }
        ("abolish_table_subgoals" | "abolish_table_call", 1) | ("current_table", 2) => nth(0, Taken::Clause),
        ("current_predicate", 2) => nth(1, Taken::Clause),
        ("abolish" | "current_predicate" | "compile_predicates" | "untable" | "spy" | "nospy" | "gspy", 1)
        | ("listing" | "trace" | "tspy", 1 | 2)
        | ("unwrap_predicate", 2) => nth(0, Taken::Names),
        ("http_handler", 3) => nth(1, closure(1)),
        ("on_signal", 3) => nth(2, closure(1)),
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
        ("use_module" | "ensure_loaded" | "consult" | "reexport" | "autoload" | "load_files" | "op", _) => Vec::new(),
        _ => return None,
    })
}

/// Whether the call only writes this argument, or takes it as a key or a label, so that nothing in it is called.
pub(crate) fn is_inert(terms: &Terms, callee: Term, key: Key, argument: usize) -> bool {
    match (key.parts(), argument) {
        (("format" | "debug", 2 | 3), _) => taken_by(terms, callee, key).is_some_and(|called| called.is_empty()),
        ((name, _), _) if prints(name) => true,
        (("module" | "begin_tests" | "end_tests" | "http_handler" | "get_dict" | "put_dict" | "debugging", _), 0) => {
            true
        }
        (("initialization", 2), 1) | (("op", 3), _) => true,
        _ => false,
    }
}

/// The goals in the options of a plunit test or unit.
pub(super) fn in_test_options(terms: &Terms, options: Term) -> impl Iterator<Item = Term> {
    terms.items_and_whole(options).filter_map(|option| match terms.view(option) {
        View::Compound(name, &[goal]) => {
            matches!(name.as_str(), "setup" | "cleanup" | "condition" | "forall" | "true").then_some(goal)
        }
        _ => None,
    })
}

/// What a mode of `:- table` names: `lattice(shortest)`, or `po(better/2)`.
pub(super) fn in_table_mode(terms: &Terms, mode: Term) -> Option<(Term, Taken)> {
    let View::Compound(kind, &[named]) = terms.view(mode) else { return None };
    let arity = [("lattice", 3), ("po", 2)].into_iter().find(|&(name, _)| name == kind.as_str())?.1;
    let is_bare = terms.args(super::indicator::strip_module(terms, named).1).is_empty();
    Some((named, if is_bare { closure(arity) } else { Taken::Names }))
}

/// The heads of a CHR rule, and its guard and body; `None` if the term is no such rule.
pub(super) fn chr_rule(terms: &Terms, mut rule: Term) -> Option<(Vec<Term>, Term)> {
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
pub(super) enum Within {
    /// That of the clause that has the term.
    Own,
    Module(Atom),
    /// One that is computed.
    Unknown,
}

/// How a term is handed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Handed {
    pub(super) taken: Taken,
    pub(super) within: Within,
}

/// Whether the goal `name/arity` changes the clauses of its first argument's predicate.
pub(super) fn changes_clauses(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("assert" | "asserta" | "assertz", 1 | 2) | ("retract" | "retractall", 1))
}

/// Whether the built-in of this name changes a term in place.
pub(crate) fn is_destructive(name: &str) -> bool {
    matches!(
        name,
        "setarg" | "nb_setarg" | "nb_linkarg" | "b_set_dict" | "nb_set_dict" | "nb_link_dict" | "update_mutable"
    )
}

/// Whether the declaration of this name lets a predicate get other clauses.
pub(super) fn opens(declaration: &str) -> bool {
    matches!(declaration, "dynamic" | "thread_local" | "multifile")
}

/// Whether the standard predicate of this name opens the file that it is given.
pub(super) fn opens_file(name: &str) -> bool {
    matches!(name, "open" | "open_any" | "see" | "phrase_from_file" | "sr_open") || name.starts_with("read_file_to_")
}

/// Whether the standard predicate of this name reads terms, from a stream or from a text.
pub(super) fn reads_terms(name: &str) -> bool {
    matches!(name, "read" | "read_clause" | "read_file_to_terms" | "fast_read" | "sr_read_term" | "db_attach")
        || matches!(name, "term_to_atom" | "term_string" | "atom_to_term")
        || name.starts_with("read_term")
        || name.starts_with("read_from_")
}
