//! What an edit can affect, and what the next state of a program takes over from the last.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::base::Program;
use super::bodies::goal::Goal;
use super::bodies::walker;
use super::files::contents::Predicate;
use super::files::file::File;
use super::files::rule::Neck;
use super::ids::{ClauseId, FileId, PredId};
use super::modules::namespace::Scope;
use crate::term::{Atom, Table};

/// An edit that leaves the links, the exports and the hooks that cross modules as they were.
pub(crate) struct EditImpact<'a> {
    old: &'a Program,
    edited: Vec<FileId>,
    /// For each predicate of an edited file, its new index if it has the same clauses under the same blind spots.
    moved: FxHashMap<FileId, Vec<Option<u32>>>,
    /// The names that may now resolve differently.
    names: FxHashSet<Atom>,
    /// Whether the clauses of a file that was not edited mean what they did.
    unchanged: Table<FileId, bool>,
}

/// Whether a call that resolved to the `old` state of a predicate resolves in the same way to the `new` one.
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
    pub fn take_over<'a>(&mut self, old: &'a Program) -> Option<EditImpact<'a>> {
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
            let hidden = |file: &File| Vec::from_iter(file.hidden.iter().map(|own| (own.cause, own.defines.clone())));
            if (before.features, exports(before), hidden(before)) != (after.features, exports(after), hidden(after))
                || old.global_hooks_of(id) != self.global_hooks_of(id)
            {
                return None;
            }
            has_same_qualified &= qualified(before) == qualified(after);
            names.extend(changed_names(before, after).chain(changed_names(after, before)));
        }
        if edited.iter().all(|&id| !self.file(id).features.has_hooks) {
            self.global_hooks = old.global_hooks.clone();
        }
        if has_same_qualified {
            self.qualified = old.qualified.clone();
        }
        if let Some(scopes) = old.scopes.get() {
            let kept = |slot: &OnceLock<Arc<_>>| {
                let scope = slot.get().filter(|scope: &&Arc<Scope>| !self.has_any(&scope.members, &edited));
                scope.cloned().map_or_else(OnceLock::new, OnceLock::from)
            };
            self.scopes = OnceLock::from(scopes.iter().map(kept).collect::<Box<[_]>>());
        }
        // A program's own `>>` or `^` changes which terms are lambdas, and so the goals inside calls of any name.
        if names.iter().any(|&name| walker::is_lambda(name)) {
            return None;
        } else if !names.is_empty() {
            names.extend(self.aliases());
        }
        let moved = edited.iter().map(|&id| (id, self.moved_predicates(old, id))).collect();
        let change = EditImpact { old, edited, moved, names, unchanged: Table::default() };
        for &id in change.edited.iter() {
            self.take_bodies(&change, id);
        }
        Some(change)
    }

    fn moved_predicates(&self, old: &Program, file: FileId) -> Vec<Option<u32>> {
        let [was, is] = [old, self].map(|program| program.blind_spots(file));
        let is_alike = was.is_like(is);
        let moved = |(index, before): (u32, &Predicate)| {
            let new = PredId { file, index: self.file(file).find(before.home, before.key).filter(|_| is_alike)? };
            let mut clauses = old.clauses(PredId { file, index }).zip(self.clauses(new));
            let is_same = before.clauses.len() == self.predicate(new).clauses.len();
            (is_same && clauses.all(|(before, after)| self.has_same_clause(after, old, before))).then_some(new.index)
        };
        (0..).zip(&old.file(file).predicates).map(moved).collect()
    }

    fn has_same_clause(&self, id: ClauseId, old: &Program, before: ClauseId) -> bool {
        Arc::ptr_eq(&self.clause(id).clause, &old.clause(before).clause) && self.rule(id).unit == old.rule(before).unit
    }

    /// Takes over the goals of an edited file's unchanged clauses, where each call leads where it did.
    fn take_bodies(&self, change: &EditImpact, file: FileId) {
        let old = change.old;
        let Some(bodies) = old.derived[file.index()].bodies.get() else { return };
        let name = |program: &Program, id: PredId| {
            program.file(id.file).predicates.get(id.index as usize).map(|predicate| (predicate.home, predicate.key))
        };
        let stays = |id: PredId| !change.edited.contains(&id.file) || name(old, id) == name(self, id);
        let ids = |file| (0..old.file(file).predicates.len() as u32).map(move |index| PredId { file, index });
        let all_hold = change.names.is_empty() && change.edited.iter().flat_map(|&file| ids(file)).all(stays);
        let holds = |body: &Goal| {
            body.calls().all(|call| !change.names.contains(&call.key.name) && call.target.predicate().is_none_or(stays))
        };
        let count = self.file(file).rules.len();
        for (index, slot) in self.body_slots(file).iter().enumerate() {
            // One edit leaves a clause either at its old distance from the start of the file, or at that from the end.
            let places = [Some(index), (index + bodies.len()).checked_sub(count)].into_iter().flatten();
            let id = |index: usize| ClauseId { file, index: index as u32 };
            let body = places
                .filter_map(|before| Some((before, bodies.get(before)?.get()?.as_ref()?)))
                .find(|&(before, body)| self.has_same_clause(id(index), old, id(before)) && (all_hold || holds(body)));
            if let Some((_, body)) = body {
                _ = slot.set(Some(body.clone()));
            }
        }
    }

    fn has_any(&self, members: &[FileId], files: &[FileId]) -> bool {
        files.iter().any(|&id| members.binary_search_by_key(&self.rank(id), |&member| self.rank(member)).is_ok())
    }

    /// The names that imports give with `as`.
    pub fn aliases(&self) -> &[Atom] {
        let lists = self.files().flat_map(|(_, file)| &file.loads).flat_map(|load| load.imports.items());
        self.graph.aliases.get_or_init(|| lists.filter_map(|item| Some(item.alias?.0)).collect())
    }
}

impl EditImpact<'_> {
    /// The edited file, if there is only one and the `new` program has the same directives and blind spots there.
    pub fn revised_file(&self, new: &Program) -> Option<FileId> {
        fn directives(file: &File) -> impl Iterator<Item = u64> {
            let clauses = file.rules.iter().zip(&file.source.clauses);
            clauses.filter(|(rule, _)| rule.neck == Neck::Directive).map(|(_, clause)| clause.id)
        }
        let &[id] = &self.edited[..] else { return None };
        let is_alike = self.old.blind_spots(id).is_like(new.blind_spots(id));
        (is_alike && directives(self.old.file(id)).eq(directives(new.file(id)))).then_some(id)
    }

    pub fn is_edited(&self, file: FileId) -> bool {
        self.edited.contains(&file)
    }

    /// What a predicate is in the `new` program, if it has the same clauses under the same blind spots. Its calls
    /// [may resolve differently](EditImpact::may_redirect), and in an edited file it may have other declarations.
    pub fn moved(&mut self, new: &Program, id: PredId) -> Option<PredId> {
        if let Some(moved) = self.moved.get(&id.file) {
            return Some(PredId { index: moved[id.index as usize]?, ..id });
        }
        let is_unchanged = || {
            !new.has_any(new.members(id.file), &self.edited)
                || self.old.blind_spots(id.file) == new.blind_spots(id.file)
        };
        self.unchanged.get_or_insert(id.file, is_unchanged).then_some(id)
    }

    /// Whether one of these names may now mean another predicate, or one with other parts.
    pub fn may_redirect(&self, names: &[Atom]) -> bool {
        !self.names.is_empty() && names.iter().any(|name| self.names.contains(name))
    }
}
