//! Where a goal's name is looked up.

use crate::program::FileId;
use crate::term::Atom;

/// A file, perhaps in a plunit unit or after a module prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Home {
    pub file: FileId,
    pub unit: Option<Atom>,
    pub prefix: Option<Atom>,
    /// The number of the installed library whose program has the file; none for the user's program.
    pub library: Option<u32>,
}

impl Home {
    pub fn of(file: FileId, unit: Option<Atom>) -> Home {
        Home { file, unit, prefix: None, library: None }
    }
}
