//! Comparisons with SWI-Prolog. They need `swipl` on the PATH: `cargo test --test swipl`.

#[path = "../support/mod.rs"]
mod support;

mod diagnostics;
mod format;
mod navigation;
