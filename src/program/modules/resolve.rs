//! From a name and arity to a predicate, in Prolog's order: the unit, the module, its imports,
//! `user`, the built-ins, the autoloader.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::link::Link;
use super::namespace::Provider;
use super::target::Target;
use crate::program::base::Program;
use crate::program::catalog::meta::Meta;
use crate::program::catalog::tables::Builtin;
use crate::program::files::contents::{Home, Predicate};
use crate::program::files::loads::Load;
use crate::program::ids::{ClauseId, FileId, PredId};
use crate::program::indicator::Key;
use crate::program::memo::Parts;
use crate::syntax::System;
use crate::term::{Atom, Term, View, atoms};

/// How many imports are followed from a name to its definition. It ends a cycle of reexports, and is far above any real
/// chain.
const LONGEST_IMPORT_CHAIN: usize = 16;

/// Up to which arity a bare name is looked up. Each arity is one lookup, and written predicates stay below it.
const HIGHEST_ARITY: usize = 24;

impl Program {
    /// What `key` means in a file, inside a plunit `unit` and after a `module` prefix if given.
    pub fn resolve(&self, file: FileId, unit: Option<Atom>, module: Option<Atom>, key: Key) -> Target {
        if let Some(module) = module.filter(|&module| module != self.scope(file).module_name()) {
            return self.resolve_in_module(file, module, key);
        }
        let system = self.file(file).catalog().system(key);
        let in_unit =
            unit.and_then(|unit| self.file(file).find(Home::Unit(unit), key)).map(|index| PredId { file, index });
        let own = self.choose(in_unit.as_slice(), file).or_else(|| self.visible(file, key));
        // The clauses of a protected built-in are refused, so calls still reach the built-in.
        let is_refused = |target: &Target| {
            system.is_some_and(Builtin::is_protected)
                && target.predicate().is_some_and(|own| !self.predicate(own).flags.redefines)
        };
        own.filter(|target| !is_refused(target)).unwrap_or_else(|| self.inherited(file, key))
    }

    /// All that a name may mean. A file that several programs load can reach another predicate in each.
    pub fn meanings(&self, file: FileId, unit: Option<Atom>, module: Option<Atom>, key: Key) -> Vec<Target> {
        let first = self.resolve(file, unit, module, key);
        let is_in_unit = first.predicate().is_some_and(|id| matches!(self.predicate(id).home, Home::Unit(_)));
        let mut meanings = vec![first];
        if is_in_unit || module.is_some_and(|module| module != self.scope(file).module_name()) {
            return meanings;
        }
        let is_inherited = self.visible(file, key).is_none() && self.file(file).catalog().system(key).is_none();
        let tops = self.tops(file).iter().map(|&top| self.resolve(top, None, None, key));
        let users = self.users(file).iter().filter(|_| is_inherited).filter_map(|&user| self.visible(user, key));
        for target in tops.chain(users) {
            let is_same =
                |other: &Target| target.predicate().map_or(target == *other, |id| other.predicate() == Some(id));
            if target != Target::Undefined && !meanings.iter().any(is_same) {
                meanings.push(target);
            }
        }
        meanings
    }

    /// The predicates that a name has, by arity.
    pub fn arities(&self, file: FileId, unit: Option<Atom>, module: Option<Atom>, name: Atom) -> Vec<(Key, Target)> {
        let keys = (0..=HIGHEST_ARITY).map(|arity| Key::new(name, arity));
        let all = keys.map(|key| (key, self.resolve(file, unit, module, key)));
        all.filter(|(_, target)| !matches!(target, Target::Unknown | Target::Undefined)).collect()
    }

    /// What a name means if the module neither defines nor imports it: a built-in, a predicate of `user`, or an
    /// autoloaded one.
    fn inherited(&self, file: FileId, key: Key) -> Target {
        let catalog = self.file(file).catalog();
        let in_user = || {
            // `user` may import the name from this very module.
            let others = self.users(file).iter().filter(|&&user| self.exporter(user, key).0 != file);
            let mut found = others.filter_map(|&user| self.visible(user, key));
            // The module may also be loaded without that file, or with another.
            let shared = |target| {
                if let Target::Defined { predicate, .. } = target {
                    Target::Defined { predicate, alone: false }
                } else {
                    target
                }
            };
            let from_outside = |module| match self.imported_from_outside(module, key)? {
                Provider::File(exporter, original) => self.visible(exporter, original),
                Provider::Library(builtin) => Some(Target::Builtin(builtin)),
                Provider::Unknown => Some(Target::Unknown),
            };
            let found = found.next().or_else(|| self.choose(&self.candidates(atoms::USER, key, file), file));
            found
                .or_else(|| [self.scope(file).module_name(), atoms::USER].into_iter().find_map(from_outside))
                .map(shared)
        };
        match catalog.system(key) {
            Some(builtin) if !builtin.is_open() => Target::Builtin(builtin),
            hook => in_user()
                .or(hook.map(Target::Builtin))
                .or_else(|| catalog.autoloaded(key).map(|builtin| self.in_source(file, builtin)))
                .or_else(|| self.choose(&self.candidates(atoms::SYSTEM, key, file), file))
                .or_else(|| self.is_installed(file, key).then_some(Target::Unknown))
                .or_else(|| self.supplied(file, key))
                // The table leaves out the system's internals.
                .unwrap_or(if key.name.as_str().starts_with('$') { Target::Unknown } else { Target::Undefined }),
        }
    }

    /// In the program as it is written, what a missing name means if its supplier is loaded.
    fn supplied(&self, file: FileId, key: Key) -> Option<Target> {
        if !self.is_as_written {
            return None;
        }
        let supplier = self.supplier(file, key)?;
        Some(match self.visible(supplier.file, key)? {
            Target::Defined { predicate, alone } => Target::Defined { predicate, alone: alone && supplier.is_only },
            other => other,
        })
    }

    /// What a name that a load imports means in the module that it comes from.
    pub fn imported_target(&self, load: &Load, link: &Link, key: Key) -> Option<Target> {
        match self.imported(load, link, &mut Vec::new()).into_iter().find(|&(own, _)| own == key)?.1 {
            Provider::File(exporter, original) => self.visible(exporter, original),
            Provider::Library(builtin) => Some(Target::Builtin(builtin)),
            Provider::Unknown => None,
        }
    }

    /// Whether the installed SWI-Prolog autoloads a predicate that the table lacks.
    fn is_installed(&self, file: FileId, key: Key) -> bool {
        self.file(file).system() == System::Swi && self.installation().is_some_and(|installed| installed.autoloads(key))
    }

    /// Whether the installed source of a library that the file's namespace imports exports the
    /// predicate, though the table does not.
    pub fn is_installed_export(&self, file: FileId, key: Key) -> bool {
        let mut loads = self.scope(file).members.iter().flat_map(|&member| self.loads(member));
        loads.any(|(load, link)| match link {
            Link::Library(library) if load.imported_as(key).next().is_some() => {
                library.file.and_then(|path| self.installed(path)).is_some_and(|source| source.is_exported(key))
            }
            _ => false,
        })
    }

    /// A library predicate, as its source defines it if that is among the program's files.
    fn in_source(&self, from: FileId, builtin: &'static Builtin) -> Target {
        let sources = self
            .module_files(builtin.module)
            .iter()
            .map(|&id| (id, &**self.file(id)))
            .filter(|(_, file)| file.library.is_some());
        let source = self.file(from).nearest(sources);
        source
            .and_then(|source| self.visible(source, builtin.key))
            .filter(|target| target.predicate().is_some())
            .unwrap_or(Target::Builtin(builtin))
    }

    /// What heads and declarations with this module prefix say about `key`, in the order of the paths.
    fn qualified(&self, module: Atom, key: Key) -> &[PredId] {
        let all = self.qualified.by_key.get_or_init(|| {
            let mut all = FxHashMap::<_, Vec<PredId>>::default();
            for &file in self.files_by_path() {
                for &(module, index) in &self.file(file).qualified {
                    let id = PredId { file, index };
                    all.entry((module, self.predicate(id).key)).or_default().push(id);
                }
            }
            all
        });
        all.get(&(module, key)).map_or(&[], Vec::as_slice)
    }

    /// Enough of [`Program::qualified`] for [`Program::choose`] to give the same result. A multifile hook can have a
    /// part in every file, and looking at them all for each call would take quadratic time.
    fn candidates(&self, module: Atom, key: Key, file: FileId) -> SmallVec<[PredId; 4]> {
        let all = self.qualified(module, key);
        if all.len() <= 4 {
            return all.into();
        }
        let own = self.file(file).find(Home::Module(module), key).map(|index| PredId { file, index });
        let first = |test: fn(&Predicate) -> bool| all.iter().copied().find(|&part| test(self.predicate(part)));
        let best = first(|part| !part.clauses.is_empty()).or_else(|| first(|part| part.exists()));
        own.into_iter().chain(best).chain(all[..2].iter().copied()).collect()
    }

    /// The predicate that `parts` make up, if they make one exist. That of `file` comes first.
    fn choose(&self, parts: &[PredId], file: FileId) -> Option<Target> {
        let existing = parts.iter().copied().filter(|&part| self.predicate(part).exists());
        let predicate = existing.min_by_key(|&part| (self.predicate(part).clauses.is_empty(), part.file != file))?;
        Some(Target::Defined { predicate, alone: parts.len() == 1 })
    }

    /// What the namespace of a file defines or imports.
    fn visible(&self, mut file: FileId, mut key: Key) -> Option<Target> {
        for hop in 0..LONGEST_IMPORT_CHAIN {
            let scope = self.scope(file);
            let mut parts = scope.parts(self, key);
            let import = scope.imports.get(&key);
            // `assert` on an imported predicate changes that predicate, and defines none.
            if import.is_some() {
                parts.retain(|part| !self.predicate(*part).clauses.is_empty());
            }
            if scope.module.is_some() || !parts.is_empty() {
                parts.extend(self.candidates(scope.module_name(), key, file));
            }
            match (self.choose(&parts, file), import) {
                (Some(target), _) => return Some(target),
                (None, Some(&Provider::File(next, original))) => (file, key) = (next, original),
                (None, Some(Provider::Library(builtin))) => return Some(Target::Builtin(builtin)),
                (None, None) if hop == 0 => return None,
                // The fault is the exporting module's, and is reported there.
                (None, None) => {
                    let (catalog, library) = (self.file(file).catalog(), self.file(file).library);
                    let standard = catalog.system(key).or_else(|| library?.get(key));
                    return Some(standard.map_or(Target::Unknown, Target::Builtin));
                }
                (None, Some(Provider::Unknown)) => break,
            }
        }
        Some(Target::Unknown)
    }

    /// The file in whose namespace a name is looked up, after a `module` prefix if given.
    pub fn home_of(&self, file: FileId, module: Option<Atom>) -> Option<FileId> {
        let Some(module) = module.filter(|&module| module != self.scope(file).module_name()) else { return Some(file) };
        let candidates = self.module_files(module);
        let owner = self.loaded(file).find(|loaded| candidates.contains(loaded));
        owner.or_else(|| self.file(file).nearest(candidates.iter().map(|&id| (id, &**self.file(id)))))
    }

    fn resolve_in_module(&self, file: FileId, module: Atom, key: Key) -> Target {
        let (catalog, candidates) = (self.file(file).catalog(), self.module_files(module));
        match self.home_of(file, Some(module)).map(|owner| self.resolve(owner, None, None, key)) {
            Some(Target::Defined { predicate, alone }) => {
                Target::Defined { predicate, alone: alone && candidates.len() == 1 }
            }
            Some(Target::Undefined) if candidates.len() > 1 => Target::Unknown,
            Some(target) => target,
            None => {
                let exported = || catalog.module(module)?.get(key).map(Target::Builtin);
                let general = || match self.inherited(file, key) {
                    Target::Builtin(builtin) if !builtin.is_system() && module != atoms::USER => None,
                    target => Some(target).filter(|&target| target != Target::Undefined),
                };
                // Anything may be in a module whose source is not at hand.
                self.choose(&self.candidates(module, key, file), file)
                    .or_else(exported)
                    .or_else(general)
                    .unwrap_or(Target::Unknown)
            }
        }
    }

    /// The *parts* of a predicate: what each file of one program says about it, in clauses or declarations.
    pub fn parts(&self, id: PredId) -> Arc<[PredId]> {
        let (predicate, own) = (self.predicate(id), &[id.file][..]);
        let (module, files) = match predicate.home {
            Home::Unit(_) => return Arc::new([id]),
            Home::File => (self.scope(id.file).module_name(), own),
            Home::Module(atoms::USER) if self.scope(id.file).module.is_none() => (atoms::USER, own),
            Home::Module(atoms::USER) => (atoms::USER, self.users(id.file)),
            Home::Module(module) => (module, self.module_files(module)),
        };
        let unqualified: Parts = files.iter().flat_map(|&file| self.scope(file).parts(self, predicate.key)).collect();
        let qualified = self.qualified(module, predicate.key);
        if qualified.is_empty() && files.len() == 1 {
            return unqualified[..].into();
        }
        let key = (module, predicate.key, unqualified);
        if let Some(known) = self.qualified.parts.get(&key) {
            return known.clone();
        }
        let mut parts = [&key.2, qualified].concat();
        parts.sort_by_key(|part| self.rank(part.file));
        parts.dedup();
        self.qualified.parts.entry(key).or_insert(parts.into()).clone()
    }

    /// Whether any file declares the predicate dynamic, or changes its clauses.
    pub fn is_dynamic(&self, id: PredId) -> bool {
        self.parts(id).iter().any(|&part| self.predicate(part).flags.dynamic)
    }

    pub fn clause_count(&self, parts: &[PredId]) -> usize {
        parts.iter().map(|&part| self.predicate(part).clauses.len()).sum()
    }

    /// The module file that a name is imported from in the end, and the name that it has there.
    pub fn exporter(&self, mut file: FileId, mut key: Key) -> (FileId, Key) {
        for _ in 0..LONGEST_IMPORT_CHAIN {
            let Some(&Provider::File(next, original)) = self.scope(file).imports.get(&key) else { break };
            (file, key) = (next, original);
        }
        (file, key)
    }

    /// Whether a predicate is a nonterminal; `None` if it is not known.
    pub fn is_nonterminal(&self, target: Target) -> Option<bool> {
        match target {
            Target::Defined { predicate, .. } => Some(self.predicate(predicate).flags.nonterminal),
            Target::Builtin(builtin) => Some(builtin.is_nonterminal()),
            Target::Unknown | Target::Undefined => None,
        }
    }

    /// The declared meta-arguments of a predicate; empty if there are none.
    pub fn meta(&self, target: Target) -> &[Meta] {
        match target {
            Target::Builtin(builtin) => &builtin.meta,
            Target::Defined { predicate, alone: true } => &self.predicate(predicate).meta,
            Target::Defined { predicate, .. } => {
                let parts = self.parts(predicate);
                let declared = parts.iter().map(|&part| self.predicate(part).meta.as_slice());
                declared.max_by_key(|meta| meta.len()).unwrap_or_default()
            }
            Target::Unknown | Target::Undefined => &[],
        }
    }

    /// The predicate, if its clauses are certainly all that it has and mean what they say.
    pub fn closed(&self, target: Target) -> Option<PredId> {
        let Target::Defined { predicate, alone: true } = target else { return None };
        (!self.is_opaque(predicate)).then_some(predicate)
    }

    /// Whether a declaration, a hook or a load may give the predicate other clauses than those that are written.
    pub fn is_opaque(&self, id: PredId) -> bool {
        let predicate = self.predicate(id);
        let is_hook = self.file(id.file).catalog().system(predicate.key).is_some_and(Builtin::is_open);
        predicate.is_open() || is_hook || self.opener(id).is_some()
    }

    pub fn is_only_fact(&self, id: PredId) -> bool {
        let mut clauses = self.clauses(id);
        clauses.len() == 1 && clauses.all(|clause| self.rule(clause).body.is_none())
    }

    /// Whether the predicate is one fact that holds only constants, as a setting does.
    pub fn is_setting(&self, id: PredId) -> bool {
        let is_flat = |id: ClauseId| {
            let clause = self.clause(id);
            let is_constant = |&arg: &Term| matches!(clause.terms.view(arg), View::Atom(_) | View::Literal(_));
            clause.terms.args(clause.root).iter().all(is_constant)
        };
        self.is_only_fact(id) && self.clauses(id).all(is_flat)
    }

    /// The target that a call to `id` from its own file has.
    pub fn target_of(&self, id: PredId) -> Target {
        Target::Defined { predicate: id, alone: self.parts(id).len() == 1 }
    }
}
