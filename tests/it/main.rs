//! Tests of the library's public interface and of the real binary. They need only Rust.

#[path = "../support/mod.rs"]
mod support;

mod answers;
mod check;
mod command_line;
mod edits;
mod format;
mod layout;
mod limits;
mod protocol;
mod queries;
mod reading_errors;
mod reading_files;
mod reading_round_trip;
mod reading_samples;
mod rewriting;
mod robustness;
mod server;
mod terms_commands;
mod terms_examples;
mod terms_large;
mod terms_model;
mod terms_theorems;
mod workspace;
