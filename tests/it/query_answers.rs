//! `hornlens query`, and answers through the server.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, capabilities, position_of, range};

const FAMILY: &str = "parent(tom, bob).\nparent(bob, 'Ann').\nparent(bob, \"pat\").\nloop :- loop.\n";

#[test]
fn query_gives_its_outcome_as_json_and_as_its_status() {
    let project = Project::new(&[("family.pl", FAMILY)]);
    let ask = |goal: &str, more: &[&str]| {
        let output = project.hornlens(&[&["query", "family.pl", goal, "--json"], more].concat());
        (output.status, output.json())
    };
    let answers = json!([{"X": "'Ann'"}, {"X": "\"pat\""}]);
    assert_eq!(
        ask("?- parent(bob, X).", &[]),
        (0, json!({"outcome": "answers", "answers": answers, "more": false, "output": ""}))
    );
    assert_eq!(ask("parent(bob, X)", &["--limit", "2"]).1["more"], false);
    let first = json!({"outcome": "answers", "answers": [{"X": "tom"}], "more": true, "output": "tom"});
    assert_eq!(ask("parent(X, _), write(X)", &["--limit", "1"]), (0, first));
    for (goal, status, outcome, field, part) in [
        ("parent(ann, _)", 1, "false", "reason", "ann clashes with tom (family.pl:1)"),
        ("X is 1 / 0", 1, "error", "error", "error(evaluation_error(zero_divisor),context((/)/2,_"),
        ("loop", 2, "stopped", "reason", "loop calls itself again"),
        ("parent(tom, X) ; read(X)", 2, "stopped", "reason", "it waits for input"),
    ] {
        let (own, found) = ask(goal, &[]);
        assert!(
            own == status && found["outcome"] == outcome && found[field].as_str().unwrap().contains(part),
            "{found}"
        );
    }
    let waiting = ask("dif(X, a)", &[]).1;
    assert_eq!(waiting["constraints"], json!([[format!("dif({},a)", waiting["answers"][0]["X"].as_str().unwrap())]]));
    assert!(ask("msort([X, Y], L)", &[]).1["caveat"].as_str().unwrap().contains("two unbound variables"));
    assert_eq!(ask("msort([X, a], L)", &[]).1.get("caveat"), None);
    let typed = ask("write('Who? '), read(X), read(Y)", &["--input", "ann.", "--input", "bob.\n"]).1;
    assert_eq!((&typed["output"], &typed["dialogue"]), (&json!("Who? "), &json!("Who? ann.\n|: bob.\n")));
    assert_eq!(typed["answers"], json!([{"X": "ann", "Y": "bob"}]));
    let place = json!({"file": "family.pl", "line": 1, "column": 1, "end_line": 1, "end_column": 17});
    let matched = json!({"kind": "match", "text": "parent(tom, bob)", "note": "X = bob", "parent": 0, "place": place});
    assert_eq!(ask("parent(tom, X)", &["--tree"]).1["tree"][1], matched);
}

#[test]
fn query_prints_for_a_reader() {
    let project = Project::new(&[("family.pl", FAMILY)]);
    let run = |arguments: &[&str]| {
        let output = project.hornlens(&[&["query"], arguments].concat());
        format!("$ query {}\n{}{}status {}\n", arguments.join(" "), output.stdout, output.stderr, output.status)
    };
    let runs: [&[&str]; 6] = [
        &["family.pl", "parent(bob, X), write(hi)", "--tree"],
        &["family.pl", "parent(tom, ann)"],
        &["family.pl", "X = \"a\"", "--dialect", "gnu"],
        &["family.pl", "parent(tom"],
        &["family.pl", "true", "--limit", "0"],
        &[".", "true"],
    ];
    insta::assert_snapshot!(runs.map(run).join("\n"));
    let missing = project.hornlens(&["query", "none.pl", "true"]);
    assert!(missing.status == 2 && missing.stderr.contains("cannot read none.pl"));
}

#[test]
fn a_query_leaves_no_trace_outside() {
    let project =
        Project::new(&[("main.pl", ":- open(made, write, S), close(S), assertz(d).\n:- shell('touch made').\n")]);
    for goal in
        ["d", "tell(made)", "shell('touch made')", "process_create(path(touch), [made], [])", "make_directory(made)"]
    {
        assert_eq!(project.hornlens(&["query", "main.pl", goal]).status, 2, "{goal}");
    }
    assert!(!project.path("made").exists());
}

fn hints_of(uri: &str, text: &str) -> Value {
    json!({"textDocument": {"uri": uri}, "range": range(text, 0..text.len())})
}

fn labels(client: &mut Client, uri: &str, text: &str) -> Vec<Value> {
    let hints = client.request("textDocument/inlayHint", hints_of(uri, text));
    hints.as_array().unwrap().iter().map(|hint| hint["label"].clone()).collect()
}

#[test]
fn answers_follow_an_unsaved_edit_of_another_file() {
    let text = ":- [family].\n%?- parent(tom, X).\n";
    let project = Project::new(&[("main.pl", text), ("family.pl", FAMILY)]);
    let (main, family, mut abilities) = (project.uri("main.pl"), project.uri("family.pl"), capabilities());
    abilities["workspace"]["inlayHint"] = json!({"refreshSupport": true});
    let mut client = Client::spawn(&mut Client::command()).initialize(json!({"capabilities": abilities}));
    client.open(&main, text);
    client.open(&family, FAMILY);
    assert_eq!(labels(&mut client, &main, text), ["X = bob"]);
    client.warnings();
    client.forget();
    client.change(&family, 2, Value::Null, "parent(tom, liz).\n");
    client.wait(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(labels(&mut client, &main, text), ["X = liz"]);

    let tree = |client: &mut Client, argument: Value| {
        let id =
            client.ask("workspace/executeCommand", json!({"command": "hornlens.searchTree", "arguments": [argument]}));
        client.response(id)
    };
    let found = &tree(&mut client, json!({"uri": main, "position": position_of(text, "%")}))["result"];
    assert_eq!((&found["summary"], &found["nodes"][2]["kind"]), (&json!("X = liz"), &json!("answer")));
    assert_eq!(found["places"][found["nodes"][1]["place"].as_u64().unwrap() as usize]["uri"], family);
    let lines = &tree(&mut client, json!({"uri": main, "goal": "parent(X, _)", "text": true}))["result"]["lines"];
    assert_eq!(lines[2]["text"], "★ X = tom");
    let refusal = tree(&mut client, json!({"uri": main, "position": position_of(text, ":-")}));
    assert!(refusal["error"]["message"].as_str().unwrap().contains("no query on this line"));
}

#[test]
fn the_next_edit_cancels_the_solver_and_gets_its_diagnostics() {
    let (uri, text) = ("untitled:loops", "%?- repeat, fail.\n".repeat(5000));
    let mut client = Client::start(None);
    client.open(uri, &text);
    let id = client.ask("textDocument/inlayHint", hints_of(uri, &text));
    client.change(uri, 2, Value::Null, "p(Lonely).\n");
    assert_eq!(client.diagnostics(uri, 2)[0]["code"], "singleton");
    assert_eq!(client.response(id)["error"]["code"], -32801);
}

#[test]
fn the_setting_turns_off_hints_and_hovers() {
    let text = "%?- X = 1.\n";
    for (settings, count) in [("", 1), ("[inlay_hints]\nanswers = false\n", 0)] {
        let project = Project::new(&[("main.pl", text), ("hornlens.toml", settings)]);
        let (uri, mut client) = (project.uri("main.pl"), Client::start(Some(project.root())));
        client.open(&uri, text);
        assert_eq!(labels(&mut client, &uri, text).len(), count);
        assert_eq!(client.at("hover", &uri, position_of(text, "X")).is_null(), count == 0);
    }
}
