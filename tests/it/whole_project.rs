//! A file gets the same reports whether it is named, opened or found in a folder.

use serde_json::Value;

use crate::support::Project;
use crate::support::client::Client;

/// Each file of these is reported falsely unless a file in some other folder is read too.
const SPREAD: &[(&str, &str)] = &[
    ("start/load.pl", ":- op(700, xfx, likes).\n:- ['../app/deep/facts', '../app/deep/rules', '../lib/assist'].\n"),
    ("app/deep/facts.pl", "ann likes tea.\n"),
    ("app/deep/rules.pl", "go :- assist, _ likes tea.\n"),
    ("lib/assist.pl", "assist.\n"),
    ("config/paths.pl", "user:file_search_path(tools, '../tools').\n"),
    ("tools/tool.pl", ":- module(tool, [tool/0]).\ntool.\n"),
    ("app/user.pl", ":- module(uses, [use/0]).\n:- use_module(tools(tool)).\nuse :- tool.\n"),
];

fn without_mark(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    std::fs::remove_dir(project.path(".git")).unwrap();
    project
}

#[test]
fn each_mark_makes_a_project_of_all_files_below_it() {
    for marks in [
        &[".git/HEAD"][..],
        &["hornlens.toml"],
        &["pack.pl"],
        &[".git/HEAD", "app/pack.pl"],
        &["hornlens.toml", "app/hornlens.toml"],
    ] {
        let project = without_mark(SPREAD);
        marks.iter().for_each(|mark| project.write(mark, ""));
        for path in SPREAD.iter().map(|(name, _)| *name).chain([".", "app", "app/deep"]) {
            assert_eq!(
                project.hornlens(&["check", "--format", "json", path]).json(),
                Value::Array(Vec::new()),
                "{marks:?} {path}"
            );
        }
        assert_eq!(project.hornlens(&["query", "app/user.pl", "use"]).stdout, "true.\n");
    }
}

#[test]
fn the_first_diagnostics_of_an_open_file_are_those_of_its_project() {
    let project = Project::new(SPREAD);
    for folder in [None, Some(project.path("app/deep")), Some(project.path(""))] {
        for (name, text) in SPREAD {
            let mut client = Client::start(folder.as_deref());
            client.open(&project.uri(name), text);
            assert_eq!(client.diagnostics(&project.uri(name), 1), [Value::Null; 0], "{folder:?} {name}");
        }
    }
}

#[test]
fn without_a_mark_the_folder_and_the_one_above_are_read() {
    let files = [
        ("a/load.pl", ":- [b/part, b/c/far].\nassist.\n"),
        ("a/b/part.pl", "p :- assist.\n"),
        ("a/b/c/far.pl", "q :- assist.\n"),
    ];
    let project = without_mark(&files);
    assert_eq!(["a/b/part.pl", "a/b/c/far.pl"].map(|path| project.hornlens(&["check", path]).status), [0, 1]);
}

#[test]
fn a_folder_that_its_project_ignores_is_read_when_one_of_its_files_is_named() {
    let files = [
        (".gitignore", "scratch"),
        ("scratch/load.pl", ":- [part].\nassist.\n"),
        ("scratch/part.pl", "p :- assist.\n"),
    ];
    assert_eq!(
        Project::new(&files).hornlens(&["check", "--format", "json", "scratch/part.pl"]).json(),
        Value::Array(Vec::new())
    );
}
