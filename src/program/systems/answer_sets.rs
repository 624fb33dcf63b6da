//! Recognising answer set programs by the files around them.
//!
//! They share the extension `.pl` and most of the syntax with Prolog, but an atom without clauses is no fault in them.

use super::other_text::OtherText;
use crate::program::base::Program;
use crate::program::files::file::File;
use crate::program::ids::FileId;
use crate::program::memo::{AnswerSetCounts, Folders};

/// With more answer set programs than this in a workspace, a file need not lie beside one to be taken for one. A Prolog
/// project may hold a few as examples; one with this many is about them.
const MANY_ANSWER_SETS: usize = 20;

/// How many answer set programs a folder needs before a file in it that reads as Prolog is taken for one more. One or
/// two may be strays among Prolog files, whose checks must not be switched off.
const FEWEST_ANSWER_SETS: usize = 5;

impl Program {
    /// What a file seems to be, if it is not Prolog. An answer set program may have few signs of
    /// that or none, and is then known by the files around it.
    pub fn other_text(&self, id: FileId) -> Option<OtherText> {
        let (file, AnswerSetCounts { sure, likely, files }) = (self.file(id), self.folder_of(id));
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

    fn folder_of(&self, id: FileId) -> AnswerSetCounts {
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
