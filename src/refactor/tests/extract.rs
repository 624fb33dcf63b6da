//! `refactor.extract.predicate`

use super::super::EXTRACT_PREDICATE as KIND;
use super::{absent, gives, gives_nth, results, withheld};

#[test]
fn passes_the_shared_variables_with_inputs_first() {
    gives(
        KIND,
        "stats(L, Mean) :-\n    sum_list(L, S),\n    $0length(L, N), % count\n    Mean is S / N$1.\nstats(_, 0).\nnext.\n",
        "stats(L, Mean) :-\n    sum_list(L, S),\n    stats_mean(L, S, Mean).\nstats(_, 0).\n\n\
         stats_mean(L, S, Mean) :-\n    length(L, N), % count\n    Mean is S / N.\n\nnext.\n",
    );
}

#[test]
fn snaps_to_goals_and_moves_them_to_the_margin() {
    gives(
        KIND,
        "p(X) :-\r\n\t(   X\r\n\t->  q$0(X),\r\n\t    r(X,\r\n\t      1),$1\r\n\t    s\r\n\t).\r\n",
        "p(X) :-\r\n\t(   X\r\n\t->  p_q(X),\r\n\t    s\r\n\t).\r\n\r\np_q(X) :-\r\n\tq(X),\r\n\tr(X,\r\n\t  1).\r\n",
    );
    gives(KIND, "p :- \\+ ($0q, r$1).", "p :- \\+ p_q.\n\np_q :- q, r.");
}

#[test]
fn whole_lines_of_a_branch_can_be_selected() {
    let rule = |first: &str, second: &str| format!("p :-\n{first}\n{second}\n    ;   t\n    ).");
    let after = |first, second| rule(first, second) + "\n\np_q :-\n    q, r.";
    gives(KIND, &rule("$0    (   q, r$1", "    ->  s"), &after("    (   p_q", "    ->  s"));
    gives(KIND, &rule("    (   s", "$0    ->  q, r$1"), &after("    (   s", "    ->  p_q"));
}

#[test]
fn a_branch_gets_parentheses_of_its_own() {
    gives(
        KIND,
        "p :-\n    (   s\n    ;   $0q\n    ->  r$1\n    ).",
        "p :-\n    (   s\n    ;   p_q\n    ).\n\np_q :-\n    (   q\n    ->  r\n    ).",
    );
}

#[test]
fn a_variable_of_another_branch_is_not_shared() {
    gives(KIND, "p :- ( $0q(X), r(X)$1 ; q(X), s(X) ).", "p :- ( p_q ; q(X), s(X) ).\n\np_q :- q(X), r(X).");
}

#[test]
fn the_name_is_free() {
    gives(KIND, "p :- $0q, r$1, p_q(1).", "p :- p_q_2, p_q(1).\n\np_q_2 :- q, r.");
    gives(KIND, "sum :- $0list(X), r(X)$1.", "sum :- sum_list.\n\nsum_list :- list(X), r(X).");
    assert_eq!(results(KIND, "sum(A, B) :- $0list(A, B), r$1.")[0].0, "Extract predicate sum_list_2/2");
}

#[test]
fn bagof_keeps_its_free_variables() {
    gives(
        KIND,
        "p(L) :- bagof(X, ($0q(_, X, Y), r(Y)$1), L).",
        "p(L) :- bagof(X, p_q(_, X, _Y), L).\n\np_q(Value, X, Y) :- q(Value, X, Y), r(Y).",
    );
}

#[test]
fn grammar_bodies_become_nonterminals() {
    gives(KIND, "p(X) --> $0\"a\", q(X)$1, r.", "p(X) --> p_q(X), r.\n\np_q(X) --> \"a\", q(X).");
    gives(KIND, "p(X) --> { $0q(X), r$1 }.", "p(X) --> { p_q(X) }.\n\np_q(X) :- q(X), r.");
}

#[test]
fn repeats_become_calls_from_a_selection_or_a_cursor() {
    let before = "a(X) :- $0open(X, 0'r, S), use(S)$1.\nb :- x, open(f, [w], T), % why\n  use(T).\n";
    let after = "a(X) :- open_and_use(X, 0'r).\n\nopen_and_use(X, Mode) :- open(X, Mode, S), use(S).\n\n\
                 b :- x, % why\n        open_and_use(f, [w]).\n";
    gives_nth(KIND, 1, before, after);
    gives(KIND, &before.replace("$1", ""), after);
}

#[test]
fn goals_are_no_data() {
    absent(KIND, "a(X) :- $0q(X), r(X).\nb(X) :- q(X), s(X).");
    absent(KIND, "a(X) :- $0q(X), maplist(r, X).\nb(X) :- q(X), maplist(s, X).");
    absent(KIND, "a(X) :- $0q(X), assertz(r(X)).\nb(X) :- q(X), assertz(s(X)).");
    absent(KIND, "a(L) :- $0q(L), maplist([X]>>(X > 1), L).\nb(L) :- q(L), maplist([X]>>(X > 2), L).");
    absent(KIND, "a(X) :- $0q(X), !, r(X).\nb(X) :- q(X), !, r(X).");
}

#[test]
fn is_withheld_where_the_goals_would_mean_something_else() {
    withheld(KIND, "p :- $0q, !$1, r.", "cut");
    withheld(KIND, "p --> $0q, { r, ! }$1.", "cut");
    withheld(KIND, "p :- ( $0q -> r$1 ; s ).", "else");
    withheld(KIND, "p :- m:($0q, r$1).", "another module");
    withheld(KIND, "p :- assertz((h :- $0q, r$1)).", "may look at the goal");
    withheld(KIND, ":- dynamic p/0.\np :- $0q, r$1.", "dynamic");
    withheld(KIND, "p :- $0q, r$1.\ns(B) :- clause(p, B).", "clause/2");
    withheld(KIND, "p(X), $0X = f(_)$1 => true.", "guard");
    withheld(KIND, "goal_expansion(q, !).\np :- $0q, r$1.", "goal expansion");
    withheld(KIND, "%- lists.pl\n:- module(lists, []).\nuser:goal_expansion(q, !).\np :- $0q, r$1.", "goal expansion");
}

#[test]
fn needs_goals_of_a_sound_clause() {
    absent(KIND, "$0p$1 :- q.");
    absent(KIND, ":- $0q, r$1.");
    absent(KIND, "p :- $0q, r$1, (.");
    absent(KIND, "p :- $0q, r.");
}
