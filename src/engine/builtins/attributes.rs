//! Attributes of variables, and `dif/2`. `freeze/2` and `when/2` are built on them, in `../library/delay.pl`.

use super::world::{Flow, Row, World};
use crate::engine::compile::HomeId;
use crate::engine::store::{Cell, Signal, Sym, Tried, syms};

pub(super) const ROWS: &[Row] = &[
    ("put_attr", 3, |w, a| match (a[0], own_module(w, a[1])?) {
        (Cell::Ref(var), module) => w.heap.set_attribute(var, module, Some(a[2])).map(|()| Flow::Succeed),
        _ => Err(Signal::unusual()),
    }),
    ("get_attr", 3, |w, a| own_module(w, a[1]).and_then(|module| get(w, a[0], module, a[2]))),
    ("del_attr", 2, |w, a| own_module(w, a[1]).and_then(|module| set(w, a[0], module, None))),
    ("attvar", 1, |w, a| match a[0] {
        Cell::Ref(var) if w.heap.attributes(var).any(|(module, _)| module != syms::DIF) => Ok(Flow::Succeed),
        Cell::Ref(var) if w.heap.attributes(var).next().is_some() => Err(Signal::unusual()),
        Cell::Unknown => Err(Signal::unknown_context()),
        _ => Ok(Flow::Fail),
    }),
    ("$has_attributes", 1, |w, a| Ok(matches!(a[0], Cell::Ref(var) if w.heap.attributes(var).next().is_some()).into())),
    ("$get_attribute", 3, |w, a| get(w, a[0], name(a[1]), a[2])),
    ("$put_attribute", 3, |w, a| set(w, a[0], name(a[1]), Some(a[2]))),
    ("$drop_attribute", 2, |w, a| set(w, a[0], name(a[1]), None)),
    ("dif", 2, |w, a| {
        let done = w.heap.fresh();
        let record = w.heap.compound(syms::DIF, &[done, a[0], a[1]]);
        Ok(w.heap.watch_dif(record, true)?.into())
    }),
    ("$watch_difs", 1, |w, a| {
        for record in w.heap.proper_list(a[0])? {
            if !w.heap.watch_dif(record, false)? {
                return Ok(Flow::Fail);
            }
        }
        Ok(Flow::Succeed)
    }),
    ("$unifier_variables", 3, |w, a| {
        let Some(variables) = w.heap.unifier_variables(a[0], a[1])? else { return Ok(Flow::Fail) };
        w.unify_list(a[2], &Vec::from_iter(variables.into_iter().map(Cell::Ref)))
    }),
    // A delayed goal is looked up where it was delayed, and a hook where the query was asked.
    ("$home", 1, |w, a| w.unify(a[0], Cell::Int(w.home.0.into()))),
    ("$query_home", 1, |w, a| w.unify(a[0], Cell::Int(w.root.0.into()))),
    ("$call_in", 2, |w, a| {
        w.home = HomeId(w.integer(a[0])? as u32);
        super::control::call(w, &a[1..])
    }),
];

fn name(module: Cell) -> Sym {
    module.functor().expect("the library names its attributes").0
}

/// A module of the user's. The attributes of the system's own delayed goals have another form here.
fn own_module(w: &mut World, module: Cell) -> Tried<Sym> {
    match module {
        Cell::Atom(name)
            if w.is_atom(module)
                && !matches!(&*w.heap.text(name), "dif" | "freeze" | "when" | "clpfd" | "zcompare") =>
        {
            Ok(name)
        }
        _ => Err(Signal::unusual()),
    }
}

fn get(w: &mut World, var: Cell, module: Sym, value: Cell) -> Tried<Flow> {
    let Cell::Ref(var) = var else { return Ok(Flow::Fail) };
    w.heap.attribute(var, module).map_or(Ok(Flow::Fail), |own| w.unify(value, own))
}

fn set(w: &mut World, var: Cell, module: Sym, value: Option<Cell>) -> Tried<Flow> {
    if let Cell::Ref(var) = var {
        w.heap.set_attribute(var, module, value)?;
    }
    Ok(Flow::Succeed)
}
