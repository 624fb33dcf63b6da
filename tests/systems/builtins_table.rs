//! The table of built-ins and the arithmetic functions, against the real systems.

use std::process::{Command, Stdio};

use crate::support::{Output, Project};

const TABLE: &str = include_str!("../../src/program/catalog/builtins.pl");

/// One fault of each kind that the judge looks for.
const FAULTY: &str = "
all(atom_length(+text, -atom), []).
all(length(+list, -integer), []).
all(member(-any, ?cell), [semidet]).
all(char_code(?atom, @any), []).
all(reverse(?list, -list), [item(2, 1)]).
all(nonvar(@any), [det]).
";

/// The lines of the judge's report.
fn judge(table: &str, command: &[&str]) -> Vec<String> {
    let project = Project::new(&[("table.pl", table), ("judge.pl", include_str!("modes_judge.pl"))]);
    let mut system = Command::new(command[0]);
    system.args(&command[1..]).arg("judge.pl").current_dir(project.root()).stdin(Stdio::null());
    let output = Output::of(system.env("GLOBALSZ", "1024").env("LOCALSZ", "512"));
    assert_eq!(output.status, 0);
    project.read("report.txt").lines().map(Into::into).collect()
}

fn compare(command: &[&str], least: usize) {
    let with = |report: &[String], mark: &str| -> Vec<String> {
        let mut lines: Vec<String> = report.iter().filter_map(|line| line.strip_prefix(mark)).map(Into::into).collect();
        lines.dedup();
        lines
    };
    let planted = with(&judge(FAULTY, command), "wrong(");
    for name in ["atom_length", "length", "member", "char_code", "reverse", "nonvar"] {
        assert!(planted.iter().any(|line| line.starts_with(name)), "{name}: {planted:?}");
    }
    let report = judge(TABLE, command);
    assert_eq!(with(&report, "wrong("), [""; 0]);
    assert_eq!(with(&report, "started("), with(&report, "tried("));
    let (tried, succeeding) = (with(&report, "tried(").len(), with(&report, "succeeds(").len());
    println!("{}: {tried} predicates were tried, and {succeeding} of them succeeded for some call", command[0]);
    assert!(succeeding >= least);
}

#[test]
fn no_row_rules_out_what_swipl_does() {
    compare(&["swipl"], 350);
}

#[test]
fn no_row_rules_out_what_gprolog_does() {
    compare(&["gprolog", "--consult-file"], 120);
}

/// A clause for each function and each choice of numbers, which compares the result with what it is.
#[test]
fn every_function_of_swipl_is_known_with_its_results() {
    let project = Project::new(&[]);
    let goal = "forall(( current_arithmetic_function(F), F =.. [_|Xs], maplist([X]>>member(X, [3, -2, 0.5, 2.0, 1r3, to_zero]), Xs),
                         catch(V is F, _, fail) ),
                       ( gensym(p, Name), format('~w :- ~q is ~q.~n', [Name, V, F]) ))";
    let program = project.swipl(&["-g", goal, "-t", "halt"]).stdout;
    assert!(program.lines().count() > 500);
    project.write("main.pl", &program);
    assert_eq!(project.hornlens(&["check", "--format", "json"]).json(), serde_json::json!([]));
    project.write("main.pl", program.replace(" is ", " is 0.5 + "));
    assert!(project.hornlens(&["check", "--format", "json"]).json().as_array().unwrap().len() > 100);
}
