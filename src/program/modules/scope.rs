//! Collecting the predicates and the imports of a namespace.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::link::Link;
use super::namespace::{Provider, Scope, Vocabulary};
use crate::program::base::Program;
use crate::program::catalog::behaviour::LoadKind;
use crate::program::files::contents::Home;
use crate::program::files::loads::{Imports, Load};
use crate::program::ids::{FileId, PredId};
use crate::program::indicator::Key;
use crate::term::Atom;

/// How many levels of `reexport` are followed. It bounds the recursion; libraries use two or three.
const LONGEST_REEXPORT: usize = 8;

impl Scope {
    /// What each member says about `key`, even if it is only a declaration.
    pub(in crate::program) fn parts(&self, program: &Program, key: Key) -> SmallVec<[PredId; 1]> {
        match self.members[..] {
            [file] => {
                program.file(file).find(Home::File, key).map(|index| PredId { file, index }).into_iter().collect()
            }
            _ => self.predicates.get(&key).cloned().unwrap_or_default(),
        }
    }
}

impl Program {
    pub fn scope(&self, id: FileId) -> &Scope {
        let (namespace, count) = self.namespace(id);
        let scopes = self.scopes.get_or_init(|| (0..count).map(|_| OnceLock::new()).collect());
        scopes[namespace].get_or_init(|| Arc::new(self.build_scope(self.members(id).clone())))
    }

    pub fn vocabulary(&self, id: FileId) -> &Vocabulary {
        let scope = self.scope(id);
        scope.vocabulary.get_or_init(|| {
            let own = || scope.members.iter().flat_map(|&member| &self.file(member).predicates);
            let defined = own().filter(|own| own.exists()).map(|own| (own.key, own.flags.nonterminal));
            Vocabulary {
                keys: defined.chain(scope.imports.keys().map(|&key| (key, false))).collect(),
                broken: own().filter(|own| own.flags.broken).map(|own| own.key.name).collect(),
            }
        })
    }

    fn build_scope(&self, members: Arc<[FileId]>) -> Scope {
        let owner = members.iter().copied().find(|&member| self.file(member).module.is_some());
        let mut scope = Scope { module: owner.and_then(|owner| self.file(owner).module), owner, ..Scope::default() };
        for &file in members.iter() {
            let own = (0..).zip(&self.file(file).predicates).filter(|(_, predicate)| predicate.home == Home::File);
            for (index, predicate) in own.take_while(|_| members.len() > 1) {
                scope.predicates.entry(predicate.key).or_default().push(PredId { file, index });
            }
            for (load, link) in self.loads(file) {
                for (key, provider) in self.imported(load, link, &mut vec![]) {
                    scope.imports.entry(key).or_insert(provider);
                }
            }
        }
        Scope { members, ..scope }
    }

    /// What any file imports into a module that it names, as `use_module(user:tools)` does.
    pub(super) fn imported_from_outside(&self, module: Atom, key: Key) -> Option<Provider> {
        let all = self.outside_imports.get_or_init(|| {
            let loads = self.files_by_path().iter().flat_map(|&id| self.loads(id));
            let named = loads.filter_map(|(load, link)| Some((load.module??, self.imported(load, link, &mut vec![]))));
            named.flat_map(|(module, names)| names.into_iter().map(move |(key, to)| ((module, key), to))).collect()
        });
        all.get(&(module, key)).copied()
    }

    /// The names that a load brings. `path` holds the modules whose exports are being listed.
    pub(in crate::program) fn imported(
        &self,
        load: &Load,
        link: &Link,
        path: &mut Vec<FileId>,
    ) -> Vec<(Key, Provider)> {
        let offered: Vec<(Key, Provider)> = match (link, &load.imports) {
            (Link::File(file), _) if self.file(*file).module.is_none() => Vec::new(),
            // SWI-Prolog imports a listed predicate even if it is not exported.
            (Link::File(file), Imports::Only(items)) => {
                items.iter().map(|item| (item.indicator.key, Provider::File(*file, item.indicator.key))).collect()
            }
            (Link::File(file), _) => {
                self.exports_along(*file, path).into_iter().map(|key| (key, Provider::File(*file, key))).collect()
            }
            (_, Imports::Only(items)) => {
                let provider = |key| match link {
                    Link::Library(library) => library.get(key).map_or(Provider::Unknown, Provider::Library),
                    _ => Provider::Unknown,
                };
                items.iter().map(|item| (item.indicator.key, provider(item.indicator.key))).collect()
            }
            (Link::Library(library), _) => {
                library.predicates.iter().map(|builtin| (builtin.key, Provider::Library(builtin))).collect()
            }
            _ => Vec::new(),
        };
        offered
            .into_iter()
            .flat_map(|(key, provider)| load.imported_as(key).map(move |name| (name, provider)))
            .collect()
    }

    /// What a module file exports, with what it reexports.
    pub fn exports(&self, id: FileId) -> Vec<Key> {
        self.exports_along(id, &mut Vec::new())
    }

    fn exports_along(&self, id: FileId, path: &mut Vec<FileId>) -> Vec<Key> {
        let mut keys: Vec<Key> = self.file(id).exports.iter().map(|export| export.indicator.key).collect();
        if path.len() < LONGEST_REEXPORT && !path.contains(&id) {
            path.push(id);
            for (load, link) in self.loads(id).filter(|(load, _)| load.how == LoadKind::Reexport) {
                keys.extend(self.imported(load, link, path).into_iter().map(|(key, _)| key));
            }
            path.pop();
            let mut seen = FxHashSet::default();
            keys.retain(|&key| seen.insert(key));
        }
        keys
    }

    /// The names that one load of a file brings into it.
    pub fn names_from(&self, load: &Load, link: &Link) -> Vec<Key> {
        self.imported(load, link, &mut Vec::new()).into_iter().map(|(key, _)| key).collect()
    }

    /// One file of each `user` scope that the module of this file inherits from.
    pub(in crate::program) fn users(&self, id: FileId) -> &[FileId] {
        self.scope(id).owner.map_or(&[], |owner| self.users_of_module(owner))
    }
}
