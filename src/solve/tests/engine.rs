//! Constant space, the collector, and assignment.

use std::sync::Arc;

use super::check;
use crate::fixture::Fixture;
use crate::solve::{Budget, Question, Solver};

const PROGRAM: &str = "
times(0, _) :- !.
times(N, G) :- call(G, N), M is N - 1, times(M, G).
down(N) :- ( N > 0 -> M is N - 1, down(M) ; true ).
garbage(N) :- length(L, 20), T = f(L, N), arg(2, T, _).
text(N) :- atom_concat(some_name_, N, A), atom_length(A, _), _ is 10 ** 30 + N.
caught(N) :- catch(throw(N), _, true).
called(N) :- G = (N > 0, \\+ fail), G, phrase(([a], [_]), [a, N]).
:- dynamic c/1.
counted(N) :- retractall(c(_)), assertz(c(N)).
global(N) :- nb_setval(k, f(N, g(N))).
assigned(T, N) :- setarg(1, T, f(N)).
delayed(N) :- freeze(X, X > 0), dif(X, 0), X = N.
stream(N, S) :- freeze(S, ( S = [N|T], M is N + 1, stream(M, T) )).
skip(0, [X|_], X) :- !.
skip(N, [_|T], X) :- M is N - 1, skip(M, T, X).
churn(_) :- times(20000, garbage).
sum([], 0).
sum([X|Xs], S) :- garbage(X), sum(Xs, R), S is R + X.
";

/// The first answer, or why there is none, in 4 MB. Each of the loops here makes many times that in garbage.
fn in_little_memory(goal: &str) -> String {
    let fixture = Fixture::new(PROGRAM);
    let syntax = fixture.file().source.final_syntax();
    let (goal, budget) = (
        &syntax.read_clause(goal).unwrap(),
        Budget { steps: 50_000_000, bytes: 4 << 20, is_cancelled: Arc::new(|| false) },
    );
    let question = Question::new(goal, syntax, budget);
    let found = Solver::new(fixture.program(), fixture.id).run(&question).found;
    found.answers.first().map_or_else(|| format!("{:?}", found.outcome), |answer| answer.shown.clone())
}

#[test]
fn a_loop_runs_in_constant_space() {
    let loops = ["garbage", "text", "caught", "called", "counted", "global", "delayed"]
        .map(|body| format!("times(60000, {body})"));
    let others = [
        "down(1000000)",
        "_T = s(0), member(_, [1, 2]), times(300000, assigned(_T))",
        "stream(0, _S), skip(60000, _S, 60000)",
    ];
    for goal in loops.iter().map(String::as_str).chain(others) {
        assert_eq!(in_little_memory(goal), "true", "{goal}");
    }
    assert!(in_little_memory("numlist(1, 400000, L)").contains("more than 4 MB"));
}

#[test]
fn the_collector_keeps_what_an_answer_or_a_choice_needs() {
    for (goal, answer) in [
        ("numlist(1, 20000, _L), sum(_L, S)", "S = 200010000"),
        ("T = f(X, Y), member(X-Y, [a-1, g(Z)-2]), churn(_), Y > 1, Z = 3", "T = f(g(3), 2), X = g(3), Y = 2, Z = 3"),
        ("T = f(g(1)), ( setarg(1, T, h(_)), churn(_), fail ; true )", "T = f(g(1))"),
        ("T = f(0), ( nb_setarg(1, T, h(\"s\", 1.0e300)), churn(_), fail ; churn(_) )", "T = f(h(\"s\", 1.0e+300))"),
        ("freeze(X, Y = woke(X)), ( X = 1, churn(_), fail ; churn(_), X = 2 )", "X = 2, Y = woke(2)"),
        ("freeze(X, churn(_)), f(X, Y) = f(1, g(Z)), Z is X + 1", "X = 1, Y = g(2), Z = 2"),
        (
            "atom_concat(made, here, A), N is 10 ** 25, times(60000, text)",
            "A = madehere, N = 10000000000000000000000000",
        ),
        ("catch((churn(_), throw(ball(_))), ball(X), X = 1)", "X = 1"),
        ("X = f(X, g(_)), churn(_), X = f(f(_, g(1)), _)", "X = f(X, g(1))"),
    ] {
        assert_eq!(in_little_memory(goal), answer, "{goal}");
    }
}

#[test]
fn what_the_real_system_leaves_open_gets_a_caveat() {
    check(&[
        ("", "msort([Y, X], L)", "L = [Y, X] (caveat)"),
        ("", "msort([b, X, a], L)", "L = [X, a, b]"),
        ("", "T = f(X), X = 1, setarg(1, T, 2)", "T = f(2), X = 1 (caveat)"),
        ("", "T = f(1), setarg(1, T, 2)", "T = f(2)"),
    ]);
}

#[test]
fn a_cycle_is_noticed_after_an_argument_has_been_replaced() {
    assert_eq!(super::ask("", "T = f(g(a)), ground(T), setarg(1, T, h(X)), X = T").cycles.len(), 1);
}

#[test]
fn a_goal_under_a_dollar_must_succeed_just_once() {
    let program = "p(1, a).\np(2, b).\nq(X) :- $, p(X, Y), atom(Y).\nq(_) :- throw(cut_away).";
    check(&[
        (program, "$p(1, Y)", "Y = a"),
        (program, "q(2)", "true"),
        (program, "$p(X, a)", "stopped: may leave a choice point"),
        (program, "G = $(p(_, _)), G", "stopped: may leave a choice point"),
        (program, "q(3)", "stopped: must be deterministic"),
    ]);
}

#[test]
fn a_call_sees_the_clauses_as_they_were_when_it_began() {
    let program = ":- dynamic d/2.\nfill(N) :- forall(between(1, N, I), assertz(d(I, I))).";
    check(&[
        (program, "fill(40), findall(_X, (d(_X, _), retractall(d(_, _))), _L), length(_L, N)", "N = 40"),
        (program, "fill(40), findall(_X, (d(_X, _), asserta(d(0, 0)), assertz(d(_, 0))), _L), length(_L, N)", "N = 40"),
        (
            program,
            "fill(40), d(7, _), assertz(d(_, any)), asserta(d(7, first)), findall(_X, d(7, _X), L)",
            "L = [first, 7, any]",
        ),
    ]);
}
