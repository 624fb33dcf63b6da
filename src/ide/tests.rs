//! The features, each on a short fixture with `$0` for the cursor.

mod answers;
mod completion;
mod declared;
mod hover;
mod inferred;
mod navigation;
mod rename;
mod structure;

use super::Cursor;
use crate::fixture::Fixture;

impl Fixture {
    fn cursor(&self) -> Cursor<'_> {
        Cursor { analysis: &self.snapshot.analysis, file: self.id, offset: self.offset() }
    }
}

fn uri(file: &crate::program::File) -> String {
    format!("file:///{}", file.name())
}
