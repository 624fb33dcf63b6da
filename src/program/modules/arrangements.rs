//! What follows from how a project's files are arranged, where no load says so: files that are named together on the
//! command line, files of data, and a `style_check/1` that a file inherits from its loader.

use crate::program::base::Program;
use crate::program::files::contents::Home;
use crate::program::files::file::File;
use crate::program::ids::{ClauseId, FileId};
use crate::syntax::System;

/// Through how many levels of loading files a `style_check/1` is followed, and through how many loaders at each. The
/// search branches at every level, so this keeps it to a few hundred steps; a project sets its style near the top.
const DEEPEST_STYLE: usize = 4;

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
}
