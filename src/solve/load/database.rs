//! One run's private copy of the program. A predicate is compiled when it is first called.

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::code::{Code, Op};
use super::compiler::Compiler;
use super::links::{Home, HomeId, Link, Links};
use super::order::Loading;
use super::rules::compile;
use super::{library, unknown};
use crate::program::{Builtin, ClauseId, FileId, Key, Meta, Target};
use crate::solve::store::{Blame, Cell, Heap, Place, Signal, Stop, Sym, Tried, syms};
use crate::syntax::Placed;
use crate::term::{Atom, Term, atoms};

/// How many predicates a run may have. The name of each becomes an atom for the life of the process.
const MOST_NAMES: usize = 10_000;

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
    module: Atom,
    key: Key,
    pub kind: Kind,
    pub clauses: Clauses,
    pub is_single_sided: bool,
    /// Which arguments get the caller's module; empty if none does.
    pub qualified: Vec<bool>,
    /// Of its clauses, the one that is read last.
    last: Option<ClauseId>,
}

/// What the built-ins know of themselves, and the database does not.
#[derive(Clone, Copy)]
pub(crate) struct Natives {
    pub find: fn(&str, u32) -> Option<u16>,
    /// Whether we follow this predicate of a system other than SWI-Prolog.
    pub is_portable: fn(&Builtin, &Heap) -> bool,
}

pub(crate) struct Database<'a> {
    pub loading: &'a Loading<'a>,
    pub links: Links,
    pub procedures: Vec<Procedure>,
    natives: Natives,
    definitions: Vec<Option<Definition>>,
    /// By module; the library has none.
    by_name: FxHashMap<(Option<Atom>, Key), u32>,
    /// The position in the load order at which the goal runs, if not at the end.
    now: Option<u32>,
    /// The first clause that was used though it is read only after `now`.
    pub unread: Option<Place>,
    /// Whether the run has looked at anything that a directive could have changed.
    pub has_used_state: bool,
    /// Set while the directives have not been run: to look at such a thing then ends the run.
    pub is_unprepared: bool,
}

impl<'a> Database<'a> {
    pub fn new(loading: &'a Loading<'a>, natives: Natives) -> Database<'a> {
        let (links, procedures, definitions, by_name) = Default::default();
        let (now, unread, has_used_state, is_unprepared) = (None, None, false, false);
        Database {
            loading,
            links,
            procedures,
            natives,
            definitions,
            by_name,
            now,
            unread,
            has_used_state,
            is_unprepared,
        }
    }

    /// Goes to another moment of loading.
    pub fn set_time(&mut self, now: Option<u32>) {
        (self.now, self.unread) = (now, None);
        self.definitions.clear();
    }

    pub fn use_state(&mut self) -> Tried<()> {
        self.has_used_state = true;
        if self.is_unprepared { Err(Signal::stop("the directives have not been run")) } else { Ok(()) }
    }

    pub fn module_of(&self, home: HomeId) -> Atom {
        let own = |home: Home| match home.unit {
            Some(unit) => Atom::new(&format!("plunit_{unit}")),
            None => self.loading.program.scope(home.file).module_name(),
        };
        self.links.home(home).map_or(atoms::SYSTEM, |home| home.prefix.unwrap_or_else(|| own(home)))
    }

    /// Whether `assertz/1` in a home reaches the procedure that a call does. It does not reach an inherited one.
    pub fn may_change(&self, home: HomeId, id: u32) -> bool {
        let Procedure { module, key, .. } = self.procedures[id as usize];
        let is_imported =
            |home: Home| home.prefix.is_none() && self.loading.program.scope(home.file).imports.contains_key(&key);
        module == self.module_of(home) || self.links.home(home).is_some_and(is_imported)
    }

    /// The system's or a standard library's predicate that a name means, whether the solver knows it or not.
    pub fn builtin(&self, heap: &Heap, (home, name, arity): Link) -> Option<&'static Builtin> {
        let (home, name) = (self.links.home(home)?, Atom::existing(heap.symbols.text(name))?);
        match self.loading.program.resolve(home.file, home.unit, home.prefix, Key { name, arity }) {
            Target::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// Takes the module prefixes off a term.
    pub fn strip(&mut self, heap: &mut Heap, mut home: HomeId, mut term: Cell) -> Tried<(HomeId, Cell)> {
        while let Some([module, inner]) = heap.parts(syms::COLON, term) {
            heap.step()?;
            let (Cell::Atom(module), Some(own), true) = (module, self.links.home(home), heap.is_swi()) else {
                return Err(Signal::stop("the solver does not know this module prefix"));
            };
            let module = Atom::existing(heap.symbols.text(module))
                .ok_or_else(|| Signal::stop("it names a module that is not in sight"))?;
            if module != self.module_of(home) {
                home = self.links.home_id(Home { unit: None, prefix: Some(module), ..own });
            }
            term = inner;
        }
        Ok((home, term))
    }

    #[inline]
    pub fn definition(&mut self, heap: &mut Heap, link: u32) -> Tried<Definition> {
        match self.definitions.get(link as usize) {
            Some(&Some(known)) => Ok(known),
            _ => self.resolve(heap, link),
        }
    }

    #[cold]
    fn resolve(&mut self, heap: &mut Heap, link: u32) -> Tried<Definition> {
        let (home, name, arity) = self.links.link(link);
        if self.by_name.len() > MOST_NAMES || heap.symbols.text(name).len() > 1000 {
            return Err(Signal::stop("it calls too many different predicates"));
        }
        if (name, arity) == (syms::CONS, 2) {
            return Err(Signal::stop("a list that stands as a goal loads files"));
        }
        let key = Key { name: heap.symbols.atom(name), arity };
        let definition = match self.links.home(home) {
            Some(own) => self.resolve_for_user(heap, (home, own), name, key)?,
            None => self.standard(heap, name, key)?.expect("the library calls only what it has"),
        };
        if let Definition::Procedure(id) = definition {
            let Procedure { kind, last, .. } = self.procedures[id as usize];
            let unread = last.filter(|&last| self.now.is_some() && self.loading.position(last) > self.now);
            self.unread = self.unread.or(unread.map(|last| self.loading.place(last)));
            if matches!(kind, Kind::Dynamic | Kind::Undefined) {
                self.use_state()?;
            }
        }
        self.definitions.resize(self.definitions.len().max(link as usize + 1), None);
        Ok(*self.definitions[link as usize].insert(definition))
    }

    fn resolve_for_user(
        &mut self,
        heap: &mut Heap,
        (id, home): (HomeId, Home),
        name: Sym,
        key: Key,
    ) -> Tried<Definition> {
        let (loading, program) = (self.loading, self.loading.program);
        loading.vet_goal(home, key)?;
        let builtin = match program.resolve(home.file, home.unit, home.prefix, key) {
            Target::Builtin(builtin) => builtin,
            // The source of a standard library may be among the files.
            Target::Defined { predicate, .. }
                if !loading.is_loaded(predicate.file)
                    && let Some(builtin) =
                        program.file(predicate.file).library.and_then(|library| library.get(key)) =>
            {
                builtin
            }
            Target::Defined { predicate, .. } => {
                let module = match program.predicate(predicate).home {
                    crate::program::Home::Module(module) => module,
                    crate::program::Home::Unit(_) => self.module_of(id),
                    crate::program::Home::File => program.scope(predicate.file).module_name(),
                };
                let own_key = program.predicate(predicate).key;
                return self.procedure((Some(module), own_key), name, |this, procedure| {
                    let vetted = loading.vet_predicate(home, predicate)?;
                    let meta = program.meta(program.target_of(predicate));
                    if heap.is_swi() && meta.iter().any(|&meta| meta != Meta::Data) {
                        procedure.qualified = meta.iter().map(|&meta| meta != Meta::Data).collect();
                    }
                    procedure.kind = if vetted.is_dynamic {
                        Kind::Dynamic
                    } else if vetted.exists {
                        Kind::Static
                    } else {
                        Kind::Undefined
                    };
                    procedure.last = vetted.clauses.last().copied();
                    for clause in vetted.clauses {
                        procedure.is_single_sided = program.rule(clause).neck.is_single_sided();
                        let code = this.compile_clause(heap, clause)?;
                        procedure.clauses.add(heap, code, false)?;
                    }
                    Ok(())
                });
            }
            Target::Undefined => {
                loading.vet_absence(home, key)?;
                return self.procedure((Some(self.module_of(id)), key), name, |_, _| Ok(()));
            }
            Target::Unknown => return Err(Signal::stop(format!("{key} comes from a file that is not in sight"))),
        };
        let is_known = match heap.is_swi() {
            true => {
                library::has(builtin)
                    || ((builtin.is_system() || builtin.library == "dif")
                        && (self.natives.find)(builtin.name, key.arity).is_some())
            }
            false => (self.natives.is_portable)(builtin, heap),
        };
        let own_name = heap.symbols.of_atom(builtin.key.name);
        let definition = if is_known { self.standard(heap, own_name, builtin.key)? } else { None };
        definition.ok_or_else(|| Signal::stop(unknown::reason(builtin)))
    }

    fn standard(&mut self, heap: &mut Heap, name: Sym, key: Key) -> Tried<Option<Definition>> {
        if let Some(row) = (self.natives.find)(key.name.as_str(), key.arity) {
            return Ok(Some(Definition::Native(row)));
        }
        let Some(clauses) = library::clauses(key) else { return Ok(None) };
        let definition = self.procedure((None, key), name, |this, procedure| {
            procedure.kind = Kind::Library;
            for (clause, rule) in clauses {
                let code = compile(heap, &mut this.links, HomeId::LIBRARY, (None, clause), *rule)?;
                procedure.clauses.add(heap, code, false)?;
            }
            Ok(())
        });
        definition.map(Some)
    }

    fn procedure(
        &mut self,
        (module, key): (Option<Atom>, Key),
        name: Sym,
        fill: impl FnOnce(&mut Self, &mut Procedure) -> Tried<()>,
    ) -> Tried<Definition> {
        if !self.by_name.contains_key(&(module, key)) {
            let (clauses, is_single_sided, qualified, last) = Default::default();
            let (kind, arity) = (Kind::Undefined, key.arity);
            let mut procedure = Procedure {
                name,
                arity,
                module: module.unwrap_or(atoms::SYSTEM),
                key,
                kind,
                clauses,
                is_single_sided,
                qualified,
                last,
            };
            fill(self, &mut procedure)?;
            self.by_name.insert((module, key), self.procedures.len() as u32);
            self.procedures.push(procedure);
        }
        Ok(Definition::Procedure(self.by_name[&(module, key)]))
    }

    fn home_of(&mut self, id: ClauseId) -> HomeId {
        let rule = self.loading.program.rule(id);
        self.links.home_id(Home { file: id.file, unit: rule.unit, prefix: rule.body_module })
    }

    fn compile_clause(&mut self, heap: &mut Heap, id: ClauseId) -> Tried<Code> {
        self.loading.vet_clause(id)?;
        let (program, home) = (self.loading.program, self.home_of(id));
        let code = compile(heap, &mut self.links, home, (Some(id.file), program.clause(id)), program.rule(id));
        code.map_err(|signal| at_place(*signal, Some(self.loading.place(id))))
    }

    pub fn compile_directive(&mut self, heap: &mut Heap, id: ClauseId, goal: Term) -> Tried<Code> {
        self.loading.vet_clause(id)?;
        let home = self.home_of(id);
        self.compile_query(heap, home, (Some(id.file), self.loading.program.clause(id)), goal)
    }

    pub fn compile_query(
        &mut self,
        heap: &mut Heap,
        home: HomeId,
        text: (Option<FileId>, &Placed),
        goal: Term,
    ) -> Tried<Code> {
        let mut compiler = Compiler::of_text(heap, &mut self.links, home, text, &[goal])?;
        let goal = compiler.part(0);
        match compiler.body(goal) {
            // The error is raised when it is called.
            Err(signal) if matches!(*signal, Signal::Error(..)) => compiler.only_call(goal),
            other => other?,
        }
        Ok(compiler.finish(None, goal.cell, Op::Answer))
    }

    /// The error for calling a predicate that does not exist.
    pub fn existence_error(&self, heap: &mut Heap, id: u32) -> Box<Signal> {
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
    pub fn in_module(&self, heap: &mut Heap, id: u32, term: Cell) -> Tried<Cell> {
        match self.procedures[id as usize].module {
            atoms::USER => Ok(term),
            _ if !heap.is_swi() => Err(Signal::stop("systems differ in how an error names a module")),
            module => {
                let module = heap.atom(module.as_str());
                Ok(heap.compound(syms::COLON, &[module, term]))
            }
        }
    }
}

/// What keeps a clause from being compiled, as a reason to stop.
fn at_place(signal: Signal, cause: Option<Place>) -> Box<Signal> {
    match signal {
        Signal::Stop(stop) => Stop { cause, ..stop }.into(),
        _ => Stop::new("a clause has a goal that cannot be called", cause).into(),
    }
}
