//! The loads of a project follow the files that the editor moves.

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, edited_files};

/// The files that change when `moves` are made, under their old names, and the warnings. Unless there is
/// a warning, every load must find its file afterwards.
fn moved(files: &[(&str, &str)], moves: &[(&str, &str)]) -> (Vec<String>, Vec<String>) {
    let project = Project::new(files);
    let mut client = Client::start(Some(project.root()));
    let named = moves.iter().map(|(old, new)| json!({"oldUri": project.uri(old), "newUri": project.uri(new)}));
    let edit = client.request("workspace/willRenameFiles", json!({"files": named.collect::<Value>()}));
    let (edited, warnings) = (if edit.is_null() { Default::default() } else { edited_files(&edit) }, client.warnings());
    edited.iter().for_each(|(path, text)| std::fs::write(path, text).unwrap());
    for (old, new) in moves {
        std::fs::create_dir_all(project.path(new).parent().unwrap()).unwrap();
        std::fs::rename(project.path(old), project.path(new)).unwrap();
    }
    let report = project.hornlens(&["check"]).stdout;
    assert!(!warnings.is_empty() || !report.contains("unresolved-import"), "{report}");
    (edited.into_values().collect(), warnings)
}

const UTIL: (&str, &str) = ("lib/util.pl", ":- module(util, []).\n");

#[test]
fn a_name_keeps_its_spelling() {
    for (old, to, new) in [
        ("use_module(lib/util)", "core/text.pl", "use_module(core/text)"),
        ("use_module(lib/util)", "text.pl", "use_module(text)"),
        ("use_module(lib/util)", "My Lib/it's.pl", "use_module('My Lib/it\\'s')"),
        ("use_module(lib/util)", "table/mod.pl", "use_module('table/mod')"),
        ("use_module('lib/util.pl', [])", "text.pl", "use_module('text.pl', [])"),
        ("use_module('./lib/util')", "text.pl", "use_module('./text')"),
        ("use_module(\"lib/util\")", "text.pl", "use_module(\"text\")"),
        ("['lib/util']", "user.pl", "['user.pl']"),
        ("ensure_loaded([m:'lib/util'])", "text.pro", "ensure_loaded([m:'text.pro'])"),
        ("include(lib/util)", "lib/util.v2.pl", "include('lib/util.v2.pl')"),
    ] {
        let found = moved(&[UTIL, ("main.pl", &format!(":- {old}.\n"))], &[(UTIL.0, to)]);
        assert_eq!(found, (vec![format!(":- {new}.\n")], vec![]));
    }
}

#[test]
fn a_moved_file_keeps_what_it_loads() {
    let main = ":- use_module(lib/util).\n:- use_module(library(lists)).\nlater :- consult(data).\n:- initialization(consult(data)).\n";
    let (texts, _) = moved(&[UTIL, ("main.pl", main), ("data.pl", "")], &[("main.pl", "app/main.pl")]);
    // What a rule loads is found from the working folder.
    assert_eq!(texts, [main.replace("lib/util", "'../lib/util'")]);
}

#[test]
fn a_folder_moves_with_all_in_it() {
    let files = [
        UTIL,
        ("lib/more.pl", ":- use_module(util).\n:- ['../top'].\n"),
        ("top.pl", ""),
        ("main.pl", ":- [lib/more].\n"),
    ];
    let (texts, _) = moved(&files, &[("lib", "src/core")]);
    assert_eq!(texts, [":- use_module(util).\n:- ['../../top'].\n", ":- [src/core/more].\n"]);
    assert_eq!(moved(&files, &[("main.pl", "start.pl")]), (vec![], vec![]));
    let both = [("a.pl", ":- [b].\n"), ("b.pl", "")];
    assert_eq!(moved(&both, &[("a.pl", "sub/a.pl"), ("b.pl", "sub/b.pl")]), (vec![], vec![]));
}

#[test]
fn aliases_are_followed() {
    let main = "user:file_search_path(app, lib).\n:- use_module(app(util)).\n";
    let files = [UTIL, ("lib/stays.pl", ""), ("main.pl", main)];
    for (old, new, part, becomes) in [
        (UTIL.0, "lib/text/util.pl", "app(util)", "app('text/util')"),
        (UTIL.0, "other/util.pl", "app(util)", "'other/util'"),
        ("lib", "core", "app, lib", "app, core"),
    ] {
        assert_eq!(moved(&files, &[(old, new)]), (vec![main.replace(part, becomes)], vec![]));
    }
    let inner = "user:file_search_path(top, '.').\nuser:file_search_path(app, top(lib)).\n:- use_module(app(util)).\n";
    assert_eq!(
        moved(&[UTIL, ("main.pl", inner)], &[("lib", "core")]),
        (vec![inner.replace("(lib)", "(core)")], vec![])
    );
    let pack =
        [("pack.pl", ""), ("prolog/a.pl", ":- use_module(library(b)).\n"), ("prolog/b.pl", ":- module(b, []).\n")];
    assert_eq!(moved(&pack, &[("prolog/b.pl", "prolog/c.pl")]).0, [":- use_module(library(c)).\n"]);
}

#[test]
fn a_load_that_cannot_be_changed_is_named() {
    let here = ":- prolog_load_context(directory, D),\n   directory_file_path(D, ";
    let warning =
        |place| vec![format!("Hornlens could not update these paths, which may no longer be right: {place}.")];
    let computed = format!("{here}'lib/util', F),\n   use_module(F).\n");
    assert_eq!(moved(&[UTIL, ("main.pl", &computed)], &[(UTIL.0, "text.pl")]), (vec![], warning("main.pl:3")));
    let alias = format!("{here}lib, L),\n   asserta(user:file_search_path(app, L)).\n:- use_module(app(util)).\n");
    assert_eq!(moved(&[UTIL, ("main.pl", &alias)], &[("lib", "core")]), (vec![], warning("main.pl:3")));
    let handed = [UTIL, ("main.pl", ":- maplist(use_module, [lib/util]).\n")];
    assert_eq!(moved(&handed, &[(UTIL.0, "text.pl")]), (vec![], warning("main.pl:1")));
    let tested = [("a.pl", "a.\n"), ("a.plt", ":- begin_tests(a).\n")];
    assert_eq!(moved(&tested, &[("a.pl", "b.pl")]).1, warning("a.plt:1"));
    assert_eq!(moved(&tested, &[("a.pl", "b.pl"), ("a.plt", "b.plt")]).1, [""; 0]);
}

#[test]
fn a_test_for_a_file_follows_it_too() {
    let main = ":- if(exists_source(lib/util)).\n:- use_module(lib/util).\n:- endif.\n";
    assert_eq!(
        moved(&[UTIL, ("main.pl", main)], &[(UTIL.0, "text.pl")]),
        (vec![main.replace("lib/util", "text")], vec![])
    );
}

/// A client that reports changes on disk itself, so that a test decides when the server hears of them.
fn reporting_client(project: &Project) -> Client {
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let root = url::Url::from_directory_path(project.root()).unwrap();
    Client::spawn(&mut Client::command()).initialize(json!({"rootUri": root.as_str(), "capabilities": capabilities}))
}

fn report_move(client: &mut Client, old_uri: &str, new_uri: &str) {
    let changes = json!([{"uri": new_uri, "type": 1}, {"uri": old_uri, "type": 3}]);
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
}

fn files_with(client: &mut Client, pattern: &str) -> Vec<String> {
    let found = client.execute("hornlens.search", json!({"pattern": pattern})).unwrap();
    found["places"].as_array().unwrap().iter().map(|place| place["uri"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_moved_file_is_searched_although_a_load_found_it_before_the_move_was_reported() {
    let project = Project::new(&[("main.pl", ":- [old].\n"), ("old.pl", "p :- mark(1).\n")]);
    let (mut client, main) = (reporting_client(&project), project.uri("main.pl"));
    client.open(&main, ":- [old].\n");
    assert_eq!(files_with(&mut client, "mark(X)"), [project.uri("old.pl")]);
    for (version, old, new) in [(2, "old.pl", "new.pl"), (3, "new.pl", "old.pl")] {
        std::fs::rename(project.path(old), project.path(new)).unwrap();
        client.change(&main, version, Value::Null, &format!(":- ['{new}'].\n"));
        client.diagnostics(&main, version);
        report_move(&mut client, &project.uri(old), &project.uri(new));
        assert_eq!(files_with(&mut client, "mark(X)"), [project.uri(new)]);
    }
}

#[test]
fn a_file_that_was_moved_while_open_is_searched_after_it_is_closed() {
    let text = "p :- mark(1).\n";
    let project = Project::new(&[("old.pl", text), ("other.pl", "")]);
    let (mut client, old, new) = (reporting_client(&project), project.uri("old.pl"), project.uri("new.pl"));
    assert_eq!(files_with(&mut client, "mark(X)"), [old.as_str()]);
    std::fs::rename(project.path("old.pl"), project.path("new.pl")).unwrap();
    client.open(&new, text);
    client.diagnostics(&new, 1);
    report_move(&mut client, &old, &new);
    client.close(&new);
    assert_eq!(files_with(&mut client, "mark(X)"), [new]);
}

#[test]
fn the_queries_of_a_closed_file_are_known_as_soon_as_its_move_is_reported() {
    let project = Project::new(&[("old.pl", "%?- X = 1.\n")]);
    let (mut client, old, new) = (reporting_client(&project), project.uri("old.pl"), project.uri("new.pl"));
    assert_eq!(client.execute("hornlens.queries", json!({"uri": old})).unwrap()[0]["goal"], "X = 1");
    std::fs::rename(project.path("old.pl"), project.path("new.pl")).unwrap();
    report_move(&mut client, &old, &new);
    let tree = client.execute("hornlens.searchTree", json!({"uri": new, "position": {"line": 0, "character": 0}}));
    assert_eq!(tree.unwrap()["summary"], "X = 1");
}
