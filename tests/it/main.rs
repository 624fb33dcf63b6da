//! Tests of the library's public interface and of the real binary. They need only Rust.

#[path = "../support/mod.rs"]
mod support;

mod applications;
mod backlog;
mod check;
mod edit_cases;
mod encodings;
mod fixes;
mod format;
mod harm_cases;
#[cfg(target_os = "linux")]
mod huge_input;
mod lsp_and_sarif;
mod manual;
mod moves;
mod protocol;
mod query_answers;
mod random_edits;
mod reading_errors;
mod reading_files;
mod reading_round_trip;
mod reading_samples;
mod rewriting;
mod server_features;
mod server_workspace;
mod source_layout;
mod starting;
mod terms_commands;
mod terms_examples;
mod terms_large;
mod terms_model;
mod terms_output;
mod terms_theorems;
mod tree_sitter_queries;
mod whole_project;
#[cfg(any(windows, clippy))]
mod windows;
