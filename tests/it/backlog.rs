//! Adopting `check` in a project that has reports already.

use crate::support::Project;

const OLD: &str = "first(X, Y, X).\nsecond(A) :- gone(A).\n";
const UPDATE: [&str; 4] = ["check", "--baseline", "known.json", "--update-baseline"];

/// The status, and each report as `file:line code`.
fn run(project: &Project, flags: &[&str]) -> (i32, Vec<String>) {
    let output = project.hornlens(&[&["check", "--format", "json"], flags].concat());
    let all = output.json().as_array().unwrap().clone();
    let shown =
        all.iter().map(|found| format!("{}:{} {}", found["file"], found["line"], found["code"]).replace('"', ""));
    (output.status, shown.collect())
}

fn new_reports(project: &Project) -> Vec<String> {
    run(project, &["--baseline", "known.json"]).1
}

#[test]
fn a_baseline_survives_edits_elsewhere_and_shows_what_is_new() {
    let project = Project::new(&[("a.pl", OLD)]);
    assert_eq!(project.hornlens(&UPDATE).status, 0);
    project.write("a.pl", "% More.\r\nzero.\r\nthird :- gone(1).\r\nsecond(A) :-\r\n    gone(A).\r\nfirst(X,Y,X).\r\n");
    let output = project.hornlens(&["check", "--baseline", "known.json"]);
    assert!(
        output.status == 0 && output.stdout.contains("hides 2 reports.\nChecked 1 file: no new problems."),
        "{}",
        output.stdout
    );

    project.write("a.pl", format!("{OLD}other(X, Y, X).\n"));
    assert_eq!(run(&project, &["--baseline", "known.json"]), (1, vec!["a.pl:3 singleton".into()]));
    project.write("a.pl", format!("first(Z, Y, f(Z)).\n{OLD}"));
    assert_eq!(new_reports(&project).len(), 1, "the same fault once more is new");
    project.write("a.pl", "first(X, Y, X).\n");
    assert!(project.hornlens(&["check", "--baseline", "known.json"]).stdout.contains("1 more can be taken out"));
}

#[test]
fn a_known_hint_does_not_hide_the_warning_that_it_becomes() {
    let project = Project::new(&[("a.pl", "p :- gone.\nlearn(Fact) :- assertz(Fact).\n")]);
    project.hornlens(&UPDATE);
    project.write("a.pl", "p :- gone.\n");
    assert_eq!(new_reports(&project), ["a.pl:1 undefined-predicate"]);
}

#[test]
fn updating_keeps_the_entries_that_the_run_could_not_find() {
    let project = Project::new(&[("a.pl", OLD), ("sub/b.pl", OLD), ("c.pl", OLD)]);
    project.hornlens(&UPDATE);
    std::fs::remove_file(project.path("c.pl")).unwrap();
    project.hornlens(&[&UPDATE[..], &["--select", "singleton", "a.pl"]].concat());
    assert_eq!(new_reports(&project), [""; 0]);
    assert!(!project.read("known.json").contains("c.pl"));
    let mut from_below = project.command(&["check", "--baseline", "../known.json"]);
    assert!(from_below.current_dir(project.path("sub")).output().unwrap().status.success());
}

/// The format that users store, as version 1 has it.
#[test]
fn a_baseline_of_version_1_is_read_and_written() {
    let entry = |code, predicate, text| serde_json::json!({"file": "a.pl", "code": code, "hint": false, "predicate": predicate, "text": text, "count": 1});
    let entries = [entry("singleton", "first/3", "Y"), entry("undefined-predicate", "", "gone/1")];
    let stored = serde_json::json!({"version": 1, "entries": entries});
    let project = Project::new(&[("a.pl", OLD), ("known.json", &format!("\u{feff}{stored}\r\n"))]);
    assert_eq!(new_reports(&project), [""; 0]);
    std::fs::remove_file(project.path("known.json")).unwrap();
    project.hornlens(&UPDATE);
    assert_eq!(project.read("known.json"), format!("{stored:#}\n"));
}

#[test]
fn a_baseline_that_cannot_be_read_is_an_error_and_is_not_replaced() {
    let project = Project::new(&[("a.pl", OLD)]);
    let missing = project.hornlens(&["check", "--baseline", "known.json", "--exit-zero"]);
    assert!(missing.status == 2 && missing.stderr.contains("--update-baseline writes one"));
    for (text, cause) in [("<<<<<<< HEAD\n", "line 1"), (r#"{"version": 9, "entries": 0}"#, "version 9")] {
        project.write("known.json", text);
        let output = project.hornlens(&UPDATE);
        assert!(output.status == 2 && output.stderr.contains(cause), "{}", output.stderr);
        assert_eq!(project.read("known.json"), text);
    }
}

#[test]
fn codes_are_selected_and_ignored_for_reports_and_for_fixes() {
    let project = Project::new(&[("a.pl", OLD)]);
    assert_eq!(run(&project, &["--select", "singleton,syntax"]), (1, vec!["a.pl:1 singleton".into()]));
    assert_eq!(
        run(&project, &["--ignore", "singleton", "--exit-zero"]),
        (0, vec!["a.pl:2 undefined-predicate".into()])
    );
    assert!(project.hornlens(&["check", "--select", "syntax"]).stdout.contains("for the chosen codes: no problems"));
    let misspelt = project.hornlens(&["check", "--select", "singelton"]);
    assert!(misspelt.status == 2 && misspelt.stderr.contains("did you mean `singleton`?"));
    project.hornlens(&["check", "--fix", "--unsafe-fixes", "--ignore", "singleton"]);
    assert_eq!(project.read("a.pl"), OLD);
    project.hornlens(&["check", "--fix", "--unsafe-fixes", "--select", "singleton"]);
    assert_eq!(project.read("a.pl"), OLD.replace('Y', "_Y"));
}

#[test]
fn a_severity_holds_for_its_paths_only() {
    let settings =
        "[severity]\nsingleton = 'error'\n[[overrides]]\npaths = ['old']\nseverity = { singleton = 'off' }\n";
    let project = Project::new(&[("hornlens.toml", settings), ("a.pl", "p(X).\n"), ("old/b.pl", "q(X).\n")]);
    let output = project.hornlens(&["check", "--format", "concise"]).stdout;
    assert!(output.starts_with("a.pl:1:3: error: ") && output.ends_with(" [singleton]\n"), "{output}");
    assert_eq!(output.lines().count(), 1);
}

#[test]
fn a_concise_report_is_one_line_whatever_it_quotes() {
    let project = Project::new(&[("a.pl", "p :- f(a,\n  b) = g(\n c).\n")]);
    assert_eq!(project.hornlens(&["check", "--format", "concise"]).stdout.lines().count(), 1);
}
