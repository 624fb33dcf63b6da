//! The diagnostics against what SWI-Prolog does, and on its library.

use std::process::Command;

use crate::support::{BINARY, Output, cases, prolog_files, swi_library};

#[test]
fn every_quiet_case_is_a_program_that_works() {
    for case in cases("quiet") {
        // With `optimise_unify`, release 9.0.4 loses some bindings.
        let goal = format!("set_prolog_flag(optimise_unify, false), consult('{}'), ok", case.display());
        let output =
            Output::of(Command::new("swipl").args(["-g", &goal, "-t", "halt"]).current_dir(case.parent().unwrap()));
        assert_eq!(output.status, 0, "{}: {}", case.display(), output.stderr);
    }
}

/// The library of release 9.0.4 has these faults. Each was read, and is what its message says.
const FAULTS: &[&str] = &[
    "base32.pl:206 no-matching-clause",
    "base32.pl:215 no-matching-clause",
    "build/make.pl:110 wrong-type",
    "check.pl:591 no-matching-clause",
    "chr/chr_runtime.pl:414 near-miss",
    "chr/chr_runtime.pl:728 endless-recursion",
    "chr/chr_translate.pl:4261 constant-test",
    "chr/chr_translate.pl:7210 unbound-argument",
    "clp/clpqr/redund.pl:88 unreachable-clause",
    "dicts.pl:192 unreachable-clause",
    "doc_latex.pl:1022 state-slip",
    "http/ax.pl:124 wrong-type",
    "http/http_header.pl:1517 duplicate-clause",
    "http/http_open.pl:1073 duplicate-clause",
    "http/json.pl:986 constant-test",
    "latex2html/latex2html.pl:436 duplicate-clause",
    "listing.pl:1075 near-miss",
    "lynx/html_style.pl:60 wrong-type",
    "paxos.pl:404 unreachable-clause",
    "pcre.pl:332 bad-declaration",
    "pengines.pl:2869 duplicate-clause",
    "pengines_io.pl:719 constant-test",
    "prolog_clause.pl:797 swapped-arguments",
    "prolog_colour.pl:205 wrong-type",
    "prolog_pack.pl:2222 format-arguments",
    "prolog_pack.pl:2223 format-arguments",
    "qsave.pl:500 undeclared-name",
    "rdf_diagram.pl:214 undefined-predicate",
    "rdf_write.pl:505 occurs-check",
    "sandbox.pl:1275 duplicate-clause",
    "semweb/rdf_db.pl:1225 duplicate-clause",
    "semweb/rdf_litindex.pl:917 swapped-arguments",
    "semweb/rdf_persistency.pl:204 undeclared-name",
    "semweb/rdf_persistency.pl:1543 duplicate-clause",
    "semweb/rdfa.pl:325 undeclared-name",
];

/// A likely slip that is none: the call restores the old value.
const FALSE: &str = "tipc/tipc_linda.pl:438 swapped-arguments";

#[test]
fn the_library_gets_only_its_faults_and_the_same_on_every_run() {
    let run = || Output::of(Command::new(BINARY).args(["check", "--format", "json"]).current_dir(swi_library()));
    let output = run();
    assert_eq!(output.stdout, run().stdout);
    let all = output.json();
    let serious = all.as_array().unwrap().iter().filter(|found| found["severity"] != "hint");
    let shown: Vec<String> = serious
        .map(|found| {
            format!("{}:{} {}", found["file"].as_str().unwrap(), found["line"], found["code"].as_str().unwrap())
        })
        .collect();
    assert_eq!(shown, [FAULTS, &[FALSE]].concat());

    let listing = Output::of(Command::new(BINARY).arg("explain")).stdout;
    let likely: Vec<&str> =
        listing.lines().filter(|line| line.ends_with("(likely)")).filter_map(|line| line.split(' ').next()).collect();
    let is_likely_hint =
        |found: &&serde_json::Value| found["severity"] == "hint" && likely.iter().any(|&code| found["code"] == code);
    let (about_comments, about_code): (Vec<_>, Vec<_>) =
        all.as_array().unwrap().iter().filter(is_likely_hint).partition(|found| found["code"] == "doc-mismatch");
    let hints = [about_code.len(), about_comments.len()];
    let count_lines = |file| std::fs::read(file).unwrap().iter().filter(|&&byte| byte == b'\n').count();
    let lines: usize = prolog_files(&swi_library()).into_iter().map(count_lines).sum();
    println!("{hints:?} hints of likely slips in code and in comments, in {lines} lines");
    assert!(hints.iter().all(|count| (1..=lines / 2000).contains(count)));
}
