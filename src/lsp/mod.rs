//! The language server. Only this folder sees the protocol's types and positions.
//!
//! Four kinds of thread work together:
//! - the [transport](transport) hands messages to the [server](server) in the order of their
//!   arrival, and edits reach the documents' ropes there, before any `.await`;
//! - the [owner](owner) of the workspace turns edits into snapshots;
//! - the [publisher](publisher) works out diagnostics, and drops the work when a newer snapshot comes;
//! - each request runs on a thread of a pool, and reads one snapshot.

mod abilities;
mod arguments;
mod capabilities;
mod changes;
mod code_actions;
mod commands;
mod documents;
mod editing;
mod explanations;
mod formatting;
mod frames;
mod inbox;
mod indexer;
mod moves;
mod navigation;
mod owner;
mod positions;
mod publisher;
mod rename;
mod repeats;
mod run;
mod search;
mod search_tree;
mod server;
mod settings;
mod source_actions;
mod state;
mod status;
mod structure;
mod transport;
mod watcher;

use std::process::ExitCode;

/// Serves on standard input and output until the client says to exit or goes away.
pub(crate) fn serve() -> ExitCode {
    let level = std::env::var("HORNLENS_LOG").ok().and_then(|level| level.parse().ok()).unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level).init();
    match tokio::runtime::Builder::new_current_thread().enable_time().max_blocking_threads(8).build() {
        Ok(runtime) => {
            let status = runtime.block_on(transport::run(server::Server::new));
            runtime.shutdown_background();
            status
        }
        Err(error) => {
            tracing::error!("cannot start: {error}");
            ExitCode::from(2)
        }
    }
}
