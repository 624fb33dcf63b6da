//! Comparisons with real systems. They need `swipl`, `gprolog` and `git` on the PATH, and `.ci/systems` runs them.

#[path = "../support/mod.rs"]
mod support;

mod builtins_table;
mod diagnostics;
mod edit_cases;
mod editor_commands;
mod format;
mod git;
mod load_errors;
mod loading_effects;
mod navigation;
mod planted_slips;
mod reading_library;
mod reading_loads;
mod reading_random;
#[path = "../it/reading_samples.rs"]
mod reading_samples;
mod refactorings;
mod safe_fixes;
mod search;
mod soundness_declared;
mod soundness_modes;
mod soundness_shapes;
#[allow(dead_code)]
#[path = "../it/terms_model.rs"]
mod terms_model;
mod unification;
