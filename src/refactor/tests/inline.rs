//! `refactor.inline.goal`

use super::super::INLINE_GOAL as KIND;
use super::{absent, gives, withheld};

#[track_caller]
fn inlines(definition: &str, before: &str, after: &str) {
    gives(KIND, &format!("{definition}\n{before}"), &format!("{definition}\n{after}"));
}

#[test]
fn replaces_the_head_variables_and_captures_none() {
    inlines("q(X, Y) :- r(X, T), s(T, Y).", "p(T, X) :- $0q(T, X).", "p(T, X) :- r(T, T1), s(T1, X).");
    inlines("q(a, 1).\nq(b, 2).", "p(X) :- $0q(b, X).", "p(X) :- X = 2.");
    inlines("q(f(A), A, A).", "p(X, Y, Z) :- $0q(X, Y, Z).", "p(X, Y, Z) :- X = f(Y), Z = Y.");
    inlines("q([H|T]) :- r(H, [x|T], T).", "p :- $0q([1]).", "p :- r(1, [x], []).");
}

#[test]
fn leaves_no_singleton() {
    inlines("q(_, X) :- r(X).", "p(A, B) :- $0q(A, B).", "p(_A, B) :- r(B).");
    inlines("q(X, Y) :- r(X, Y), s(Y).", "p :- $0q(_, _).", "p :- r(_, Y), s(Y).");
    inlines("q(1).", "p :- r, $0q(1), s.", "p :- r, s.");
}

#[test]
fn adds_the_parentheses_and_spaces_that_are_needed() {
    inlines("q(X, Y) :- Y is X*X.", "p(Y) :- $0q(1+2, Y).", "p(Y) :- Y is (1+2)*(1+2).");
    inlines("q(X, Y) :- r(1-X, -Y).", "p :- $0q(-1, 2).", "p :- r(1- -1, - (2)).");
    inlines("q :- r, s.", "p :- \\+$0q.", "p :- \\+ (r, s).");
    inlines("q :- r ; s.", "p :- t, $0q.", "p :- t, ( r ; s ).");
    inlines("q :- ( r -> s ).", "p :- ( $0q ; t ).", "p :- ( ( r -> s ), true ; t ).");
}

#[test]
fn keeps_layout_and_comments() {
    inlines(
        "q(X) :-\n    r(X), % why\n    s(X).",
        "p(X) :-\n    (   t\n    ->  $0q(X)\n    ).",
        "p(X) :-\n    (   t\n    ->  r(X), % why\n        s(X)\n    ).",
    );
}

#[test]
fn a_term_that_cannot_be_copied_is_named() {
    inlines("q(C) :- setarg(1, C, b), r(C).", "p :- $0q(f(a)).", "p :- C = f(a), setarg(1, C, b), r(C).");
    inlines("q(G) :- G.", "p :- $0q(!).", "p :- G = !, G.");
    inlines("q(N, L) :- maplist([X]>>(X > N), L).", "p(L) :- $0q(1, L).", "p(L) :- N = 1, maplist([X]>>(X > N), L).");
}

#[test]
fn a_closure_becomes_a_goal() {
    inlines("q(G, X) :- call(G, X, 1).", "p(Y) :- $0q(r(a), Y).", "p(Y) :- r(a, Y, 1).");
    inlines("q(G) :- call(G), s.", "p :- $0q(r).", "p :- r, s.");
    inlines("q(G) :- call(G, 1).", "p :- $0q(>(2)).", "p :- call(>(2), 1).");
}

#[test]
fn a_cut_stays_local() {
    inlines("q(X) :- r(X), !, s(X).", "p(X) :- $0q(X).", "p(X) :- once(r(X)), s(X).");
    inlines("q(0) :- !, r.\nq(_) :- s.", "p :- $0q(0).", "p :- r.");
    withheld(KIND, "q :- ( r, ! ; s ).\np :- $0q.", "cut");
    withheld(KIND, "q(0) :- !, r.\nq(_) :- s.\np(X) :- $0q(X).", "2 clauses");
}

#[test]
fn bagof_gets_no_new_free_variables() {
    inlines("q(X) :- r(X, _).", "p(L) :- setof(X, $0q(X), L).", "p(L) :- setof(X, Any^r(X, Any), L).");
    withheld(KIND, "q(X, Y, Z) :- r(X, Z, Y).\np(Y, Z, L) :- bagof(X, $0q(X, Y, Z), L).", "free variables");
}

#[test]
fn works_in_grammar_rules_and_with_single_sided_heads() {
    inlines("q(f(X)) --> [X], r.", "p(Y) --> $0q(Y), s.", "p(Y) --> { Y = f(X) }, [X], r, s.");
    inlines("q(f(X)) => r(X).\nq(_) => s.", "p(Y) :- $0q(f(Y)).", "p(Y) :- r(Y).");
    withheld(KIND, "q(f(X)) => r(X).\np(Y) :- $0q(Y).", "run time");
    withheld(KIND, "q --> [a].\np(L) :- $0q(L, []).", "grammar rule");
    withheld(KIND, "q, [b] --> [a].\np --> $0q.", "pushes");
}

#[test]
fn a_body_leaves_its_module_only_if_it_means_the_same() {
    let with = |body: &str| {
        format!(":- use_module(m).\np(X) :- $0q(X).\n%- m.pl\n:- module(m, [q/1]).\nq(Y) :- {body}.\nr(1).")
    };
    gives(KIND, &with("atom(Y)"), ":- use_module(m).\np(X) :- atom(X).");
    withheld(KIND, &with("r(Y)"), "not the same predicate");
    withheld(KIND, &with("assertz(Y)"), "depends on its module");
    withheld(KIND, &with("call(Y)"), "another module");
}

#[test]
fn needs_one_known_clause() {
    withheld(KIND, ":- dynamic q/0.\nq.\np :- $0q.", "dynamic");
    withheld(KIND, ":- table q/0.\nq.\np :- $0q.", "tabled");
    withheld(KIND, "q(a).\np :- $0q(b).", "no clause");
    withheld(KIND, "q(a+b*c).\n:- op(200, xfy, +).\np(X) :- $0q(X).", "other operators");
    absent(KIND, "p(X) :- $0atom(X).");
    absent(KIND, "q(1).\np(L) :- maplist($0q, L).");
    absent(KIND, "q.\n:- $0q.");
}
