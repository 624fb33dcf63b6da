//! Answers the engine's questions about a program. A predicate is vetted and loaded when it is first called.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::change::Change;
use super::home::Home;
use super::installed::{Libraries, reads_globals};
use super::order::Loading;
use super::unknown;
use crate::engine::{
    self, Database, Definition, Heap, HomeId, Kind, Link, Loader, NATIVES, Procedure, Signal, Site, Standard, StopKind,
    Sym, Tried, library, syms,
};
use crate::program::{Builtin, ClauseId, Key, Meta, PredId, Target};
use crate::solve::stop::{Origin, Place, Stop};
use crate::syntax::System;
use crate::term::{Atom, Term, atoms};

/// How many predicates a run may load. The name of each becomes an atom for the life of the process.
const MOST_NAMES: usize = 10_000;

/// The libraries of Scryer, Trealla and SICStus whose predicates are those of the standard, or alike everywhere.
const PORTABLE_LIBRARIES: [&str; 7] = ["lists", "dcgs", "dif", "between", "iso_ext", "apply", "builtins"];

/// Gives values numbers, and finds them again by those.
struct Numbering<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new() -> RefCell<Numbering<T>> {
        RefCell::new(Numbering { values: Vec::new(), numbers: FxHashMap::default() })
    }

    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

/// What has been loaded, for all runs.
#[derive(Default)]
struct Loaded {
    definitions: FxHashMap<Link, Definition>,
    /// By module.
    procedures: FxHashMap<(Atom, Key), u32>,
    /// The written clauses of each procedure of the user's, in the order in which they are read.
    clauses: FxHashMap<u32, Vec<ClauseId>>,
    may_change: FxHashMap<(HomeId, Atom, Sym, u32), bool>,
}

/// What holds for one run, and what is noted about it.
#[derive(Default)]
pub(crate) struct RunNotes {
    /// The position in the load order at which the goal runs, if not at the end.
    now: Cell<Option<u32>>,
    /// The first clause that was used though it is read only after `now`.
    pub unread: Cell<Option<Place>>,
    /// Whether the run has looked at anything that a directive could have changed.
    pub has_used_state: Cell<bool>,
    /// Set while the directives have not been run: to look at such a thing then ends the run.
    pub is_unprepared: Cell<bool>,
    /// Where the cause is of the stop that this loader has given.
    pub(super) cause: Cell<Option<Place>>,
    new_names: Cell<usize>,
    /// Those that are still to be made.
    pub(super) changes: RefCell<Vec<Change>>,
}

pub(crate) struct ProgramLoader<'a> {
    pub loading: Rc<Loading<'a>>,
    libraries: Libraries<'a>,
    homes: RefCell<Numbering<Home>>,
    origins: RefCell<Numbering<Origin>>,
    loaded: RefCell<Loaded>,
    pub run: RunNotes,
}

impl<'a> ProgramLoader<'a> {
    pub fn new(loading: Rc<Loading<'a>>) -> ProgramLoader<'a> {
        let (homes, origins) = (Numbering::new(), Numbering::new());
        ProgramLoader {
            loading,
            libraries: Libraries::default(),
            homes,
            origins,
            loaded: RefCell::default(),
            run: RunNotes::default(),
        }
    }

    pub fn begin_run(&self, changes: &[Change], is_unprepared: bool) {
        self.set_time(None);
        self.run.has_used_state.set(false);
        self.run.is_unprepared.set(is_unprepared);
        self.run.new_names.set(0);
        self.run.changes.replace(changes.to_vec());
    }

    /// Goes to another moment of loading. The machine must then [ask again](engine::Machine::unlink) about each name.
    pub fn set_time(&self, now: Option<u32>) {
        self.run.now.set(now);
        self.run.unread.set(None);
        self.run.cause.set(None);
    }

    pub fn home_id(&self, home: Home) -> HomeId {
        HomeId(self.homes.borrow_mut().number(home) + home.library.map_or(0, |_| HomeId::FIRST_HIDDEN))
    }

    pub(super) fn home(&self, id: HomeId) -> Home {
        self.homes.borrow().values[(id.0 % HomeId::FIRST_HIDDEN) as usize]
    }

    pub(super) fn loading_of(&self, home: Home) -> Rc<Loading<'a>> {
        home.library.map_or_else(|| self.loading.clone(), |number| self.libraries.get(number))
    }

    /// Gives the site of a term of a clause in a home. An installed library has none.
    pub(super) fn sites_in(&self, home: Home, id: ClauseId) -> impl Fn(Term) -> Site {
        move |term| match home.library {
            None => self.site(Place { file: id.file, span: self.loading.program.clause(id).span_of(term) }),
            Some(_) => Site::NONE,
        }
    }

    pub(super) fn site(&self, place: Place) -> Site {
        Site(self.origins.borrow_mut().number(Origin::Program(place)))
    }

    pub fn site_in_query(&self, goal: Term) -> Site {
        Site(self.origins.borrow_mut().number(Origin::Query(goal)))
    }

    pub fn origin(&self, site: Site) -> Option<Origin> {
        self.origins.borrow().values.get(site.0 as usize).copied()
    }

    pub fn place(&self, site: Site) -> Option<Place> {
        if let Origin::Program(place) = self.origin(site)? { Some(place) } else { None }
    }

    /// A stop for the engine, which knows no places. [`ProgramLoader::explained`] puts the place back.
    pub(super) fn signal(&self, home: Home, stop: Stop) -> Box<Signal> {
        self.run.cause.set(stop.cause.filter(|_| home.library.is_none()));
        engine::Stop { kind: stop.kind, reason: stop.reason }.into()
    }

    pub fn explained(&self, engine::Stop { kind, reason }: engine::Stop) -> Stop {
        Stop { kind, reason, cause: self.run.cause.take() }
    }

    pub(super) fn target(&self, home: Home, key: Key) -> Target {
        let loading = self.loading_of(home);
        let program = loading.program;
        let target = program.resolve(home.file, home.unit, home.prefix, key);
        // The source of a standard library may be among the files.
        let unloaded = target.predicate().filter(|predicate| !loading.is_loaded(predicate.file));
        unloaded.and_then(|predicate| program.file(predicate.file).library?.get(key)).map_or(target, Target::Builtin)
    }

    /// Whether the engine does what the real system's predicate does.
    fn is_known(&self, builtin: &Builtin) -> bool {
        let (system, (name, arity)) = (self.loading.program.file(self.loading.root).system(), builtin.key.parts());
        if system == System::Swi {
            let is_native = (builtin.is_system() || matches!(builtin.library, "dif" | "clpfd"))
                && NATIVES(builtin.name, arity).is_some();
            return is_native || library::has(builtin.library, builtin.key.name, arity);
        }
        if builtin.library == "clpz" {
            return NATIVES(name, arity).is_some() || library::has("clpfd", builtin.key.name, arity);
        }
        if builtin.library == "reif" {
            return library::has("reif", builtin.key.name, arity);
        }
        let is_format = name == "format" && builtin.library == "format" && system != System::Iso;
        engine::is_portable(name, arity)
            && (builtin.is_system() || PORTABLE_LIBRARIES.contains(&builtin.library) || is_format)
    }

    fn find(&self, heap: &mut Heap, database: &mut Database, (id, name, arity): Link) -> Tried<Definition> {
        if self.run.new_names.get() > MOST_NAMES || heap.symbols.text(name).len() > 1000 {
            return Err(Signal::stop("it calls too many different predicates"));
        } else if (name, arity) == (syms::CONS, 2) {
            return Err(Signal::stop("a list that stands as a goal loads files"));
        }
        self.run.new_names.update(|count| count + 1);
        let (home, key) = (self.home(id), Key { name: heap.symbols.atom(name), arity });
        let loading = self.loading_of(home);
        let program = loading.program;
        loading.vet_goal(home, key).map_err(|stop| self.signal(home, stop))?;
        let (module, key, predicate) = match self.target(home, key) {
            Target::Builtin(builtin) => return self.find_built_in(heap, database, home, builtin),
            Target::Defined { predicate, .. } => {
                let module = match program.predicate(predicate).home {
                    crate::program::Home::Module(module) => module,
                    crate::program::Home::Unit(_) => self.module_of(id),
                    crate::program::Home::File => program.scope(predicate.file).module_name(),
                };
                (module, program.predicate(predicate).key, Some(predicate))
            }
            Target::Undefined | Target::Unknown if home.library.is_some() => {
                let own =
                    (key.parts() == ("$skip_list", 3)).then(|| database.standard(heap, key.name, arity)).transpose()?;
                return own.flatten().ok_or_else(|| Signal::stop(format!("the solver does not know {key}")));
            }
            Target::Undefined => {
                loading.vet_absence(home, key).map_err(|stop| self.signal(home, stop))?;
                (self.module_of(id), key, None)
            }
            Target::Unknown => return Err(Signal::stop(format!("{key} comes from a file that is not in sight"))),
        };
        let known = self.loaded.borrow().procedures.get(&(module, key)).copied();
        let id = match (known, Procedure::new(name, arity, module, Kind::Undefined)) {
            (Some(id), _) => id,
            (None, procedure) if let Some(predicate) = predicate => {
                self.load(heap, database, procedure, (home, predicate))?
            }
            (None, procedure) => database.load(heap, procedure, Vec::new()),
        };
        self.loaded.borrow_mut().procedures.insert((module, key), id);
        Ok(Definition::Procedure(id))
    }

    /// The engine's own definition, or else that in the installed source.
    fn find_built_in(
        &self,
        heap: &mut Heap,
        database: &mut Database,
        from: Home,
        builtin: &Builtin,
    ) -> Tried<Definition> {
        let Key { name, arity } = builtin.key;
        if self.is_known(builtin)
            && !(from.library.is_some() && reads_globals(builtin))
            && let Some(own) = database.standard(heap, name, arity)?
        {
            return Ok(own);
        }
        if (builtin.library, builtin.key.parts()) == ("settings", ("setting", 2)) {
            return self.load_settings(heap, database, from);
        }
        let source = self.libraries.home_of(self.loading.program, self.loading.root, builtin);
        let Some(home) = source.filter(|&home| self.target(home, builtin.key).predicate().is_some()) else {
            return Err(Signal::stop(unknown::reason(builtin)));
        };
        let link = (self.home_id(home), heap.symbols.of_atom(name), arity);
        // Why the source cannot be run would mean little to the user.
        self.find(heap, database, link).map_err(|signal| match *signal {
            Signal::Stop(engine::Stop { kind: StopKind::Unknown, .. }) => Signal::stop(unknown::reason(builtin)),
            _ => signal,
        })
    }

    fn load(
        &self,
        heap: &mut Heap,
        database: &mut Database,
        mut procedure: Procedure,
        (home, id): (Home, PredId),
    ) -> Tried<u32> {
        let loading = self.loading_of(home);
        let (program, stop) = (loading.program, |stop| self.signal(home, stop));
        let vetted = loading.vet_predicate(home, id).map_err(stop)?;
        if home.library.is_some()
            && vetted.made.is_none()
            && (program.predicate(id).is_open() || vetted.clauses.is_empty())
        {
            return Err(Signal::stop(format!("a library needs {}, which may change", program.predicate(id).shown())));
        }
        let meta = program.meta(program.target_of(id));
        if heap.traits.has_modules && meta.iter().any(|&meta| meta != Meta::Data) {
            procedure.qualified = meta.iter().map(|&meta| meta != Meta::Data).collect();
        }
        procedure.kind = match (vetted.is_dynamic, vetted.exists) {
            _ if home.library.is_some() => Kind::Library,
            (true, _) => Kind::Dynamic,
            (false, true) => Kind::Static,
            (false, false) => Kind::Undefined,
        };
        procedure.is_single_sided = vetted.clauses.first().is_some_and(|&id| program.rule(id).neck.is_single_sided());
        if let Some((directive, head)) = loading.table_declaration(id).filter(|_| !vetted.clauses.is_empty()) {
            procedure.table = Some(heap.import(&program.clause(directive).terms, &[head])?.0);
        }
        procedure.is_determinate = program.predicate(id).flags.det;
        let (kept, mut clauses) = (heap.kept, Vec::with_capacity(vetted.clauses.len()));
        for &id in &vetted.clauses {
            loading.vet_clause(id).map_err(stop)?;
            let clause = self.compile(heap, database, (home, id), program.clause(id), &self.sites_in(home, id))?;
            // Until the database has them all and counts them.
            heap.kept += clause.bytes();
            clauses.push(clause);
        }
        heap.kept = kept;
        if let Some((directive, made)) = &vetted.made {
            let site = self.sites_in(home, *directive)(program.clause(*directive).root);
            for clause in made {
                clauses.push(self.compile(heap, database, (home, *directive), clause, &|_| site)?);
            }
        }
        let number = database.load(heap, procedure, clauses);
        self.loaded.borrow_mut().clauses.extend(home.library.is_none().then_some((number, vetted.clauses)));
        Ok(number)
    }
}

impl Loader for ProgramLoader<'_> {
    fn resolve(&self, heap: &mut Heap, database: &mut Database, link: Link) -> Tried<Definition> {
        let known = self.loaded.borrow().definitions.get(&link).copied();
        let definition = known.map_or_else(|| self.find(heap, database, link), Ok)?;
        self.loaded.borrow_mut().definitions.insert(link, definition);
        let Definition::Procedure(id) = definition else { return Ok(definition) };
        if let Some(written) = self.loaded.borrow().clauses.get(&id) {
            let now = self.run.now.get();
            let unread = written.last().filter(|&&last| now.is_some() && self.loading.position(last) > now);
            self.run.unread.update(|first| first.or(unread.map(|&last| self.loading.place(last))));
            self.change(heap, database, id, written)?;
        }
        let procedure = &database.procedures[id as usize];
        let is_setting = procedure.kind == Kind::Library && procedure.module.as_str() == "settings";
        if matches!(procedure.kind, Kind::Dynamic | Kind::Undefined) || is_setting {
            self.use_state()?;
        }
        Ok(definition)
    }

    fn native(&self, heap: &Heap, link @ (home, name, arity): Link) -> Option<u16> {
        if let Some(&Definition::Native(row)) = self.loaded.borrow().definitions.get(&link) {
            return Some(row);
        }
        let (home, key) = (self.home(home), Key { name: heap.symbols.atom(name), arity });
        self.loading_of(home).vet_goal(home, key).ok()?;
        let Target::Builtin(builtin) = self.target(home, key) else { return None };
        let row = NATIVES(builtin.name, arity).filter(|_| self.is_known(builtin))?;
        self.loaded.borrow_mut().definitions.insert(link, Definition::Native(row));
        Some(row)
    }

    fn standard(&self, heap: &Heap, (home, name, arity): Link) -> Option<Standard> {
        let (home, name) = (self.home(home), Atom::existing(heap.symbols.text(name))?);
        let Target::Builtin(builtin) =
            self.loading_of(home).program.resolve(home.file, home.unit, home.prefix, Key { name, arity })
        else {
            return None;
        };
        Some(Standard { is_system: builtin.is_system(), is_doubtful: builtin.is_open() || builtin.is_new })
    }

    fn module_of(&self, home: HomeId) -> Atom {
        match (home != HomeId::LIBRARY).then(|| self.home(home)) {
            Some(Home { prefix: Some(module), .. }) => module,
            Some(Home { unit: Some(unit), .. }) => Atom::new(&format!("plunit_{unit}")),
            Some(home) => self.loading_of(home).program.scope(home.file).module_name(),
            None => atoms::SYSTEM,
        }
    }

    fn with_prefix(&self, home: HomeId, module: Atom) -> HomeId {
        let (own, root) = (self.home(home), Home::of(self.loading.root, None));
        if module == self.module_of(home) {
            home
        } else if let Some(library) = self.libraries.home_of_module(module) {
            self.home_id(library)
        } else if own.library.is_some() {
            self.with_prefix(self.home_id(root), module)
        } else {
            self.home_id(Home { unit: None, prefix: Some(module), ..own })
        }
    }

    fn may_change(&self, home: HomeId, procedure: &Procedure) -> bool {
        let key = (home, procedure.module, procedure.name, procedure.arity);
        if let Some(&known) = self.loaded.borrow().may_change.get(&key) {
            return known;
        }
        if !home.is_users() {
            return false;
        }
        let (own, loaded) = (self.home(home), &mut *self.loaded.borrow_mut());
        let is_imported = || {
            let id = loaded.definitions.get(&(home, procedure.name, procedure.arity));
            let keys = loaded.procedures.iter().filter(|&(_, &other)| id == Some(&Definition::Procedure(other)));
            own.prefix.is_none()
                && keys.into_iter().any(|((_, key), _)| self.loading.program.scope(own.file).imports.contains_key(key))
        };
        let may_change = procedure.module == self.module_of(home) || is_imported();
        loaded.may_change.insert(key, may_change);
        may_change
    }

    fn use_state(&self) -> Tried<()> {
        self.run.has_used_state.set(true);
        if self.run.is_unprepared.get() { Err(Signal::stop("the directives have not been run")) } else { Ok(()) }
    }

    fn has_hook(&self, name: &str, arity: usize) -> bool {
        self.loading.has_hook(name, arity)
    }

    fn doubtful_operators(&self) -> &[Atom] {
        &self.loading.local_operators
    }

    fn is_before_version_10(&self) -> bool {
        let version = self.loading.program.installation().and_then(|installed| installed.version());
        version.is_some_and(|[major, ..]| major < 10)
    }
}
