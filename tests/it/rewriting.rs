//! Repeats, search and replace, and changing arguments, from the command line and from a client.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, capabilities, edited_files, position_of};

const AGES: &str = "\
:- module(ages, [ages/1]).

ages(Xs) :-
    sum_list(Xs, Sum),
    length(Xs, Count),
    Mean is Sum / Count,
    format(\"age | ~w~n\", [Mean]).
";

fn project() -> Project {
    let marks = AGES.replace("age", "mark").replace("Xs", "Marks");
    Project::new(&[("ages.pl", AGES), ("sub/marks.pl", &marks), ("broken.pl", "p(.\n")])
}

#[test]
fn what_the_commands_print() {
    let project = project();
    let commands: [&[&str]; 11] = [
        &["repeats"],
        &["repeats", "--json", "ages.pl", "sub"],
        &["repeats", "ages.pl"],
        &["repeats", "missing.pl"],
        &["search", "length(L, _)"],
        &["search", "X is A / B", "ages.pl", "--json"],
        &["search", "length(L, N), M is S / N", "ages.pl", "--replace", "per_item(S, L, M)"],
        &["search", "absent(_)", "ages.pl"],
        &["search", "length/2", "ages.pl"],
        &["search", "length(L, N", "ages.pl"],
        &["search", "length(L, N)", "ages.pl", "--replace", "size(List, N)"],
    ];
    let one = |arguments: &[&str]| {
        let output = project.hornlens(arguments);
        format!("$ hornlens {}\n{}{}[{}]\n", arguments.join(" "), output.stdout, output.stderr, output.status)
    };
    // Each system has its own words for that.
    let missing = std::fs::read(project.path("missing.pl")).unwrap_err().to_string();
    insta::assert_snapshot!(commands.map(one).join("\n").replace(&missing, "(not found)"));
    assert_eq!(project.read("ages.pl"), AGES);
}

#[test]
fn writing_keeps_the_encoding_and_the_line_ends() {
    let project = Project::new(&[("marked.pl", "\u{feff}p :-\r\n    old(é).\r\n")]);
    project.write("latin.pl", b":- encoding(iso_latin_1).\np :- old('\xe9').");
    assert_eq!(project.hornlens(&["search", "old(X)", "--write"]).status, 2);
    let output = project.hornlens(&["search", "old(X)", "--replace", "a(X), b", "--write"]);
    assert_eq!((output.status, &*output.stdout), (0, ""), "{}", output.stderr);
    assert_eq!(project.read("marked.pl"), "\u{feff}p :-\r\n    a(é),\r\n    b.\r\n");
    let latin = b":- encoding(iso_latin_1).\np :- a('\xe9'), b.";
    assert_eq!(std::fs::read(project.path("latin.pl")).unwrap(), latin);
    let mixed = b"p :- a('\xe9'), b('\xc3\xa4').";
    project.write("mixed.pl", mixed);
    assert_eq!(project.hornlens(&["search", "a(X), b(Y)", "mixed.pl", "--replace", "c(Y, X)", "--write"]).status, 2);
    assert_eq!(std::fs::read(project.path("mixed.pl")).unwrap(), mixed);
    let output = project.hornlens(&["search", "a(X)", "latin.pl", "--replace", "a(X, '日')", "--write"]);
    assert_eq!(
        (output.status, &std::fs::read(project.path("latin.pl")).unwrap()[..]),
        (2, &latin[..]),
        "{}",
        output.stderr
    );
}

/// A client with `ages.pl` open, and the command of that file's one lens.
fn with_lens(project: &Project, capabilities: Value) -> (Client, Value) {
    let params = json!({"rootUri": project.uri(""), "capabilities": capabilities});
    let mut client = Client::spawn(&mut Client::command()).initialize(params);
    client.open(&project.uri("ages.pl"), AGES);
    let lenses = client.request("textDocument/codeLens", json!({"textDocument": {"uri": project.uri("ages.pl")}}));
    let [lens] = &lenses.as_array().unwrap()[..] else { panic!("{lenses}") };
    assert_eq!(lens["range"]["start"], position_of(AGES, "ages(Xs"));
    assert_eq!(lens["command"]["title"], "also in 1 other place");
    (client, lens["command"].clone())
}

#[test]
fn a_lens_leads_to_the_folds_and_a_fold_to_a_rename() {
    let (project, mut abilities) = (project(), capabilities());
    abilities["experimental"] = json!({"hornlensRename": true});
    let (mut client, lens) = with_lens(&project, abilities);
    let repeat = client.execute("hornlens.repeats", lens["arguments"][0].clone()).unwrap()[0].take();
    assert!(repeat["markdown"].as_str().unwrap().contains(r#"`"mark \| ~w~n"`"#), "{repeat}");
    let fold = &repeat["folds"][1];
    let files = edited_files(&fold["edit"]);
    assert_eq!(fold["edit"]["documentChanges"][0], json!({"kind": "create", "uri": project.uri("ages_with.pl")}));
    assert!(files[&project.path("sub/marks.pl")].contains(":- use_module('../ages_with', [ages_with/2])."));
    let start = position_of(&files[&project.path("ages.pl")], "ages_with(Xs");
    assert_eq!(fold["command"]["command"], "hornlens.startRename");
    assert_eq!(fold["command"]["arguments"], json!([{"uri": project.uri("ages.pl"), "position": start}]));

    client.change(&project.uri("ages.pl"), 2, Value::Null, "ages(_).");
    assert_eq!(
        client.request("textDocument/codeLens", json!({"textDocument": {"uri": project.uri("ages.pl")}})),
        json!([])
    );
    assert_eq!(client.execute("hornlens.repeats", json!({})), Ok(json!([])));
}

#[test]
fn a_plain_client_gets_a_dialog_without_the_folds_that_it_cannot_make() {
    let project = project();
    let (mut client, lens) = with_lens(&project, json!({}));
    client.execute(lens["command"].as_str().unwrap(), lens["arguments"][0].clone()).unwrap();
    let dialog = client.wait(|message| message["method"] == "window/showMessageRequest")["params"].take();
    assert_eq!(dialog["message"], "This code is repeated: ages.pl:3, sub/marks.pl:3.");
    assert_eq!(dialog["actions"], json!([{"title": "Fold 2 predicates into ages_with/2 in ages.pl"}]));
}

#[test]
fn a_search_covers_unsaved_text_and_says_what_it_skipped() {
    let project = project();
    let mut client = Client::start(Some(project.root()));
    client.open(&project.uri("ages.pl"), "n(N) :- length([a], N).");
    let found = client.execute("hornlens.search", json!({"pattern": "length(L, N)", "replace": "size(N, L)"})).unwrap();
    let texts = Vec::from_iter(found["places"].as_array().unwrap().iter().map(|place| &place["text"]));
    assert_eq!(texts, ["length([a], N)", "length(Marks, Count)"]);
    assert_eq!(found["skipped"][0]["uri"], project.uri("broken.pl"));
    assert!(found["diff"].as_str().unwrap().contains("+n(N) :- size(N, [a])."));
    assert!(client.execute("hornlens.search", json!({"pattern": "f("})).unwrap_err().starts_with("In the pattern: "));
}

/// The text of `main.pl` once the predicate at its start has this signature, and the notice about that.
fn with_arguments(files: &[(&str, &str)], signature: &str) -> (String, Option<String>) {
    let project = Project::new(files);
    let mut client = Client::start(Some(project.root()));
    let argument =
        json!({"uri": project.uri("main.pl"), "position": {"line": 0, "character": 0}, "signature": signature});
    let result = client.execute("hornlens.changeArguments", argument).unwrap();
    (edited_files(&result["edit"])[&project.path("main.pl")].clone(), result["notice"].as_str().map(String::from))
}

#[test]
fn changed_arguments_reach_the_queries_in_comments() {
    let text = "less(A, B) :- A < B.\n%?- less(1, 2).\n%?-less(3, 4)\n%?- less(f(5,\n%         6),\n%       7).\n% less(8, 9).\n";
    let new = "less(B, A) :- A < B.\n%?- less(2, 1).\n%?-less(4, 3)\n%?- less(7,\n%       f(5,\n%         6)).\n% less(8, 9).\n";
    for newline in ["\n", "\r\n"] {
        let changed = with_arguments(&[("main.pl", &text.replace('\n', newline))], "less(B, A)");
        assert_eq!(changed, (new.replace('\n', newline), None));
    }
}

#[test]
fn changed_arguments_come_with_a_warning_where_terms_are_read_from_outside() {
    const SCORE: &str = "score(ann, 1).\n:- dynamic score/2.\n";
    for (code, is_warned) in [
        ("load(F) :- read_file_to_terms(F, Ts, []), maplist(assertz, Ts).", true),
        ("load(S) :- read(S, T), assertz(T).", true),
        ("load(Lines) :- maplist(term_string, Ts, Lines), maplist(assertz, Ts).", true),
        ("ask :- read(Goal), Goal.", true),
        ("load :- consult('saved.pl').", true),
        ("load(File) :- consult(File).", true),
        ("ask :- read(Name), assertz(score(Name, 0)).", false),
        ("run(Goal) :- Goal.", false),
    ] {
        let (_, notice) = with_arguments(&[("main.pl", &format!("{SCORE}{code}\n"))], "score(Arg2, Arg1)");
        let warning =
            "Terms of score/2 may be read from outside the source at main.pl:3, and those keep their old arguments.";
        assert_eq!(notice.as_deref(), is_warned.then_some(warning), "{code}");
    }
}

#[test]
fn a_replacement_reaches_the_queries_in_comments() {
    let project = Project::new(&[("main.pl", "old(1).\n%?- old(X), print(X).\n%?- old(\n% old(2).\n")]);
    let output = project.hornlens(&["search", "old(X)", "--replace", "new(f(\n    X))", "--write"]);
    assert_eq!(output.stderr, "Searched 1 file: 2 matches. Changed 1 file.\n");
    let text = project.read("main.pl");
    assert_eq!(text, "new(f(\n    1)).\n%?- new(f(\n%       X)), print(X).\n%?- old(\n% old(2).\n");
}

#[test]
fn a_clause_that_is_too_large_to_search_for_repeats_is_named() {
    let body = |lines: usize| format!("draw(P) :-\n{}    stop(P).\n", "    go(P, 10), turn(P, 90),\n".repeat(lines));
    let project = Project::new(&[("large.pl", &body(2000)), ("small.pl", &body(800))]);
    let warnings = project.hornlens(&["repeats"]).stderr;
    assert!(warnings.contains("large.pl: the search leaves out 1 clause for being too large"), "{warnings}");
    assert!(!warnings.contains("small.pl"), "{warnings}");
}
