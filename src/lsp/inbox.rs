//! What the other threads ask of the owner of the workspace.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use tokio::sync::oneshot;

use super::documents::Document;
use super::settings::SettingsUpdate;
use super::state::{Root, State};
use crate::program::File;

pub(super) enum OwnerMessage {
    Edit(PathBuf, Document),
    Close(PathBuf),
    /// Files or folders that were made, changed or deleted.
    DiskChanged(Vec<PathBuf>),
    Settings(SettingsUpdate),
    Roots {
        added: Vec<Root>,
        removed: Vec<Root>,
    },
    /// The end of one indexing: the Prolog files under the roots, and those that had to be read.
    Indexed {
        found: FxHashSet<PathBuf>,
        files: Vec<File>,
    },
    Snapshot(oneshot::Sender<State>),
    /// Answers once no indexing is under way.
    AwaitIndex(oneshot::Sender<()>),
}
