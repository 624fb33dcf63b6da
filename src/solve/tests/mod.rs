//! `judge.rs` and what uses it compare the solver with real systems: `cargo test --lib -- --ignored`.

mod changes;
mod constraints;
mod delays;
mod dicts;
mod engine;
mod explanations;
mod grid;
mod judge;
mod libraries;
mod limits;
mod loading;
mod programs;
mod tables;

use std::sync::Arc;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Budget, NodeKind, Outcome, Question, Reply, Solver};
use crate::fixture::Fixture;

fn seeded(seed: u8) -> TestRng {
    let mut bytes = [seed; 32];
    bytes[0] ^= std::env::var("HORNLENS_SEED").ok().and_then(|text| text.parse().ok()).unwrap_or(0);
    TestRng::from_seed(RngAlgorithm::ChaCha, &bytes)
}

fn pick<'a>(rng: &mut TestRng, items: &[&'a str]) -> &'a str {
    items[rng.random_range(0..items.len())]
}

fn effort() -> usize {
    std::env::var("HORNLENS_EFFORT").ok().and_then(|text| text.parse().ok()).unwrap_or(1)
}

/// Up to six answers within so many steps; `None` if the goal cannot be read.
fn ask_within(fixture: &Fixture, solver: &Solver, goal: &str, steps: usize) -> Option<Reply> {
    let syntax = fixture.file().source.final_syntax();
    let (goal, budget) = (syntax.read_clause(goal).ok()?, Budget { steps, ..Budget::small(Arc::new(|| false)) });
    Some(solver.ask(&Question { limit: 6, needs_values: true, ..Question::new(&goal, syntax, budget) }))
}

/// Fails unless the search tree of a goal has the answers that its plain run has.
fn assert_tree_agrees(fixture: &Fixture, solver: &Solver, goal: &str) {
    let syntax = fixture.file().source.final_syntax();
    let (read, budget) = (syntax.read_clause(goal).unwrap(), Budget::small(Arc::new(|| false)));
    let question = Question { limit: 3, ..Question::new(&read, syntax, budget) };
    let reply = solver.ask(&question);
    let drawn =
        solver.tree(&question, &reply, &|_, _, _| None).into_iter().filter(|node| node.kind == NodeKind::Answer);
    let start = |text: &str| String::from_iter(text.chars().take(100));
    let answers = reply.found.answers.iter().map(|answer| start(&answer.shown));
    assert_eq!(Vec::from_iter(drawn.map(|node| start(&node.text))), Vec::from_iter(answers), "{goal}");
}

fn ask(program: &str, goal: &str) -> Reply {
    let fixture = Fixture::new(program);
    ask_within(&fixture, &Solver::new(fixture.program(), fixture.id), goal, 500_000).unwrap()
}

/// The answers and then any other outcome, between semicolons.
fn said(program: &str, goal: &str) -> String {
    let found = ask(program, goal).found;
    let last = match found.outcome {
        Outcome::Answers => None,
        Outcome::False => Some("false".into()),
        Outcome::Error { shown, .. } => Some(format!("error: {shown}")),
        Outcome::Stopped(stop) => Some(format!("stopped: {}", stop.reason)),
    };
    let caveat = if found.caveats.is_empty() { "" } else { " (caveat)" };
    found.answers.into_iter().map(|answer| answer.shown).chain(last).collect::<Vec<_>>().join(" ; ") + caveat
}

/// Each row has a program, a goal, and what is said; of a stop, a part of its reason.
#[track_caller]
fn check(rows: &[(&str, &str, &str)]) {
    let fault = |&(program, goal, expected): &(&str, &str, &str)| {
        let said = said(program, goal);
        let is_right = expected
            .strip_prefix("stopped: ")
            .map_or(said == expected, |part| said.starts_with("stopped: ") && said.contains(part));
        (!is_right).then(|| format!("{program}\n?- {goal}\n{said}\n"))
    };
    let faults: Vec<String> = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
