//! Delayed goals, attributes and assignment: in answers, and against SWI-Prolog on random goals.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::judge::{Real, Trial};
use super::{check, effort, pick, seeded};

/// Each goal that wakes writes something, so the order of waking is compared too.
const PROGRAM: &str = "
reset.
attr_unify_hook(Allowed, Value) :- write(h), ( var(Value) -> true ; memberchk(Value, Allowed) ).
head(a, f(g(b), a), b).
head(X, f(X, _), X) :- !, write(c).
head(1, _, [_|_]).
test(X, Y) :- X = 1, ( Y == 1 -> write(t) ; write(e) ).
cut(X) :- ( X = a ; X = 1 ), !.
sum(X, Y) :- X is 0 + 1, nonvar(Y).
";

#[test]
fn an_answer_shows_the_goals_that_still_wait() {
    check(&[
        ("", "freeze(X, write(a)), freeze(X, p(_))", "freeze(X, write(a)), freeze(X, p(_A))"),
        ("", "when(?=(X, Y), p)", "when(?=(X, Y), p)"),
        ("", "when(ground(X + Y), Z is X + Y), X = 1", "X = 1, when(ground(1+Y), Z is 1+Y)"),
        ("", "when(ground(X + Y), Z is X + Y), X = 1, Y = 2", "X = 1, Y = 2, Z = 3"),
        ("", "put_attr(X, m, 1), dif(X, a)", "dif(X, a), put_attr(X, m, 1)"),
        ("", "freeze(X, fail), findall(X, true, _)", "stopped: still constrained"),
    ]);
}

fn delaying_goal(rng: &mut TestRng, number: usize) -> String {
    let [x, y] = [(); 2].map(|()| pick(rng, &["X", "Y", "Z"]));
    let [a, b, c] = [(); 3].map(|()| pick(rng, &["X", "Y", "Z", "X", "Y", "Z", "a", "b", "1", "f(_, a)"]));
    let woken = format!(
        "(write({number}), {})",
        pick(rng, &["true", "true", "true", "fail", "Y = 1", "member(Z, [a, b])", "X \\== a"])
    );
    match rng.random_range(0..16) {
        0..=2 => format!("freeze({x}, {woken})"),
        3 => format!("when(nonvar({x}), {woken})"),
        4 => format!(
            "when({}, {woken})",
            pick(rng, &["ground(X-Y)", "(nonvar(Y), nonvar(Z))", "(nonvar(X) ; ground(Z))", "?=(X, Y)"])
        ),
        5 => format!("dif({x}, {a})"),
        6 => format!("( var({x}) -> put_attr({x}, user, [a, 1]) ; true )"),
        7 | 8 => format!("{x} = {a}"),
        9 => format!("f({x}, {y}) = f({a}, {b})"),
        10 => format!("head({a}, f({x}, {b}), {c})"),
        11 => format!("{}({x}, {y})", pick(rng, &["test", "sum"])),
        12 => format!("cut({x})"),
        13 => format!("{x} \\= {a}"),
        14 => format!("( {x} = {a} -> write(y) ; write(n) )"),
        _ => format!("member({x}, [a, 1])"),
    }
}

fn assigning_goal(rng: &mut TestRng) -> String {
    let (place, value) = (rng.random_range(1..3), pick(rng, &["a", "1", "g(1)", "[a, b]", "\"s\""]));
    match rng.random_range(0..9) {
        0 | 1 => format!("setarg({place}, T, {value})"),
        2 | 3 => format!("nb_setarg({place}, T, {value})"),
        4 => format!("{}(k, {value})", pick(rng, &["b_setval", "nb_setval"])),
        5 => "b_getval(k, _V), write(_V)".replace("_V", &format!("_V{}", rng.random_range(0..1000))),
        6 => "member(_, [1, 2])".into(),
        7 => format!("( {}, fail ; true )", assigning_goal(rng)),
        _ => "write(T)".into(),
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn delayed_goals_wake_as_in_swipl() {
    let (mut trial, mut rng) = (Trial::new(Real::Swi, PROGRAM), seeded(6));
    let goal = |_| Vec::from_iter((0..rng.random_range(2..7)).map(|number| delaying_goal(&mut rng, number))).join(", ");
    trial.ask(Vec::from_iter((0..6000 * effort()).map(goal)), 5000);
    trial.assert_agreement("delayed goals, swipl", 4000);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn assignment_is_that_of_swipl() {
    let (mut trial, mut rng) = (Trial::new(Real::Swi, PROGRAM), seeded(7));
    let goal = |_| {
        let goals = Vec::from_iter((0..rng.random_range(2..7)).map(|_| assigning_goal(&mut rng)));
        format!("nb_setval(k, 0), duplicate_term(f(0, h(0)), T), {}", goals.join(", "))
    };
    trial.ask(Vec::from_iter((0..3000 * effort()).map(goal)), 5000);
    trial.assert_agreement("assignment, swipl", 2500);
}
