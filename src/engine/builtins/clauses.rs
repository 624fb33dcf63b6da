//! Reading and changing the clauses of a run's private copy of the program.

use super::world::{Flow, Purpose, Row, World};
use crate::engine::compile::{Compiler, HomeId, is_control};
use crate::engine::database::{Definition, Kind};
use crate::engine::store::{Blame, Cell, Signal, Tried, syms};

pub(super) const ROWS: &[Row] = &[
    ("assert", 1, |w, a| assert(w, a[0], false)),
    ("assertz", 1, |w, a| assert(w, a[0], false)),
    ("asserta", 1, |w, a| assert(w, a[0], true)),
    ("retract", 1, |w, a| {
        // SWI-Prolog erases a clause before `dif/2` can object.
        w.heap.require_unconstrained(a[0])?;
        let (home, head, body) = parts(w, a[0])?;
        let (procedure, head) = changeable(w, home, head)?;
        Ok(Flow::Clauses { procedure, head, body, purpose: Purpose::Erase })
    }),
    ("retractall", 1, retractall),
    ("clause", 2, |w, a| {
        let (procedure, head, _) = procedure(w, w.home, a[0])?;
        let is_private =
            w.database.procedures[procedure as usize].kind == Kind::Static && !w.heap.traits.extends_the_standard;
        if is_private || !(a[1].is_var() || a[1].functor().is_some()) {
            return Err(Signal::unusual());
        }
        Ok(Flow::Clauses { procedure, head, body: a[1], purpose: Purpose::Read })
    }),
    ("$property", 2, property),
];

/// The home, the head and the body of a clause.
fn parts(w: &mut World, clause: Cell) -> Tried<(HomeId, Cell, Cell)> {
    let (home, clause) = w.strip(w.home, clause)?;
    let [head, body] = w.heap.parts(syms::NECK, clause).unwrap_or([clause, Cell::Atom(syms::TRUE)]);
    Ok((home, head, body))
}

/// The user's procedure that a head belongs to, the head without its module, and that module.
fn procedure(w: &mut World, home: HomeId, head: Cell) -> Tried<(u32, Cell, HomeId)> {
    let (home, head) = w.strip(home, head)?;
    let (name, arity) = match head.functor() {
        None if head.is_var() => return Err(w.heap.instantiation_error().blaming(Blame::Unknown)),
        Some((name, arity))
            if !is_control(name, arity)
                && !matches!(
                    name,
                    syms::NIL | syms::CONS | syms::NECK | syms::SINGLE_SIDED | syms::GRAMMAR | syms::QUERY
                ) =>
        {
            (name, arity)
        }
        _ => return Err(Signal::unusual()),
    };
    let link = w.database.link(&mut w.heap, (home, name, arity));
    match w.definition(link)? {
        Definition::Procedure(id) if w.database.procedures[id as usize].kind != Kind::Library => Ok((id, head, home)),
        _ => Err(Signal::stop("the solver does not read or change the clauses of a built-in or a library")),
    }
}

/// Whether the predicate of a head is `built_in`, `dynamic` or `defined`, or is the user's and `has_clauses`.
fn property(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (property, (home, head)) = (w.plain_text(a[1])?, w.strip(w.home, a[0])?);
    let (name, arity) =
        head.functor().filter(|&(name, _)| name != syms::NIL && name != syms::CONS).ok_or_else(Signal::unusual)?;
    match (w.loader.standard(&w.heap, (home, name, arity)), &*property) {
        (Some(builtin), _) if builtin.is_doubtful => Err(Signal::unusual()),
        (Some(builtin), "built_in") => Ok(builtin.is_system.into()),
        (Some(builtin), "dynamic") if builtin.is_system => Ok(Flow::Fail),
        (Some(_), "defined") => Ok(Flow::Succeed),
        (Some(_), _) => Err(Signal::unusual()),
        (None, _) => {
            let id = procedure(w, home, head)?.0;
            let own = &w.database.procedures[id as usize];
            match (&*property, own.kind, own.clause_count() == 0) {
                ("built_in", ..) | (_, Kind::Undefined, _) => Ok(Flow::Fail),
                (_, Kind::Static, true) | ("has_clauses", _, true) => Err(Signal::unusual()),
                (property, kind, _) => Ok((property != "dynamic" || kind == Kind::Dynamic).into()),
            }
        }
    }
}

fn changeable(w: &mut World, home: HomeId, head: Cell) -> Tried<(u32, Cell)> {
    let (id, head, home) = procedure(w, home, head)?;
    w.depend_on_order_of_evaluation();
    let own = &w.database.procedures[id as usize];
    let (name, arity) = (own.name, own.arity);
    if own.is_single_sided || !w.loader.may_change(home, own) {
        return Err(Signal::unusual());
    } else if own.kind == Kind::Static {
        let indicator = w.heap.indicator(name, arity);
        let culprit = w.database.in_module(&mut w.heap, id, indicator)?;
        // SWI-Prolog lets a program add to a predicate that is only declared, and directives to that of their file.
        return Err(match w.database.procedures[id as usize].clause_count() == 0 {
            true => Signal::unusual(),
            false => w.heap.error("permission_error", &["modify", "static_procedure"], Some(culprit)),
        });
    }
    Ok((id, head))
}

fn assert(w: &mut World, clause: Cell, is_first: bool) -> Tried<Flow> {
    w.heap.require_unconstrained(clause)?;
    let (home, head, body) = parts(w, clause)?;
    let (id, head) = changeable(w, home, head)?;
    let stored = w.heap.store_briefly(&[head, body])?;
    w.heap.release(&stored);
    let mut compiler = Compiler::new(&mut w.heap, &mut w.database.links, home, stored);
    let (head, stored_body) = (compiler.part(0), compiler.part(1));
    compiler.body(stored_body).map_err(|_| Signal::unusual())?;
    let clause = compiler.finish(Some(head), stored_body.cell);
    if body.is_var() {
        return Err(Signal::unusual());
    }
    w.database.assert(&mut w.heap, id, clause, is_first);
    Ok(Flow::Succeed)
}

fn retractall(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (id, head) = changeable(w, w.home, a[0]).map_err(|signal| signal.blaming(Blame::Unknown))?;
    w.heap.require_unconstrained(head)?;
    if w.database.procedures[id as usize].kind == Kind::Undefined && !w.heap.traits.extends_the_standard {
        return Err(Signal::unusual());
    }
    Ok(Flow::Clauses { procedure: id, head, body: Cell::NIL, purpose: Purpose::EraseAll })
}
