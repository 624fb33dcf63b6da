//! What a refactoring does to the files.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::program::FileId;
use crate::syntax::Edit;

/// For each file, edits that do not overlap.
pub(crate) type Edits = BTreeMap<FileId, Vec<Edit>>;

/// One round of fixing a file or organizing its imports. The next round is worked out from the edited text.
#[derive(Debug, Default)]
pub(crate) struct FixRound {
    pub edits: Vec<Edit>,
    /// The codes of the diagnostics that it fixes.
    pub codes: Vec<&'static str>,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Change {
    pub edits: Edits,
    /// A file to create, with its text.
    pub new_file: Option<(PathBuf, String)>,
    /// The name that was made up for a new predicate, which the user will want to change.
    pub new_name: Option<String>,
}

impl Change {
    pub fn of(file: FileId, edits: Vec<Edit>) -> Change {
        Change { edits: Edits::from([(file, edits)]), ..Change::default() }
    }

    pub(super) fn naming(self, name: &str) -> Change {
        Change { new_name: Some(name.into()), ..self }
    }
}
