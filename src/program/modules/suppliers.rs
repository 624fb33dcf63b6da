//! Which file may be loaded by hand to give another the predicates that it lacks.
//!
//! ```text
//! swipl data.pl rules.pl      % rules.pl calls what data.pl defines, and neither loads the other
//! ```
//!
//! Nothing in the two files shows that command. So a call that nothing in its program defines is only known to be
//! wrong if no way of loading the project's files would define it. The file that would is its *supplier*.
//!
//! Two things speak against a supplier. If the program loads it already, then an import is missing. And two plain files
//! that define the same predicate cannot be loaded together, as is usual among the exercises of a course.

use rustc_hash::FxHashMap;

use crate::program::base::Program;
use crate::program::files::contents::Home;
use crate::program::files::file::File;
use crate::program::files::loads::{Load, Spec};
use crate::program::ids::FileId;
use crate::program::indicator::Key;
use crate::program::memo::Supplier;
use crate::program::modules::target::Target;

/// How many of the nearest files that have a predicate are tried. Each is compared with the whole of the file that needs
/// it, and in a folder of exercises hundreds may define `member/2`.
const MOST_TRIED: usize = 8;

impl File {
    /// Whether loading the two together would make one replace the clauses of the other.
    pub(super) fn is_rival_of(&self, other: &File) -> bool {
        let is_static_in_other =
            |key| other.find(Home::File, key).is_some_and(|at| !other.predicates[at as usize].is_open());
        self.module.is_none()
            && other.module.is_none()
            && self.predicates.iter().any(|own| own.home == Home::File && !own.is_open() && is_static_in_other(own.key))
    }
}

impl Program {
    fn is_unloaded(&self, id: FileId) -> bool {
        self.loaders(id).next().is_none()
    }

    /// Whether the user may load the file, or the plain files around it, by hand and after others. A module that the
    /// program loads is not among these.
    pub fn may_follow_others(&self, id: FileId) -> bool {
        let is_start = |&top: &FileId| self.file(top).module.is_none() || self.is_unloaded(top);
        !self.startup(id).is_stated && self.file(id).library.is_none() && self.tops(id).iter().any(is_start)
    }

    /// Whether the file does nothing but prepare `user` for others, as an `init.pl` that imports some libraries does.
    pub(super) fn is_setup_file(&self, id: FileId) -> bool {
        let file = self.file(id);
        file.module.is_none()
            && self.is_unloaded(id)
            && file.predicates.iter().all(|own| own.home != Home::File || own.clauses.is_empty())
    }

    /// Those of `files` that are other files of the project of `id`, the nearest first.
    pub(super) fn by_nearness(&self, id: FileId, files: &[FileId]) -> Vec<FileId> {
        let own = &self.file(id).path;
        let mut files = files.to_vec();
        files.retain(|&other| other != id && self.startup(other).project == self.startup(id).project);
        files.sort_by_cached_key(|&other| {
            let path = &self.file(other).path;
            let shared = own.iter().zip(path).take_while(|(a, b)| a == b).count();
            (std::cmp::Reverse(shared), path.iter().count(), self.rank(other))
        });
        files
    }

    fn files_by_supplied_key(&self) -> FxHashMap<Key, Vec<FileId>> {
        let mut all = FxHashMap::<Key, Vec<FileId>>::default();
        for (id, file) in self.files().filter(|(_, file)| file.library.is_none() && !file.is_entry_list()) {
            let keys = if file.module.is_some() {
                self.exports(id)
            } else if self.is_setup_file(id) {
                let libraries = self.loads(id).filter(|(_, link)| self.library_of(link).is_some());
                libraries.flat_map(|(load, link)| self.names_from(load, link)).collect()
            } else {
                let defined = file.predicates.iter().filter(|own| own.home == Home::File && own.exists());
                defined.map(|own| own.key).collect()
            };
            for key in keys {
                all.entry(key).or_default().push(id);
            }
        }
        all
    }

    /// Whether the user may have loaded `other` into `user` before running `id`.
    pub(super) fn may_supply(&self, other: FileId, id: FileId) -> bool {
        let is_in_user = |file: FileId| self.tops(file).iter().any(|&top| self.file(top).module.is_none());
        let is_loaded_into_user =
            || self.is_unloaded(other) || self.loaders(other).any(|(loader, _)| is_in_user(loader));
        let is_possible = match (self.file(other).module, self.may_follow_others(id)) {
            (None, true) => is_in_user(other),
            // Any module inherits from `user`. But what another program defines there is not meant for it.
            (None, false) => self.is_unloaded(other) && !self.is_setup_file(other),
            (Some(_), true) => is_in_user(id) || is_loaded_into_user(),
            (Some(_), false) => false,
        };
        is_possible
            && !self.startup(id).is_stated
            && self.file(id).library.is_none()
            && !self.relatives(id).has(other)
            && !self.file(id).is_rival_of(self.file(other))
    }

    /// The nearest file that would give `id` a predicate which it lacks.
    pub fn supplier(&self, id: FileId, key: Key) -> Option<Supplier> {
        if let Some(known) = self.suppliers.chosen.get(&(id, key)) {
            return *known;
        }
        let having = self.suppliers.by_key.get_or_init(|| self.files_by_supplied_key()).get(&key)?;
        let nearest = self.by_nearness(id, having).into_iter().take(MOST_TRIED);
        let mut possible = nearest.filter(|&other| self.may_supply(other, id));
        let chosen = possible.next().map(|file| Supplier { file, is_only: possible.next().is_none() });
        self.suppliers.chosen.insert((id, key), chosen);
        chosen
    }

    /// A file that may consult this one by a computed name, and so give it a predicate that it lacks. That is one of the
    /// loader's own namespace, or one of a library, which any file that is consulted into that namespace may import.
    pub fn computed_loader(&self, id: FileId, key: Key) -> Option<FileId> {
        if self.file(id).module.is_some() || !self.is_unloaded(id) {
            return None;
        }
        let is_computed = |load: &Load| load.spec == Spec::Unknown && !load.how.takes_import_list();
        let all = self.suppliers.computed_loaders.get_or_init(|| {
            let loaders = self.files().filter(|(_, file)| file.library.is_none() && file.loads.iter().any(is_computed));
            loaders.map(|(id, _)| id).collect()
        });
        let is_in_library = self.file(id).catalog().providers(key).next().is_some();
        self.by_nearness(id, all).into_iter().take(MOST_TRIED).find(|&loader| {
            let imports_libraries = || self.loads(loader).any(|(_, link)| self.library_of(link).is_some());
            !self.file(id).is_rival_of(self.file(loader))
                && (self.resolve(loader, None, None, key) != Target::Undefined
                    || (is_in_library && imports_libraries()))
        })
    }

    /// The file to start the program with, so that `id` is loaded: itself if it is a module, or else its outermost loader.
    pub fn file_to_start(&self, id: FileId) -> FileId {
        self.tops(id).iter().copied().find(|&top| self.file(top).module.is_none()).unwrap_or(id)
    }
}
