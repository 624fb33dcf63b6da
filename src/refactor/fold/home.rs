//! Where the shared predicate goes.
//!
//! First choice is a file that all places load already: that of one of them, or a module that they
//! all import. Failing that, there are two offers: the module of one place, if loading it has no
//! effect, and a new module.

use super::loading::{is_sure, leads_to, loaded_at_top, loads_unnoticed};
use crate::program::{ClauseId, FileId, Program};
use crate::refactor::{Action, Change, FOLD};
use crate::syntax::System;

/// How many files are tried as the home, among those of the places and again among the modules that they all import.
/// Each try works out a whole fold, and the likeliest come first.
const MOST_TRIED: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct FoldHome {
    /// `None` for a new module.
    pub file: Option<FileId>,
    /// The index of the model, whose text the shared predicate gets: the first place in that file, or else the first of
    /// all.
    pub model: usize,
}

impl FoldHome {
    /// Whether code of `file` would run in another module once it is moved to this home.
    pub fn is_foreign_to(self, program: &Program, file: FileId) -> bool {
        self.file.is_none_or(|home| !program.scope(file).members.contains(&home))
    }

    /// `items` with the model's first.
    pub fn ordered<T: Clone>(self, items: &[T]) -> Vec<T> {
        let mut items = items.to_vec();
        items[..=self.model].rotate_right(1);
        items
    }
}

pub(super) fn withheld(places: usize, reason: String) -> Action {
    Action { title: format!("Fold {places} places"), kind: FOLD, change: Err(reason) }
}

/// Whether `file` can call what `home` defines. With `may_load`, a new load of `home` is allowed if it has no effect.
fn can_see(program: &Program, file: FileId, home: FileId, may_load: bool) -> bool {
    let (is_near, loaded) = (program.scope(file).members.contains(&home), loaded_at_top(program, file));
    match () {
        _ if file == home => true,
        // GNU Prolog ignores the directives that consult a file.
        _ if program.file(file).system() == System::Gnu && !program.is_one_text(file, home) => false,
        // That some program loads both is not enough: a plain file may also be loaded by itself.
        _ if is_near => loaded.contains(&home) && !leads_to(program, home, file),
        _ if program.file(home).module.is_none() || leads_to(program, home, file) => false,
        _ => loaded.contains(&home) || (may_load && loads_unnoticed(program, home, file)),
    }
}

/// The actions that `fold` gives for the best homes, or one with the reason against the last that was tried.
pub(super) fn actions(
    program: &Program,
    places: &[ClauseId],
    fold: &dyn Fn(FoldHome) -> Result<(String, Change), String>,
) -> Vec<Action> {
    let mut files = Vec::from_iter(places.iter().map(|place| place.file));
    files.dedup();
    let own = files.iter().map(|&file| FoldHome {
        file: Some(file),
        model: places.iter().position(|place| place.file == file).unwrap_or(0),
    });
    let imported = program
        .loads(files[0])
        .filter(|(load, _)| is_sure(load) && files.len() > 1)
        .filter_map(|(_, link)| link.file());
    let is_imported =
        |home: &FileId| files.iter().all(|&file| program.loads(file).any(|(_, link)| link.file() == Some(*home)));
    let is_beside =
        |home: &FileId| folder(program, &files).is_some_and(|folder| program.file(*home).path.starts_with(folder));
    let shared = imported.filter(|file| !files.contains(file) && is_imported(file) && is_beside(file));
    let mut shared = Vec::from_iter(shared.filter(|&file| program.file(file).library.is_none()));
    // The module that the most files load is the likeliest to hold their helpers.
    shared.sort_by_key(|&file| std::cmp::Reverse(program.loaders(file).count()));
    let shared = shared.into_iter().map(|file| FoldHome { file: Some(file), model: 0 });
    let mut reason = "no file is loaded with all these places, and their system has no modules".to_owned();
    let mut first = |homes: &mut dyn Iterator<Item = FoldHome>, may_load: bool| {
        let is_seen = |home: &FoldHome| {
            home.file.is_none_or(|home| files.iter().all(|&file| can_see(program, file, home, may_load)))
        };
        let mut results = homes.take(MOST_TRIED).filter(is_seen).map(fold);
        let (title, change) = results.find_map(|result| result.map_err(|why| reason = why).ok())?;
        Some(Action { title, kind: FOLD, change: Ok(change) })
    };
    let has_modules =
        files.iter().all(|&file| !matches!(program.file(file).system(), System::Gnu | System::Xsb | System::Iso));
    let new = (has_modules && files.len() > 1).then_some(FoldHome { file: None, model: 0 });
    let found = match first(&mut own.clone(), false).or_else(|| first(&mut shared.clone(), false)) {
        Some(action) => vec![action],
        None => [first(&mut own.clone(), true), first(&mut new.into_iter(), true)].into_iter().flatten().collect(),
    };
    if found.is_empty() { vec![withheld(places.len(), reason)] } else { found }
}

/// The innermost folder that holds all of `files`.
pub(super) fn folder<'a>(program: &'a Program, files: &[FileId]) -> Option<&'a std::path::Path> {
    let mut folders = program.file(files[0]).path.ancestors().skip(1);
    folders.find(|folder| folder.is_absolute() && files.iter().all(|&file| program.file(file).path.starts_with(folder)))
}

/// Whether the file of `model` can be the home.
pub(super) fn suits(program: &Program, model: FileId, places: &[ClauseId]) -> bool {
    places.iter().all(|place| can_see(program, place.file, model, true))
}
