//! The engine: its speed beside swipl's, its memory, and the cost of a further run.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Row, by_turns, hornlens, median, run_to_a_stop, timed};
use crate::support::{Project, prolog_files};

const LOOPS: &str = "
down(N) :- ( N > 0 -> T = f(N, [N]), arg(1, T, K), M is K - 1, down(M) ; true ).

items([]) --> [].
items([X|Xs]) --> [X], items(Xs).
push(X, L, [X|L]).
long(N) :- numlist(1, N, L), foldl(push, L, [], R), phrase(items(_), R).

:- dynamic d/2.
terms(L) :- terms([f(L, a, b, c, d, e, f, g)|L]).
frames(A, B, C) :- frames(A, B, C), d(A-B, C).
choices(A, B, C) :- choices(A, B, C).
choices(_, _, _).
texts(N, L) :- atom_concat(a_name_that_takes_some_room_, N, A), M is N + 1, texts(M, [A|L]).
clauses(N) :- assertz(d(N, f(N, N))), M is N + 1, clauses(M).
solutions :- findall(f(N, N, N), between(1, inf, N), _).
copies(T) :- copy_term(f(T, T, _), U), copies(U).
:- table answers/1, calls/1.
answers(f(N, N, N)) :- between(1, inf, N).
calls(N) :- M is N + 1, calls(M).
:- use_module(library(clpfd)).
constraints(X) :- X #\\= Y, constraints(Y).
";

/// Each fills another of the engine's stores.
const RUNAWAYS: [&str; 10] = [
    "answers(_)",
    "calls(0)",
    "constraints(_)",
    "terms([])",
    "frames(1, 2, 3)",
    "choices(1, 2, 3)",
    "texts(0, [])",
    "clauses(0)",
    "solutions",
    "copies(a)",
];

/// That of `hornlens query`, in MB.
const MEMORY_BUDGET: f64 = 512.0;

fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn query(file: &Path, goal: &str) -> Command {
    let mut command = hornlens(&["query"], file);
    command.arg(goal);
    command
}

fn speed() -> Vec<Row> {
    let (mut rows, mut ratios) = (Vec::new(), Vec::new());
    for program in prolog_files(&own("benches/speed/programs")) {
        let project = Project::new(&[("main.pl", &std::fs::read_to_string(&program).unwrap())]);
        assert_eq!(project.hornlens(&["query", "main.pl", "once(work)"]).stdout, "true.\n");
        let (file, name) = (project.path("main.pl"), program.file_name().unwrap().display());
        let in_swipl = |goal| {
            let mut command = Command::new("swipl");
            command.args(["-g", goal, "-t", "halt"]).arg(&file);
            command
        };
        let commands = [query(&file, "true"), query(&file, "once(work)"), in_swipl("true"), in_swipl("work")];
        let [start, ours, their_start, theirs] = by_turns(7, commands).map(|run| run.time);
        rows.push(Row::grows(
            &format!("The solver on `{name}`"),
            ours - start,
            ("swipl", theirs - their_start),
            2.0,
            "ms",
        ));
        ratios.push((ours - start) / (theirs - their_start));
    }
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    rows.push(Row::under("Their geometric mean", mean, 1.0, "times swipl's time"));
    rows
}

fn memory() -> Vec<Row> {
    let project = Project::new(&[("main.pl", LOOPS)]);
    let (file, goals) = (project.path("main.pl"), ["true", "long(125000)", "long(500000)", "down(6000000)"]);
    for goal in goals {
        assert!(project.hornlens(&["query", "main.pl", goal]).stdout.starts_with("true.\n"));
    }
    let [start, short, long, countdown] = by_turns(5, goals.map(|goal| query(&file, goal)));
    let most = RUNAWAYS.map(|goal| run_to_a_stop(&mut query(&file, goal)).memory).into_iter().fold(0.0, f64::max);
    vec![
        Row::grows(
            "Build, reverse and parse 500,000 items",
            long.time - start.time,
            ("125,000", short.time - start.time),
            5.0,
            "ms",
        ),
        Row::under("Peak memory of a loop of 6,000,000 rounds", countdown.memory, 100.0, "MB"),
        Row::grows(
            "The highest of ten queries that use up their memory",
            most,
            ("the budget", MEMORY_BUDGET),
            1.33,
            "MB",
        ),
    ]
}

/// The median over each goal masked, and each clause swapped, in the first query of each exercise.
fn further_runs() -> Vec<Row> {
    let (mut masked, mut swapped) = (Vec::new(), Vec::new());
    for exercise in prolog_files(&own("tests/exercises")) {
        let text = std::fs::read_to_string(exercise).unwrap();
        let goal = text.lines().find_map(|line| line.strip_prefix("%?- ")).unwrap();
        hornlens::benchmarks::each_variant(&text, goal, |is_mask, run| {
            // Only a run of few steps is kept, and all its time counts. So the figure is an upper bound.
            if run() < 200 {
                let microseconds = median(21, |_| timed(run)) * 1000.0;
                if is_mask { &mut masked } else { &mut swapped }.push(microseconds);
            }
        });
    }
    let row = |(what, times): (&str, Vec<f64>)| {
        Row::under(&format!("A further run of an exercise, with {what}"), median(times.len(), |n| times[n]), 50.0, "µs")
    };
    [("one goal masked", masked), ("one clause swapped", swapped)].map(row).into()
}

pub fn all() -> Vec<Row> {
    [speed(), memory(), further_runs()].into_iter().flatten().collect()
}
