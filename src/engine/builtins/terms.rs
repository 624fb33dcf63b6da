//! Testing, comparing, building and taking apart terms.

use std::cmp::Ordering;

use super::world::{Flow, Row, World};
use crate::engine::compile::HomeId;
use crate::engine::store::{Blame, Cell, OccursCheck, Signal, Tried, syms};

pub(super) const ROWS: &[Row] = &[
    ("=", 2, |w, a| w.unify(a[0], a[1])),
    ("\\=", 2, |w, a| match w.heap.would_wake(a[0], a[1])? {
        // The woken goals decide.
        Some(true) => {
            let equation = w.heap.compound(syms::EQUALS, a);
            Ok(Flow::Call(HomeId::LIBRARY, w.heap.compound(syms::NOT, &[equation])))
        }
        outcome => Ok(outcome.is_none().into()),
    }),
    ("unify_with_occurs_check", 2, |w, a| Ok(w.heap.unify_checking(a[0], a[1], OccursCheck::Fails)?.into())),
    ("var", 1, |_, a| test(a[0], a[0].is_var())),
    ("nonvar", 1, |_, a| test(a[0], !a[0].is_var())),
    ("atom", 1, |w, a| test(a[0], w.is_atom(a[0]))),
    ("number", 1, |_, a| test(a[0], a[0].is_number())),
    ("integer", 1, |_, a| test(a[0], a[0].is_integer())),
    ("rational", 1, |_, a| test(a[0], a[0].is_integer())),
    ("float", 1, |_, a| test(a[0], matches!(a[0], Cell::Float(_)))),
    ("string", 1, |_, a| test(a[0], matches!(a[0], Cell::String(_)))),
    ("atomic", 1, |_, a| test(a[0], a[0].is_atomic())),
    ("compound", 1, |_, a| test(a[0], matches!(a[0], Cell::Compound(..)))),
    ("callable", 1, |w, a| test(a[0], w.is_atom(a[0]) || (matches!(a[0], Cell::Compound(..)) && !a[0].is_dict()))),
    ("is_list", 1, |w, a| Ok((w.heap.skip_items(a[0])?.1 == Cell::NIL).into())),
    ("ground", 1, |w, a| Ok(w.heap.is_ground(a[0])?.into())),
    ("cyclic_term", 1, |w, a| Ok((!w.heap.knots(a)?.is_empty()).into())),
    ("acyclic_term", 1, |w, a| Ok(w.heap.knots(a)?.is_empty().into())),
    ("==", 2, |w, a| Ok(w.heap.equal(a[0], a[1])?.into())),
    ("\\==", 2, |w, a| Ok((!w.heap.equal(a[0], a[1])?).into())),
    ("@<", 2, |w, a| Ok(w.heap.compare(a[0], a[1])?.is_lt().into())),
    ("@>", 2, |w, a| Ok(w.heap.compare(a[0], a[1])?.is_gt().into())),
    ("@=<", 2, |w, a| Ok(w.heap.compare(a[0], a[1])?.is_le().into())),
    ("@>=", 2, |w, a| Ok(w.heap.compare(a[0], a[1])?.is_ge().into())),
    ("compare", 3, compare),
    ("=@=", 2, |w, a| Ok(is_variant(w, a)?.into())),
    ("\\=@=", 2, |w, a| Ok((!is_variant(w, a)?).into())),
    ("subsumes_term", 2, subsumes_term),
    ("functor", 3, functor),
    ("$arg", 3, |w, a| match (w.integer(a[0])?, a[1]) {
        (_, Cell::Compound(syms::DICT, ..)) => Err(Signal::unusual()),
        (n @ 1.., Cell::Compound(_, arity, at)) if n <= arity.into() => w.unify(a[2], Cell::Ref(at + n as u32 - 1)),
        _ => Ok(Flow::Fail),
    }),
    ("=..", 2, univ),
    ("copy_term", 2, |w, a| {
        w.heap.require_unconstrained(a[0])?;
        let copy = if w.heap.is_ground(a[0])? { a[0] } else { w.heap.copy(a[0])? };
        w.unify(a[1], copy)
    }),
    ("copy_term_nat", 2, |w, a| {
        let copy = if w.heap.is_ground(a[0])? { a[0] } else { w.heap.copy(a[0])? };
        w.unify(a[1], copy)
    }),
    ("term_variables", 2, |w, a| {
        let variables = w.heap.variables(a[0])?;
        w.require_open_list(a[1])?;
        w.unify_list(a[1], &variables)
    }),
    ("$unconstrained", 1, |w, a| w.heap.require_unconstrained(a[0]).map(|()| Flow::Succeed)),
    ("$skip_items", 3, |w, a| {
        let (count, tail) = w.heap.skip_items(a[0])?;
        Ok((w.heap.unify(a[1], Cell::count(count))? && w.heap.unify(a[2], tail)?).into())
    }),
    ("$fresh_list", 2, |w, a| {
        let count = w.integer(a[0])?;
        let items = fresh(w, count)?;
        w.unify_list(a[1], &items)
    }),
    ("sort", 2, |w, a| sort(w, a, 0, Ordering::Less, true)),
    ("msort", 2, |w, a| sort(w, a, 0, Ordering::Less, false)),
    ("keysort", 2, |w, a| {
        let items = w.heap.proper_list(a[0])?;
        match items.into_iter().find(|&item| w.heap.parts::<2>(syms::MINUS, item).is_none()) {
            Some(odd) => Err(w.heap.expected("pair", odd).blaming(Blame::Bare)),
            None => sort(w, a, 1, Ordering::Less, false),
        }
    }),
    ("sort", 4, |w, a| {
        let (Cell::Int(key @ 0..1000), Cell::Atom(order)) = (a[0], a[1]) else { return Err(Signal::unusual()) };
        match &*w.heap.text(order) {
            order @ ("@<" | "@=<") => sort(w, &a[2..], key as u32, Ordering::Less, order == "@<"),
            order @ ("@>" | "@>=") => sort(w, &a[2..], key as u32, Ordering::Greater, order == "@>"),
            _ => Err(Signal::unusual()),
        }
    }),
    ("$without_repeats", 2, |w, a| {
        let (mut items, mut met) = (Vec::new(), rustc_hash::FxHashSet::default());
        for item in w.heap.proper_list(a[0])? {
            // A stored term tells all but which variables it has.
            let stored = w.heap.store_briefly(&[item])?;
            w.heap.release(&stored);
            items.extend(met.insert((stored.cells, w.heap.variables(item)?)).then_some(item));
        }
        w.unify_list(a[1], &items)
    }),
];

impl World<'_> {
    pub(super) fn is_atom(&self, cell: Cell) -> bool {
        matches!(cell, Cell::Atom(name) if name != syms::NIL || !self.heap.traits.has_reserved_nil)
    }
}

fn test(cell: Cell, holds: bool) -> Tried<Flow> {
    if cell == Cell::Unknown { Err(Signal::unknown_context()) } else { Ok(holds.into()) }
}

fn compare(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let orders = [syms::LESS, syms::EQUALS, syms::GREATER].map(Cell::Atom);
    if !a[0].is_var() && !orders.contains(&a[0]) {
        return Err(Signal::unusual());
    }
    let order = w.heap.compare(a[1], a[2])?;
    w.unify(a[0], orders[(order as i8 + 1) as usize])
}

fn is_variant(w: &mut World, a: &[Cell]) -> Tried<bool> {
    a.iter().try_for_each(|&side| w.heap.require_unconstrained(side))?;
    w.heap.is_variant(a[0], a[1])
}

fn subsumes_term(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    a.iter().try_for_each(|&side| w.heap.require_unconstrained(side))?;
    let holds = w.heap.trial(|heap, _| {
        let before = heap.variables(a[1])?;
        let list = heap.list(&before)?;
        Ok(heap.unify_checking(a[0], a[1], OccursCheck::Fails)?
            && heap.items(list)?.0.iter().all(|item| item.is_var())
            && heap.variables(list)?.len() == before.len())
    })?;
    Ok(holds.into())
}

fn fresh(w: &mut World, count: i64) -> Tried<Vec<Cell>> {
    w.heap.spend((count as usize).saturating_mul(3))?;
    Ok((0..count).map(|_| w.heap.fresh()).collect())
}

fn functor(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (name, arity) = match (a[0], a[1], a[2]) {
        (Cell::Compound(_, 0, _) | Cell::Compound(syms::DICT, ..) | Cell::Unknown, ..) => return Err(Signal::unusual()),
        _ if a[1] == a[2] && a[1].is_var() && !w.heap.traits.extends_the_standard => return Err(Signal::unusual()),
        (Cell::Compound(name, arity, _), ..) => (Cell::Atom(name), arity),
        (Cell::Ref(_), name, Cell::Int(0)) if name.is_atomic() => return w.unify(a[0], name),
        (Cell::Ref(_), Cell::Atom(name), Cell::Int(arity @ 1..))
            if w.heap.traits.extends_the_standard || arity < 256 =>
        {
            w.heap.spend(arity as usize)?;
            let term = w.heap.skeleton(name, arity as u32)?;
            return w.unify(a[0], term);
        }
        (Cell::Ref(_), Cell::Ref(_), Cell::Ref(_) | Cell::Int(1..)) | (Cell::Ref(_), Cell::Atom(_), Cell::Ref(_)) => {
            return Err(w.heap.instantiation_error());
        }
        (Cell::Ref(_), ..) => return Err(Signal::unusual()),
        (constant, ..) => (constant, 0),
    };
    Ok((w.heap.unify(a[1], name)? && w.heap.unify(a[2], Cell::Int(arity.into()))?).into())
}

fn univ(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (items, tail) = w.heap.items(a[1])?;
    let term = match (a[0], &items[..], tail) {
        (Cell::Compound(_, 0, _) | Cell::Compound(syms::DICT, ..) | Cell::Unknown, ..) => return Err(Signal::unusual()),
        (Cell::Ref(_), [] | [Cell::Atom(_), ..], Cell::Ref(_)) | (Cell::Ref(_), [Cell::Ref(_), _, ..], Cell::NIL) => {
            return Err(w.heap.instantiation_error());
        }
        (Cell::Ref(_), &[only], Cell::NIL) if only.is_atomic() => only,
        (Cell::Ref(_), &[Cell::Atom(name), ref args @ ..], Cell::NIL)
            if w.heap.traits.extends_the_standard || args.len() < 256 =>
        {
            w.heap.compound(name, args)
        }
        (Cell::Ref(_), ..) | (_, [], Cell::NIL) => return Err(Signal::unusual()),
        (term, _, Cell::NIL | Cell::Ref(_)) => {
            let name = term.functor().map_or(term, |(name, _)| Cell::Atom(name));
            return w.unify_list(a[1], &[name].into_iter().chain(w.heap.args(term)).collect::<Vec<Cell>>());
        }
        _ => return Err(Signal::unusual()),
    };
    w.unify(a[0], term)
}

/// Sorts `a[0]` into `a[1]` by argument `key` of its items, or by all of them for 0.
fn sort(w: &mut World, a: &[Cell], key: u32, order: Ordering, drops_repeats: bool) -> Tried<Flow> {
    let items = w.heap.proper_list(a[0])?;
    let keyed = |&item: &Cell| Some((if key == 0 { item } else { w.heap.args(item).nth(key as usize - 1)? }, item));
    let keyed = items.iter().map(keyed).collect::<Option<_>>().ok_or_else(Signal::unusual)?;
    let (mut sorted, mut last) = (Vec::with_capacity(items.len()), None);
    for (key, item) in w.heap.sort(keyed, order.is_gt())? {
        if !drops_repeats || last.map_or(Ok(true), |last| w.heap.equal(last, key).map(|is_equal| !is_equal))? {
            sorted.push(item);
        }
        last = Some(key);
    }
    w.unify_list(a[1], &sorted)
}
