//! What Hornlens says that SWI-Prolog refuses at load, against what it prints.

use crate::support::Project;

const OTHER_FILES: [(&str, &str); 7] = [
    ("left.pl", ":- module(left, [side/1, own/0]).\nside(left).\nown :- private.\nprivate.\n"),
    ("right.pl", ":- module(right, [side/1]).\nside(right).\n"),
    ("again.pl", ":- module(again, []).\n:- reexport(left).\n"),
    ("twin.pl", ":- module(left, []).\n"),
    ("red.pl", "colour(red).\n"),
    ("blue.pl", "colour(blue).\n"),
    ("alone.pl", "alone.\n"),
];

const REFUSED: &[&str] = &[
    ":- module(main, [p]).\np.",
    ":- module(main, [p(_)]).\np(1).",
    ":- module(main, p/0).\np.",
    ":- dynamic d/1.\n:- module(main, []).",
    "p.\n:- module(main, []).",
    ":- module(main, []).\n:- module(second, []).",
    "p :- M:q(M).",
    "p :- ( true ; \\+ _:q ).",
    "p :- true, 1.",
    "p :- \"text\".",
    ":- use_module(left).\n:- use_module(right).",
    ":- use_module(left, [side/1]).\n:- use_module(right, [side/1]).\np :- side(_).",
    ":- use_module(library(clpfd)).\n:- use_module(library(clpb)).\n:- use_module(library(clpr)).\n:- use_module(library(clpq)).",
    ":- use_module(alone).",
    ":- use_module(left).\n:- use_module(twin).",
    ":- use_module(left, except([nothing/0])).",
    ":- use_module(left, [private/0]).",
    ":- use_module(library(lists), [shuffle/3]).",
    ":- use_module(library(lists), [length/2]).",
    ":- consult(red).\n:- consult(blue).",
    ":- consult(red).\ncolour(green).",
    ":- if(true).\np.",
    "p.\n:- endif.",
    "p.\n:- else.",
    ":- dynamic p.",
    ":- dynamic p(_).",
    ":- discontiguous p.",
    ":- multifile q/1, p.",
    ":- dynamic length/2.",
    ":- op(1300, xfx, likes).",
    ":- op(700, xxf, likes).",
    ":- op(700, xfx, ',').",
    ":- meta_predicate p/1.\np(_).",
    ":- meta_predicate p(goal).\np(_).",
    "p(1) => true.\np(2) :- true.",
    "p(1).\np(_) => true.",
    ":- begin_tests(one).\n:- end_tests(two).",
];

const ACCEPTED: &[&str] = &[
    ":- encoding(utf8).\n:- module(main, [p/0, q//0, op(200, xfy, and)]).\np.\nq --> [].",
    ":- if(true).\n:- module(main, []).\n:- else.\n:- module(other, []).\n:- endif.",
    "p(M) :- M:q.",
    "p :- member(M, [lists]), M:append([], [], _).",
    "p :- catch(_:q, _, true).",
    ":- use_module(left).\n:- use_module(again).",
    ":- use_module(left).\n:- use_module(right, [side/1 as other]).",
    ":- use_module(left).\n:- use_module(right, except([side/1])).",
    ":- use_module(left).\n:- use_module(right, []).",
    ":- consult(alone).\n:- use_module(alone).",
    ":- multifile colour/1.\n:- consult(red).\n:- consult(blue).",
    ":- consult(red).\n:- ensure_loaded(red).",
    ":- dynamic((p/1, [q//0, lists:r/2])).\n:- dynamic s/1 as incremental.",
    ":- N = 1, dynamic(p/N).",
    ":- op(0, xfx, likes), op(200, xfy, [and, or]).",
    ":- meta_predicate p(0, ?, :, ^, //).\np(_, _, _, _, _).",
    "p(1) => true.\np(X), X > 1 => true.",
    ":- begin_tests(one).\n:- end_tests(one).",
];

#[test]
fn a_warning_is_given_exactly_where_loading_prints_a_message() {
    let mut wrong = Vec::new();
    for (texts, is_refused) in [(REFUSED, true), (ACCEPTED, false)] {
        for text in texts {
            let project = Project::new(&OTHER_FILES);
            project.write("main.pl", format!("{text}\n"));
            let printed = project.swipl(&["-g", "halt", "main.pl"]).stderr;
            let found = project
                .hornlens(&["check", "--select", "load-error,unresolved-import", "--format", "concise", "main.pl"])
                .stdout;
            if printed.is_empty() == is_refused || found.contains(": warning: ") != is_refused {
                wrong.push(format!("{text}\nswipl: {printed}\nHornlens: {found}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
