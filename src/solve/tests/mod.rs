//! `judge.rs` and what uses it compare the solver with real systems: `cargo test --lib -- --ignored`.

mod grid;
mod judge;
mod programs;

use std::sync::Arc;

use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Budget, Question, Reply, Solver};
use crate::fixture::Fixture;

fn seeded(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

fn effort() -> usize {
    std::env::var("HORNLENS_EFFORT").ok().and_then(|text| text.parse().ok()).unwrap_or(1)
}

/// Up to six answers within so many steps; `None` if the goal cannot be read.
fn ask_within(fixture: &Fixture, solver: &Solver, goal: &str, steps: usize) -> Option<Reply> {
    let syntax = fixture.file().source.final_syntax();
    let (goal, budget) = (syntax.read_clause(goal).ok()?, Budget { steps, ..Budget::small(Arc::new(|| false)) });
    Some(solver.ask(&Question {
        goal: &goal,
        syntax,
        unit: None,
        directive: None,
        limit: 6,
        needs_values: true,
        budget,
    }))
}
