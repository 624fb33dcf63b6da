//! `refactor.rewrite.generalize`

use super::super::GENERALIZE as KIND;
use super::{absent, gives, gives_nth, results, withheld};

#[test]
fn replaces_clauses_and_says_that_the_result_is_more_general() {
    let text = "$0p(1, 1, 0'a).\np(2, 2, 0'a).$1\n";
    gives(KIND, text, "p(N, N, 0'a).\n");
    assert_eq!(results(KIND, text)[0].0, "Replace 2 clauses by `p(N, N, 0'a)` (more general than what it replaces)");
    gives_nth(KIND, 1, text, "p(1, 1, 0'a).\np(2, 2, 0'a).\np(N, N, 0'a).\n");
}

#[test]
fn keeps_names_layout_comments_and_line_ends() {
    gives(
        KIND,
        "$0p(X, a) :-\r\n  q(X, a). % one\r\np(Y, b) :- q(Y, b).$1\r\n",
        "% one\r\np(X, A) :-\r\n  q(X, A).\r\n",
    );
}

#[test]
fn lists_share_their_beginning() {
    gives(KIND, "$0p([a, b]).\np([a]).$1", "p([a|_List]).");
    gives(KIND, "$0p([a]).\np([a, b]).$1", "p([a|_List]).");
    gives(KIND, "$0p(`ab`).\np(`ac`).$1", "p([97, _]).");
}

#[test]
fn works_on_goals_and_terms() {
    gives(KIND, "p(X) :- $0q(X, a), q(X, b)$1, r.", "p(X) :- q(X, _), r.");
    gives(KIND, "p([z, $0f(1, 1), f(2, 2)$1]).", "p([z, f(N, N)]).");
    gives_nth(KIND, 1, "p([$0f(1, a), f(2, a)$1]).", "% Generalization: f(_, a)\np([f(1, a), f(2, a)]).");
}

#[test]
fn never_makes_a_goal_a_variable() {
    gives(KIND, "$0p(a, X) :- q, s(X).\np(b, Y) :- r, s(Y). % why\np(c, Z) :- s(Z).$1", "% why\np(_, X) :- s(X).");
    gives(KIND, "$0p(a) :- \\+ m:q.\np(a) :- \\+ m:r.$1", "p(a).");
    gives(KIND, "$0p(L) :- maplist(q, L).\np(L) :- maplist(r, L).$1", "p(_).");
    let with_fact = "$0app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).$1";
    gives(KIND, with_fact, "app(_List, _, _).");
    assert!(results(KIND, with_fact)[0].0.ends_with("drops the goals that they do not share)"));
    withheld(KIND, "$0p(a) --> q.\np(b) --> r.$1", "`q` would become a variable");
    withheld(KIND, "$0p(a) => q.\np(b) :- q.$1", "one kind");
    withheld(KIND, "p :- $0\\+ q, \\+ r$1.", "`q` would become a variable");
}

#[test]
fn needs_two_of_a_kind() {
    absent(KIND, "$0p(a).$1\np(b).");
    absent(KIND, "$0p(a).\nq(b).$1");
    absent(KIND, "p :- $0q(a), r(a)$1.");
    withheld(KIND, "$0p(a).\np(b + ).$1", "syntax error");
}
