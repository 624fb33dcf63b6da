//! Budgets, cancellation, large terms, and work that stays linear.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{check, said};
use crate::fixture::Fixture;
use crate::solve::{Budget, Outcome, Question, Solver, StopKind};

const PROGRAM: &str = "
nest(0, _, T, T) :- !.
nest(N, F, T0, T) :- M is N - 1, call(F, T0, T1), nest(M, F, T1, T).
left(T, f(T, a)).
shared(T, f(T, T)).
sum(T, T + 1).
both(G, (G, true)).
called(G, call(G)).
doubled(A, B) :- atom_concat(A, A, B).
push(L, [x|L]).
items([]) --> [].
items([X|Xs]) --> item(X), items(Xs).
item(X) --> [X].
:- dynamic(d/2).
";

#[test]
fn each_budget_stops_a_run() {
    check(&[
        ("", "repeat, fail", "stopped: million steps"),
        ("", "catch((repeat, fail), _, true)", "stopped: million steps"),
        ("", "length(L, 1000000000000)", "stopped: it takes"),
        ("", "functor(T, f, 1000000000)", "stopped: it takes"),
        ("", "X is 7 ^ 7 ^ 7 ^ 7", "stopped: 300,000 digits"),
        ("", "X is 1 << (1 << 40)", "stopped: 300,000 digits"),
        ("", "repeat, write('some output that goes on and on'), fail", "stopped: prints more than 1 MB"),
        ("", "tab(1000000000000)", "stopped: prints more than 1 MB"),
        (
            "",
            "between(1, inf, N), name(N, Cs), atom_codes(P, [0'p|Cs]), assertz(P), fail",
            "stopped: too many different predicates",
        ),
        (PROGRAM, "nest(40, doubled, a, _)", "stopped: 4 MB"),
        (PROGRAM, "nest(60, shared, a, T), write(T)", "stopped: more than 1 MB"),
        (PROGRAM, "nest(60, shared, _, _T), findall(_T, true, _)", "stopped: it takes"),
    ]);
}

#[test]
fn nothing_recurses_on_the_depth_of_a_term() {
    let deep = "nest(20000, left, _, _T), copy_term(_T, _U), _T = _U, _T == _U, assertz(d(_T, 1)), d(_V, _), _V =@= _T";
    check(&[
        (PROGRAM, deep, "true"),
        (PROGRAM, "nest(20000, left, a, _T), format(atom(_A), '~w', [_T]), atom_length(_A, N)", "N = 100001"),
        (PROGRAM, "nest(20000, sum, 0, _T), X is _T", "X = 20000"),
        (PROGRAM, "nest(20000, both, true, _G), _G", "stopped: nested too deeply"),
        (PROGRAM, "nest(20000, called, true, _G), _G", "true"),
        ("", "_X = f(_X), _Y = f(f(_Y)), _X = _Y", "true"),
        ("", "L = [a|L], length(L, N)", "stopped: cyclic term"),
    ]);
}

/// The occurs check, the search for a clause and a change of the database each look at little.
#[test]
fn work_is_linear_in_the_steps() {
    for goal in [
        "nest(20000, push, [], _)",
        "numlist(1, 15000, _L), phrase(items(_), _L)",
        "forall(between(1, 15000, _N), assertz(d(_N, _N))), forall(between(1, 15000, _N), (d(_, _N), retract(d(_N, _))))",
        "assertz(d(c, 0)), forall(between(1, 15000, _), (retract(d(c, _N)), _M is _N + 1, assertz(d(c, _M))))",
    ] {
        assert_eq!(said(PROGRAM, goal), "true", "{goal}");
    }
}

#[test]
fn a_run_ends_soon_after_it_is_cancelled() {
    let (fixture, asked) = (Fixture::new(""), Arc::new(AtomicUsize::new(0)));
    let (syntax, count) = (fixture.file().source.final_syntax(), asked.clone());
    let budget = Budget::small(Arc::new(move || count.fetch_add(1, Ordering::Relaxed) >= 3));
    let goal = &syntax.read_clause("catch((repeat, fail), _, true)").unwrap();
    let question = Question::new(goal, syntax, budget);
    let outcome = Solver::new(fixture.program(), fixture.id).ask(&question).found.outcome;
    assert!(matches!(outcome, Outcome::Stopped(stop) if stop.kind == StopKind::Cancelled));
    assert_eq!(asked.load(Ordering::Relaxed), 4);
}
