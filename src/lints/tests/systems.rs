//! Which system a file is read as, and what differs between them.

use super::{problems, summary};
use crate::fixture::Fixture;
use crate::syntax::System;

fn system(text: &str) -> System {
    Fixture::new(text).file().system()
}

#[test]
fn the_system_that_explains_a_program_best_is_chosen() {
    for (text, expected) in [
        (":- use_module(library(clpz)).\n:- use_module(library(os)).\n", System::Scryer),
        (":- use_module(library(clpz)).\n:- dynamic a/1.\n:- dynamic b/1.\n", System::Trealla),
        ("p(X) :- fd_domain(X, 1, 2).\n", System::Gnu),
        (":- use_module(library(avl)).\n", System::Sicstus),
        ("#!/usr/bin/env tpl\np :- writeln(_{}).\n", System::Trealla),
        (
            ":- use_module(library(clpz)).\np(X) :- X = _{a: 1}, string_code(1, X, _), split_string(X, a, b, _), nb_setval(a, b), tab(1).\n",
            System::Swi,
        ),
        (":- use_module(library(chr)).\n:- chr_constraint a/1.\n:- chr_type t == any.\n", System::Swi),
        ("%- a.P\n:- import member/2 from basics.\n", System::Xsb),
    ] {
        assert_eq!(system(text), expected, "{text}");
    }
}

#[test]
fn a_slip_is_no_sign_of_another_system() {
    for text in [
        "p(X, Y) :- X #= Y + 1, Y #> 0, X #< 9.\nq(X) :- X #= 1.\nr(X) :- X #\\= 2.\n",
        "p(X) :- prefix(X, X), list(X, X).\n",
        "length([], 0).\n",
        "/* see src/*.pl */\np.\n",
    ] {
        assert_eq!(system(text), System::Swi, "{text}");
        assert!(!problems(text).is_empty(), "{text}");
    }
}

#[test]
fn a_program_follows_its_project_unless_it_speaks_against_it() {
    let others = "%- a.pl\n:- use_module(library(os)).\n:- use_module(library(dcgs)).\n".to_owned();
    let two = format!("{others}{}", others.replace("a.pl", "b.pl"));
    let three = format!("{two}{}", others.replace("a.pl", "c.pl"));
    assert_eq!(system(&format!("p.\n{others}")), System::Swi);
    assert_eq!(system(&format!("p.\n{two}")), System::Scryer);
    assert_eq!(system(&format!(":- use_module(library(pce)).\n{two}")), System::Swi);
    assert_eq!(
        summary(&format!("p(X) :- append(X, X, Y), member(_, Y), length(Y, _).\n{three}")),
        ["1: warning undefined-predicate"]
    );
}

#[test]
fn an_operator_that_the_program_declares_is_no_sign_of_a_system_that_has_it() {
    let modes = ":- mode p(+).\n".repeat(6);
    assert_eq!(system(&format!(":- op(1150, fx, mode).\n:- [part].\n%- part.pl\n{modes}p(_).\n")), System::Swi);
}

#[test]
fn a_readme_speaks_for_the_one_system_that_it_names() {
    let with = |readme: &str| system(&format!("p(L, X) :- nth(1, L, X).\n%- README.md\n{readme}\n"));
    assert_eq!(with("Consult it in GNU Prolog."), System::Gnu);
    assert_eq!(with("It runs in gprolog and in swipl."), System::Swi);
    assert_eq!(with("# beginningprolog"), System::Swi);
}

#[test]
fn several_missing_imports_may_be_in_an_init_file() {
    let in_scryer = |text: &str| summary(&format!("{text}\n%- hornlens.toml\ndialect = 'scryer'\n"));
    assert_eq!(in_scryer("p(L) :- length(L, 2), member(a, L)."), ["1: warning undefined-predicate"]);
    assert_eq!(in_scryer("p(L) :- length(L, 2).\nq(X) :- X #= 1."), ["1: hint undefined-predicate"]);
}

#[test]
fn gnu_prolog_takes_a_declaration_with_several_arguments() {
    assert_eq!(summary(":- dynamic(a/1, b/2).\np :- a(_), b(_, _).\n%- hornlens.toml\ndialect = 'gnu'\n"), [""; 0]);
}

#[test]
fn a_folder_with_enough_votes_decides_for_itself() {
    let folder = |name: &str, library: &str, count| {
        (0..count).map(|n| format!("%- {name}/{n}.pl\n:- use_module(library({library})).\n")).collect::<String>()
    };
    let others = folder("swi", "pce", 9) + &folder("sicstus", "avl", 3);
    assert_eq!(system(&format!("%- sicstus/plain.pl\np.\n{others}")), System::Sicstus);
    assert_eq!(system(&format!("%- third/plain.pl\np.\n{others}")), System::Swi);
}

fn configured(dialect: &str, text: &str) -> Vec<String> {
    summary(&format!("{text}%- hornlens.toml\ndialect = '{dialect}'\n"))
}

#[test]
fn quoted_text_is_what_the_system_makes_of_it() {
    let text = "t([a]).\nt([98]).\nchars :- t(\"a\").\ncodes :- t(\"b\").\n";
    for (dialect, failing) in [("scryer", &[4][..]), ("trealla", &[4]), ("gnu", &[3]), ("sicstus", &[3]), ("iso", &[])]
    {
        let expected: Vec<String> = failing.iter().map(|line| format!("{line}: warning no-matching-clause")).collect();
        assert_eq!(configured(dialect, text), expected, "{dialect}");
    }
}

#[test]
fn each_system_has_its_own_built_ins_and_syntax() {
    for (text, accepting) in [
        ("append(a, b, c).\n", "scryer trealla iso"),
        ("p(X) :- X = 1_000.\n", "scryer trealla"),
        (":- dynamic p/1.\n", "trealla sicstus iso"),
        ("p(T) :- \"ab\"||T = [a, b, c].\n", "trealla"),
        ("p(X) :- X #= 1.\n", "gnu iso"),
        ("p :- g_assign(a, 1).\n", "gnu iso"),
    ] {
        for dialect in ["scryer", "trealla", "gnu", "sicstus", "iso"] {
            assert_eq!(configured(dialect, text).is_empty(), accepting.contains(dialect), "{dialect}: {text}");
        }
    }
    assert_eq!(summary("p(X) :- fd_set_vector_max(9), X #=< 3, read_integer(X).\n"), [""; 0]);
    assert_eq!(summary(":- foreign(first(+string, ?char)).\np(C) :- first(abc, C).\n"), [""; 0]);
}

#[test]
fn xsb_is_read_with_hilog_and_its_preprocessor() {
    let text =
        "%- a.P\n#include \"a.h\"\n:- export t/2.\n:- hilog p.\ntc(R)(X, Y) :- R(X, Y).\nt(X, Y) :- tc(p)(X, Y).\n";
    assert_eq!(summary(text), [""; 0]);
}

#[test]
fn expected_answers_are_no_clauses() {
    let named = "c(a).\nc(b).\nfirst ?- c(X).\nX = a\n; X = b.\n?- c(z).\nfalse.\n?- gone.\n   existence_error(procedure, gone/0).\n";
    assert_eq!(configured("trealla", named), [""; 0]);
    assert_eq!(configured("swi", "?- true.\ntrue.\n"), ["2: error redefined-builtin"]);
}
