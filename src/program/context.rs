//! What a file's reading takes from other files: its dialect, their operators and their flags.

use rustc_hash::FxHashSet;

use super::{Catalog, File, FileId, How, Imports, Link, Load, Program, Spec};
use crate::syntax::{Declaration, Dialect, Syntax, directive_goals, flag_of};
use crate::term::Atom;

/// All that the reading of a file depends on, besides its text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Context {
    /// The syntax at the start of the file.
    pub syntax: Syntax,
    /// The operators of what it loads, where these are not those of a standard library.
    imported: Vec<(Spec, Vec<Declaration>)>,
    /// The flags that the files it includes set.
    included: Vec<(Spec, Vec<Setting>)>,
}

/// A point in the loading of a file: a clause, and one of the file's loads, counted from 1. What a
/// clause declares itself comes before its loads.
type Moment = (u32, usize);

const END: Moment = (u32::MAX, 0);

/// A flag and its value.
type Setting = (Atom, Atom);

fn set_flags(settings: &[Setting], syntax: &mut Syntax) {
    settings.iter().for_each(|(flag, value)| syntax.set_flag(flag.as_str(), value.as_str()));
}

/// ISO systems ship these libraries, but SWI-Prolog users install them as packs.
const ALSO_PACKS: &[&str] = &["lambda", "reif", "plunit"];

fn standard_operators(spec: &Spec, dialect: Dialect) -> &'static [Declaration] {
    let library =
        spec.library().and_then(|name| Catalog::of(dialect).library(name).or(Catalog::of(Dialect::Iso).library(name)));
    library.map_or(&[], |library| &library.operators)
}

impl Context {
    pub fn new(syntax: Syntax) -> Context {
        Context { syntax, imported: Vec::new(), included: Vec::new() }
    }

    /// Adds the operators and flags that `load` brings.
    pub(super) fn import(&self, load: &Load, syntax: &mut Syntax) {
        if let Some((_, settings)) = self.included.iter().find(|(spec, _)| *spec == load.spec) {
            set_flags(settings, syntax);
        }
        let own = self.imported.iter().find(|(spec, _)| *spec == load.spec).map(|(_, operators)| operators.as_slice());
        let operators = own.unwrap_or_else(|| standard_operators(&load.spec, syntax.dialect()));
        operators.iter().filter(|operator| load.imports_operator(operator)).for_each(|operator| operator.apply(syntax));
    }
}

impl File {
    /// The dialect that the file's own text points to, if any.
    fn dialect_sign(&self) -> Option<Dialect> {
        let only_in = |has: Dialect, lacks: Dialect| {
            let mut names = self.loads.iter().filter(|load| load.certain).filter_map(|load| load.spec.library());
            names.any(|name| {
                Catalog::of(has).library(name).is_some()
                    && Catalog::of(lacks).library(name).is_none()
                    && !ALSO_PACKS.contains(&name)
            })
        };
        let iso = self.switches.iso_sign || only_in(Dialect::Iso, Dialect::Swi);
        if only_in(Dialect::Swi, Dialect::Iso) || self.library.is_some() {
            Some(Dialect::Swi)
        } else {
            iso.then_some(Dialect::Iso)
        }
    }
}

impl Program {
    /// The dialect of each file that has none configured: its own signs decide, or else those of
    /// the nearest file that it is linked to.
    pub fn guess_dialects(&self) -> Vec<Dialect> {
        let mut guesses = vec![None; self.entries.len()];
        let mut queue = std::collections::VecDeque::new();
        let mut signs: Vec<_> = self.files().filter_map(|(id, file)| Some((file.dialect_sign()?, file, id))).collect();
        signs.sort_by_key(|(_, file, _)| file.path.as_os_str());
        for (dialect, _, id) in signs {
            guesses[id.0 as usize] = Some(dialect);
            queue.push_back((id, dialect));
        }
        while let Some((id, dialect)) = queue.pop_front() {
            for next in self.loaded(id).chain(self.loaders(id).map(|(loader, _)| loader)) {
                if guesses[next.0 as usize].is_none() {
                    guesses[next.0 as usize] = Some(dialect);
                    queue.push_back((next, dialect));
                }
            }
        }
        guesses.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The context in which a file should be read, given its configured syntax.
    pub fn context_for(&self, id: FileId, mut syntax: Syntax) -> Context {
        // Operators of `user` reach every module; those of a module reach only its own files.
        let own_module = self.enclosing(id);
        let mut ancestors = self.ancestors(id);
        ancestors.extend(self.tested_file(id).filter(|tested| !ancestors.contains(tested)));
        for &ancestor in ancestors[1..].iter().rev() {
            if self.file(ancestor).module.is_none() || own_module.contains(&ancestor) {
                let leads_here = |link: &Link| matches!(link, Link::File(loaded) if ancestors.contains(loaded));
                let loads =
                    self.loads(ancestor).enumerate().filter(|(_, (load, link))| load.certain && leads_here(link));
                let before = loads.map(|(n, (load, _))| (load.clause, n + 1)).min().unwrap_or(END);
                self.operators(ancestor, false, before, id)
                    .into_iter()
                    .for_each(|operator| operator.apply(&mut syntax));
            }
        }
        set_flags(&self.inherited_flags(id), &mut syntax);
        let (mut imported, mut included) = (Vec::new(), Vec::new());
        for (load, link) in self.loads(id) {
            if let Link::File(loaded) = *link {
                let operators = self.operators(loaded, self.file(loaded).module.is_some(), END, id);
                let standard = standard_operators(&load.spec, syntax.dialect());
                if operators.len() != standard.len() || operators.iter().any(|operator| !standard.contains(operator)) {
                    imported.push((load.spec.clone(), operators));
                }
                let settings = if load.how == How::Include { self.flags(loaded, u32::MAX) } else { Vec::new() };
                included.extend((!settings.is_empty()).then(|| (load.spec.clone(), settings)));
            }
        }
        Context { syntax, imported, included }
    }

    /// A plain file starts with the flags of the file that loads it; a module starts afresh.
    fn inherited_flags(&self, mut id: FileId) -> Vec<Setting> {
        let (mut settings, mut seen) = (Vec::new(), FxHashSet::from_iter([id]));
        while self.file(id).module.is_none()
            && let Some((loader, load)) = self.loaders(id).find(|&(loader, load)| load.certain && seen.insert(loader))
        {
            settings.splice(..0, self.flags(loader, load.clause));
            id = loader;
        }
        settings
    }

    /// The flags that a file sets before a clause, itself or in the files that it includes.
    fn flags(&self, id: FileId, before: u32) -> Vec<Setting> {
        let (mut settings, mut seen) = (Vec::new(), FxHashSet::from_iter([id]));
        let mut open = vec![(id, 0..before)];
        while let Some((id, mut rest)) = open.pop() {
            let clauses = &self.file(id).source.clauses;
            let next = rest.find(|&at| clauses.get(at as usize).is_none_or(|clause| clause.directive().is_some()));
            let Some((at, clause)) = next.and_then(|at| Some((at, clauses.get(at as usize)?))) else { continue };
            settings.extend(directive_goals(clause).into_iter().filter_map(|goal| flag_of(&clause.terms, goal)));
            open.push((id, rest));
            open.extend(self.loads(id).filter_map(|(load, link)| match *link {
                Link::File(file) if load.clause == at && load.how == How::Include && seen.insert(file) => {
                    Some((file, 0..u32::MAX))
                }
                _ => None,
            }));
        }
        settings
    }

    /// The operators that a file has declared or imported before a moment, or only those that it
    /// exports. Those of `reader`, the file that asks, are left out: it declares them itself.
    fn operators(&self, id: FileId, exported_only: bool, before: Moment, reader: FileId) -> Vec<Declaration> {
        enum Task<'a> {
            Declare(Declaration),
            Visit(FileId, bool, Moment, Option<&'a Load>),
        }
        let mut found = Vec::new();
        // A file is visited once for each import list that it is seen through.
        let mut seen = FxHashSet::default();
        let mut tasks = vec![Task::Visit(id, exported_only, before, None)];
        while let Some(task) = tasks.pop() {
            let (id, exported_only, before, through) = match task {
                Task::Declare(operator) => {
                    found.push(operator);
                    continue;
                }
                Task::Visit(id, .., through) if id == reader || !seen.insert((id, through.map(std::ptr::from_ref))) => {
                    continue;
                }
                Task::Visit(id, exported_only, before, through) => (id, exported_only, before, through),
            };
            let passes = |operator: &Declaration| through.is_none_or(|load| load.imports_operator(operator));
            let own =
                self.file(id).operators.iter().filter(|own| (own.exported || !exported_only) && passes(&own.operator));
            let mut steps: Vec<(Moment, Task)> =
                own.map(|own| ((own.clause, 0), Task::Declare(own.operator))).collect();
            // A standard library can bring more than its header shows, as XPCE does for classes.
            let hidden = self.file(id).library.iter().flat_map(|library| &library.operators);
            steps.splice(
                ..0,
                hidden.filter(|operator| passes(operator)).map(|&operator| ((0, 0), Task::Declare(operator))),
            );
            for (n, (load, link)) in self.loads(id).enumerate() {
                let moment = (load.clause, n + 1);
                match *link {
                    _ if exported_only && load.how != How::Reexport => {}
                    Link::File(loaded) => {
                        let is_selective = load.how == How::Autoload
                            || matches!(load.imports, Imports::Only(_))
                            || !load.operators.is_empty();
                        let through = if is_selective { Some(load) } else { through };
                        let visit = Task::Visit(loaded, self.file(loaded).module.is_some(), END, through);
                        steps.push((moment, visit));
                    }
                    Link::Library(library) => {
                        let operators = library
                            .operators
                            .iter()
                            .filter(|operator| load.imports_operator(operator) && passes(operator));
                        steps.extend(operators.map(|&operator| (moment, Task::Declare(operator))));
                    }
                    _ => {}
                }
            }
            steps.sort_by_key(|(moment, _)| *moment);
            tasks.extend(steps.into_iter().filter(|(moment, _)| *moment < before).map(|(_, task)| task).rev());
        }
        found
    }
}
