//! How a program is started: what is assumed without the setting `entry`, and what that setting changes.

use serde_json::Value;

use crate::support::Project;
use crate::support::client::{Client, apply, edited_files, edits_for, range_of};

const DATA: &str = ":- module(data, [tariff/2, op(700, xfx, costs)]).\ntariff(tea, 3).\ntariff(jam, 4).\n";
const RULES: &str = "cheap(Item) :- tariff(Item, 3).\nItem costs N :- tariff(Item, N).\nodd :- tariff(gin, _).\n";

fn concise(project: &Project) -> Vec<String> {
    project.hornlens(&["check", "--format", "concise"]).stdout.lines().map(String::from).collect()
}

/// The edit of the action at `needle` whose title starts with `title`.
fn action(project: &Project, file: &str, needle: &str, title: &str) -> Value {
    let (mut client, text) = (Client::start(Some(project.root())), project.read(file));
    client.open(&project.uri(file), &text);
    client.diagnostics(&project.uri(file), 1);
    let actions = client.actions(&project.uri(file), range_of(&text, needle));
    let found = actions.iter().find(|action| action["title"].as_str().unwrap().starts_with(title));
    found.unwrap_or_else(|| panic!("no `{title}` in {actions:#?}"))["edit"].clone()
}

fn take(edit: &Value) {
    for (path, text) in edited_files(edit) {
        std::fs::write(path, text).unwrap();
    }
}

#[test]
fn one_hint_names_the_file_that_is_assumed_and_the_analysis_goes_on() {
    let project = Project::new(&[("data.pl", DATA), ("rules.pl", RULES)]);
    let [assumed, failing] = &concise(&project)[..] else { panic!("{:#?}", concise(&project)) };
    assert!(assumed.starts_with("rules.pl:1:16: hint: tariff/2 is not defined here; data.pl has it"), "{assumed}");
    assert!(failing.starts_with("rules.pl:3:8: hint: if data.pl is loaded first, this call"), "{failing}");

    take(&action(&project, "rules.pl", "tariff(gin", "Import tariff/2 from data"));
    let [failing] = &concise(&project)[..] else { panic!("{:#?}", concise(&project)) };
    assert!(failing.contains(": warning: this call"), "{failing}");
}

#[test]
fn the_guess_can_be_written_as_the_entry() {
    let settings = "[severity]\r\nsingleton = 'off'\r\n";
    let project = Project::new(&[("hornlens.toml", settings), ("lib/data.pl", DATA), ("rules.pl", RULES)]);
    let edit = action(&project, "rules.pl", "tariff", "Write `entry");
    project.write("hornlens.toml", apply(settings, &edits_for(&edit, &project.uri("hornlens.toml"))));
    assert_eq!(project.read("hornlens.toml"), format!("entry = [\"lib/data.pl\", \"rules.pl\"]\r\n{settings}"));
    let [failing] = &concise(&project)[..] else { panic!("{:#?}", concise(&project)) };
    assert!(failing.contains("[no-matching-clause]"), "{failing}");
    assert!(project.hornlens(&["query", "rules.pl", "X costs 4"]).stdout.contains("X = jam"));
}

#[test]
fn with_an_entry_nothing_is_guessed() {
    let files =
        [("hornlens.toml", "entry = ['rules.pl']\n"), ("data.pl", DATA), ("rules.pl", "cheap(X) :- tariff(X, 3).\n")];
    let found = concise(&Project::new(&files));
    assert!(found.len() == 1 && found[0].contains("warning: tariff/2 is not defined"), "{found:#?}");
}

#[test]
fn an_entry_that_is_not_there_is_named() {
    let output = Project::new(&[("hornlens.toml", "entry = ['mian.pl']\n"), ("main.pl", "p.\n")]).hornlens(&["check"]);
    assert!(output.status == 2 && output.stderr.contains("there is no file \"mian.pl\""), "{}", output.stderr);
}

#[test]
fn a_private_predicate_is_offered_its_export() {
    let store = ":- module(store, [a/0]).\na :- b.\nb.\n";
    let project =
        Project::new(&[("store.pl", store), ("main.pl", ":- use_module(store).\ngo :- a, b.\nagain :- b.\n")]);
    let [private] = &concise(&project)[..] else { panic!("{:#?}", concise(&project)) };
    assert!(private.contains("store.pl defines b/0 but does not export it") && private.contains("(and 1 more place)"));
    take(&action(&project, "main.pl", "b.\nagain", "Export b/0"));
    assert_eq!(project.read("store.pl"), store.replace("[a/0]", "[a/0, b/0]"));
    assert_eq!(concise(&project), [""; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_differs_in_letter_case_is_named() {
    let project = Project::new(&[("Board.pl", "cell(1).\n"), ("main.pl", ":- consult(board).\n")]);
    let [missing] = &concise(&project)[..] else { panic!("{:#?}", concise(&project)) };
    assert!(
        missing.contains("warning") && missing.contains("differ in letter case (did you mean `'Board'`?)"),
        "{missing}"
    );
}
