//! Tests of the library's public interface and of the real binary. They need only Rust.

#[path = "../support/mod.rs"]
mod support;

mod answers;
mod check;
mod command_line;
mod edits;
mod encodings;
mod fixes;
mod format;
mod harm;
mod layout;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod moves;
mod protocol;
mod queries;
mod reading_errors;
mod reading_files;
mod reading_round_trip;
mod reading_samples;
mod rewriting;
mod robustness;
mod server;
mod specifications;
mod terms_commands;
mod terms_examples;
mod terms_large;
mod terms_model;
mod terms_theorems;
mod whole_project;
#[cfg(any(windows, clippy))]
mod windows;
mod workspace;
