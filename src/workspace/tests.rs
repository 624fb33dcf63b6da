//! A workspace that has been edited must say what a fresh one says.

use std::path::PathBuf;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use ropey::Rope;

use super::{Configuration, Snapshot, Workspace, canonical};
use crate::lints::Diagnostic;
use crate::program::{ClauseId, FileId, PredId};

/// Each file's name and fixed start. `main` and `helper` share a namespace, as do `top` and `part`.
const FILES: [(&str, &str); 7] = [
    ("main", ":- use_module(top).\n:- [helper].\n"),
    ("helper", ""),
    ("top", ":- module(top, [p/1]).\n:- use_module(middle).\n:- use_module(base, [s/1 as t]).\n:- include(part).\n"),
    ("part", ""),
    ("middle", ":- module(middle, [q/1]).\n:- reexport(base).\n"),
    ("base", ":- module(base, [r/1]).\n"),
    ("apart", ":- module(apart, []).\n"),
];

/// `#` stands for a name, and `@` for a module.
const LINES: &[&str] = &[
    "#(a).",
    "#(b).",
    "#(f(_)).",
    "#(X) :- #(X).",
    "#(X) :- #(X).",
    "#(X) :- @:#(X).",
    "#(X) :- X = a.",
    "#(X) :- #(X), X = b.",
    "#(X) :- X = f(a), #(X), X = f(b).",
    "#(X) :- member(X, [a]).",
    "#(X) :- #(X = a), X = b.",
    "#(X) :- call([Y]>>(Y = b, Y = a), X).",
    "#(X) :- X > 0.",
    "#(X) :- atom_length(a, X).",
    "#(X) :- length(X, _), #(X).",
    "#([_|X]) :- #(X).",
    "#(X) :- #(Y), #(X), Y = X.",
    "#(X) :- format(X, [a]).",
    "test :- #(\"~w~w\"), #(_), #(1).",
    "#(X",
    "test :- #(a), #(b).",
    "@:#(b).",
    "member(b, _).",
    ":- discontiguous(#/1).",
    ":- dynamic(#/1).",
    ":- multifile(@:(#)/1).",
    ":- meta_predicate(#(0)).",
    "#(a) :- !.",
    "#(X) :- #(X), !, #(X).",
    "#(X) :- !, X = b, fail.",
    "#(X) :- ( X = a ; #(X) ).",
    "#(X) :- ( #(X) -> X = b ; X = [_|_] ).",
    "#(X) :- ( #(X) *-> true ; X = 1 ).",
    "#(X) :- \\+ #(X), atom(X).",
    "#(a) => true.",
    "#(X) --> [X], #(X).",
    "#(a) --> [].",
    "#(X) --> #(X), { #(X) }, \"b\".",
    "#(X) :- phrase(#(X), [b]).",
    ":- table(#/1).",
    ":- table(#(max)).",
    ":- det(#/1).",
    "%!  #(+List:list) is det.",
    "%!  #(-Result) is nondet.",
    "test :- #(New), #(New).",
];

/// Lines with effects far away, after which little is left to report.
const RARE_LINES: &[&str] = &[
    "#(X) :- setarg(1, X, b).",
    "#(X) :- assertz(X).",
    "term_expansion(#(a), []).",
    "user:term_expansion(#(b), []).",
    "user:term_expansion(X, []) :- #(X).",
    "goal_expansion(#(_), true).",
    "user:term_expansion(#(a), [#(b)]).",
    "user:term_expansion(#(X), X).",
    "#(X) :- Y = #(X), assertz(Y).",
    "#(X) :- consult(X).",
    "#(X) :- fd_domain(X, 1, 2).",
    ":- use_module(library(clpz)).",
    ":- dynamic #/1, #/2.",
    "'>>'(_, _, _).",
    ":- arithmetic_function(#/0).",
    "term_expansion(#(a), X) :- #(X).",
    ":- export(#/1).",
    ":- begin_tests(unit).",
    ":- if(true).",
    ":- use_module(@).",
];

fn random_line(rng: &mut TestRng) -> String {
    let lines = if rng.random_range(0..12) == 0 { RARE_LINES } else { LINES };
    let line = lines[rng.random_range(0..lines.len())];
    let filled = line.chars().map(|c| match c {
        '#' => ["p", "q", "r", "s", "t"][rng.random_range(0..5)].into(),
        '@' => ["user", "top", "middle", "base", "apart"][rng.random_range(0..5)].into(),
        c => c.to_string(),
    });
    filled.collect::<String>() + "\n"
}

struct Project {
    folder: tempfile::TempDir,
    workspace: Workspace,
}

impl Project {
    fn new() -> Project {
        Project { folder: tempfile::tempdir().unwrap(), workspace: Workspace::new(Configuration::default()) }
    }

    fn path(&self, name: &str) -> PathBuf {
        canonical(self.folder.path()).join(format!("{name}.pl"))
    }

    fn edit(&mut self, name: &str, text: &str) -> FileId {
        self.workspace.edit(&self.path(name), &Rope::from(text))
    }
}

/// The diagnostics of a file, and what the analysis knows of each of its predicates.
fn verdicts(snapshot: &Snapshot, file: FileId) -> Vec<String> {
    let found = snapshot.diagnostics(file).iter().map(|found| format!("{:?} {}", found.span, found.message));
    let predicates = (0..snapshot.program().file(file).predicates.len() as u32).map(|index| PredId { file, index });
    let types = |id| snapshot.analysis.signature(id).map(|(signature, how)| (signature, std::mem::discriminant(how)));
    found.chain(predicates.map(|id| format!("{:?} {:?}", snapshot.analysis.answer(id), types(id)))).collect()
}

/// `HORNLENS_ROUNDS` makes the search longer.
#[test]
fn after_random_edits_to_linked_files_all_is_as_in_a_fresh_workspace() {
    let rounds = std::env::var("HORNLENS_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[4; 32]);
    for _ in 0..rounds {
        let (mut edited, mut lines) = (Project::new(), FILES.map(|(_, start)| vec![start.to_owned()]));
        let ids = FILES.map(|(name, start)| edited.edit(name, start));
        for _ in 0..40 {
            for _ in 0..rng.random_range(1..3) {
                let file = rng.random_range(0..FILES.len());
                let at = rng.random_range(1..=lines[file].len());
                match rng.random_range(0..3) {
                    0 if at < lines[file].len() => drop(lines[file].remove(at)),
                    _ => lines[file].insert(at, random_line(&mut rng)),
                }
                edited.edit(FILES[file].0, &lines[file].concat());
            }
            let mut fresh = Workspace::new(Configuration::default());
            for ((name, _), lines) in FILES.iter().zip(&lines) {
                fresh.edit(&edited.path(name), &Rope::from(lines.concat()));
            }
            let (edited, fresh) = (edited.workspace.snapshot(), fresh.snapshot());
            // An editor asks about only some files, so some summaries wait through several edits.
            for &id in ids.iter().filter(|_| rng.random_range(0..3) > 0) {
                assert_eq!(verdicts(&edited, id), verdicts(&fresh, id), "file {} of {lines:#?}", id.0);
            }
        }
    }
}

/// The checks that an edit spares must be those that would find nothing. These programs have faults of every code.
#[test]
fn as_rules_come_and_go_a_file_gets_the_reports_of_a_first_check() {
    let rounds = std::env::var("HORNLENS_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap());
    let (mut rng, mut reports) = (TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]), 0);
    let examples = crate::lints::LINTS.iter().flat_map(|lint| lint.explanation.split("```prolog\n").skip(1));
    let mut texts = Vec::from_iter(examples.map(|rest| rest.split("```").next().unwrap().to_owned()));
    let cases = ignore::WalkBuilder::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"))
        .sort_by_file_path(Ord::cmp)
        .build();
    let cases =
        cases.map(|entry| entry.unwrap().into_path()).filter(|path| path.extension().is_some_and(|own| own == "pl"));
    texts.extend(cases.filter_map(|path| std::fs::read_to_string(path).ok()).filter(|text| text.len() < 20_000));
    for text in texts {
        let pieces = Vec::from_iter(text.split_inclusive(".\n"));
        let (mut project, mut is_there) = (Project::new(), vec![true; pieces.len()]);
        for _ in 0..rounds {
            let at = rng.random_range(0..pieces.len());
            is_there[at] = !is_there[at] || pieces[at].trim_start().starts_with(":-");
            let text = String::from_iter(
                pieces.iter().zip(&is_there).filter(|(_, is_there)| **is_there).map(|(piece, _)| *piece),
            );
            let (file, snapshot) = (project.edit("main", &text), project.workspace.snapshot());
            let said =
                |found: &[Diagnostic]| Vec::from_iter(found.iter().map(|found| (found.span, found.message.clone())));
            let in_full = crate::lints::check(&snapshot.analysis, file, None, &|| false).unwrap().diagnostics;
            assert_eq!(said(snapshot.diagnostics(file)), said(&in_full), "{text}");
            reports += in_full.len();
        }
    }
    assert!(reports > 500);
}

#[test]
fn a_check_that_reads_code_far_away_is_run_again() {
    let mut project = Project::new();
    let mut is_reported_with = |rule: &str| {
        let text = format!("go :- print_message(error, lost(1)).\nprolog:message(other) --> [].\n{rule}\n");
        let (file, snapshot) = (project.edit("main", &text), project.workspace.snapshot());
        snapshot.diagnostics(file).iter().any(|found| found.lint.code == "undeclared-name")
    };
    let rules = ["", "prolog:message(lost(_)) --> [].", "prolog:message(lost(_)) --> [a].", ""];
    assert_eq!(rules.map(&mut is_reported_with), [true, false, false, true]);
}

#[test]
fn an_edit_leaves_the_predicates_that_it_cannot_reach_summed_up() {
    let mut project = Project::new();
    let base = project.edit("base", ":- module(base, [r/1, s/1]).\na.\nr(X) :- X = a.\ns(X) :- t(X).\n");
    let main = project.edit("main", ":- use_module(base).\np(X) :- r(X), s(X).\n");
    project.workspace.snapshot().diagnostics(main);
    let mut after = |line: &str| {
        project.edit("main", &format!(":- use_module(base).\np(X) :- r(X), s(X).\n{line}\n"));
        let snapshot = project.workspace.snapshot();
        [1, 2].map(|index| snapshot.analysis.is_summed_up(PredId { file: base, index }))
    };
    assert_eq!(after("other(_)."), [true, true]);
    // The module inherits this from `user`.
    assert_eq!(after("t(_)."), [true, false]);
    project.workspace.snapshot().diagnostics(main);
    project.edit("base", ":- module(base, [r/1, s/1]).\nb. c.\nr(X) :- X = a.\ns(X) :- t(X).\n");
    let snapshot = project.workspace.snapshot();
    assert!(snapshot.analysis.is_summed_up(PredId { file: base, index: 3 }));
    assert!(snapshot.analysis.is_summed_up(PredId { file: main, index: 0 }));
}

#[test]
fn an_edit_to_a_dynamic_predicate_reaches_its_callers_only_by_its_effect() {
    let mut project = Project::new();
    let mut findings_with = |clause: &str| {
        let text = format!("q :- X = f(a), p(X), X = f(b).\n:- dynamic p/1.\n{clause}\n");
        let (file, snapshot) = (project.edit("a", &text), project.workspace.snapshot());
        snapshot.analysis.findings(ClauseId { file, index: 0 })
    };
    let first = findings_with("p(f(_)) :- true.");
    assert_eq!(first.len(), 1);
    assert!(std::sync::Arc::ptr_eq(&first, &findings_with("p(X) :- X = g.")));
    assert!(findings_with("p(X) :- setarg(1, X, b).").is_empty());
}

#[test]
fn a_hook_typed_into_one_file_changes_what_is_known_of_the_others_in_its_module() {
    let mut project = Project::new();
    let top = project.edit("top", ":- module(top, [q/0]).\n:- include(part).\np(a).\nq :- p(b).\n");
    let mut fails_after = |part: &str| {
        project.edit("part", part);
        verdicts(&project.workspace.snapshot(), top).iter().any(|verdict| verdict.contains("always fails"))
    };
    assert!(fails_after(""));
    assert!(!fails_after("goal_expansion(p(b), true).\n"));
    assert!(fails_after("goal_expansion(other(b), true).\n"));
    assert!(!fails_after("goal_expansion(p(b), true).\n"));
}
