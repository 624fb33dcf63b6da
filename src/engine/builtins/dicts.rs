//! SWI-Prolog's dicts. The predicates on them are in `../library/dicts.pl`.
//!
//! A dict is a compound of its tag, and of each key with its value, in the standard order of the keys. So two dicts unify as
//! compounds do. SWI-Prolog has the keys in an order of its own, and what shows that order has a caveat.

use super::world::{Flow, Row, World};
use crate::engine::store::{Caveat, Cell, Signal, Tried, syms};

pub(super) const ROWS: &[Row] = &[
    (
        "is_dict",
        1,
        |_, a| if a[0] == Cell::Unknown { Err(Signal::unknown_context()) } else { Ok(a[0].is_dict().into()) },
    ),
    // The tag and the pairs of a dict.
    ("$dict_parts", 3, |w, a| {
        let parts = Vec::from_iter(w.heap.args(a[0]));
        w.heap.spend(2 * parts.len())?;
        let pairs = Vec::from_iter(parts[1..].chunks(2).map(|pair| w.heap.compound(syms::MINUS, pair)));
        if w.heap.unify(a[1], parts[0])? { w.unify_list(a[2], &pairs) } else { Ok(Flow::Fail) }
    }),
    // The dict of a tag and of pairs that are in order.
    ("$dict", 3, |w, a| {
        if !a[1].is_var() && !w.is_atom(a[1]) {
            return Err(Signal::unusual());
        }
        let pairs = w.heap.proper_list(a[0])?;
        let parts = Vec::from_iter([a[1]].into_iter().chain(pairs.into_iter().flat_map(|pair| w.heap.args(pair))));
        let dict = w.heap.compound(syms::DICT, &parts);
        w.unify(a[2], dict)
    }),
    ("$dict_value", 3, value),
    // `=../2` does not take `name()`.
    ("$function_goal", 4, |w, a| {
        let (name, _) = a[0].functor().ok_or_else(Signal::unusual)?;
        let args = Vec::from_iter(w.heap.args(a[0]).chain([a[1], a[2]]));
        let goal = w.heap.compound(name, &args);
        w.unify(a[3], goal)
    }),
    ("$in_any_key_order", 0, |w, _| {
        w.heap.note(Caveat::OrderOfKeys);
        Ok(Flow::Succeed)
    }),
];

/// `'$dict_value'(Key, Dict, Value)`, by binary search.
fn value(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let Cell::Compound(_, arity, first) = a[1] else { return Err(Signal::unusual()) };
    let (mut low, mut high) = (0, arity / 2);
    while low < high {
        let middle = (low + high) / 2;
        match w.heap.compare(a[0], w.heap.at(first + 1 + 2 * middle))? {
            std::cmp::Ordering::Less => high = middle,
            std::cmp::Ordering::Greater => low = middle + 1,
            std::cmp::Ordering::Equal => return w.unify(a[2], Cell::Ref(first + 2 + 2 * middle)),
        }
    }
    Ok(Flow::Fail)
}
