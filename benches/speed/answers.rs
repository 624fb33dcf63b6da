//! The solver: how soon an answer follows an edit, and how fast it resolves.

use std::process::Command;

use serde_json::json;

use crate::measure::{Row, by_turns, median, timed};
use crate::support::client::{Client, range};
use crate::support::{BINARY, Project, prolog_files};

const PROGRAM: &str = "
app([], L, L).
app([X|Xs], L, [X|Ys]) :- app(Xs, L, Ys).
nrev([], []).
nrev([X|Xs], R) :- nrev(Xs, Ys), app(Ys, [X], R).
reversals(N) :- numlist(1, 30, L), ( between(1, N, _), nrev(L, _), fail ; true ).

items([]) --> [].
items([X|Xs]) --> [X], items(Xs).
push(X, L, [X|L]).
long(N) :- numlist(1, N, L), foldl(push, L, [], R), phrase(items(_), R).
";

/// For each exercise, the median time from an edit until the answers of all its queries have come.
fn after_an_edit() -> Vec<f64> {
    let exercises = prolog_files(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/exercises").as_ref());
    let time = |path: &std::path::PathBuf| {
        let (project, text) = (Project::new(&[]), std::fs::read_to_string(path).unwrap() + "%?- edited(N).\n");
        let (uri, mut client) =
            (project.uri("main.pl"), Client::spawn(&mut Command::new(BINARY)).in_folder(Some(project.root())));
        client.open(&uri, &text);
        median(21, |round| {
            let edited = format!("edited({round}).\n{text}");
            timed(|| {
                client.change(&uri, round as i64 + 2, json!(null), &edited);
                let hints = client.request(
                    "textDocument/inlayHint",
                    json!({"textDocument": {"uri": uri}, "range": range(&edited, 0..edited.len())}),
                );
                assert_eq!(hints.as_array().unwrap().last().unwrap()["label"], format!("N = {round}"));
            })
        })
    };
    let mut times: Vec<f64> = exercises.iter().map(time).collect();
    times.sort_by(f64::total_cmp);
    times
}

pub fn all() -> Vec<Row> {
    let (project, times) = (Project::new(&[("main.pl", PROGRAM)]), after_an_edit());
    let command = |program: &str, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(project.root());
        command
    };
    let ours = |goal| command(BINARY, &["query", "main.pl", goal]);
    let theirs = |goal| command("swipl", &["-g", goal, "-t", "halt", "main.pl"]);
    let goals = ["true", "reversals(20000)", "long(125000)", "long(500000)"];
    for goal in goals {
        assert_eq!(project.hornlens(&["query", "main.pl", goal]).stdout, "true.\n");
    }
    let [start, reversing, short, long, their_start, their_reversing] = by_turns(
        5,
        [ours(goals[0]), ours(goals[1]), ours(goals[2]), ours(goals[3]), theirs(goals[0]), theirs(goals[1])],
    )
    .map(|run| run.time);
    vec![
        Row::under("An edit to all answers, median of 30 exercises", times[times.len() / 2], 20.0, "ms"),
        Row::under("The same, slowest exercise", times[times.len() - 1], 20.0, "ms"),
        Row::grows(
            "Naive reverse, 10 million inferences",
            reversing - start,
            ("swipl", their_reversing - their_start),
            20.0,
            "ms",
        ),
        Row::grows("Build, reverse and parse 500,000 items", long - start, ("125,000", short - start), 5.0, "ms"),
    ]
}
