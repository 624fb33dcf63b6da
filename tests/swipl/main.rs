//! Comparisons with SWI-Prolog. They need `swipl` on the PATH: `cargo test --test swipl`.

#[path = "../support/mod.rs"]
mod support;

mod diagnostics;
mod edits;
mod format;
mod loading_effects;
mod modes_table;
mod navigation;
mod reading_library;
mod reading_loads;
mod reading_random;
#[path = "../it/reading_samples.rs"]
mod reading_samples;
mod refactorings;
mod run;
mod safe_fixes;
mod search;
mod slips;
mod soundness;
mod soundness_modes;
mod terms;
#[allow(dead_code)]
#[path = "../it/terms_model.rs"]
mod terms_model;
