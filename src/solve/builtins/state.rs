//! The clauses and the global variables of a run's private copy of the program.

use super::world::{Flow, Row, World};
use crate::solve::load::{Compiler, Definition, HomeId, Kind, Op, is_control};
use crate::solve::store::{Blame, Cell, Signal, Tried, syms};

pub(super) const ROWS: &[Row] = &[
    ("assert", 1, |w, a| assert(w, a[0], false)),
    ("assertz", 1, |w, a| assert(w, a[0], false)),
    ("asserta", 1, |w, a| assert(w, a[0], true)),
    ("retract", 1, |w, a| {
        // SWI-Prolog erases a clause before `dif/2` can object.
        w.heap.require_unconstrained(a[0])?;
        let (home, head, body) = parts(w, a[0])?;
        let (procedure, head) = changeable(w, home, head)?;
        Ok(Flow::Clauses { procedure, head, body, erases: true })
    }),
    ("retractall", 1, retractall),
    ("clause", 2, |w, a| {
        let (procedure, head, _) = procedure(w, w.home, a[0])?;
        let is_private = w.database.procedures[procedure as usize].kind == Kind::Static && !w.heap.is_swi();
        if is_private || !(a[1].is_var() || a[1].functor().is_some()) {
            return Err(Signal::unusual());
        }
        Ok(Flow::Clauses { procedure, head, body: a[1], erases: false })
    }),
    ("$property", 2, property),
    ("nb_setval", 2, |w, a| set(w, "variable", a)),
    ("nb_getval", 2, |w, a| get(w, "variable", a)),
    ("b_getval", 2, |w, a| get(w, "variable", a)),
    ("$set_flag", 2, |w, a| set(w, "flag", a)),
    ("$get_flag", 2, |w, a| get(w, "flag", a)),
];

/// The home, the head and the body of a clause.
fn parts(w: &mut World, clause: Cell) -> Tried<(HomeId, Cell, Cell)> {
    let (home, clause) = w.database.strip(&mut w.heap, w.home, clause)?;
    let [head, body] = w.heap.parts(syms::NECK, clause).unwrap_or([clause, Cell::Atom(syms::TRUE)]);
    Ok((home, head, body))
}

/// The user's procedure that a head belongs to, the head without its module, and that module.
fn procedure(w: &mut World, home: HomeId, head: Cell) -> Tried<(u32, Cell, HomeId)> {
    let (home, head) = w.database.strip(&mut w.heap, home, head)?;
    let (name, arity) = match head.functor() {
        None if head.is_var() => return Err(w.heap.instantiation_error().blaming(Blame::Unknown)),
        Some((name, arity))
            if !is_control(name, arity)
                && !matches!(&*w.heap.text(name), "[]" | "[|]" | ":-" | "=>" | "-->" | "?-") =>
        {
            (name, arity)
        }
        _ => return Err(Signal::unusual()),
    };
    let link = w.database.links.number((home, name, arity));
    match w.database.definition(&mut w.heap, link)? {
        Definition::Procedure(id) if w.database.procedures[id as usize].kind != Kind::Library => Ok((id, head, home)),
        _ => Err(Signal::stop("the solver does not read or change the clauses of a built-in or a library")),
    }
}

/// Whether the predicate of a head is `built_in`, `dynamic` or `defined`, or is the user's and `has_clauses`.
fn property(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (property, (home, head)) = (w.plain_text(a[1])?, w.database.strip(&mut w.heap, w.home, a[0])?);
    let (name, arity) =
        head.functor().filter(|&(name, _)| name != syms::NIL && name != syms::CONS).ok_or_else(Signal::unusual)?;
    match (w.database.builtin(&w.heap, (home, name, arity)), &*property) {
        (Some(builtin), _) if builtin.is_open() || builtin.is_new => Err(Signal::unusual()),
        (Some(builtin), "built_in") => Ok(builtin.is_system().into()),
        (Some(builtin), "dynamic") if builtin.is_system() => Ok(Flow::Fail),
        (Some(_), "defined") => Ok(Flow::Succeed),
        (Some(_), _) => Err(Signal::unusual()),
        (None, _) => {
            let id = procedure(w, home, head)?.0;
            let own = &w.database.procedures[id as usize];
            match (&*property, own.kind, own.clauses.all.is_empty()) {
                ("built_in", ..) | (_, Kind::Undefined, _) => Ok(Flow::Fail),
                (_, Kind::Static, true) | ("has_clauses", _, true) => Err(Signal::unusual()),
                (property, kind, _) => Ok((property != "dynamic" || kind == Kind::Dynamic).into()),
            }
        }
    }
}

fn changeable(w: &mut World, home: HomeId, head: Cell) -> Tried<(u32, Cell)> {
    let (id, head, home) = procedure(w, home, head)?;
    let own = &w.database.procedures[id as usize];
    let (name, arity) = (own.name, own.arity);
    if own.is_single_sided || !w.database.may_change(home, id) {
        return Err(Signal::unusual());
    } else if own.kind == Kind::Static {
        let indicator = w.heap.indicator(name, arity);
        let culprit = w.database.in_module(&mut w.heap, id, indicator)?;
        // SWI-Prolog lets a program add to a predicate that is only declared, and directives to that of their file.
        return Err(match w.database.procedures[id as usize].clauses.all.is_empty() {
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
    let stored = w.heap.store(&[head, body])?;
    w.heap.kept += size_of::<crate::solve::load::Code>() + 128;
    let mut compiler = Compiler::new(&mut w.heap, &mut w.database.links, home, stored);
    let (head, stored_body) = (compiler.part(0), compiler.part(1));
    compiler.body(stored_body).map_err(|_| Signal::unusual())?;
    let code = compiler.finish(Some(head), stored_body.cell, Op::Proceed);
    if body.is_var() {
        return Err(Signal::unusual());
    }
    let procedure = &mut w.database.procedures[id as usize];
    procedure.kind = Kind::Dynamic;
    procedure.clauses.add(&mut w.heap, code, is_first).map(|()| Flow::Succeed)
}

fn retractall(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (id, head) = changeable(w, w.home, a[0]).map_err(|signal| signal.blaming(Blame::Unknown))?;
    let (heap, procedure) = (&mut w.heap, &mut w.database.procedures[id as usize]);
    let args: Vec<Cell> = heap.args(head).collect();
    heap.require_unconstrained(head)?;
    if procedure.kind == Kind::Undefined && !heap.is_swi() {
        return Err(Signal::unusual());
    }
    procedure.kind = Kind::Dynamic;
    for code in procedure.clauses.candidates(heap, &args)?.list.iter() {
        heap.spend(4)?;
        let matches = heap.trial(|heap, _| {
            let env = heap.variables_named(&code.stored.names, 0);
            heap.unify_stored(&code.stored, env, code.head(), &args)
        });
        if matches? {
            procedure.clauses.remove(heap, code)?;
        }
    }
    Ok(Flow::Succeed)
}

fn set(w: &mut World, kind: &'static str, a: &[Cell]) -> Tried<Flow> {
    w.database.use_state()?;
    // The system hands out the same variables each time.
    if !w.is_atom(a[0]) || !w.heap.is_ground(a[1])? {
        return Err(Signal::unusual());
    }
    let stored = w.heap.store(&a[1..])?;
    w.globals.insert((kind, a[0]), stored).inspect(|old| w.heap.release(old));
    Ok(Flow::Succeed)
}

fn get(w: &mut World, kind: &'static str, a: &[Cell]) -> Tried<Flow> {
    w.database.use_state()?;
    let value = match (w.globals.get(&(kind, a[0])), a[0]) {
        (Some(stored), _) => w.heap.build(stored)?,
        (None, Cell::Atom(_)) if kind == "flag" => Cell::Int(0),
        (None, Cell::Atom(name))
            if w.is_atom(a[0])
                && !w.heap.text(name).starts_with('$')
                && !w.database.loading.has_hook("exception", 3) =>
        {
            return Err(w.heap.error("existence_error", &[kind], Some(a[0])));
        }
        _ => return Err(Signal::unusual()),
    };
    w.unify(a[1], value)
}
