//! What an edit can affect, and what the next state of a program takes over from the last.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::{File, FileId, Imports, Predicate, Program, walker};
use crate::term::{Atom, Table};

/// An edit that leaves the links, the exports and the hooks that cross modules as they were.
pub(crate) struct Change<'a> {
    old: &'a Program,
    edited: Vec<FileId>,
    /// The names that may now resolve differently.
    names: FxHashSet<Atom>,
    unchanged: Table<FileId, bool>,
}

/// Whether a name resolves to the one exactly where it did to the other.
fn resolves_alike(old: &Predicate, new: &Predicate) -> bool {
    let facts = |predicate: &Predicate| (predicate.exists(), predicate.clauses.is_empty(), predicate.flags.redefines);
    facts(old) == facts(new) && old.meta == new.meta
}

fn changed_names<'a>(file: &'a File, other: &'a File) -> impl Iterator<Item = Atom> {
    let has_like = |own: &Predicate| {
        other.find(own.home, own.key).is_some_and(|index| resolves_alike(own, &other.predicates[index as usize]))
    };
    file.predicates.iter().filter(move |own| !has_like(own)).map(|own| own.key.name)
}

impl Program {
    /// Takes over what still holds of `old`. `None` if the edit may affect anything.
    pub fn take_over<'a>(&mut self, old: &'a Program) -> Option<Change<'a>> {
        if !Arc::ptr_eq(&self.graph, &old.graph) {
            return None;
        }
        let edited = self.files().filter(|&(id, file)| !Arc::ptr_eq(file, old.file(id))).map(|(id, _)| id);
        let edited: Vec<FileId> = edited.collect();
        let (mut names, mut has_same_qualified) = (FxHashSet::default(), true);
        for &id in &edited {
            let (before, after) = (old.file(id), self.file(id));
            let exports = |file: &File| Vec::from_iter(file.exports.iter().map(|export| export.indicator.key));
            let qualified = |file: &File| {
                Vec::from_iter(
                    file.qualified.iter().map(|&(module, at)| (module, at, file.predicates[at as usize].key)),
                )
            };
            let has_global_hooks = |program: &Program| after.switches.has_hooks && !program.global_hooks(id).is_empty();
            if (before.switches, exports(before)) != (after.switches, exports(after))
                || has_global_hooks(old)
                || has_global_hooks(self)
            {
                return None;
            }
            has_same_qualified &= qualified(before) == qualified(after);
            names.extend(changed_names(before, after).chain(changed_names(after, before)));
        }
        self.global_hooks = old.global_hooks.clone();
        if has_same_qualified {
            self.qualified = old.qualified.clone();
        }
        if let Some(scopes) = old.scopes.get() {
            let kept = |slot: &OnceLock<Arc<_>>| {
                let scope = slot.get().filter(|scope: &&Arc<super::Scope>| !self.has_any(&scope.members, &edited));
                scope.cloned().map_or_else(OnceLock::new, OnceLock::from)
            };
            self.scopes = OnceLock::from(scopes.iter().map(kept).collect::<Box<[_]>>());
        }
        // These change what calls by other names mean.
        let hides_more = |&id: &FileId| self.expansion(id).defines_unseen != old.expansion(id).defines_unseen;
        if edited.iter().any(hides_more) || names.iter().any(|&name| walker::is_lambda(name)) {
            return None;
        } else if !names.is_empty() {
            names.extend(self.graph.aliases.get_or_init(|| self.aliases()));
        }
        Some(Change { old, edited, names, unchanged: Table::default() })
    }

    fn has_any(&self, members: &[FileId], files: &[FileId]) -> bool {
        files.iter().any(|&id| members.binary_search_by_key(&self.rank(id), |&member| self.rank(member)).is_ok())
    }

    /// The names that imports give with `as`.
    fn aliases(&self) -> Vec<Atom> {
        let lists = self.files().flat_map(|(_, file)| &file.loads).flat_map(|load| {
            let (Imports::Only(items) | Imports::Except(items)) = &load.imports;
            items
        });
        lists.filter_map(|item| Some(item.alias?.0)).collect()
    }
}

impl Change<'_> {
    pub fn has_edited(&self, id: FileId) -> bool {
        self.edited.contains(&id)
    }

    /// Whether a file of the `new` program has the same clauses as before, and they mean the same,
    /// except where a name [may resolve differently](Change::may_redirect).
    pub fn leaves_alone(&mut self, new: &Program, id: FileId) -> bool {
        self.unchanged.get_or_insert(id, || {
            !self.edited.contains(&id)
                && (!new.has_any(new.members(id), &self.edited) || self.old.expansion(id) == new.expansion(id))
        })
    }

    /// Whether one of these names may now mean another predicate, or one with other parts.
    pub fn may_redirect(&self, names: &[Atom]) -> bool {
        !self.names.is_empty() && names.iter().any(|name| self.names.contains(name))
    }
}
