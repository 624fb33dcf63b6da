//! Where the loads of a file lead: to other files, or to an installed Prolog.

use std::path::Path;
use std::sync::Arc;

use crate::program::catalog::tables::Library;
use crate::program::files::file::File;
use crate::program::ids::FileId;
use crate::program::indicator::Key;

/// What a [`Load`] refers to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Link {
    File(FileId),
    /// A standard library whose source is not among the files.
    Library(&'static Library),
    /// The file is not where it should be, or cannot be read; with the reason if it is there.
    Missing(Option<String>),
    /// There is no way to tell where it should be.
    Unknown,
}

impl Link {
    pub fn file(&self) -> Option<FileId> {
        if let Link::File(file) = *self { Some(file) } else { None }
    }
}

/// A file with one link for each of its loads.
#[derive(Clone, Debug)]
pub(crate) struct LinkedFile {
    pub file: Arc<File>,
    pub links: Arc<[Link]>,
    pub startup: Startup,
}

/// What the workspace knows of the way in which a file comes to be loaded, apart from the loads in other files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Startup {
    /// The root of its project, if that is marked.
    pub project: Option<Arc<Path>>,
    /// The file that Prolog loads before anything else: the [list of entries](File::is_entry_list), or an init file.
    pub first: Option<FileId>,
    /// Whether the setting `entry` says how the program is started, so that nothing is to be guessed.
    pub is_stated: bool,
}

/// What an installed SWI-Prolog tells. It outranks the table.
pub(crate) trait Installed: Send + Sync {
    /// The source of a standard library, by its path under the installation's home.
    fn source(&self, relative_path: &str) -> Option<Arc<File>>;
    /// Whether an `INDEX.pl` of its libraries or packs lists the predicate.
    fn autoloads(&self, key: Key) -> bool;
    /// Major, minor and patch; `None` if none is installed, or it does not say.
    fn version(&self) -> Option<[u32; 3]>;
}
