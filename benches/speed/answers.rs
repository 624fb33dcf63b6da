//! The solver: how soon an answer follows an edit.

use std::process::Command;

use serde_json::json;

use crate::measure::{Row, median, timed};
use crate::support::client::{Client, range};
use crate::support::{BINARY, Project, prolog_files};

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
    let times = after_an_edit();
    vec![
        Row::under("An edit to all answers, median of 30 exercises", times[times.len() / 2], 20.0, "ms"),
        Row::under("The same, slowest exercise", times[times.len() - 1], 20.0, "ms"),
    ]
}
