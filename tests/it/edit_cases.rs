//! Renames, refactorings, fixes and hovers that are easy to get wrong, through the real server.

use serde_json::json;

use crate::support::Project;
use crate::support::client::{Client, apply, capabilities, edits_for, position_of, range_of};
use crate::support::edits::{CASES, Outcome, names, project, take};

#[test]
fn every_case_has_its_outcome() {
    assert!(names().iter().all(|name| CASES.iter().any(|(program, ..)| name.contains(program))));
    for &(program, suffix, needle, step, outcome) in CASES {
        let (project, names) = project(program);
        let texts = || names.iter().map(|name| project.read(name)).collect::<String>();
        let (before, done) = (texts(), take(&project, &names, &format!("{program}{suffix}.pl"), needle, step));
        let (after, words) = (texts(), &done.words);
        let is_right = match outcome {
            Outcome::Gives(parts) | Outcome::Mends(parts) => {
                words.is_empty() && parts.iter().all(|part| after.contains(part))
            }
            Outcome::Warns(place) => after != before && words.contains(place),
            Outcome::Refused(reason) => !done.has_edit && words.contains(reason),
            Outcome::Shows(parts, absent) => parts.iter().all(|part| words.contains(part)) && !words.contains(absent),
            Outcome::Unchanged => done.has_edit && after == before,
        };
        assert!(is_right, "{program}: {words}\n{after}");
    }
}

#[test]
fn a_call_that_raises_is_not_said_to_fail() {
    let found = project("always_fails_but_throws").0.hornlens(&["check", "--format", "json"]).json();
    assert!(found[0]["message"].as_str().unwrap().starts_with("this call cannot succeed"), "{found}");
}

#[test]
fn a_client_that_can_ask_gets_doubtful_mentions_to_confirm() {
    let text = "command(go, do_go).\ndo_go.\nrun(C) :- atom_concat(do_, C, G), G, do_go.\n";
    let (project, mut capabilities) = (Project::new(&[("a.pl", text)]), capabilities());
    capabilities["workspace"]["workspaceEdit"]["changeAnnotationSupport"] = json!({});
    let mut client = Client::spawn(&mut Client::command()).initialize(json!({"capabilities": capabilities}));
    let uri = project.uri("a.pl");
    client.open(&uri, text);
    let params = json!({"textDocument": {"uri": uri}, "position": position_of(text, "do_go.\n"), "newName": "start"});
    let edit = client.request("textDocument/rename", params);
    let edits = edits_for(&edit, &uri);
    let asked: Vec<_> = edits.as_array().unwrap().iter().filter(|edit| edit["annotationId"].is_string()).collect();
    assert_eq!(Vec::from_iter(asked.iter().map(|edit| &edit["range"])), [&range_of(text, "do_go")]);
    assert_eq!(edit["changeAnnotations"][asked[0]["annotationId"].as_str().unwrap()]["needsConfirmation"], true);
    assert_eq!(apply(text, &edits), text.replace("do_go", "start"));
    assert_eq!(client.warnings(), ["Hornlens did not rename a mention that may be a call: a.pl:3."]);
}

#[cfg(unix)]
#[test]
fn a_file_and_a_link_to_it_are_two_documents() {
    let orders = [["a.pl", "link.pl"], ["link.pl", "a.pl"]];
    for (opened, [closed, kept]) in orders.into_iter().flat_map(|opened| orders.map(|order| (opened, order))) {
        let project = Project::new(&[("a.pl", "a:-b.\nb.\n"), ("main.pl", ":- [a].\nm :- c(_).\n")]);
        std::os::unix::fs::symlink("a.pl", project.path("link.pl")).unwrap();
        let mut client = Client::start(Some(project.root()));
        opened.iter().for_each(|name| client.open(&project.uri(name), "a:-b.\nb.\n"));
        let format = |client: &mut Client, name: &str, text: &str| {
            let params =
                json!({"textDocument": {"uri": project.uri(name)}, "options": {"tabSize": 4, "insertSpaces": true}});
            apply(text, &client.request("textDocument/formatting", params))
        };
        client.change(&project.uri(closed), 2, range_of("a", "a"), "other");
        assert_eq!(format(&mut client, closed, "other:-b.\nb.\n"), "other :- b.\nb.\n");
        assert_eq!(format(&mut client, kept, "a:-b.\nb.\n"), "a :- b.\nb.\n");
        client.close(&project.uri(closed));
        client.change(&project.uri(kept), 2, range_of("a", "a"), "c(long)");
        assert_eq!(format(&mut client, kept, "c(long):-b.\nb.\n"), "c(long) :- b.\nb.\n");
        // The document that is left stands for the file, and no other copy of that is left behind.
        let found = client.at("definition", &project.uri("main.pl"), json!({"line": 1, "character": 5}));
        assert_eq!(found[0]["uri"], project.uri(kept));
        assert_eq!(client.request("workspace/symbol", json!({"query": "b"})).as_array().unwrap().len(), 1);
    }
}
