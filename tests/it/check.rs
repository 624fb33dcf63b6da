//! `hornlens check` and `hornlens explain`.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use serde_json::json;

use crate::support::client::Client;
use crate::support::{BINARY, Output, Project, cases, prolog_files};

const ALL_WELL: &str = "Checked 1 file: no problems. Read as SWI-Prolog; 1 of 1 clause checked in full (100%).\n";
const CYCLE: &str = "link(A, B) :-\n    A = left(B),\n    B = right(A).\n";

/// In each case, exactly the lines marked `% expect: CODE` get an error or a warning, in `check`
/// and in the server alike. A case is a file, or a folder with a `main.pl`.
#[test]
fn marked_cases() {
    let cases = [cases("quiet"), cases("report")].concat();
    assert!(cases.len() > 40);
    let mut client = Client::start(None);
    for case in cases {
        let text = std::fs::read_to_string(&case).unwrap();
        let marks = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((number, line.split_once("% expect: ")?.1.to_owned())));
        let project = Project::new(&[("case.pl", &text)]);
        for other in
            prolog_files(case.parent().unwrap()).iter().filter(|&other| *other != case && case.ends_with("main.pl"))
        {
            std::fs::copy(other, project.root().join(other.file_name().unwrap())).unwrap();
        }
        let output = project.hornlens(&["check", "--format", "json", "case.pl"]);
        let all = output.json().as_array().unwrap().clone();
        let found = all.iter().filter(|found| found["severity"] != "hint");
        let found: BTreeSet<_> =
            found.map(|found| (found["line"].as_u64().unwrap(), found["code"].as_str().unwrap().to_owned())).collect();
        assert_eq!(found, marks.collect(), "{}: {}", case.display(), output.stdout);
        assert_eq!(output.status, i32::from(!found.is_empty()));

        client.open(&project.uri("case.pl"), &text);
        let published = client.diagnostics(&project.uri("case.pl"), 1);
        assert!(
            published.iter().map(|found| &found["message"]).eq(all.iter().map(|found| &found["message"])),
            "{}",
            case.display()
        );
        client.close(&project.uri("case.pl"));
    }
}

/// Each case is a file or a folder. A line marked `% expect: CODE` gets an error or a warning, one marked
/// `% notice: CODE` gets that code at any severity, and only one marked `% allow:` may get more than hints.
#[test]
fn marked_projects() {
    let folder = |name| std::fs::read_dir(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cases: Vec<_> = ["projects", "first_open", "declared"]
        .into_iter()
        .flat_map(folder)
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(cases.len() > 40);
    for case in cases {
        let (project, mut marks) = (Project::new(&[]), Vec::new());
        let folder = if case.is_dir() { &case } else { case.parent().unwrap() };
        for entry in
            ignore::WalkBuilder::new(&case).hidden(false).build().flatten().filter(|entry| entry.path().is_file())
        {
            let (name, bytes) =
                (entry.path().strip_prefix(folder).unwrap().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
            for (line, number) in String::from_utf8_lossy(&bytes).lines().zip(1..) {
                let mark =
                    |kind| Some((name.to_owned(), number, kind, line.split_once(&format!("% {kind}: "))?.1.to_owned()));
                marks.extend(["expect", "notice", "allow"].into_iter().filter_map(mark));
            }
            project.write(name, bytes);
        }
        let found = project.hornlens(&["check", "--format", "json"]).json().as_array().unwrap().clone();
        let is_at = |found: &Value, (file, line, kind, code): &(String, u64, &str, String)| {
            let is_severe = *kind != "expect" || found["severity"] != "hint";
            found["file"] == **file && found["line"] == *line && (code == "any" || found["code"] == **code) && is_severe
        };
        for mark in marks.iter().filter(|mark| mark.2 != "allow") {
            assert!(found.iter().any(|found| is_at(found, mark)), "{}: {mark:?}", case.display());
        }
        let is_strict = case.file_name().unwrap().to_str().unwrap().starts_with("hint_");
        for found in found.iter().filter(|found| found["severity"] != "hint" || is_strict) {
            assert!(marks.iter().any(|mark| is_at(found, mark)), "{}: {found}", case.display());
        }
    }
}

#[test]
fn checking_no_file_is_said_with_the_reason() {
    for (files, reason) in [
        (&[("notes.txt", "")][..], "no file's name ends in one of .pl"),
        (&[("a.pl", "p.\n"), (".gitignore", "*.pl\n")], "a.pl is ignored by a .gitignore"),
        (&[("a.pl", "p.\n"), ("hornlens.toml", "exclude = ['a.pl']\n")], "a.pl is left out by the setting `exclude`"),
        (&[("a.pl", "#!/usr/bin/perl\n")], "a.pl is Perl"),
    ] {
        let project = Project::new(files);
        let (text, json) = (project.hornlens(&["check"]), project.hornlens(&["check", "--format", "json"]));
        assert!(
            text.stdout.starts_with("No Prolog file was checked.") && text.stdout.contains(reason),
            "{}",
            text.stdout
        );
        assert_eq!((json.stdout.trim(), json.stderr), ("[]", text.stdout));
    }
}

#[test]
fn what_git_tracks_is_checked_though_it_is_ignored() {
    let project = Project::new(&[(".gitignore", "data\n"), ("data/kept.pl", CYCLE), ("data/made.pl", CYCLE)]);
    let entry =
        [&[0; 24][..], &0o100644u32.to_be_bytes(), &[0; 32], &12u16.to_be_bytes(), b"data/kept.pl", &[0; 6]].concat();
    project.write(".git/index", [&b"DIRC\0\0\0\x02\0\0\0\x01"[..], &entry, &[0; 20]].concat());
    let files = |path| -> Vec<Value> {
        let found = project.hornlens(&["check", "--format", "json", path]).json();
        found.as_array().unwrap().iter().map(|found| found["file"].clone()).collect()
    };
    assert_eq!(files("."), ["data/kept.pl"]);
    // An archive of a project has only what was tracked.
    std::fs::remove_dir_all(project.path(".git")).unwrap();
    assert_eq!(files("."), ["data/kept.pl", "data/made.pl"]);
}

#[test]
fn a_file_alone_gets_what_it_gets_beside_its_companions() {
    let project = Project::new(&[
        ("rules.pl", "long(R) :- river(R).\n"),
        ("rivers.pl", "river(rhine).\n"),
        ("log.pl", "a(1).\nb.\na(2).\n"),
        ("read.pl", "p(T) :- read_file_to_terms('log.pl', T, []).\n"),
    ]);
    let check = |path| project.hornlens(&["check", "--format", "json", path]);
    assert_eq!((check("rules.pl").json(), check("log.pl").stdout.trim()), (check(".").json(), "[]"));
    assert_eq!(check("rules.pl").json()[0]["severity"], "hint");
}

#[test]
fn an_installation_outranks_the_table() {
    let project = Project::new(&[
        ("swi/library/lists.pl", ":- module(lists, [shuffled/2]).\n"),
        ("swi/library/INDEX.pl", "index((old_style), 1, m, m).\nindex(new_style(?, ?), m, m).\n"),
        (
            "a.pl",
            ":- use_module(library(lists)).\np :- old_style(_), new_style(_, _), shuffled(_, _).\nq :- pop_prolog_flag(a).\n",
        ),
    ]);
    for (version, hints) in [
        (90004, &["pop_prolog_flag/1 is in SWI-Prolog 10, but may be missing from the installed 9.0.4"][..]),
        (100002, &[]),
    ] {
        project.write("swi/include/SWI-Prolog.h", format!("#define PLVERSION {version}\n"));
        let mut command = Command::new(BINARY);
        command
            .args(["check", "--format", "json", "a.pl"])
            .current_dir(project.root())
            .env("SWI_HOME_DIR", project.path("swi"));
        let output = Output::of(&mut command);
        let messages: Vec<Value> =
            output.json().as_array().unwrap().iter().map(|found| found["message"].clone()).collect();
        assert_eq!((output.status, &messages[..] == hints), (0, true), "{messages:?}");
    }
}

#[test]
fn what_changed_in_swi_prolog_10_is_judged_by_the_installed_version() {
    let text = ":- use_module(library(json)).\np(D) :- atom_json_dict('{}', D, []).\nq :- format(\"~a\", [1]).\n";
    for (version, reports, answer) in [
        (90004, &["1 hint unresolved-import", "3 hint format-arguments"][..], "1\ntrue.\n"),
        (100002, &["3 warning format-arguments"], "stopped.\n"),
    ] {
        let header = format!("#define PLVERSION {version}\n");
        let project =
            Project::new(&[("a.pl", text), (".swi/library/lists.pl", ""), (".swi/include/SWI-Prolog.h", &header)]);
        let run = |arguments: &[&str]| Output::of(project.command(arguments).env("SWI_HOME_DIR", project.path(".swi")));
        let found = run(&["check", "--format", "json"]).json();
        let shown = |one: &Value| format!("{} {} {}", one["line"], one["severity"], one["code"]).replace('"', "");
        assert_eq!(Vec::from_iter(found.as_array().unwrap().iter().map(shown)), reports);
        assert!(run(&["query", "a.pl", "q"]).stdout.starts_with(answer));
    }
}

#[test]
fn text_shows_the_source_and_a_summary() {
    let project =
        Project::new(&[("a.pl", CYCLE), ("sub/b.pl", "c(red).\nc(blue).\n\tp(X) :- c(rde).\nq(X) :- X <= 1.\n")]);
    let output = project.hornlens(&["check"]);
    assert_eq!(output.status, 1);
    insta::assert_snapshot!(output.stdout);
    assert_eq!(project.hornlens(&["check"]).stdout, output.stdout);
}

#[test]
fn json_counts_characters_from_one() {
    let output = Project::new(&[("a.pl", "p('é😀', X).\n")]).hornlens(&["check", "--format", "json"]);
    let message = "`X` occurs only once, so its value is never used";
    let place = json!({"file": "a.pl", "line": 1, "column": 9, "end_line": 1, "end_column": 10, "message": message});
    let found = &output.json()[0];
    assert!(place.as_object().unwrap().iter().all(|(key, value)| found[key] == *value), "{found}");
    assert_eq!((&found["severity"], &found["code"]), (&json!("warning"), &json!("singleton")));
}

#[test]
fn github_annotations_keep_text_as_text() {
    let output = Project::new(&[("a,b.pl", "p :- '100%::x'.\n")]).hornlens(&["check", "--format", "github"]);
    assert_eq!(
        output.stdout,
        "::warning file=a%2Cb.pl,line=1,col=6,endLine=1,endColumn=15,title=hornlens undefined-predicate::\
         '100%25::x'/0 is not defined, so this call raises an existence error\n"
    );
}

#[test]
fn sarif_has_rules_results_and_related_places() {
    let sarif = Project::new(&[("my file.pl", CYCLE)]).hornlens(&["check", "--format", "sarif"]).json();
    let (run, result) = (&sarif["runs"][0], &sarif["runs"][0]["results"][0]);
    assert!(run["tool"]["driver"]["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == result["ruleId"]));
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "my%20file.pl");
    assert_eq!(result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 2);
}

#[test]
fn folders_skip_what_is_ignored_excluded_or_not_prolog() {
    let project = Project::new(&[
        (".gitignore", "built/\n"),
        ("hornlens.toml", "exclude = ['vendor', 'old/*.pl']\n"),
        ("built/a.pl", CYCLE),
        ("deep/vendor/a.pl", CYCLE),
        ("old/a.pl", CYCLE),
        ("script.pl", "#!/usr/bin/perl\nmy $x = 1;\n"),
        ("good.pro", "p.\n"),
    ]);
    let output = project.hornlens(&["check"]);
    assert_eq!((output.status, output.stdout.as_str()), (0, ALL_WELL));
    assert_eq!(project.hornlens(&["check", "old/a.pl"]).status, 1);
}

#[test]
fn one_file_is_checked_with_the_file_that_loads_it() {
    let project = Project::new(&[
        ("load.pl", ":- op(700, xfx, likes).\n:- [src/part].\nhelper(_).\n"),
        ("src/part.pl", "p :- helper(a likes b).\n"),
    ]);
    assert_eq!(project.hornlens(&["check", "src/part.pl"]).stdout, ALL_WELL);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_the_others_are_checked() {
    let output = Project::new(&[("a.pl", CYCLE)]).hornlens(&["check", "gone.pl", "a.pl"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("cannot read gone.pl") && output.stdout.contains("occurs-check"));
}

#[test]
fn wrong_settings_are_named() {
    for (settings, named) in [
        ("dialekt = 'iso'", "`dialekt`: there is no such setting"),
        ("dialect = 'yap'", "`dialect`: expected \"auto\" or one of \"swi\", \"scryer\""),
        ("exclude = 'a'", "`exclude`: expected a list of strings"),
        ("operators = ['likes']", "`operators`: expected a term such as"),
        ("[severity]\nsingelton = 'off'", "did you mean `singleton`?"),
        ("[severity]\nsingleton = 'loud'", "`severity.singleton`: expected"),
        ("dialect = ", "line 1"),
    ] {
        let output = Project::new(&[("hornlens.toml", settings), ("a.pl", "p.\n")]).hornlens(&["check"]);
        assert!(
            output.status == 2 && output.stderr.contains("hornlens.toml") && output.stderr.contains(named),
            "{}",
            output.stderr
        );
    }
}

/// Every key of the first release's settings, which every later release must accept.
#[test]
fn the_first_settings_format_is_read_whole() {
    let settings = "dialect = 'iso'\nlibrary_paths = ['lib']\nexclude = ['lib']\noperators = ['op(700, xfx, likes)']\n\
                    [severity]\nsingleton = 'error'\n[inlay_hints]\nclause_counts = false\nanswers = false\n";
    let main = ":- use_module(library(mine)).\nX likes b :- mine.\np(`a`).\n";
    let project = Project::new(&[
        ("hornlens.toml", settings),
        ("lib/mine.pl", ":- module(mine, [mine/0]).\nmine :- gone.\n"),
        ("a.pl", main),
    ]);
    let found = project.hornlens(&["check", "--format", "json"]).json();
    let found: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|found| format!("{} {} {}", found["line"], found["severity"], found["code"]))
        .collect();
    assert_eq!(found, [r#"2 "error" "singleton""#, r#"3 "error" "syntax""#]);
}

#[test]
fn explain_prints_a_page_or_suggests_a_code() {
    let project = Project::new(&[]);
    assert!(project.hornlens(&["explain", "occurs-check"]).stdout.contains("building a cyclic term"));
    assert!(project.hornlens(&["explain"]).stdout.contains("no-matching-clause"));
    let wrong = project.hornlens(&["explain", "occur-check"]);
    assert!(wrong.status == 2 && wrong.stderr.contains("did you mean `occurs-check`?"));
}
