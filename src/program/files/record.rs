//! The predicates that `:- record` makes.

use crate::program::indicator::Key;
use crate::term::{Atom, Term, Terms, View, atoms};

/// A predicate made for a record.
pub(super) struct Accessor {
    pub key: Key,
    /// The constructor or field that it comes from.
    pub origin: Term,
    pub mutates: bool,
}

pub(super) fn accessors(terms: &Terms, mut records: Term) -> Vec<Accessor> {
    let mut made = Vec::new();
    loop {
        let (record, more) = match terms.view(records) {
            View::Compound(atoms::COMMA, &[record, more]) => (record, Some(more)),
            _ => (records, None),
        };
        let mut add = |name: String, arity, origin, mutates| {
            made.push(Accessor { key: Key::new(Atom::new(&name), arity), origin, mutates })
        };
        if let Some((r, fields)) = terms.callable(record) {
            let whole = [("default_", "", 1), ("is_", "", 1), ("make_", "", 2), ("make_", "", 3), ("", "_data", 3)];
            let setters = [("set_", "_fields", 3), ("set_", "_fields", 4), ("set_", "_field", 3)];
            for (before, after, arity) in whole.into_iter().chain(setters) {
                add(format!("{before}{r}{after}"), arity, record, false);
            }
            for &(mut field) in fields {
                while let View::Compound(atoms::EQUALS | atoms::COLON, &[name, _]) = terms.view(field) {
                    field = name;
                }
                let Some(f) = terms.as_atom(field) else { continue };
                add(format!("{r}_{f}"), 2, field, false);
                add(format!("set_{f}_of_{r}"), 3, field, false);
                add(format!("set_{f}_of_{r}"), 2, field, true);
                add(format!("nb_set_{f}_of_{r}"), 2, field, true);
            }
        }
        let Some(more) = more else { return made };
        records = more;
    }
}
