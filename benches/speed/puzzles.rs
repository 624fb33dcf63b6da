//! Puzzles with constraints, beside swipl's `library(clpfd)`.

use std::process::Command;

use crate::measure::{Row, by_turns, hornlens};
use crate::support::Project;

/// The solver takes only milliseconds for one, so it solves each so many times.
const ROUNDS: u32 = 20;

pub fn all() -> Vec<Row> {
    let project = Project::new(&[("main.pl", include_str!("puzzles.pl"))]);
    let query = |goal: &str| {
        let mut command = hornlens(&["query"], &project.path("main.pl"));
        command.arg(goal);
        command
    };
    let in_swipl = |goal: &str| {
        let mut command = Command::new("swipl");
        command.args(["-g", goal, "-t", "halt"]).arg(project.path("main.pl"));
        command
    };
    let row = |(what, goal): (&str, &str)| {
        let repeated = format!("forall(between(1, {ROUNDS}, _), {goal})");
        assert!(project.hornlens(&["query", "main.pl", &repeated]).stdout.starts_with("true.\n"));
        let commands = [query("true"), query(&repeated), in_swipl("true"), in_swipl(goal)];
        let [start, ours, their_start, theirs] = by_turns(5, commands).map(|run| run.time);
        Row::faster(what, (ours - start) / f64::from(ROUNDS), ("swipl", theirs - their_start), 10.0)
    };
    [("A hard sudoku", "sudoku"), ("30 queens", "queens"), ("A cryptarithm", "cryptarithm")].map(row).into()
}
