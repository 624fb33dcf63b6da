//! The server with folders: indexing, unsaved buffers, and changes on disk.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, position_of};

const COLOURS: &str = ":- module(colours, [colour/1]).\ncolour(red).\ncolour(green).\n";
const MAIN: &str = ":- use_module(colours).\np :- colour(blue).\n";

/// What `MAIN` gets without its import.
const MISSING: [&str; 2] = ["unresolved-import", "undefined-predicate"];

/// Waits until the diagnostics of a document have exactly these codes.
fn expect(client: &mut Client, uri: &str, codes: &[&str]) {
    let has_codes =
        |found: &Value| found.as_array().is_some_and(|found| found.iter().map(|one| &one["code"]).eq(codes));
    client.wait(|message| message["params"]["uri"] == uri && has_codes(&message["params"]["diagnostics"]));
    client.forget();
}

#[test]
fn an_unsaved_buffer_wins_over_the_disk_and_updates_its_importers() {
    let project = Project::new(&[("colours.pl", COLOURS), ("main.pl", MAIN)]);
    let (mut client, main, colours) =
        (Client::start(Some(project.root())), project.uri("main.pl"), project.uri("colours.pl"));
    client.open(&main, MAIN);
    expect(&mut client, &main, &["no-matching-clause"]);
    client.open(&colours, &format!("{COLOURS}colour(blue).\n"));
    expect(&mut client, &main, &[]);
    client.change(&colours, 2, Value::Null, &COLOURS.replace("colour/1", ""));
    expect(&mut client, &main, &["undefined-predicate"]);
    client.close(&colours);
    expect(&mut client, &main, &["no-matching-clause"]);
}

#[test]
fn files_that_are_not_open_have_their_diagnostics_too() {
    let project =
        Project::new(&[("colours.pl", COLOURS), ("main.pl", MAIN), ("old.pl", MAIN), (".gitignore", "old.pl")]);
    let [main, colours, old] = ["main.pl", "colours.pl", "old.pl"].map(|name| project.uri(name));
    let mut client = Client::start(Some(project.root()));
    expect(&mut client, &main, &["no-matching-clause"]);
    client.open(&colours, &format!("{COLOURS}colour(blue).\n"));
    expect(&mut client, &main, &[]);
    client.close(&colours);
    expect(&mut client, &main, &["no-matching-clause"]);
    // Closing goes back to the text on disk, or to nothing for a file that is no part of the workspace.
    for (uri, left) in [(&main, &["no-matching-clause"][..]), (&old, &[])] {
        client.open(uri, "p(X).\n");
        expect(&mut client, uri, &["singleton"]);
        client.close(uri);
        expect(&mut client, uri, left);
    }
    std::fs::remove_file(project.path("main.pl")).unwrap();
    expect(&mut client, &main, &[]);
}

#[test]
fn files_outside_the_folders_are_watched_though_the_client_watches() {
    let text = MAIN.replace("(colours)", "('../lib/colours')");
    let project = Project::new(&[("app/main.pl", &text), ("lib/other.txt", "")]);
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::spawn(&mut Client::command())
        .initialize(json!({"rootUri": project.uri("app"), "capabilities": capabilities}));
    let main = project.uri("app/main.pl");
    client.open(&main, &text);
    expect(&mut client, &main, &MISSING);
    project.write("lib/colours.pl", COLOURS);
    expect(&mut client, &main, &["no-matching-clause"]);
    project.write("lib/colours.pl", format!("{COLOURS}colour(blue).\n"));
    expect(&mut client, &main, &[]);
}

#[test]
fn a_folder_outside_is_watched_once_it_is_made_and_again_when_it_is_replaced() {
    let text = MAIN.replace("(colours)", "('../lib/deep/colours')");
    let project = Project::new(&[("app/main.pl", &text)]);
    let (mut client, main) = (Client::start(Some(&project.path("app"))), project.uri("app/main.pl"));
    client.open(&main, &text);
    for _ in 0..2 {
        expect(&mut client, &main, &MISSING);
        project.write("lib/deep/colours.pl", COLOURS);
        expect(&mut client, &main, &["no-matching-clause"]);
        project.write("lib/deep/colours.pl", format!("{COLOURS}colour(blue).\n"));
        expect(&mut client, &main, &[]);
        std::fs::remove_dir_all(project.path("lib")).unwrap();
    }
}

#[test]
fn the_status_follows_what_is_typed() {
    let capabilities = json!({"experimental": {"hornlensStatus": true}});
    let mut client = Client::spawn(&mut Client::command()).initialize(json!({"capabilities": capabilities}));
    client.open("untitled:one", "");
    for (version, text, system, checked) in [
        (2, "p(X) :- fd_domain(X, 1, 2).\n", "GNU Prolog", 1),
        (3, "p(X) :- assertz(X), unknown(X).\n", "SWI-Prolog", 0),
    ] {
        client.change("untitled:one", version, Value::Null, text);
        let status =
            json!({"uri": "untitled:one", "system": system, "configured": false, "clauses": 1, "checked": checked});
        client.wait(|message| message["method"] == "hornlens/status" && message["params"] == status);
    }
}

#[test]
fn an_edit_reaches_what_depends_on_it_through_other_predicates() {
    let (mut client, uri) = (Client::start(None), "untitled:one");
    let text = |value: &str| format!("a(X) :- X = {value}.\nb(X) :- a(X).\nc(X) :- b(X).\np :- c(X), X = one.\n");
    client.open(uri, &text("one"));
    assert_eq!(client.diagnostics(uri, 1).len(), 0);
    for (version, value, count) in [(2, "two", 1), (3, "one", 0), (4, "two.\n:- dynamic a/1", 0), (5, "two", 1)] {
        client.change(uri, version, Value::Null, &text(value));
        assert_eq!(client.diagnostics(uri, version).len(), count, "{value}");
    }
}

#[test]
fn an_operator_that_a_module_starts_to_export_reaches_its_importer() {
    let main = ":- use_module(colours).\np(a likes b).\n";
    let project = Project::new(&[("colours.pl", COLOURS), ("main.pl", main)]);
    let mut client = Client::start(Some(project.root()));
    client.open(&project.uri("main.pl"), main);
    expect(&mut client, &project.uri("main.pl"), &["syntax"]);
    client.open(&project.uri("colours.pl"), &COLOURS.replace("colour/1", "colour/1, op(700, xfx, likes)"));
    expect(&mut client, &project.uri("main.pl"), &[]);
}

#[test]
fn a_changed_flag_reaches_an_included_file() {
    let (main, part) = (":- set_prolog_flag(double_quotes, atom).\n:- include(part).\n", "p(X) :- X = \"a\", X = a.\n");
    let project = Project::new(&[("main.pl", main), ("part.pl", part)]);
    let mut client = Client::start(Some(project.root()));
    client.open(&project.uri("part.pl"), part);
    expect(&mut client, &project.uri("part.pl"), &[]);
    client.open(&project.uri("main.pl"), &main.replace("atom", "string"));
    expect(&mut client, &project.uri("part.pl"), &["never-unifies"]);
}

fn follows_the_disk(mut client: Client, project: &Project, tell: bool) {
    let main = project.uri("main.pl");
    let changed = |client: &mut Client, name: &str| {
        if tell {
            client
                .notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": project.uri(name), "type": 2}]}));
        }
    };
    client.open(&main, MAIN);
    expect(&mut client, &main, &MISSING);
    project.write("colours.pl", COLOURS);
    changed(&mut client, "colours.pl");
    expect(&mut client, &main, &["no-matching-clause"]);
    project.write("hornlens.toml", "severity.no-matching-clause = 'off'\n");
    changed(&mut client, "hornlens.toml");
    expect(&mut client, &main, &[]);
    project.write("colours.pl", COLOURS.replace("colour/1", ""));
    changed(&mut client, "colours.pl");
    expect(&mut client, &main, &["undefined-predicate"]);
    std::fs::remove_file(project.path("colours.pl")).unwrap();
    changed(&mut client, "colours.pl");
    expect(&mut client, &main, &MISSING);
}

#[test]
fn changes_on_disk_are_followed_when_the_client_watches() {
    let project = Project::new(&[("main.pl", MAIN)]);
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::spawn(&mut Client::command())
        .initialize(json!({"rootUri": project.uri(""), "capabilities": capabilities}));
    client.wait(|message| message["method"] == "client/registerCapability");
    follows_the_disk(client, &project, true);
}

#[test]
fn changes_on_disk_are_followed_when_it_does_not() {
    let project = Project::new(&[("main.pl", MAIN)]);
    follows_the_disk(Client::start(Some(project.root())), &project, false);
    let project = Project::new(&[("main.pl", MAIN)]);
    follows_the_disk(Client::start(None), &project, false);
}

#[test]
fn searches_wait_for_the_index_and_leave_out_ignored_files() {
    let project = Project::new(&[
        ("colours.pl", COLOURS),
        ("deep/er/main.pl", &MAIN.replace("(colours)", "('../../colours')")),
        (".gitignore", "old.pl"),
        ("old.pl", MAIN),
    ]);
    let mut client =
        Client::spawn(&mut Client::command()).initialize(json!({"rootUri": project.uri(""), "capabilities": {}}));
    let params = json!({"textDocument": {"uri": project.uri("colours.pl")}, "position": position_of(COLOURS, "colour(red"), "context": {"includeDeclaration": false}});
    let found = client.request("textDocument/references", params);
    assert!(
        found
            .as_array()
            .unwrap()
            .iter()
            .map(|found| &found["uri"])
            .eq(&[project.uri("colours.pl"), project.uri("deep/er/main.pl")]),
        "{found}"
    );
    assert_eq!(client.request("workspace/symbol", json!({"query": "col"}))[0]["containerName"], "colours");
    let links =
        client.request("textDocument/documentLink", json!({"textDocument": {"uri": project.uri("deep/er/main.pl")}}));
    assert_eq!(links[0]["target"], project.uri("colours.pl"));

    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({"event": {"added": [], "removed": [{"uri": project.uri(""), "name": ""}]}}),
    );
    assert_eq!(client.request("workspace/symbol", json!({"query": ""})), json!([]));
}
