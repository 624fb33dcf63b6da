//! What follows from the links between files alone: who loads whom, and which files share a namespace.
//!
//! A module file shares its namespace with the plain files that it loads. A plain file shares its
//! with the files that load it and with all that those load. Two exercises in one folder therefore
//! stay apart, even if both load the same helper file.
//!
//! Everything is worked out from the loading files downward. A search upward from each file would
//! be quadratic in a large program.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::link::Link;
use crate::program::base::Program;
use crate::program::catalog::behaviour::LoadKind;
use crate::program::files::loads::Load;
use crate::program::ids::FileId;
use crate::program::memo::{Loading, Namespace, Namespaces};
use crate::term::{Atom, Table};

impl Program {
    fn loading(&self) -> &Loading {
        self.graph.loading.get_or_init(|| {
            let mut files: Vec<FileId> = self.files().map(|(id, _)| id).collect();
            files.sort_by_key(|&id| self.file(id).path.as_os_str());
            let (mut ranks, mut loaders) = (vec![0; self.id_limit()], vec![Vec::new(); self.id_limit()]);
            let mut modules = FxHashMap::<Atom, Vec<FileId>>::default();
            for (rank, &id) in files.iter().enumerate() {
                ranks[id.index()] = rank;
                for (n, (load, link)) in self.loads(id).enumerate() {
                    if let Link::File(loaded) = link
                        && !load.is_of_tested_file()
                        && *loaded != id
                    {
                        loaders[loaded.index()].push((id, n));
                    }
                }
                if let Some(module) = self.file(id).module {
                    modules.entry(module).or_default().push(id);
                }
            }
            Loading { files, ranks, loaders, modules }
        })
    }

    pub(in crate::program) fn files_by_path(&self) -> &[FileId] {
        &self.loading().files
    }

    /// A file's place in the order of the paths.
    pub fn rank(&self, id: FileId) -> usize {
        self.loading().ranks[id.index()]
    }

    /// The other files that load a file, each with the load that does.
    pub fn loaders(&self, id: FileId) -> impl Iterator<Item = (FileId, &Load)> {
        self.loading().loaders[id.index()].iter().map(|&(loader, load)| (loader, &self.file(loader).loads[load]))
    }

    /// The files that declare this module.
    pub fn module_files(&self, module: Atom) -> &[FileId] {
        self.loading().modules.get(&module).map_or(&[], Vec::as_slice)
    }

    /// `name.pl`, if this is `name.plt`, `test_name.pl` or the like.
    pub(in crate::program) fn tested_file(&self, id: FileId) -> Option<FileId> {
        match self.loads(id).next()? {
            (load, &Link::File(tested)) if load.is_of_tested_file() => Some(tested),
            _ => None,
        }
    }

    /// The file that is loaded before this one, unless it loads this one itself. Like a file of tests, this one then
    /// sees all of that program, and adds nothing to it.
    pub fn preceding_file(&self, id: FileId) -> Option<FileId> {
        self.startup(id).first.filter(|&first| !self.relatives(first).has(id))
    }

    /// The files that a file's own text loads.
    fn children(&self, id: FileId) -> impl Iterator<Item = FileId> {
        self.loaded(id).skip(usize::from(self.tested_file(id).is_some()))
    }

    fn is_plain(&self, id: FileId) -> bool {
        self.file(id).module.is_none()
    }

    fn namespaces(&self) -> &Namespaces {
        self.graph.namespaces.get_or_init(|| {
            let files = self.files_by_path();
            // For each file, those that are loaded after it by hand.
            let mut followers = FxHashMap::<FileId, Vec<FileId>>::default();
            for (tested, test) in files.iter().filter_map(|&id| Some((self.tested_file(id)?, id))) {
                followers.entry(tested).or_default().push(test);
            }
            for &id in files.iter().filter(|&&id| self.loaders(id).next().is_none()) {
                if let Some(first) = self.startup(id).first {
                    followers.entry(first).or_default().push(id);
                }
            }
            let inside = |id| {
                let followers = followers.get(&id).into_iter().flatten().copied();
                self.children(id).chain(followers).filter(|&inner| self.is_plain(inner))
            };
            let is_top = |id| !self.is_plain(id) || self.tested_file(id).is_some() || self.loaders(id).next().is_none();
            let mut tops = vec![Vec::new(); self.id_limit()];
            // What the first pass leaves out is a cycle of plain files that nothing else loads.
            for is_first_pass in [true, false] {
                for &top in files {
                    let is_due = if is_first_pass { is_top(top) } else { tops[top.index()].is_empty() };
                    if is_due {
                        for id in reach(&[top], inside) {
                            tops[id.index()].push(top);
                        }
                    }
                }
            }
            let (mut of_file, mut all, mut numbers) = (vec![0; self.id_limit()], Vec::new(), FxHashMap::default());
            for &id in files {
                of_file[id.index()] = *numbers.entry(&tops[id.index()]).or_insert_with(|| {
                    all.push(Namespace { tops: tops[id.index()].clone(), first: id, members: OnceLock::new() });
                    all.len() - 1
                });
            }
            Namespaces { of_file, all }
        })
    }

    /// The number of a file's namespace, and how many there are.
    pub(in crate::program) fn namespace(&self, id: FileId) -> (usize, usize) {
        let namespaces = self.namespaces();
        (namespaces.of_file[id.index()], namespaces.all.len())
    }

    /// The modules and the outermost plain files into which a file is loaded. Files with the same ones share a
    /// namespace.
    pub fn tops(&self, id: FileId) -> &[FileId] {
        &self.namespaces().all[self.namespace(id).0].tops
    }

    /// The files whose predicates are in a file's namespace, in the order of their paths.
    pub(in crate::program) fn members(&self, id: FileId) -> &Arc<[FileId]> {
        let namespace = &self.namespaces().all[self.namespace(id).0];
        namespace.members.get_or_init(|| {
            let mut members = reach(&namespace.tops, |id| self.loaded(id).filter(|&inner| self.is_plain(inner)));
            members.sort_by_key(|&member| self.rank(member));
            members.into()
        })
    }

    /// A module inherits from `user`, which differs with the plain file that started the program. This gives one file
    /// of each such `user` namespace, the nearest first.
    pub(super) fn users_of_module(&self, module: FileId) -> &[FileId] {
        let users = self.graph.users.get_or_init(|| {
            let namespaces = self.namespaces();
            let mut own = vec![Vec::new(); namespaces.all.len()];
            for &id in self.files_by_path().iter() {
                own[namespaces.of_file[id.index()]].push(id);
            }
            let mut found = vec![Vec::new(); self.id_limit()];
            for (namespace, own) in namespaces.all.iter().zip(&own) {
                if namespace.tops.iter().all(|&top| self.is_plain(top)) {
                    for (id, steps) in reach_with_steps(own, |id| self.children(id)) {
                        if !self.is_plain(id) {
                            found[id.index()].push((steps, namespace.first));
                        }
                    }
                }
            }
            for &id in self.files_by_path().iter().filter(|&&id| !self.is_plain(id)) {
                if let Some(first) = self.preceding_file(id) {
                    found[id.index()].push((u32::MAX, first));
                }
            }
            for users in found.iter_mut() {
                users.sort_by_key(|&(steps, _)| steps);
            }
            found.into_iter().map(|users| users.into_iter().map(|(_, user)| user).collect()).collect()
        });
        &users[module.index()]
    }

    /// `start`, and the files that it loads by the loads that `counts` picks in each file.
    pub fn loaded_from(&self, start: &[FileId], counts: impl Fn(FileId, &Load) -> bool) -> Vec<FileId> {
        let counts = &counts;
        reach(start, |id| self.loads(id).filter(move |(load, _)| counts(id, load)).filter_map(|(_, link)| link.file()))
    }

    /// Whether some file includes both of two files, or is one and includes the other.
    pub fn is_one_text(&self, one: FileId, other: FileId) -> bool {
        let includers =
            |id| self.loaders(id).filter(|(_, load)| load.how == LoadKind::Include).map(|(loader, _)| loader);
        let around = reach(&[one], includers);
        reach(&[other], includers).iter().any(|file| around.contains(file))
    }

    /// The files that can be in memory together with this one, because one file loads both.
    pub fn relatives(&self, id: FileId) -> Arc<Table<FileId, ()>> {
        if let Some(known) = self.graph.relatives.get(&id) {
            return known.clone();
        }
        let above = |id| self.loaders(id).map(|(loader, _)| loader).chain(self.startup(id).first);
        let (ancestors, mut relatives) = (reach(&[id], above), Table::default());
        for id in reach(&ancestors, |id| self.loaded(id)) {
            relatives.insert(id, ());
        }
        self.graph.relatives.entry(id).or_insert(Arc::new(relatives)).clone()
    }

    /// The files of which some text may be read after the file `id` has done its first `done` loads. A hook at that
    /// point can act on those.
    pub(in crate::program) fn loaded_after(&self, id: FileId, done: usize) -> Arc<Table<FileId, ()>> {
        if let Some(known) = self.graph.later.get(&(id, done)) {
            return known.clone();
        }
        let (ancestors, mut later) = (reach(&[id], |id| self.loaders(id).map(|(loader, _)| loader)), Table::default());
        for &ancestor in ancestors.iter() {
            later.insert(ancestor, ());
        }
        let sure = |id| self.loads(id).map(|(load, link)| (load.certain && load.how != LoadKind::Autoload, link));
        let early =
            |id, count| sure(id).take(count).filter(|&(is_sure, _)| is_sure).filter_map(|(_, link)| link.file());
        let before = reach(&Vec::from_iter(early(id, done)), |id| early(id, usize::MAX));
        let mut start = Vec::new();
        for &ancestor in &ancestors {
            let leads_there = |(_, link): (bool, &Link)| link.file().is_some_and(|file| later.has(file));
            let first = if ancestor == id { done } else { sure(ancestor).position(leads_there).unwrap_or(0) };
            let rest = sure(ancestor).enumerate().filter(|&(n, (is_sure, _))| n >= first || !is_sure);
            start.extend(rest.filter_map(|(_, (_, link))| link.file()).filter(|&file| !later.has(file)));
        }
        // A module is loaded once, but a plain file each time that it is consulted.
        let is_done: Vec<FileId> = before.into_iter().filter(|&file| !self.is_plain(file)).collect();
        start.retain(|file| !is_done.contains(file));
        let found = reach(&start, |id| self.loaded(id).filter(|file| !is_done.contains(file) && !later.has(*file)));
        for file in found {
            later.insert(file, ());
        }
        self.graph.later.entry((id, done)).or_insert(Arc::new(later)).clone()
    }
}

/// `start` and all that `next` leads to, nearest first, each with the number of steps to it.
fn reach_with_steps<I: Iterator<Item = FileId>>(start: &[FileId], next: impl Fn(FileId) -> I) -> Vec<(FileId, u32)> {
    let mut seen = Table::default();
    let mut is_new = |id: &FileId| seen.insert(*id, ()).is_none();
    let mut found: Vec<(FileId, u32)> = start.iter().copied().filter(&mut is_new).map(|id| (id, 0)).collect();
    let mut done = 0;
    while let Some(&(id, steps)) = found.get(done) {
        found.extend(next(id).filter(&mut is_new).map(|id| (id, steps + 1)));
        done += 1;
    }
    found
}

fn reach<I: Iterator<Item = FileId>>(start: &[FileId], next: impl Fn(FileId) -> I) -> Vec<FileId> {
    reach_with_steps(start, next).into_iter().map(|(id, _)| id).collect()
}
