//! The faults of learners, beside right programs that look like them, and the fix that was meant.

use super::diagnostics;
use super::modes::marked;
use crate::syntax::Edit;

#[test]
fn negation_and_free_variables() {
    marked(
        r"edge(a, b).
edge(b, c).
a(From, Seen) :- \+ member(To-To, Seen), edge(From, To), print(To). % warning early-negation
b(From, Seen, To) :- \+ member(From, Seen), edge(From, To).
c(L) :- setof(X, edge(X, _), L). % hint free-variable
d(Y, L) :- setof(X, edge(X, Y), L).
e(Ls) :- findall(L, bagof(X, edge(X, _), L), Ls).
f(L) :- setof(X, ( member(X, [a]), \+ edge(X, _) ), L).
g(L) :- setof(X, ( Y^edge(X, Y), atom(X) ), L). % warning undefined-predicate",
    );
}

#[test]
fn guards_that_repeat_or_are_missing() {
    marked(
        r"drop(_, [], []).
drop(X, [X|T], R) :- drop(X, T, R).
drop(X, [H|T], [H|R]) :- drop(X, T, R). % warning unguarded-clause
subset_of([], []).
subset_of([H|T], [H|R]) :- subset_of(T, R).
subset_of([_|T], R) :- subset_of(T, R).
pack([], _, []).
pack([W|T], Room, [W|R]) :- W =< Room, Left is Room - W, pack(T, Left, R).
pack([_|T], Room, R) :- pack(T, Room, R).
take(N, M) :- N > 0, M is N - 1.
take(N, M) :- N > 0, M is N - 2.
range(L, H, L) :- L =< H.
range(L, H, X) :- L =< H, N is L + 1, range(N, H, X).
grade(N, pass) :- N > 5, !. % warning early-output
grade(_, fail).
failed(N) :- grade(N, fail).
kind(N, big) :- N > 5, !.
kind(_, small).
shown(N) :- kind(N, Kind), print(Kind).
size([], N) => N = none.
size([_], one) => true. % warning early-output
size(_, N) => N = many.",
    );
}

#[test]
fn variables_are_not_assigned_again() {
    marked(
        "a(Sum, X) :- Sum is Sum + X. % warning second-assignment
b(A, B, C, D) :- S is A + B, S is C + D.
c(N) :- N is abs(N).
d(N, M) :- ( N is N * M -> print(same) ; true ).
e(X, Y) :- T is X + 1, print(T), T is Y * 2, print(T). % hint second-assignment",
    );
}

#[test]
fn the_first_fix_is_the_one_that_was_meant() {
    for (before, after) in [
        ("p(L) :- forall(member(X, L), print(X), nl).", "p(L) :- forall(member(X, L), ( print(X), nl ))."),
        (
            "p(L, Ys) :- findall(X, member(X, L), X > 0, Ys, _).",
            "p(L, Ys) :- findall(X, ( member(X, L), X > 0 ), Ys, _).",
        ),
        ("c(tea).\nc(milk).\np :- c(\"tea\").", "c(tea).\nc(milk).\np :- c(tea)."),
        (
            "p(S) :- read_line_to_string(S, L), ( L = quit -> true ; nl ).",
            "p(S) :- read_line_to_string(S, L), ( L = \"quit\" -> true ; nl ).",
        ),
        ("p(S) :- read_line_to_string(S, L), L \\== quit.", "p(S) :- read_line_to_string(S, L), L \\== \"quit\"."),
        ("f(tom, bob).\nf(bob, ann).\nsire(a, b) :- f(a, b).", "f(tom, bob).\nf(bob, ann).\nsire(A, B) :- f(A, B)."),
        (
            "g --> [_].\np(W) :- string_lower(W, S), phrase(g, S).",
            "g --> [_].\np(W) :- string_lower(W, S), string_codes(S, Codes), phrase(g, Codes).",
        ),
        ("p(N) :- write('~ Name: ' + N).", "p(N) :- format(\"~~ Name: ~w\", [N])."),
        ("p(L) :- findall(X, Y^member(X-Y, L), _).", "p(L) :- findall(X, member(X-Y, L), _)."),
    ] {
        let found = diagnostics(before);
        let fix = found.iter().flat_map(|found| &found.fixes).next().unwrap_or_else(|| panic!("{before}: {found:?}"));
        assert_eq!(Edit::apply(before, &fix.edits), after);
    }
}

#[test]
fn a_template_binds_nothing_and_a_copied_guard_is_never_passed() {
    marked(
        r"seat(a1).
seat(a2).
taken(a1).
a(L) :- findall(S, ( \+ taken(S), seat(S) ), L). % warning early-negation
b(L) :- findall(S, ( seat(S), \+ taken(S), seat(S) ), L).
band(N, B) :- N < 10, !, B = low.
band(N, B) :- N < 10, !, B = medium. % warning same-guard
band(_, high).
size(N, small, B) :- N < 10, !, B = low.
size(N, _, B) :- N < 10, !, B = medium.
size(_, _, high).
",
    );
}
