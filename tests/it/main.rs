//! Tests of the library's public interface and of the real binary. They need only Rust.

#[path = "../support/mod.rs"]
mod support;

mod check;
mod command_line;
mod format;
mod limits;
mod protocol;
mod robustness;
mod server;
mod workspace;
