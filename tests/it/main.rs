//! Tests of the library's public interface and of the real binary. They need only Rust.

#[path = "../support/mod.rs"]
mod support;

mod format;
