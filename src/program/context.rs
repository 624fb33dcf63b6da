//! What a file's reading takes from other files: its dialect and their operators.

use rustc_hash::FxHashSet;

use super::{Catalog, File, FileId, How, Link, Load, Program, Spec};
use crate::syntax::{Declaration, Dialect, Syntax};

/// All that the reading of a file depends on, besides its text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Context {
    /// The syntax at the start of the file.
    pub syntax: Syntax,
    /// The operators of what it loads, where these are not those of a standard library.
    imported: Vec<(Spec, Vec<Declaration>)>,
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
        Context { syntax, imported: Vec::new() }
    }

    /// Adds the operators that `load` brings.
    pub(super) fn import(&self, load: &Load, syntax: &mut Syntax) {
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
        let ancestors = self.ancestors(id);
        for &ancestor in ancestors[1..].iter().rev() {
            if self.file(ancestor).module.is_none() || own_module.contains(&ancestor) {
                let leads_here = |(load, link): (&Load, &Link)| match link {
                    Link::File(loaded) if ancestors.contains(loaded) => {
                        Some(if load.certain { load.clause } else { u32::MAX })
                    }
                    _ => None,
                };
                let before = self.loads(ancestor).filter_map(leads_here).min().unwrap_or(u32::MAX);
                self.operators(ancestor, false, before, id)
                    .into_iter()
                    .for_each(|operator| operator.apply(&mut syntax));
            }
        }
        let mut imported = Vec::new();
        for (load, link) in self.loads(id) {
            if let Link::File(loaded) = *link {
                let operators = self.operators(loaded, self.file(loaded).module.is_some(), u32::MAX, id);
                let standard = standard_operators(&load.spec, syntax.dialect());
                if operators.len() != standard.len() || operators.iter().any(|operator| !standard.contains(operator)) {
                    imported.push((load.spec.clone(), operators));
                }
            }
        }
        Context { syntax, imported }
    }

    /// The operators that a file has declared or imported before a clause, or only those that it
    /// exports. Those of `reader`, the file that asks, are left out: it declares them itself.
    fn operators(&self, id: FileId, exported_only: bool, before: u32, reader: FileId) -> Vec<Declaration> {
        enum Task<'a> {
            Declare(Declaration),
            Visit(FileId, bool, u32, Option<&'a Load>),
        }
        let mut found = Vec::new();
        let mut seen = FxHashSet::from_iter([reader]);
        let mut tasks = vec![Task::Visit(id, exported_only, before, None)];
        while let Some(task) = tasks.pop() {
            let (id, exported_only, before, through) = match task {
                Task::Declare(operator) => {
                    found.push(operator);
                    continue;
                }
                Task::Visit(id, ..) if !seen.insert(id) => continue,
                Task::Visit(id, exported_only, before, through) => (id, exported_only, before, through),
            };
            let passes = |operator: &Declaration| through.is_none_or(|load| load.imports_operator(operator));
            let own =
                self.file(id).operators.iter().filter(|own| (own.exported || !exported_only) && passes(&own.operator));
            let mut steps: Vec<(u32, Task)> = own.map(|own| (own.clause, Task::Declare(own.operator))).collect();
            for (load, link) in self.loads(id).filter(|(load, _)| !exported_only || load.how == How::Reexport) {
                match *link {
                    Link::File(loaded) => {
                        let visit = Task::Visit(loaded, self.file(loaded).module.is_some(), u32::MAX, Some(load));
                        steps.push((load.clause, visit));
                    }
                    Link::Library(library) => {
                        let operators = library
                            .operators
                            .iter()
                            .filter(|operator| load.imports_operator(operator) && passes(operator));
                        steps.extend(operators.map(|&operator| (load.clause, Task::Declare(operator))));
                    }
                    _ => {}
                }
            }
            steps.sort_by_key(|(clause, _)| *clause);
            tasks.extend(steps.into_iter().filter(|(clause, _)| *clause < before).map(|(_, task)| task).rev());
        }
        found
    }
}
