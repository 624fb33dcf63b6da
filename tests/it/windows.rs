//! What only Windows has: drive letters, backslashes, names in any case, and files that are in use.

use serde_json::json;

use crate::support::client::{Client, position_of};
use crate::support::{Output, Project};

const MAIN: &str = ":- use_module('My Lib/util').\r\nmain(X) :- helper.\r\n";
const UTIL: &str = ":- module(util, [helper/0]).\r\nhelper.\r\nother(Y):-helper.\r\n";

fn project() -> Project {
    Project::new(&[("main.pl", MAIN), ("My Lib/util.pl", UTIL)])
}

#[test]
fn names_have_slashes() {
    let project = project();
    let out = |arguments: &[&str]| project.hornlens(arguments).stdout;
    assert!(out(&["check"]).contains("--> My Lib/util.pl:3:7"));
    for path in [".", "My Lib\\util.pl"] {
        assert!(out(&["check", path, "--format", "github"]).contains("file=My Lib/util.pl,line=3,"));
        assert!(out(&["check", path, "--format", "sarif"]).contains("\"My%20Lib/util.pl\""));
        assert!(out(&["check", path, "--diff", "--unsafe-fixes"]).contains("--- My Lib/util.pl\n"));
        assert!(out(&["fmt", path, "--check"]).contains("--- My Lib/util.pl\n"));
    }
}

#[test]
fn a_file_is_the_same_under_each_spelling() {
    let project = project();
    let full = project.path("main.pl").to_str().unwrap().to_owned();
    let spellings = [full.to_lowercase(), full.to_uppercase(), full.replace('\\', "/"), format!(r"\\?\{full}")];
    let arguments = Vec::from_iter(["check", "main.pl"].into_iter().chain(spellings.iter().map(String::as_str)));
    assert!(project.hornlens(&arguments).stdout.contains("Checked 1 file: 1 warning."));
    project.write("main.pl", ":- use_module('my lib\\\\UTIL').\r\nmain :- helper.\r\n");
    assert!(project.hornlens(&["check"]).stdout.contains("Checked 2 files: 1 warning, 1 hint."));
}

#[test]
fn a_pattern_names_files_though_the_shell_does_not_expand_it() {
    let project = project();
    assert!(project.hornlens(&["check", "*.pl", "My Lib\\*.pl"]).stdout.contains("Checked 2 files: 2 warnings"));
}

#[test]
fn settings_may_have_backslashes() {
    let project = project();
    project.write("hornlens.toml", "library_paths = ['.\\My Lib']\r\nexclude = ['My Lib\\util.pl']\r\n");
    project.write("main.pl", ":- use_module(library(util)).\r\nmain :- helper.\r\n");
    assert!(project.hornlens(&["check"]).stdout.starts_with("Checked 1 file: no problems."));
}

#[test]
fn a_file_is_replaced_unless_another_program_holds_it() {
    let project = project();
    let mut options = std::fs::OpenOptions::new();
    // Others may only read it. Clippy reads this file on any platform.
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 1);
    let held = options.read(true).open(project.path("My Lib/util.pl"));
    let output = project.hornlens(&["fmt"]);
    assert!(output.status == 2 && output.stderr.contains("cannot write My Lib/util.pl"), "{}", output.stderr);
    assert_eq!(project.read("My Lib/util.pl"), UTIL);
    drop(held.unwrap());
    assert_eq!(project.hornlens(&["fmt", "MY LIB\\UTIL.PL"]).status, 0);
    assert_eq!(project.read("My Lib/util.pl"), UTIL.replace("):-", ") :- "));
    let names = Vec::from_iter(project.path("My Lib").read_dir().unwrap().map(|entry| entry.unwrap().file_name()));
    assert_eq!(names, ["util.pl"]);
}

/// Wine does not let a test set `ProgramFiles`; a unit test has that way.
#[test]
fn swi_prolog_is_found_by_the_path() {
    let project = Project::new(&[
        ("main.pl", ":- use_module(library(extra)).\nmain :- extra.\n"),
        ("Program Files/swipl/bin/swipl.exe", ""),
        ("Program Files/swipl/library/lists.pl", ":- module(lists, []).\n"),
        ("Program Files/swipl/library/extra.pl", ":- module(extra, [extra/0]).\nextra.\n"),
    ]);
    let mut command = project.command(&["check", "main.pl"]);
    assert!(Output::of(command.env_remove("SWI_HOME_DIR")).stdout.contains("unresolved-import"));
    let path = format!("C:\\none;{}", project.path("Program Files\\swipl\\bin").display());
    let found = Output::of(command.env("PATH", path)).stdout;
    assert!(found.starts_with("Checked 1 file: no problems."), "{found}");
}

#[test]
fn the_server_takes_each_spelling_of_a_drive() {
    let project = project();
    let spellings: [fn(char) -> String; 3] = [
        |drive| format!("{}%3A", drive.to_ascii_lowercase()),
        |drive| format!("{}:", drive.to_ascii_lowercase()),
        |drive| format!("{drive}:"),
    ];
    for (root, spell) in spellings.iter().flat_map(|root| spellings.iter().map(move |spell| (root, spell))) {
        let uri = |spell: &fn(char) -> String, name: &str| {
            let usual = project.uri(name);
            format!("file:///{}{}", spell(usual.chars().nth(8).unwrap()), &usual[10..])
        };
        let params = json!({"rootUri": uri(root, ""), "capabilities": crate::support::client::capabilities()});
        let mut client = Client::spawn(&mut Client::command()).initialize(params);
        let (main, util) = (uri(spell, "main.pl"), uri(spell, "My Lib/util.pl"));
        client.open(&main, MAIN);
        assert_eq!(client.diagnostics(&main, 1).len(), 1);
        let found = client.at("definition", &main, position_of(MAIN, "helper"));
        let path = url::Url::parse(found[0]["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
        assert_eq!(path, project.path("My Lib/util.pl"));
        // The open document stands for the file, and is not a second one.
        client.open(&util, &format!("\r\n{UTIL}"));
        let params = json!({"textDocument": {"uri": main}, "position": position_of(MAIN, "helper"), "newName": "aid"});
        let changes = client.request("textDocument/rename", params)["documentChanges"].take();
        let mut uris = Vec::from_iter(
            changes.as_array().unwrap().iter().map(|change| change["textDocument"]["uri"].as_str().unwrap()),
        );
        uris.sort();
        assert_eq!(uris, [&util, &main]);
    }
}
