//! `refactor.rewrite.merge-clauses`

use super::super::MERGE_CLAUSES as KIND;
use super::{absent, gives, withheld};

#[test]
fn the_table_comes_first_and_stands_after_the_predicate() {
    let before = "%!  p(+Drink, -Price)\n$0p(tea, P) :-\n    !,\n    P is 2 * 0'a. % one\n% two\np(ale, Q) :- !, Q is 0x5 * 97.$1\np(_, 0).\n";
    let after = "%!  p(+Drink, -Price)\np(Drink, P) :-\n    p_table(Drink, N),\n    !,\n    P is N * 0'a.\np(_, 0).\n\n\
                 p_table(tea, 2). % one\n% two\np_table(ale, 0x5).\n";
    gives(KIND, before, after);
    gives(KIND, &before.replace("$1", ""), after);
}

#[test]
fn data_may_share_variables_with_the_clause() {
    gives(
        KIND,
        "$0p(f(X, Y)) :- q(X, Y).\np(g(X)) :- q(X, _).$1",
        "p(Term) :- p_table(Term, X, Y), q(X, Y).\n\np_table(f(X, Y), X, Y).\np_table(g(X), X, _).",
    );
}

#[test]
fn works_on_disjunctions_and_grammar_rules() {
    gives(KIND, "$0p(1) :- q ; r.\np(2) :- q ; r.$1", "p(N) :- p_table(N), ( q ; r ).\n\np_table(1).\np_table(2).");
    gives(
        KIND,
        "$0p(1) --> [a].\np(2) --> [b].$1",
        "p(N) --> { p_table(N, Name) }, [Name].\n\np_table(1, a).\np_table(2, b).",
    );
}

#[test]
fn grammar_rules_may_differ_in_a_literal() {
    let after = "p(N) --> { p_table(N, Text) }, Text.\n\np_table(1, \"a\").\np_table(2, \"bc\").";
    gives(KIND, "$0p(1) --> \"a\".\np(2) --> \"bc\".", after);
    let codes = ":- set_prolog_flag(double_quotes, codes).\n";
    gives(KIND, &format!("{codes}$0p(1) --> \"a\".\np(2) --> \"bc\"."), &format!("{codes}{after}"));
    gives(
        KIND,
        "$0p --> [], q.\np --> [a, b], q.$1",
        "p --> { p_table(List) }, List, q.\n\np_table([]).\np_table([a, b]).",
    );
}

#[test]
fn a_clause_that_only_calls_its_table_is_not_offered() {
    for body in ["", " :- true", " :- !", " --> []"] {
        withheld(KIND, &format!("$0p(a, x){body}.\np(b, x){body}.$1"), "nothing but call its table");
        absent(KIND, &format!("$0p(a, x){body}.\np(b, x){body}."));
    }
}

#[test]
fn is_withheld_unless_only_data_differs() {
    withheld(KIND, "$0p(1) :- q.\np(2) :- r.$1", "a goal, not data");
    withheld(KIND, "$0p(1) :- m:q.\np(2) :- n:q.$1", "a goal, not data");
    withheld(KIND, "$0p(1) --> \"a\".\np(2) --> q.$1", "a goal, not data");
    withheld(KIND, "$0p(1, T) --> [a|T].\np(2, _) --> \"b\".$1", "a goal, not data");
    withheld(KIND, "$0p(X) :- q(X).\np(Y) :- q(Y).$1", "do not differ");
}

#[test]
fn is_withheld_where_clauses_are_more_than_their_answers() {
    withheld(KIND, "$0p(1) => q.\np(2) => q.$1", "=>");
    withheld(KIND, ":- dynamic p/1.\n$0p(1) :- q.\np(2) :- q.$1", "dynamic");
    withheld(KIND, ":- begin_tests(u).\n$0test(a) :- q(1).\ntest(b) :- q(2).$1\n:- end_tests(u).", "test");
}

#[test]
fn needs_adjacent_clauses() {
    absent(KIND, "$0p(1) :- q.\n:- r.\np(2) :- q.$1");
    absent(KIND, "$0p(1) :- q.\np(2) :- r.");
    absent(KIND, "$0p(A, B) :- q(A, B).\np(A, B) :- q(B, A).");
    absent(KIND, "$0p(1, x).\np(2, x).");
}

#[test]
fn is_withheld_where_an_earlier_clause_would_lose_its_indexing() {
    let rules = "$0s(red(T), N) :- s(T, N).\ns(black(T), N) :- s(T, N).$1";
    withheld(KIND, &format!("s(leaf, 0).\n{rules}"), "choice point");
    let merged = "s(Term, N) :- s_table(Term, T), s(T, N).";
    let table = "\n\ns_table(red(T), T).\ns_table(black(T), T).";
    gives(KIND, &format!("s(leaf, 0) :- !.\n{rules}"), &format!("s(leaf, 0) :- !.\n{merged}{table}"));
    gives(KIND, &format!("{rules}\ns(leaf, 0)."), &format!("{merged}\ns(leaf, 0).{table}"));
}
