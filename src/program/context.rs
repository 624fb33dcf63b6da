//! What a file's reading takes from other files: its dialect, their operators and their flags.

use rustc_hash::FxHashMap;

use super::inheritance::{Inheritance, Setting};
use super::{Catalog, File, FileId, How, Link, Load, Program, Spec};
use crate::syntax::{Declaration, Dialect, Syntax};

/// All that the reading of a file depends on, besides its text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Context {
    /// The syntax at the start of the file.
    pub syntax: Syntax,
    /// The operators of what it loads, where these are not those of a standard library.
    imported: FxHashMap<Spec, Vec<Declaration>>,
    /// The flags that the files it includes set.
    included: FxHashMap<Spec, Vec<Setting>>,
}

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
        Context { syntax, imported: FxHashMap::default(), included: FxHashMap::default() }
    }

    /// Adds the operators and flags that `load` brings.
    pub(super) fn import(&self, load: &Load, syntax: &mut Syntax) {
        if let Some(settings) = self.included.get(&load.spec) {
            set_flags(settings, syntax);
        }
        let own = self.imported.get(&load.spec).map(Vec::as_slice);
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
            guesses[id.index()] = Some(dialect);
            queue.push_back((id, dialect));
        }
        while let Some((id, dialect)) = queue.pop_front() {
            for next in self.loaded(id).chain(self.loaders(id).map(|(loader, _)| loader)) {
                if guesses[next.index()].is_none() {
                    guesses[next.index()] = Some(dialect);
                    queue.push_back((next, dialect));
                }
            }
        }
        guesses.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Inheritance<'_> {
    /// The context in which a file should be read, given its configured syntax.
    pub fn context_for(&self, id: FileId, mut syntax: Syntax) -> Context {
        let program = self.program;
        let tested = program.tested_file(id);
        let tested =
            tested.filter(|&tested| program.file(id).module.is_none() || program.file(tested).module.is_none());
        let of_tested = tested.map(|tested| self.at_end(tested, false));
        let inherited = self.inherited(id);
        for operators in of_tested.iter().chain(inherited.iter().flat_map(|own| [&own.global, &own.local])) {
            operators.for_file(id).for_each(|operator| operator.apply(&mut syntax));
        }
        inherited.iter().flat_map(|own| &own.flags).for_each(|flags| set_flags(flags, &mut syntax));
        let (mut imported, mut included) = (FxHashMap::default(), FxHashMap::default());
        for (load, link) in program.loads(id) {
            if let Link::File(loaded) = *link {
                let operators: Vec<Declaration> = self.brought(loaded).for_file(id).collect();
                let standard = standard_operators(&load.spec, syntax.dialect());
                let has_all =
                    |some: &[Declaration], others: &[Declaration]| others.iter().all(|one| some.contains(one));
                if !has_all(standard, &operators) || !has_all(&operators, standard) {
                    imported.insert(load.spec.clone(), operators);
                }
                let settings = if load.how == How::Include { self.flags(loaded) } else { Vec::new() };
                included.extend((!settings.is_empty()).then(|| (load.spec.clone(), settings)));
            }
        }
        Context { syntax, imported, included }
    }
}
