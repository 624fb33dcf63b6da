//! The notification `hornlens/status`: for which Prolog system a document is read, and how much of it is checked.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

use super::state::{OpenDocument, State};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Status {
    uri: Url,
    /// The name of the Prolog system, for people.
    system: String,
    /// Whether a setting names the system.
    configured: bool,
    clauses: usize,
    /// How many of them are checked in full.
    checked: usize,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "hornlens/status";
}

impl Status {
    pub fn of(state: &State, open: &OpenDocument) -> Status {
        let (checked, clauses) = state.snapshot.coverage(open.id);
        let system = state.program().file(open.id).system().title().into();
        let configured = state.snapshot.settings(open.id).dialect.is_some();
        Status { uri: open.uri.clone(), system, configured, clauses, checked }
    }
}
