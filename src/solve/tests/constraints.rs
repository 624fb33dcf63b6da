//! Constraints over integers: in answers, and against SWI-Prolog on random models.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::judge::{Real, Trial};
use super::{ask_within, assert_tree_agrees, check, effort, pick, seeded};
use crate::fixture::Fixture;
use crate::solve::Solver;

const CLPFD: &str = ":- use_module(library(clpfd)).\nreset.";

const FACTORIAL: &str = ":- use_module(library(clpfd)).
factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).";

#[test]
fn arithmetic_runs_both_ways_with_integers_of_any_size() {
    check(&[
        (CLPFD, "X #= 2 ^ 70 + 1", "X = 1180591620717411303425"),
        (CLPFD, "2 ^ 70 #= 4 * X", "X = 295147905179352825856"),
        (CLPFD, "2 ^ X #= 2 ^ 70", "X = 70"),
        (CLPFD, "X * X #= 10 ^ 40, X #< 0", "X = -100000000000000000000"),
        (CLPFD, "X #= 1 // 0", "false"),
        (CLPFD, "X #= 7 / 2", "error: domain_error(clpfd_expression, 7/2)"),
        (CLPFD, "X #> 0, X = a", "error: type_error(integer, a)"),
        (FACTORIAL, "factorial(25, F)", "F = 15511210043330985984000000"),
        (FACTORIAL, "factorial(N, 15511210043330985984000000)", "N = 25"),
        (FACTORIAL, "factorial(N, 3)", "false"),
    ]);
}

#[test]
fn an_answer_shows_its_domains_and_the_constraints_that_wait() {
    check(&[
        (CLPFD, "X in 1..9, X #\\= 2, X #< 6", "X in 1\\/3..5"),
        (CLPFD, "X + 1 #= Y + 1", "X = Y, X in inf..sup (caveat)"),
        (CLPFD, "[X, Y] ins 1..9, X + Y #= 17", "X in 8..9, Y in 8..9, X+Y #= 17 (caveat)"),
        (CLPFD, "X #> Y, Y #> X, X #> 0, X = 1", "false"),
        (CLPFD, "zcompare(O, X, 2), X #> 3", "O = >, X in 4..sup (caveat)"),
        (CLPFD, "Y in 1..2, maplist({Y}/[X]>>(X #= Y + 1), [Z]), Z #> 2", "Y = 2, Z = 3"),
        (CLPFD, "tuples_in([[X, Y], [Y, X]], [[0, 3], [1, 2], [2, 1]]), X #< 2, label([X, Y])", "X = 1, Y = 2"),
        (CLPFD, "X in 2..6, X // -3 #\\= -1, label([X])", "X = 2 ; X = 6 (caveat)"),
        (CLPFD, "X in 1..2, dif(X, 1), label([X])", "X = 2"),
    ]);
}

#[test]
fn a_result_that_rests_on_how_much_is_propagated_has_a_caveat() {
    let model = "[X, Y] ins 1..3, X * Y #= 3";
    let caveat = |goal: &str| super::said(CLPFD, &format!("{model}, {goal}")).ends_with("(caveat)");
    let labeled = "label([X, Y])";
    for goal in
        ["labeling([ff], [X, Y])", &format!("fd_size(X, _), {labeled}"), &format!("\\+ X #= 2, var(Y), {labeled}")]
    {
        assert!(caveat(goal), "{goal}");
    }
    assert!(caveat(&format!("( X #\\= Y -> true ; true ), {labeled}")) && caveat("_ is X"));
    assert!(!caveat(labeled) && !caveat(&format!("once({labeled})")) && !caveat("labeling([max(X)], [X, Y])"));
}

#[test]
fn scryer_has_the_same_constraints_but_other_errors() {
    let program = "%- main.pl\n:- use_module(library(clpz)).\n%- hornlens.toml\ndialect = \"scryer\"\n";
    check(&[(program, "#X + 2 #= 5", "X = 3"), (program, "X #= a", "stopped: does not know")]);
}

const VARIABLES: [&str; 4] = ["W", "X", "Y", "Z"];
const COMPARISONS: [&str; 8] = ["#=", "#=", "#\\=", "#\\=", "#<", "#>", "#=<", "#>="];

fn operand(rng: &mut TestRng) -> String {
    if rng.random_bool(0.75) { pick(rng, &VARIABLES).into() } else { format!("({})", rng.random_range(-3..7)) }
}

fn operands(rng: &mut TestRng, count: usize) -> String {
    format!("[{}]", Vec::from_iter((0..count).map(|_| operand(rng))).join(", "))
}

fn expression(rng: &mut TestRng, depth: usize, is_linear: bool) -> String {
    if depth == 0 || rng.random_bool(0.3) {
        return operand(rng);
    }
    let [a, b] = [(); 2].map(|()| expression(rng, depth - 1, is_linear));
    match rng.random_range(0..if is_linear { 5 } else { 12 }) {
        0 | 1 => format!("({a} + {b})"),
        2 => format!("({a} - {b})"),
        3 => format!("(({}) * {a})", rng.random_range(-3..4)),
        4 => format!("(-({a}))"),
        5 | 6 => format!("({a} * {b})"),
        7 | 8 => format!("({a} {} {b})", pick(rng, &["//", "div", "mod", "rem"])),
        9 => format!("{}({a}, {b})", pick(rng, &["min", "max"])),
        10 => format!("abs({a})"),
        _ if rng.random_bool(0.7) => format!("({a} ^ {})", rng.random_range(0..4)),
        _ => format!("(2 ^ abs({}))", operand(rng)),
    }
}

fn domain(rng: &mut TestRng) -> String {
    let low = rng.random_range(-4..4);
    let high = low + rng.random_range(1..7);
    if rng.random_bool(0.7) { format!("({low})..({high})") } else { format!("({low})..({high}) \\/ ({})", high + 2) }
}

fn comparison(rng: &mut TestRng, is_linear: bool) -> String {
    format!("{} {} {}", expression(rng, 2, is_linear), pick(rng, &COMPARISONS), expression(rng, 1, is_linear))
}

fn formula(rng: &mut TestRng, depth: usize, is_linear: bool) -> String {
    match rng.random_range(if depth == 0 { 0..6 } else { 3..14 }) {
        0..=3 => format!("({})", comparison(rng, is_linear)),
        4 => format!("({} in {})", pick(rng, &VARIABLES), domain(rng)),
        5 => "B".into(),
        6 => format!("(#\\ {})", formula(rng, depth - 1, is_linear)),
        _ => {
            let [a, b] = [(); 2].map(|()| formula(rng, depth - 1, is_linear));
            format!("({a} {} {b})", pick(rng, &["#/\\", "#\\/", "#\\/", "#==>", "#<==", "#<==>", "#\\"]))
        }
    }
}

/// The variables in a random order.
fn permutation(rng: &mut TestRng, count: usize) -> String {
    let mut left = VARIABLES.to_vec();
    format!("[{}]", Vec::from_iter((0..count).map(|_| left.remove(rng.random_range(0..left.len())))).join(", "))
}

fn constraint(rng: &mut TestRng, is_linear: bool) -> String {
    let count = rng.random_range(2..5);
    let (some, relation) = (permutation(rng, count), pick(rng, &COMPARISONS));
    match rng.random_range(0..24) {
        0..=9 => comparison(rng, is_linear),
        10..=12 => format!("{} #<==> {}", formula(rng, 2, is_linear), pick(rng, &["1", "1", "B"])),
        13 => format!("all_different({some})"),
        14 => format!("all_distinct({some})"),
        15 => format!("sum({}, {relation}, {})", operands(rng, count), expression(rng, 1, is_linear)),
        16 => {
            let factors = Vec::from_iter((0..count).map(|_| rng.random_range(-3..4)));
            format!("scalar_product({factors:?}, {some}, {relation}, {})", operand(rng))
        }
        17 => format!("element({}, {}, {})", pick(rng, &VARIABLES), operands(rng, count), operand(rng)),
        18 => {
            let rows = Vec::from_iter((0..12).map(|_| [(); 2].map(|()| rng.random_range(-1..6))));
            // With two tuples that share their variables, SWI-Prolog 9.0.4 often gives solutions that are in no row.
            format!("tuples_in([{}], {rows:?})", permutation(rng, 2))
        }
        19 => format!("global_cardinality({some}, [1-{}, 2-_, 3-{}, 0-_])", operand(rng), rng.random_range(0..2)),
        20 => format!("circuit({some})"),
        21 => format!("zcompare({}, {}, {})", pick(rng, &["O", "O", "<", "=", ">"]), operand(rng), operand(rng)),
        22 => format!("{} = {}", pick(rng, &VARIABLES), operand(rng)),
        _ => match rng.random_range(0..3) {
            0 => format!("chain({some}, {})", pick(rng, &["#<", "#=<", "#>="])),
            1 => format!("lex_chain([{}, {}])", operands(rng, 2), operands(rng, 2)),
            _ => format!("serialized({}, [1, 2])", permutation(rng, 2)),
        },
    }
}

/// The domains come at random places among the constraints, so that some are posted on infinite ones.
fn model(rng: &mut TestRng, is_linear: bool) -> String {
    let mut goals = Vec::from_iter((0..rng.random_range(1..4)).map(|_| constraint(rng, is_linear)));
    for var in VARIABLES {
        let place = if rng.random_bool(0.8) { 0 } else { rng.random_range(0..=goals.len()) };
        goals.insert(place, format!("{var} in {}", domain(rng)));
    }
    format!("B in 0..1, {}", goals.join(", "))
}

/// A goal that gives all solutions of a random model in a list, with one of these ways to select a variable.
fn labeled_model(rng: &mut TestRng, selections: &[&str]) -> String {
    let is_linear = rng.random_bool(0.4);
    let objective = format!(", {}({})", pick(rng, &["min", "max"]), expression(rng, 1, true));
    let options = format!(
        "[{}, {}, {}{}]",
        pick(rng, selections),
        pick(rng, &["up", "down"]),
        pick(rng, &["step", "enum", "bisect"]),
        if rng.random_bool(0.15) { &objective } else { "" }
    );
    let goals = format!("{}, labeling({options}, [B | {}])", model(rng, is_linear), permutation(rng, 4));
    format!("findall([W, X, Y, Z, B, O], ({goals}), _Solutions)")
}

const STEPS: usize = 2_000_000;

/// With all variables fixed first, each constraint is only a test, and no propagator has anything to do.
#[test]
fn propagation_loses_no_solution_and_adds_none() {
    let (fixture, mut rng) = (Fixture::new(CLPFD), seeded(12));
    let solver = Solver::new(fixture.program(), fixture.id);
    for _ in 0..300 * effort() {
        let domains = VARIABLES[..3].iter().map(|var| format!("{var} in {}, ", domain(&mut rng))).collect::<String>();
        let (constraint, labeling) = (constraint(&mut rng, false), "label([B, W, X, Y, Z])");
        let all = |goals: String| format!("findall([B, W, X, Y, Z], (B in 0..1, Z in -1..2, {domains}{goals}), ");
        let goal = format!(
            "{}_S), {}_T), _S == _T",
            all(format!("{constraint}, {labeling}")),
            all(format!("{labeling}, {constraint}"))
        );
        assert_eq!(ask_within(&fixture, &solver, &goal, STEPS).unwrap().found.answers.len(), 1, "{goal}");
    }
}

#[test]
fn the_tree_of_a_random_model_has_its_answers() {
    let (fixture, mut rng) = (Fixture::new(CLPFD), seeded(13));
    let solver = Solver::new(fixture.program(), fixture.id);
    for number in 0..100 * effort() {
        let labeling = ["true", "label([W, X, Y, Z])", "labeling([max(X), bisect], [X, Y])"][number % 3];
        assert_tree_agrees(&fixture, &solver, &format!("{}, {labeling}", model(&mut rng, false)));
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_models_have_the_solutions_of_swipl_in_its_order() {
    let (mut trial, mut rng, count) = (Trial::new(Real::Swi, CLPFD).despite_caveats(), seeded(8), 1100 * effort());
    trial.ask(Vec::from_iter((0..count).map(|_| labeled_model(&mut rng, &["leftmost"]) + ", S = _Solutions")), STEPS);
    trial.assert_agreement("constraint models in order, swipl", count * 9 / 10);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn any_selection_of_variables_gives_the_solutions_of_swipl() {
    let (mut trial, mut rng, count) = (Trial::new(Real::Swi, CLPFD).despite_caveats(), seeded(9), 300 * effort());
    let goal = |_| labeled_model(&mut rng, &["ff", "ffc", "min", "max"]) + ", msort(_Solutions, S)";
    trial.ask(Vec::from_iter((0..count).map(goal)), STEPS);
    trial.assert_agreement("constraint models as sets, swipl", count * 9 / 10);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn without_labeling_a_result_is_that_of_swipl_or_has_a_caveat() {
    let (mut trial, mut rng, count) = (Trial::new(Real::Swi, CLPFD), seeded(10), 3000 * effort());
    trial.ask(Vec::from_iter((0..count).map(|n| model(&mut rng, n % 2 == 0))), STEPS);
    trial.assert_agreement("constraint models without labeling, swipl", count / 5);
}
