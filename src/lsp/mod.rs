//! The language server. Only this folder sees the protocol's types and positions.
//!
//! # The way of a message
//!
//! 1. A thread reads standard input, and `frames.rs` cuts it into messages.
//! 2. On the main thread, `transport.rs` hands them to the handlers of `server.rs` in the order of their arrival. An
//!    edit reaches its document's rope (`documents.rs`) there, before any `.await`.
//! 3. One thread owns the workspace (`owner.rs`). It takes the messages of `inbox.rs` in order, and turns edits into
//!    immutable snapshots.
//! 4. A request asks the owner for a snapshot, and then runs on a thread of a pool. So it sees just the edits that came
//!    before it. `state.rs` is that snapshot together with what is known of the client.
//!
//! # In the background
//!
//! `indexer.rs` reads the workspace folders, and `watcher.rs` reports the changes on disk that the client does not.
//! Both send what they find to the owner. `publisher.rs` has two threads that work out diagnostics, and drop the work
//! when a newer snapshot comes.
//!
//! # The other files
//!
//! - Requests, which mostly convert between the protocol and `ide` or `refactor`: `navigation.rs`, `structure.rs`,
//!   `editing.rs`, `formatting.rs`, `rename.rs`, `moves.rs`, and `code_actions.rs` with `source_actions.rs` and
//!   `changes.rs`.
//! - The `hornlens.*` commands: `commands.rs` names them all, and has those on selected terms. The others are in
//!   `arguments.rs`, `repeats.rs`, `run.rs`, `search.rs` and `search_tree.rs`.
//! - What the two sides agree on: `abilities.rs` (the client's), `capabilities.rs` (the server's), `settings.rs` and
//!   `positions.rs`.
//! - What goes out with diagnostics: `explanations.rs` and `status.rs`.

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
mod remedies;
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

/// How many requests run at once; later ones wait. An editor sends several after each edit, so a slow one must not hold
/// up the rest. But each may keep a snapshot alive and run the solver, so their number is bounded.
const REQUEST_THREADS: usize = 8;

/// Serves on standard input and output until the client says to exit or goes away.
pub(crate) fn serve() -> ExitCode {
    let level = std::env::var("HORNLENS_LOG").ok().and_then(|level| level.parse().ok()).unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level).init();
    match tokio::runtime::Builder::new_current_thread().enable_time().max_blocking_threads(REQUEST_THREADS).build() {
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
