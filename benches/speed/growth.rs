//! Inputs of unusual shape, on which time or memory could grow faster than the job.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::measure::{Row, by_turns, hornlens, memory, run_to_a_stop, timed};
use crate::support::client::{Client, range};
use crate::support::{BINARY, Project};

/// The time of a command on the text of ten times the `size`, against that on the text of that size.
fn tenfold(work: &str, command: &str, size: usize, text: impl Fn(usize) -> String) -> Row {
    let projects = [size, 10 * size].map(|size| Project::new(&[("main.pl", &text(size))]));
    let [small, large] = by_turns(5, projects.each_ref().map(|project| hornlens(&[command], project.root())));
    Row::grows(work, large.time, ("a tenth of it", small.time), 12.0, "ms")
}

fn recursion_with_the_base_last(clauses: usize) -> String {
    String::from_iter((0..clauses).map(|n| format!("p([a{n}|T], [b{n}|R]) :- p(T, R).\n"))) + "p([], []).\n"
}

fn long_body(lines: usize) -> String {
    let body = String::from_iter((0..lines).map(|n| format!("    go(P, {n}), turn(P, 90),\n")));
    format!("go(_, _).\nturn(_, _).\ndraw(P) :-\n{body}    go(P, 0).\n")
}

fn text_as_codes() -> Row {
    let facts = String::from_iter((0..10_000).map(|n| format!("t({n}, \"{}\").\n", "some text ".repeat(100))));
    let project = Project::new(&[("main.pl", &format!(":- set_prolog_flag(double_quotes, codes).\n{facts}"))]);
    let [run] = by_turns(3, [hornlens(&["check"], project.root())]);
    Row::under("Peak memory of `check` on 10 MB of text that is read as codes", run.memory, 400.0, "MB")
}

/// A file of `tests/cases/harm`, in a project of its own.
fn runaway(name: &str) -> Project {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/harm").join(name);
    Project::new(&[("main.pl", &std::fs::read_to_string(path).unwrap())])
}

fn many_directives() -> Project {
    let lines = String::from_iter((0..5000).map(|n| format!("?- assertz(d({n})).\n")));
    Project::new(&[("main.pl", &format!("%?- read(_).\n{lines}"))])
}

/// The time until the query of a project's `main.pl` has its hint, and the server's peak memory by then.
fn opened(project: &Project) -> (f64, f64) {
    let (uri, text) = (project.uri("main.pl"), project.read("main.pl"));
    let mut client = Client::spawn(&mut Command::new(BINARY)).in_folder(Some(project.root()));
    let time = timed(|| {
        client.open(&uri, &text);
        let params = json!({"textDocument": {"uri": uri}, "range": range(&text, 0..text.len())});
        assert!(client.request("textDocument/inlayHint", params).to_string().contains("stopped"));
    });
    (time, memory(&client.process, "VmHWM"))
}

pub fn all() -> Vec<Row> {
    let shared_term = runaway("solver_memory.pl");
    let query = run_to_a_stop(hornlens(&["query"], &shared_term.path("main.pl")).arg("fib(1, 1, X)"));
    vec![
        tenfold(
            "`check` on 10,000 recursive clauses with the base case last",
            "check",
            1000,
            recursion_with_the_base_last,
        ),
        tenfold("`repeats` on one body of 1,000 lines", "repeats", 100, long_body),
        text_as_codes(),
        Row::under(
            "Peak memory of the server, with a query that uses up its 64 MB",
            opened(&shared_term).1,
            128.0,
            "MB",
        ),
        Row::under("The same for `query`, with its 512 MB", query.memory, 640.0, "MB"),
        Row::under("Until 5,000 lines of `?- assertz` have their hints", opened(&many_directives()).0, 2000.0, "ms"),
        Row::under(
            "Until a query that compares atoms of 2 MB has stopped",
            opened(&runaway("solver_compare.pl")).0,
            1000.0,
            "ms",
        ),
    ]
}
