//! What follows from how a project's files are arranged, where no load says so: files of data, and a
//! `style_check/1` that a file inherits from its loader.

use crate::program::base::Program;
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
}
