//! `hornlens check` and `hornlens explain`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::client::Client;
use crate::support::{Project, cases, prolog_files};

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
    assert_eq!((output.status, output.stdout.as_str()), (0, "Checked 1 file: no problems.\n"));
    assert_eq!(project.hornlens(&["check", "old/a.pl"]).status, 1);
}

#[test]
fn one_file_is_checked_with_the_file_that_loads_it() {
    let project = Project::new(&[
        ("load.pl", ":- op(700, xfx, likes).\n:- [src/part].\nhelper(_).\n"),
        ("src/part.pl", "p :- helper(a likes b).\n"),
    ]);
    assert_eq!(project.hornlens(&["check", "src/part.pl"]).stdout, "Checked 1 file: no problems.\n");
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
        ("dialect = 'gnu'", "`dialect`: expected \"auto\", \"swi\" or \"iso\", found \"gnu\""),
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
