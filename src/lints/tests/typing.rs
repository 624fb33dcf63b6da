//! Clauses that are not finished, or not read as they are meant.

use super::{diagnostics, fixed, summary};
use crate::workspace::{Configuration, Workspace};

const PROGRAMS: [&str; 3] = [
    include_str!("../../../tests/typing/family.pl"),
    include_str!("../../../tests/typing/numbers.pl"),
    include_str!("../../../tests/typing/grammar.pl"),
];
const BELOW: &str = include_str!("../../../tests/typing/below.pl");

/// The closing brackets that an editor has put after the cursor by now.
fn closers(typed: &str) -> String {
    let mut open = Vec::new();
    for c in typed.chars() {
        match "([{".find(c) {
            Some(kind) => open.push(b")]}"[kind] as char),
            None if ")]}".contains(c) => drop(open.pop()),
            None => {}
        }
    }
    open.iter().rev().collect()
}

#[test]
fn while_a_program_is_typed_only_the_unfinished_clause_is_marked_and_once() {
    let folder = tempfile::tempdir().unwrap();
    // Without the mark of a project, the files of the folder above would be searched for loads.
    std::fs::create_dir(folder.path().join(".git")).unwrap();
    let (mut workspace, path) = (Workspace::new(Configuration::default()), folder.path().join("typed.pl"));
    let rule_first = "\nchild(X) :- parent(tom, X).\nparent(tom, bob).\nparent(bob, ann).\n";
    for (program, below) in PROGRAMS.into_iter().flat_map(|program| [BELOW, rule_first].map(|below| (program, below))) {
        for (end, has_closers) in (0..=program.len()).flat_map(|end| [(end, false), (end, true)]) {
            let typed = &program[..end];
            let own = format!("{typed}{}", if has_closers { closers(typed) } else { String::new() });
            let id = workspace.edit(&path, &format!("{own}{below}").as_str().into());
            let snapshot = workspace.snapshot();
            let unfinished = typed.rfind(".\n").map_or(0, |stop| stop + 1)..=own.len();
            let found = snapshot.diagnostics(id);
            let is_inside = |found: &crate::lints::Diagnostic| {
                [found.span.start, found.span.end].iter().all(|&at| unfinished.contains(&(at as usize)))
            };
            // A full stop in the middle of a line ends a clause for a moment.
            let is_cut_short = typed.ends_with('.') && !program[end..].starts_with('\n');
            let messages = Vec::from_iter(found.iter().map(|found| &found.message));
            assert!(found.iter().all(is_inside) && (found.len() < 2 || is_cut_short), "{own}<>{below}\n{messages:#?}");
        }
    }
}

#[test]
fn a_clause_that_takes_in_the_next_fact_gets_one_hint() {
    let facts = "parent(tom, bob).\nparent(bob, ann).\nq :- parent(tom, _).\n";
    for typed in ["kin(X, Y) :-", "kin(X, Y) :-\n", "go :-", "s -->", ":-", ":- dynamic", "kin(X, Y) :- X =", "s -"] {
        assert_eq!(summary(&format!("{typed}\n{facts}")), ["1: hint unfinished-clause"], "{typed}");
    }
    assert_eq!(summary("kin(X, Y) :-\nlimit(3).\nq :- limit(3).\n"), ["1: hint unfinished-clause"]);
    assert_eq!(summary("last(X, Y) :-\nin(X, [X|_]).\nin(X, [_|T]) :- in(X, T).\n"), ["1: hint unfinished-clause"]);
    assert_eq!(fixed("a :-\n    b(1),\nb(1).\n", "Write `.`"), "a :-\n    b(1).\nb(1).\n");
}

#[test]
fn a_body_that_is_not_indented_is_still_checked() {
    assert_eq!(summary("happy(X) :-\nrich(X).\nrich(bob).\n"), [""; 0]);
    assert_eq!(summary("main :-\nrun.\n"), ["2: warning undefined-predicate"]);
    assert_eq!(summary("a :-\n    b.\nb :-\nnl.\n"), [""; 0]);
    assert_eq!(summary("a(X),\nb(X) =>\n    true.\nb(_).\n"), [""; 0]);
    assert_eq!(summary("a(9).\na(N) :-\n    M is N + 1,\na(M).\n"), [""; 0]);
    assert_eq!(summary("c(red).\nc(blue).\na :-\nc(red),\nc(pink).\n"), ["5: warning no-matching-clause"]);
    assert_eq!(summary("a :-\nb.\nb :-\nc(3).\nc(1).\nc(2).\n"), ["4: warning no-matching-clause"]);
}

#[test]
fn a_conjunction_is_no_clause() {
    assert_eq!(summary("f(plum),\n\nn(pecan).\nq :- f(plum), n(pecan).\n"), ["1: error syntax"]);
    assert_eq!(summary("f(plum),\nn(X) :- f(X).\n"), ["1: error syntax"]);
    assert_eq!(summary("f(plum),\nn(X) --> [X].\nn(a) --> [].\n"), ["1: hint unfinished-clause"]);
    assert_eq!(summary("?- f(X), f(Y).\n   Y = X, X = Y.\n?- f(2).\n   a, b.\nf(_).\n"), [""; 0]);
    assert_eq!(summary("n(X), [X] --> [X].\nm, \"a\" --> [].\ng(X), X > 0 => true.\n"), [""; 0]);
    assert_eq!(fixed("f(plum),\nf(fig).\n", "Write `.`"), "f(plum).\nf(fig).\n");
    assert_eq!(fixed("a :-\n    nl.\n    nl,\n    nl.\n", "Write `,` there"), "a :-\n    nl,\n    nl,\n    nl.\n");
    assert_eq!(fixed("a(X),\n    b(X).\n", "Write `:-`"), "a(X) :-\n    b(X).\n");
}

#[test]
fn a_colon_is_no_neck() {
    for body in ["b(X)", "b(X), X > 0", "X > 0", "\\+ b(X)", "write(X)"] {
        let text = format!("a(X) : {body}.\nb(1).\n");
        assert_eq!(summary(&text), ["1: error syntax"], "{body}");
        assert_eq!(fixed(&text, "Write `:-`"), text.replace(" : ", " :- "));
    }
    assert_eq!(fixed("a(X) : - b(X).\n", "Write `:-`"), "a(X) :- b(X).\n");
    assert_eq!(summary("a(X) : b(X).\nq :- a(1).\n"), ["1: error syntax"]);
    assert!(diagnostics("head : body.\n")[0].message.contains("write `:-`"));
    assert_eq!(summary("user : portray(x).\nother:fact(1).\n:- op(700, xfx, has).\nf(a):b has c.\n"), [""; 0]);
}
