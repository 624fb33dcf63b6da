//! Times Hornlens and SWI-Prolog on the same work, in one run: `cargo bench`.
//!
//! It needs Linux and `swipl`. Words after `--` pick the groups to run. It prints a Markdown table,
//! and fails if a goal is missed.

mod answers;
mod batch;
mod editor;
mod engine;
mod growth;
mod linked;
mod measure;
mod puzzles;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::process::ExitCode;

use measure::Row;

type Group = fn() -> Vec<Row>;

const GROUPS: [(&str, Group); 12] = [
    ("clpfd", editor::clpfd),
    ("facts", editor::facts),
    ("endurance", editor::endurance),
    ("indexing", editor::indexing),
    ("check", batch::check),
    ("repeats", batch::repeats),
    ("linked", linked::linked),
    ("unify", batch::unify),
    ("answers", answers::all),
    ("engine", engine::all),
    ("puzzles", puzzles::all),
    ("growth", growth::all),
];

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut status = ExitCode::SUCCESS;
    println!("| Work | Hornlens | Compared with | Goal | |\n|---|---|---|---|---|");
    for (_, group) in GROUPS.iter().filter(|(name, _)| words.is_empty() || words.iter().any(|word| word == name)) {
        for Row { work, ours, compared, goal, is_met } in group() {
            println!("| {work} | {ours} | {compared} | {goal} | {} |", if is_met { "met" } else { "MISSED" });
            status = if is_met { status } else { ExitCode::FAILURE };
        }
    }
    status
}
