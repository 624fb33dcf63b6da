//! What follows from how a project's files are arranged, where no load says so: files that are named together on the
//! command line, files of data, answer set programs, and a `style_check/1` that a file inherits from its loader.

use super::base::Program;
use super::contents::Home;
use super::file::File;
use super::ids::{ClauseId, FileId};
use super::memo::{Folder, Folders};
use super::other_text::OtherText;
use crate::syntax::System;

/// Through how many levels of loading files a `style_check/1` is followed, and through how many loaders at each. The
/// search branches at every level, so this keeps it to a few hundred steps; a project sets its style near the top.
const DEEPEST_STYLE: usize = 4;

/// With more answer set programs than this in a workspace, a file need not lie beside one to be taken for one. A Prolog
/// project may hold a few as examples; one with this many is about them.
const MANY_ANSWER_SETS: usize = 20;

/// How many answer set programs a folder needs before a file in it that reads as Prolog is taken for one more. One or
/// two may be strays among Prolog files, whose checks must not be switched off.
const FEWEST_ANSWER_SETS: usize = 5;

impl Program {
    /// Whether `style_check/1` leaves a style on at a clause. A file starts as its loader left it.
    pub fn checks_style(&self, style: &str, id: ClauseId) -> bool {
        let is_allowed = style == "discontiguous" && self.file(id.file).system() == System::Xsb;
        !is_allowed && self.style_at(style, id, DEEPEST_STYLE)
    }

    fn style_at(&self, style: &str, id: ClauseId, depth: usize) -> bool {
        self.file(id.file).style(style, id.index).unwrap_or_else(|| {
            let mut loaders = self.loaders(id.file).take(DEEPEST_STYLE).filter(|_| depth > 0);
            loaders.all(|(file, load)| self.style_at(style, ClauseId { file, index: load.clause }, depth - 1))
        })
    }

    /// Whether the file has only facts, nothing loads it, and another opens it to read them.
    pub fn is_data(&self, id: FileId) -> bool {
        let file = self.file(id);
        file.module.is_none()
            && file.rules.iter().all(|rule| rule.body.is_none())
            && self.loaders(id).next().is_none()
            && self
                .data_files
                .get_or_init(|| self.files().flat_map(|(_, file)| file.data_files.clone()).collect())
                .contains(&*file.name())
    }

    /// The plain files in the same folder, or one up, that may be named on the command line together with this
    /// one. Two files that define the same predicate are not.
    pub fn companions(&self, id: FileId) -> Vec<FileId> {
        let file = self.file(id);
        let is_rival = |other: &File| {
            let mut own = other.predicates.iter().filter(|own| own.home == Home::File && !own.is_open());
            own.any(|own| file.find(Home::File, own.key).is_some_and(|at| !file.predicates[at as usize].is_open()))
        };
        // A file of queries cannot run alone.
        let is_near = |other: &File| {
            file.predicates.is_empty()
                || file.path.ancestors().skip(1).take(2).any(|folder| other.path.parent() == Some(folder))
        };
        let is_companion = |other: &File| other.module.is_none() && is_near(other) && !is_rival(other);
        let others =
            self.files_by_path().iter().copied().filter(|&other| other != id && self.scope(id).module.is_none());
        others.filter(|&other| is_companion(self.file(other))).collect()
    }

    /// What a file seems to be, if it is not Prolog. An answer set program may have few signs of
    /// that or none, and is then known by the files around it.
    pub fn other_text(&self, id: FileId) -> Option<OtherText> {
        let (file, Folder { sure, likely, files }) = (self.file(id), self.folder_of(id));
        let is_one = match file.other_text {
            Some(OtherText::MaybeAnswerSet) => self.has_answer_sets_near(id),
            None => file.module.is_none() && file.loads.is_empty() && sure >= FEWEST_ANSWER_SETS && 2 * likely > files,
            other => return other,
        };
        is_one.then_some(OtherText::AnswerSet)
    }

    /// Whether a file that reads as Prolog may yet be for an answer set solver, as many in its workspace are.
    pub fn is_among_answer_sets(&self, id: FileId) -> bool {
        self.file(id).module.is_none() && self.has_answer_sets_near(id)
    }

    fn has_answer_sets_near(&self, id: FileId) -> bool {
        self.folder_of(id).sure > 0
            || self.folders().values().map(|folder| folder.sure).sum::<usize>() > MANY_ANSWER_SETS
    }

    fn folders(&self) -> &Folders {
        self.answer_sets.get_or_init(|| self.count_answer_sets())
    }

    fn folder_of(&self, id: FileId) -> Folder {
        self.file(id).path.parent().and_then(|folder| self.folders().get(folder)).copied().unwrap_or_default()
    }

    /// Counts the answer set programs of each folder. The result is empty if no file is surely one.
    fn count_answer_sets(&self) -> Folders {
        let (mut folders, is_sure) = (Folders::default(), |file: &File| file.other_text == Some(OtherText::AnswerSet));
        if self.files().any(|(_, file)| is_sure(file)) {
            for (_, file) in self.files() {
                let folder = folders.entry(file.path.parent().unwrap_or(&file.path).to_owned()).or_default();
                folder.sure += usize::from(is_sure(file));
                folder.likely += usize::from(is_sure(file) || file.other_text == Some(OtherText::MaybeAnswerSet));
                folder.files += 1;
            }
        }
        folders
    }
}
