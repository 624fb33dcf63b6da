//! Destructive assignment: `setarg/3`, global variables and flags.

use super::world::{Flow, Row, World};
use crate::engine::store::{Cell, Signal, Sym, Tried};

pub(super) const ROWS: &[Row] = &[
    ("setarg", 3, |w, a| set_argument(w, a, false)),
    ("nb_setarg", 3, |w, a| set_argument(w, a, true)),
    ("duplicate_term", 2, |w, a| {
        w.heap.require_unconstrained(a[0])?;
        let copy = w.heap.copy(a[0])?;
        w.unify(a[1], copy)
    }),
    ("b_setval", 2, |w, a| set_global(w, a, false)),
    ("nb_setval", 2, |w, a| set_global(w, a, true)),
    ("b_getval", 2, get_global),
    ("nb_getval", 2, get_global),
    ("$set_flag", 2, |w, a| {
        let (name, value) = (name(w, a[0])?, w.heap.pinned_word(a[1]));
        w.flags.insert(w.heap.symbols.pin(name), value);
        Ok(Flow::Succeed)
    }),
    ("$get_flag", 2, |w, a| {
        let name = name(w, a[0])?;
        w.unify(a[1], w.flags.get(&name).map_or(Cell::Int(0), |&value| w.heap.cell(value)))
    }),
];

fn set_argument(w: &mut World, a: &[Cell], outlasts_backtracking: bool) -> Tried<Flow> {
    let (Cell::Int(place @ 0..), Cell::Compound(_, arity, first)) = (a[0], a[1]) else { return Err(Signal::unusual()) };
    if a[1].is_dict() {
        return Err(Signal::unusual());
    } else if place == 0 || place > arity.into() {
        return Ok(Flow::Fail);
    }
    let at = first + place as u32 - 1;
    match w.heap.at(at) {
        // SWI-Prolog binds a variable, and so changes all its other places too.
        var @ Cell::Ref(_) if !outlasts_backtracking => {
            w.heap.require_unconstrained(var).and_then(|()| w.unify(var, a[2]))
        }
        _ => w.heap.assign_argument(at, a[2], outlasts_backtracking).map(|()| Flow::Succeed),
    }
}

/// The name of a global variable or a flag, whose value a directive may have set.
fn name(w: &mut World, name: Cell) -> Tried<Sym> {
    w.loader.use_state()?;
    w.depend_on_order_of_evaluation();
    match name {
        Cell::Atom(own) if w.is_atom(name) => Ok(own),
        _ => Err(Signal::unusual()),
    }
}

fn set_global(w: &mut World, a: &[Cell], outlasts_backtracking: bool) -> Tried<Flow> {
    let name = name(w, a[0])?;
    if !outlasts_backtracking {
        w.backtrackable.insert(name);
    } else if w.backtrackable.contains(&name) {
        return Err(Signal::stop(
            "nb_setval/2 follows b_setval/2, and what backtracking then restores depends on the values",
        ));
    }
    w.heap.assign_global(name, a[1], outlasts_backtracking).map(|()| Flow::Succeed)
}

fn get_global(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let name = name(w, a[0])?;
    match w.heap.global(name) {
        Some(value) if value != Cell::Unknown => w.unify(a[1], value),
        None if !w.heap.text(name).starts_with('$') && !w.loader.has_hook("exception", 3) => {
            Err(w.heap.error("existence_error", &["variable"], Some(a[0])))
        }
        _ => Err(Signal::unusual()),
    }
}
