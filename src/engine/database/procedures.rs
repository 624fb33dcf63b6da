//! The procedures that have been loaded, and what a run has changed in them.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::library;
use super::selector::Selector;
use crate::engine::compile::{Clause, HomeId, Link, Links, Site, compile_rule};
use crate::engine::store::{Blame, Cell, Heap, Signal, Stored, Sym, Tried, syms};
use crate::term::{Atom, atoms};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Definition {
    Procedure(u32),
    /// A row of the table of built-ins.
    Native(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Library,
    Static,
    Dynamic,
    /// A call raises an error, until a clause is asserted.
    Undefined,
}

pub(crate) struct Procedure {
    pub name: Sym,
    pub arity: u32,
    pub module: Atom,
    pub kind: Kind,
    pub is_single_sided: bool,
    /// Whether a call must succeed, and leave no choice.
    pub is_determinate: bool,
    /// Which arguments get the caller's module; empty if none does.
    pub qualified: Vec<bool>,
    /// If it is tabled, its head with the modes, or an atom if it has none.
    pub table: Option<Stored>,
    pub(in crate::engine) clauses: Clauses,
    /// It is made for the first call, unless the procedure is dynamic or large.
    pub(in crate::engine) selector: Option<Selector>,
    /// The place of the oldest choice that may be going through its clauses.
    pub(in crate::engine) oldest_choice: usize,
}

impl Procedure {
    pub fn new(name: Sym, arity: u32, module: Atom, kind: Kind) -> Procedure {
        let (is_single_sided, is_determinate, qualified, table, clauses, selector, oldest_choice) = Default::default();
        Procedure {
            name,
            arity,
            module,
            kind,
            is_single_sided,
            is_determinate,
            qualified,
            table,
            clauses,
            selector,
            oldest_choice,
        }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.clauses.all()
    }

    pub fn clause_count(&self) -> usize {
        self.clauses.len()
    }

    fn replace_clauses(&mut self, heap: &mut Heap, clauses: impl IntoIterator<Item = Rc<Clause>>) {
        (self.clauses, self.selector) = Default::default();
        for clause in clauses {
            self.clauses.add(heap, clause, false);
        }
    }
}

/// Finds the row of a built-in by its name and arity. The built-ins use the database, so it is given this.
pub(crate) type Natives = fn(&str, u32) -> Option<u16>;

pub(crate) struct Database {
    pub links: Links,
    pub procedures: Vec<Procedure>,
    natives: Natives,
    of_library: FxHashMap<(Atom, u32), u32>,
    /// By link, for those that this run has resolved.
    pub(super) definitions: Vec<Option<Definition>>,
    pub(super) resolved: Vec<u32>,
    /// The procedures that this run has changed, as they were loaded.
    changed: FxHashMap<u32, (Kind, Vec<Rc<Clause>>)>,
    /// Of the clauses that were loaded.
    pub(in crate::engine) bytes: usize,
}

impl Database {
    pub(in crate::engine) fn new(natives: Natives) -> Database {
        let (links, procedures, of_library, definitions, resolved, changed, bytes) = Default::default();
        Database { links, procedures, natives, of_library, definitions, resolved, changed, bytes }
    }

    /// Gives the number of the new procedure.
    pub fn load(&mut self, heap: &mut Heap, mut procedure: Procedure, clauses: Vec<Clause>) -> u32 {
        let bytes: usize = clauses.iter().map(Clauses::bytes_of).sum();
        (self.bytes, heap.of_machine) = (self.bytes + bytes, heap.of_machine + bytes);
        heap.symbols.pin(procedure.name);
        procedure.table.iter().for_each(|declared| heap.pin(declared));
        procedure.replace_clauses(heap, clauses.into_iter().map(Rc::new));
        self.procedures.push(procedure);
        self.procedures.len() as u32 - 1
    }

    /// The engine's own definition of a predicate of the real system, in Rust or in its library.
    pub fn standard(&mut self, heap: &mut Heap, name: Atom, arity: u32) -> Tried<Option<Definition>> {
        if let Some(row) = (self.natives)(name.as_str(), arity) {
            return Ok(Some(Definition::Native(row)));
        } else if !self.of_library.contains_key(&(name, arity)) {
            let Some(written) = library::clauses(name, arity) else { return Ok(None) };
            let compile = |rule| compile_rule(heap, &mut self.links, HomeId::LIBRARY, rule, &|_| Site::NONE);
            let clauses = written.map(compile).collect::<Tried<_>>()?;
            let procedure = Procedure::new(heap.symbols.of_atom(name), arity, atoms::SYSTEM, Kind::Library);
            let id = self.load(heap, procedure, clauses);
            self.of_library.insert((name, arity), id);
        }
        Ok(Some(Definition::Procedure(self.of_library[&(name, arity)])))
    }

    /// The number of a link whose name comes from a term.
    #[inline]
    pub(in crate::engine) fn link(&mut self, heap: &mut Heap, link @ (_, name, _): Link) -> u32 {
        self.links.find(link).unwrap_or_else(|| {
            heap.symbols.pin(name);
            self.links.number(link)
        })
    }

    /// A procedure, for a change that lasts until the end of the run.
    #[inline]
    pub(in crate::engine) fn changing(&mut self, id: u32) -> &mut Procedure {
        let procedure = &mut self.procedures[id as usize];
        self.changed.entry(id).or_insert_with(|| (procedure.kind, procedure.clauses().cloned().collect()));
        procedure
    }

    pub(in crate::engine) fn assert(&mut self, heap: &mut Heap, id: u32, clause: Clause, is_first: bool) {
        heap.kept += Clauses::bytes_of(&clause);
        let procedure = self.changing(id);
        procedure.kind = Kind::Dynamic;
        procedure.clauses.add(heap, Rc::new(Clause { is_transient: true, ..clause }), is_first);
    }

    /// Puts another clause in the place of one, until the end of the run. No other clause is compiled again. The procedure
    /// must not have been called in this run.
    pub fn swap(&mut self, heap: &mut Heap, id: u32, place: usize, clause: Clause) {
        let procedure = self.changing(id);
        let mut clauses = Vec::from_iter(procedure.clauses().cloned());
        clauses[place] = Rc::new(Clause { is_transient: true, ..clause });
        procedure.replace_clauses(heap, clauses);
    }

    /// Takes back what the run has changed.
    pub(in crate::engine) fn restore(&mut self, heap: &mut Heap) {
        for (id, (kind, clauses)) in self.changed.drain() {
            let procedure = &mut self.procedures[id as usize];
            procedure.kind = kind;
            procedure.replace_clauses(heap, clauses);
        }
    }

    /// The error for calling a predicate that does not exist.
    pub(in crate::engine) fn existence_error(&self, heap: &mut Heap, id: u32) -> Box<Signal> {
        let Procedure { name, arity, .. } = self.procedures[id as usize];
        if self.procedures.iter().any(|other| (other.name, other.arity, other.kind) == (name, arity, Kind::Dynamic)) {
            return Signal::stop("the predicate was asserted in another module");
        }
        let indicator = heap.indicator(name, arity);
        self.in_module(heap, id, indicator).map_or_else(
            |signal| signal,
            |culprit| heap.error("existence_error", &["procedure"], Some(culprit)).blaming(Blame::Unknown),
        )
    }

    /// A term about a procedure, as an error gives it: with its module, unless that is `user`.
    pub(in crate::engine) fn in_module(&self, heap: &mut Heap, id: u32, term: Cell) -> Tried<Cell> {
        match self.procedures[id as usize].module {
            atoms::USER => Ok(term),
            _ if !heap.traits.has_modules => Err(Signal::stop("systems differ in how an error names a module")),
            module => {
                let module = heap.atom(module.as_str());
                Ok(heap.compound(syms::COLON, &[module, term]))
            }
        }
    }
}
