//! How operators and flags pass between files: up to the file that loads, and down to the loaded one.
//!
//! Loading is followed in Prolog's order, from each file that nothing loads. A file is entered again
//! only if it gets something new, so the work stays nearly linear in the number of loads.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::link::Link;
use crate::program::base::Program;
use crate::program::catalog::behaviour::LoadKind;
use crate::program::files::contents::DeclaredOperator;
use crate::program::files::context::standard_operators;
use crate::program::files::context::{FlagValue, ReadingContext, set_flags};
use crate::program::files::loads::Load;
use crate::program::ids::FileId;
use crate::syntax::{Declaration, Syntax};
use crate::term::{Numbered, Table};

/// How often operators are passed round a cycle of loads. Each pass takes them at least once round, so real programs
/// settle in two or three. Contrary declarations might never settle.
const MOST_PASSES: usize = 8;

/// A declaration, with its file if only one file makes it.
type Declared = (Declaration, Option<FileId>);

/// The last declaration of each name and fixity.
#[derive(Clone, Default, PartialEq)]
struct Operators(Arc<BTreeMap<(usize, u8), Declared>>);

impl Operators {
    fn declare(&mut self, operator: Declaration, origin: Option<FileId>) {
        let key = (operator.name.number(), operator.specifier.fixity() as u8);
        let origin = match self.0.get(&key) {
            _ if operator.priority > 1200 => return,
            Some(&(old, from)) if old == operator && (from.is_none() || from == origin) => return,
            Some(&(old, _)) if old == operator => None,
            _ => origin,
        };
        Arc::make_mut(&mut self.0).insert(key, (operator, origin));
    }

    /// Adds the operators of `other` whose name and fixity these lack. Returns whether there was one.
    fn complete(&mut self, other: &Operators) -> bool {
        let before = self.0.len();
        if before == 0 {
            *self = other.clone();
        } else if !Arc::ptr_eq(&self.0, &other.0) {
            for (key, value) in other.0.iter() {
                if !self.0.contains_key(key) {
                    Arc::make_mut(&mut self.0).insert(*key, *value);
                }
            }
        }
        self.0.len() > before
    }

    /// The declarations for the file `reader`. Its own may come back to it through a cycle of loads, and are left out,
    /// so that they take effect only where it declares them.
    pub fn for_file(&self, reader: FileId) -> impl Iterator<Item = Declaration> {
        self.0.values().filter(move |(_, origin)| *origin != Some(reader)).map(|&(operator, _)| operator)
    }
}

/// What is in force where a file is loaded.
#[derive(Clone, Default)]
struct Inherited {
    /// The operators of plain files, which reach every module.
    pub global: Operators,
    /// Those of a module, which reach only the plain files that it loads.
    pub local: Operators,
    /// `None` until a load that always runs has given them.
    pub flags: Option<Arc<Vec<FlagValue>>>,
}

enum LoadingStep<'a> {
    Declare(&'a DeclaredOperator),
    Set(FlagValue),
    Load(&'a Load, &'a Link),
}

pub(crate) struct Inheritance<'a> {
    program: &'a Program,
    /// By file: the operators that loading it brings.
    brought: Vec<Operators>,
    inherited: Vec<Option<Inherited>>,
}

impl<'a> Inheritance<'a> {
    /// The context in which a file should be read, given its configured syntax.
    pub fn context_for(&self, id: FileId, mut syntax: Syntax) -> ReadingContext {
        let program = self.program;
        let tested = program.tested_file(id);
        let tested =
            tested.filter(|&tested| program.file(id).module.is_none() || program.file(tested).module.is_none());
        let of_tested = tested.map(|tested| self.at_end(tested, false));
        let inherited = self.inherited(id);
        for operators in of_tested.iter().chain(inherited.iter().flat_map(|own| [&own.global, &own.local])) {
            for operator in operators.for_file(id) {
                operator.apply(&mut syntax);
            }
        }
        for flags in inherited.iter().flat_map(|own| &own.flags) {
            set_flags(flags, &mut syntax);
        }
        let (mut imported, mut included) = (FxHashMap::default(), FxHashMap::default());
        for (load, link) in program.loads(id) {
            if let Link::File(loaded) = *link {
                let operators: Vec<Declaration> = self.brought(loaded).for_file(id).collect();
                let standard = standard_operators(&load.spec, syntax.system());
                let has_all =
                    |some: &[Declaration], others: &[Declaration]| others.iter().all(|one| some.contains(one));
                if !has_all(standard, &operators) || !has_all(&operators, standard) {
                    imported.insert(load.spec.clone(), operators);
                }
                let settings = if load.how == LoadKind::Include { self.flags(loaded) } else { Vec::new() };
                if !settings.is_empty() {
                    included.insert(load.spec.clone(), settings);
                }
            }
        }
        ReadingContext { syntax, imported, included, assumed: None }
    }

    pub fn new(program: &'a Program) -> Inheritance<'a> {
        let count = program.id_limit();
        let mut this =
            Inheritance { program, brought: vec![Operators::default(); count], inherited: vec![None; count] };
        this.pass_up();
        this.pass_down();
        this
    }

    fn brought(&self, id: FileId) -> &Operators {
        &self.brought[id.index()]
    }

    fn inherited(&self, id: FileId) -> Option<&Inherited> {
        self.inherited[id.index()].as_ref()
    }

    /// What a file does while it is loaded, in order. A clause declares before it loads.
    fn steps(&self, id: FileId) -> Vec<LoadingStep<'a>> {
        let file = self.program.file(id);
        let (mut operators, mut flags) = (file.operators.iter().peekable(), file.flags.iter().peekable());
        let (mut steps, mut written) = (Vec::new(), 0);
        for load in self.program.loads(id).map(Some).chain([None]) {
            let clause = load.map_or(u32::MAX, |(load, _)| load.clause);
            steps
                .extend(std::iter::from_fn(|| operators.next_if(|own| own.clause <= clause)).map(LoadingStep::Declare));
            let due = std::iter::from_fn(|| flags.next_if(|(loads_before, ..)| *loads_before <= written));
            steps.extend(due.map(|&(_, flag, value)| LoadingStep::Set((flag, value))));
            steps.extend(load.map(|(load, link)| LoadingStep::Load(load, link)));
            written += usize::from(load.is_some_and(|(load, _)| !load.is_of_tested_file()));
        }
        steps
    }

    /// The operators that a file has before its first step. A standard library can bring more than
    /// its header shows, as XPCE does for classes.
    fn start(&self, id: FileId, operators: &mut Operators) {
        let hidden = self.program.file(id).library.iter().flat_map(|library| &library.operators);
        for &operator in hidden {
            operators.declare(operator, Some(id));
        }
    }

    fn take_step(&self, id: FileId, step: &LoadingStep, operators: &mut Operators) {
        match *step {
            LoadingStep::Declare(own) => operators.declare(own.operator, Some(id)),
            LoadingStep::Load(load, &Link::File(loaded)) => {
                for &(operator, origin) in
                    (self.brought(loaded).0.values()).filter(|(operator, _)| load.imports_operator(operator))
                {
                    operators.declare(operator, origin);
                }
            }
            LoadingStep::Load(load, Link::Library(library)) => {
                for &operator in (library.operators.iter()).filter(|operator| load.imports_operator(operator)) {
                    operators.declare(operator, None);
                }
            }
            _ => {}
        }
    }

    /// The operators that a file declares or imports, or only those that it exports.
    fn at_end(&self, id: FileId, exported_only: bool) -> Operators {
        let is_exported = |step: &&LoadingStep| match step {
            LoadingStep::Declare(own) => own.exported,
            LoadingStep::Load(load, _) => load.how == LoadKind::Reexport,
            LoadingStep::Set(_) => false,
        };
        let (mut operators, steps) = (Operators::default(), self.steps(id));
        self.start(id, &mut operators);
        let steps = steps.iter().filter(|step| !exported_only || is_exported(step));
        for step in steps {
            self.take_step(id, step, &mut operators);
        }
        operators
    }

    /// The flags that a file sets, itself or in the files that it includes.
    fn flags(&self, id: FileId) -> Vec<FlagValue> {
        let (mut settings, mut seen) = (Vec::new(), Table::default());
        seen.insert(id, ());
        let mut open = vec![self.steps(id).into_iter()];
        while let Some(steps) = open.last_mut() {
            match steps.next() {
                None => drop(open.pop()),
                Some(LoadingStep::Set(setting)) => set(&mut settings, setting),
                Some(LoadingStep::Load(load, &Link::File(file)))
                    if load.how == LoadKind::Include && seen.insert(file, ()).is_none() =>
                {
                    open.push(self.steps(file).into_iter())
                }
                Some(_) => {}
            }
        }
        settings
    }

    /// Works out the operators that loading each file brings to its loader.
    fn pass_up(&mut self) {
        let program = self.program;
        let is_module = |id| program.file(id).module.is_some();
        let sources = |id| {
            program.loads(id).filter_map(move |(load, link)| match *link {
                Link::File(loaded) if !is_module(id) || load.how == LoadKind::Reexport => Some(loaded),
                _ => None,
            })
        };
        // Each file comes after those that it takes operators from, unless they form a cycle.
        let (mut order, mut seen) = (Vec::new(), Table::default());
        for &first in program.files_by_path() {
            let mut open = Vec::from_iter(seen.insert(first, ()).is_none().then(|| (first, sources(first))));
            while let Some((id, rest)) = open.last_mut() {
                match rest.find(|&next| seen.insert(next, ()).is_none()) {
                    Some(next) => open.push((next, sources(next))),
                    None => {
                        order.push(*id);
                        open.pop();
                    }
                }
            }
        }
        for _ in 0..MOST_PASSES {
            let mut has_changed = false;
            for &id in &order {
                let operators = self.at_end(id, is_module(id));
                has_changed |= operators != *self.brought(id);
                self.brought[id.index()] = operators;
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Works out the operators and flags that are in force where each file is loaded.
    fn pass_down(&mut self) {
        let program = self.program;
        let files = || program.files_by_path().iter().copied();
        for root in files().filter(|&id| program.loaders(id).next().is_none()) {
            self.load_from(root);
        }
        // What is left lies in or under a cycle that nothing loads. Any of it may be loaded first.
        let rest: Vec<FileId> = files().filter(|&id| self.inherited(id).is_none()).collect();
        for root in rest {
            self.load_from(root);
        }
    }

    /// Follows the loads from one file in Prolog's order, and offers each loaded file what is in force at that point.
    fn load_from(&mut self, root: FileId) {
        let (mut loaded, mut is_root) = (Table::default(), true);
        // The files that were not entered, and whose own loads are not yet among the loaded ones.
        let mut passed: Vec<FileId> = Vec::new();
        // Each file to load, what is in force there, and whether it is certain to be loaded then.
        let global = self.program.startup(root).first.map(|first| self.brought(first).clone()).unwrap_or_default();
        let mut tasks = vec![(root, Inherited { global, ..Inherited::default() }, true)];
        while let Some((id, mut offer, is_certain)) = tasks.pop() {
            if self.program.file(id).module.is_some() {
                (offer.local, offer.flags) = Default::default();
            }
            while let Some(file) = passed.pop_if(|_| !offer.global.0.is_empty()) {
                let sure = self.program.loads(file).filter(|(load, _)| load.certain);
                let inner = sure.filter_map(|(_, link)| link.file());
                passed.extend(inner.filter(|&inner| loaded.insert(inner, ()).is_none()));
            }
            let is_new = is_certain && !loaded.has(id);
            // A second load does nothing, unless it is into another module.
            if loaded.has(id) {
                offer.global = Operators::default();
            } else if is_certain {
                loaded.insert(id, ());
            }
            // A root is entered even if it is known: its loads may then come in another order.
            let is_first = std::mem::take(&mut is_root) || self.inherited(id).is_none();
            let own = self.inherited[id.index()].get_or_insert_default();
            let has_flags = own.flags.is_none() && offer.flags.is_some();
            own.flags = own.flags.take().or(offer.flags);
            if own.global.complete(&offer.global) | own.local.complete(&offer.local) || has_flags || is_first {
                let own = own.clone();
                let loads = self.loads_of(id, own).into_iter().rev();
                tasks.extend(loads.map(|(next, offer, certain)| (next, offer, is_certain && certain)));
            } else if is_new {
                passed.push(id);
            }
        }
    }

    /// The files that a file loads, each with what is in force there and whether the load always
    /// runs. One that may not comes last, since it may run once the whole file is loaded.
    fn loads_of(&self, id: FileId, mut state: Inherited) -> Vec<(FileId, Inherited, bool)> {
        let is_module = self.program.file(id).module.is_some();
        let (mut loads, mut later) = (Vec::new(), Vec::new());
        state.flags.get_or_insert_default();
        self.start(id, &mut state.local);
        for step in self.steps(id) {
            let mut settings = Vec::new();
            match step {
                LoadingStep::Set(setting) => settings.push(setting),
                LoadingStep::Load(load, &Link::File(loaded)) if !load.is_of_tested_file() => {
                    if load.certain {
                        loads.push((loaded, state.clone(), true))
                    } else {
                        later.push(loaded)
                    }
                    settings = if load.how == LoadKind::Include { self.flags(loaded) } else { settings };
                }
                _ => {}
            }
            for setting in settings {
                set(Arc::make_mut(state.flags.get_or_insert_default()), setting);
            }
            self.take_step(id, &step, if is_module { &mut state.local } else { &mut state.global });
        }
        state.flags = None;
        loads.extend(later.into_iter().map(|loaded| (loaded, state.clone(), false)));
        loads
    }
}

fn set(settings: &mut Vec<FlagValue>, setting: FlagValue) {
    settings.retain(|(flag, _)| *flag != setting.0);
    settings.push(setting);
}
