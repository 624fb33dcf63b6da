//! The cases of `tests/cases/harm`, in each of which a command could change a program or mislead its author. The first
//! line of each file says what is right. The two about plunit run in `tests/systems/editor_commands.rs`.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::Project;
use crate::support::client::{Client, apply, edits_for, range};

/// A copy of a case, and the names and bytes of its files.
fn case(name: &str) -> (Project, Vec<(String, Vec<u8>)>) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/harm").join(name);
    let folder = if path.is_dir() { &path } else { path.parent().unwrap() };
    let paths = ignore::WalkBuilder::new(&path).standard_filters(false).build().map(|entry| entry.unwrap().into_path());
    let named = |path: &Path| path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
    let files =
        Vec::from_iter(paths.filter(|path| path.is_file()).map(|path| (named(&path), std::fs::read(path).unwrap())));
    let project = Project::new(&[]);
    files.iter().for_each(|(name, bytes)| project.write(name, bytes));
    (project, files)
}

fn assert_unchanged(project: &Project, files: &[(String, Vec<u8>)], context: &str) {
    for (name, bytes) in files {
        assert!(std::fs::read(project.path(name)).unwrap() == *bytes, "{context} has changed {name}");
    }
}

/// Whether saving a file in an editor, with all actions on saving turned on, would do more than sort an import list.
fn changes_on_saving(project: &Project, name: &str) -> bool {
    let text = String::from_utf8_lossy(&std::fs::read(project.path(name)).unwrap()).into_owned();
    let (mut client, uri) = (Client::start(Some(project.root())), project.uri(name));
    client.open(&uri, &text);
    let context = json!({"diagnostics": [], "only": ["source.fixAll", "source.organizeImports"], "triggerKind": 2});
    let params = json!({"textDocument": {"uri": uri}, "range": range(&text, 0..0), "context": context});
    let sorted = text.replace("[hello/0,bye/0]", "[bye/0,hello/0]");
    let actions = client.request("textDocument/codeAction", params);
    actions.as_array().unwrap().iter().any(|action| apply(&text, &edits_for(&action["edit"], &uri)) != sorted)
}

fn reports(project: &Project, path: &str) -> Vec<Value> {
    project.hornlens(&["check", "--format", "json", path]).json().as_array().unwrap().clone()
}

#[test]
fn fixing_leaves_these_as_they_are_however_it_is_asked_for() {
    for name in ["data_order", "erased_slip", "gbk", "import_alone", "import_table", "broken_settings"] {
        let (project, files) = case(name);
        project.hornlens(&["check", "--fix"]);
        for (file, _) in files.iter().filter(|(file, _)| file.ends_with(".pl")) {
            project.hornlens(&["check", "--fix", file]);
            assert!(!changes_on_saving(&project, file), "{name}/{file}");
        }
        assert_unchanged(&project, &files, name);
    }
}

#[test]
fn what_was_left_is_still_reported() {
    for (name, codes) in [
        ("data_order", &["discontiguous"; 2][..]),
        ("erased_slip", &["singleton"]),
        ("gbk", &["encoding"]),
        ("import_table", &[]),
    ] {
        let found = reports(&case(name).0, ".");
        let found =
            Vec::from_iter(found.iter().filter(|one| one["severity"] != "hint" || one["code"] == "unused-import"));
        assert!(found.iter().map(|one| &one["code"]).eq(codes), "{name}: {found:?}");
    }
}

#[test]
fn a_clause_is_not_moved_over_one_with_a_module_prefix() {
    let (project, _) = case("move_order");
    assert_eq!(project.hornlens(&["check", "--fix"]).status, 0);
    let text = project.read("main.pl");
    assert!(
        text.lines().filter(|line| line.starts_with("p(") || line.starts_with("user:")).eq([
            "p(1).",
            "user:p(2).",
            "p(3)."
        ]),
        "{text}"
    );
}

#[test]
fn with_broken_settings_nothing_is_written() {
    let (project, files) = case("broken_settings");
    for settings in [project.read("hornlens.toml").as_str(), "exclud = ['vendor']", "exclude = 'vendor'"] {
        project.write("hornlens.toml", settings);
        let replace = ["search", "q(X)", "--replace", "r(X)", "--write"];
        for command in
            [&["fmt"][..], &["check", "--fix", "--unsafe-fixes"], &replace, &["fmt", "--force-exclude", "vendor/v.pl"]]
        {
            let output = project.hornlens(command);
            assert!(output.status == 2 && output.stderr.contains("nothing was written"), "{}", output.stderr);
        }
        let (mut client, uri) = (Client::start(Some(project.root())), project.uri("vendor/v.pl"));
        client.open(&uri, &project.read("vendor/v.pl"));
        let params = json!({"textDocument": {"uri": uri}, "options": {"tabSize": 4, "insertSpaces": true}});
        assert_eq!(client.request("textDocument/formatting", params), json!([]));
        let refusal = client.execute("hornlens.search", json!({"pattern": "q(X)", "replace": "r(X)"})).unwrap_err();
        assert!(refusal.contains("hornlens.toml"), "{refusal}");
        assert_unchanged(
            &project,
            &Vec::from_iter(files.iter().filter(|(name, _)| name.ends_with(".pl")).cloned()),
            settings,
        );
    }
}

#[test]
fn a_file_alone_is_seen_as_in_its_project() {
    let (project, _) = case("alone_differs");
    let mut in_project = reports(&project, ".");
    in_project.retain(|one| one["file"] == "lib/r.pl");
    assert_eq!((in_project.len(), &in_project), (1, &reports(&project, "lib/r.pl")));
    assert_eq!(case("alone_loses_alias").0.hornlens(&["query", "core/sub/b.pl", "b(X)"]).stdout, "X = 1.\n");
}

#[test]
fn an_exported_operator_does_not_stop_a_query() {
    assert_eq!(case("exported_op.pl").0.hornlens(&["query", "exported_op.pl", "p(X)"]).stdout, "X = 1.\n");
}

#[test]
fn formatting_twice_changes_nothing_more() {
    let (project, _) = case("fmt_twice.pl");
    assert_eq!(project.hornlens(&["fmt"]).stderr, "Changed 1 of 1 file.\n");
    assert_eq!(project.hornlens(&["fmt"]).stderr, "Changed 0 of 1 file.\n");
}

#[test]
fn of_two_spellings_the_wrong_one_is_marked() {
    let found = reports(&case("near_miss_backwards.pl").0, ".");
    let [one] = &found[..] else { panic!("{found:?}") };
    assert!(
        one["line"] == 4 && one["message"].as_str().unwrap().starts_with("`stauts` is probably a slip for `status`")
    );
}

/// How long it takes, and how much memory, are rows of the benchmark.
#[test]
fn a_runaway_query_stops_at_its_budget_and_says_why() {
    for (name, reason) in [("solver_compare.pl", "million steps"), ("solver_memory.pl", "the recursion goes on")] {
        let (project, _) = case(name);
        let (mut client, uri, text) = (Client::start(Some(project.root())), project.uri(name), project.read(name));
        client.open(&uri, &text);
        let params = json!({"textDocument": {"uri": uri}, "range": range(&text, 0..text.len())});
        let hints = client.request("textDocument/inlayHint", params).to_string();
        assert!(hints.contains("stopped") && hints.contains(reason), "{hints}");
    }
}
