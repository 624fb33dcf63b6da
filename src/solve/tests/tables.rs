//! Tabling: in answers, and against SWI-Prolog on random programs.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::judge::{Real, Trial};
use super::{ask, assert_tree_agrees, check, effort, pick, seeded};
use crate::fixture::Fixture;
use crate::solve::{Runaway, Solver};

const PATHS: &str = ":- table path/2, cost(_, _, min).
path(X, Y) :- path(X, Z), edge(Z, Y, _).
path(X, Y) :- edge(X, Y, _).
cost(X, Y, C) :- cost(X, Z, A), edge(Z, Y, B), C is A + B.
cost(X, Y, C) :- edge(X, Y, C).
edge(a, b, 1). edge(b, c, 2). edge(c, a, 1). edge(a, c, 5).";

const SUMS: &str = ":- table sum//1.
sum(S) --> sum(A), [+], [B], { S is A + B }.
sum(N) --> [N].";

#[test]
fn left_recursion_ends_and_only_the_order_of_several_answers_has_a_caveat() {
    check(&[
        (PATHS, "path(a, a)", "true"),
        (PATHS, "path(a, d)", "false"),
        (PATHS, "path(b, Y)", "Y = c ; Y = a ; Y = b (caveat)"),
        (PATHS, "cost(a, c, C)", "C = 3"),
        (PATHS, "cost(a, c, 3)", "error: uninstantiation_error(3)"),
        (SUMS, "phrase(sum(S), [1, +, 2, +, 3])", "S = 6"),
        (":- table p/1.\np(X) :- p(X), write(X).\np(1).", "p(X)", "X = 1 (caveat)"),
    ]);
}

#[test]
fn an_exception_leaves_no_half_filled_table() {
    let program = ":- table p/1.\n:- dynamic armed/0.\narmed.\np(1).\np(2) :- ( retract(armed) -> throw(e) ; true ).";
    check(&[(program, "catch(p(_), e, true), p(X)", "X = 1 ; X = 2 (caveat)")]);
}

#[test]
fn what_systems_do_not_define_stops_the_run() {
    check(&[
        (":- table p/1.\np(X) :- p(X), !.\np(1).", "p(X)", "stopped: waits for a table"),
        (":- table p/0.\np :- \\+ p.", "p", "stopped: waits for a table"),
        (":- table p/1.\np(L) :- findall(X, p(X), L).", "p(X)", "stopped: waits for a table"),
        (":- table p/1 as subsumptive.\np(1).", "p(X)", "stopped: tabled in a way"),
        (":- table p/1.\np(1).\np(2).", "p(_), abolish_all_tables, fail", "stopped: abolishes"),
    ]);
}

#[test]
fn a_table_that_never_ends_names_the_argument_that_grows() {
    let program = ":- table walk/3, down/2.
walk(a, a, 0).
walk(a, Y, N) :- walk(a, X, M), member(X-Y, [a-b, b-a]), N is M + 1.
down(K, L) :- down(K, [x|L]).";
    for (goal, is_of_answers, argument) in [("walk(a, Y, N)", true, 3), ("down(1000, [])", false, 2)] {
        let Some(Runaway::Grows(table)) = ask(program, goal).runaway else { panic!("{goal}") };
        assert_eq!((table.is_of_answers, table.argument), (is_of_answers, Some(argument)));
    }
}

const NODES: [&str; 5] = ["a", "b", "c", "d", "e"];

/// Predicates that call each other, over a graph. Their names end in `id`. All have finitely many answers.
fn program(rng: &mut TestRng, id: usize) -> String {
    let mut text =
        format!(":- table p{id}/2, q{id}/2, r{id}//0, m{id}(_, _, {}).\n", pick(rng, &["min", "lattice(least/3)"]));
    for _ in 0..rng.random_range(2..9) {
        text += &format!("e{id}({}, {}, {}).\n", pick(rng, &NODES), pick(rng, &NODES), rng.random_range(1..6));
    }
    for name in ["p", "q", "r", "u"] {
        // `u` has no table, so it may not call itself.
        let callees = if name == "u" { &["p", "q", "r", "e"][..] } else { &["p", "q", "r", "u", "e", "e"] };
        let goal = |rng: &mut TestRng, from: &str, to: &str| {
            let (from, to) = if rng.random_bool(0.15) { (to, from) } else { (from, to) };
            match pick(rng, callees) {
                "e" => format!("e{id}({from}, {to}, _)"),
                callee if rng.random_bool(0.1) => format!("call({callee}{id}({from}), {to})"),
                callee => format!("{callee}{id}({from}, {to})"),
            }
        };
        for _ in 0..rng.random_range(1..4) {
            let body = match rng.random_range(0..8) {
                0 | 1 => goal(rng, "X", "Y"),
                2 => format!("e{id}(X, Y, _)"),
                3 => format!("( {} ; {} ), \\+ e{id}(Y, X, 1)", goal(rng, "X", "Y"), goal(rng, "Y", "X")),
                4 => format!("{}, ( Z == a -> {} ; Y = Z )", goal(rng, "X", "Z"), goal(rng, "Z", "Y")),
                5 => format!("{}, {}, X \\== Y", goal(rng, "X", "a"), goal(rng, "_", "Y")),
                _ => format!("{}, {}", goal(rng, "X", "Z"), goal(rng, "Z", "Y")),
            };
            text += &format!("{name}{id}(X, Y) :- {body}.\n");
        }
    }
    let halves = [format!("m{id}(X, Z, A), e{id}(Z, Y, B)"), format!("e{id}(X, Z, A), m{id}(Z, Y, B)")];
    let recursion = &halves[rng.random_range(0..2)];
    text + &format!("m{id}(X, Y, C) :- {recursion}, C is A + B.\nm{id}(X, Y, C) :- e{id}(X, Y, C), p{id}(X, _).\n")
}

fn programs(rng: &mut TestRng, count: usize) -> String {
    let all = String::from_iter((0..count).map(|id| program(rng, id)));
    format!("reset :- abolish_all_tables.\nleast(A, B, C) :- C is min(A, B).\n{all}")
}

#[test]
fn the_tree_of_a_random_tabled_program_has_its_answers() {
    let (mut rng, count) = (seeded(14), 20 * effort());
    let fixture = Fixture::new(&programs(&mut rng, count));
    let solver = Solver::new(fixture.program(), fixture.id);
    for id in 0..count {
        for goal in [format!("p{id}(a, Y)"), format!("q{id}(b, c)"), format!("m{id}(a, Y, C)")] {
            assert_tree_agrees(&fixture, &solver, &goal);
        }
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_tabled_programs_have_the_answers_of_swipl() {
    let (mut rng, count) = (seeded(11), 200 * effort());
    let mut trial = Trial::new(Real::Swi, &programs(&mut rng, count)).despite_caveats();
    let mut goals = Vec::new();
    for id in 0..count {
        for name in ["p", "q", "r", "m"] {
            let [x, y] = ["_X", "_Y"].map(|var| if rng.random_bool(0.5) { var } else { pick(&mut rng, &NODES) });
            let goal = format!("{name}{id}({x}, {y}{})", if name == "m" { ", _C" } else { "" });
            goals.push(format!("findall({goal}, {goal}, _All), msort(_All, S)"));
        }
    }
    trial.ask(goals, 2_000_000);
    trial.assert_agreement("tabled programs, swipl", 4 * count);
}
