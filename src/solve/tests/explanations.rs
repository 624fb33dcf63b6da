//! The machine decides what `term::unify` explains, so the two must agree.

use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use super::{ask_within, check, seeded};
use crate::fixture::Fixture;
use crate::solve::Solver;
use crate::term::{Outcome, Terms, is_variant, unify};

fn term(rng: &mut TestRng, names: [&str; 3], depth: usize) -> String {
    match rng.random_range(0..if depth == 0 { 7 } else { 14 }) {
        kind @ 0..6 => names[kind % 3].into(),
        6 => ["a", "b"][rng.random_range(0..2)].into(),
        7 => format!("g({})", term(rng, names, depth - 1)),
        _ => format!("f({}, {})", term(rng, names, depth - 1), term(rng, names, depth - 1)),
    }
}

#[test]
fn equations_and_heads_unify_as_by_the_unifier() {
    let (mut rng, mut counts) = (seeded(5), [0; 3]);
    let heads: Vec<String> = (0..1500).map(|_| term(&mut rng, ["A", "B", "C"], 3)).collect();
    let fixture =
        Fixture::new(&heads.iter().enumerate().map(|(n, head)| format!("p{n}({head}).\n")).collect::<String>());
    let (solver, syntax) = (Solver::new(fixture.program(), fixture.id), fixture.file().source.final_syntax());
    for (n, head) in heads.iter().enumerate() {
        let call = term(&mut rng, ["X", "Y", "Z"], 3);
        let mut terms = Terms::new();
        let [left, right] = [&call, head].map(|text| syntax.read(&mut terms, text).unwrap());
        let expected = unify(&mut terms, left, right);
        for goal in [format!("T = {call}, T = {head}"), format!("T = {call}, p{n}(T)")] {
            let reply = ask_within(&fixture, &solver, &goal, 10_000).unwrap();
            match (&expected, &reply.found.answers[..], &reply.cycles[..]) {
                (Outcome::Clash(_), [], []) => counts[0] += 1,
                (Outcome::Cyclic(_), [_], [_]) => counts[1] += 1,
                (Outcome::Unified(unifier), [answer], []) => {
                    let (ours, theirs) =
                        (syntax.read(&mut terms, &answer.values[0].1).unwrap(), unifier.apply(&mut terms, left));
                    let ours = crate::term::rename_apart(&mut terms, ours);
                    assert!(is_variant(&terms, ours, theirs), "{goal}");
                    counts[2] += 1;
                }
                _ => panic!("{goal}: {expected:?} against {:?}", reply.found),
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_term_that_was_ground_is_searched_again_after_backtracking() {
    let goal = "T = f(V), W = w(U), ( V = a, U = T, fail ; V = g(T) )";
    assert_eq!(super::ask("", goal).cycles.len(), 1);
}

#[test]
fn answers_are_shown_as_a_toplevel_does() {
    check(&[
        ("", "X = Y, Z = f(Y, _, _Hidden)", "X = Y, Z = f(X, _A, _B)"),
        ("", "dif(X, a), Y = X", "X = Y, dif(X, a)"),
        ("", "dif(f(X, Y), f(a, b)), X = a, member(Y, [b, c])", "X = a, Y = c"),
        ("", "X = f(X), Y = g(X)", "X = f(X), Y = g(X)"),
        ("", "_Z = f(_Z), Y = g(_Z)", "Y = g(_A), _A = f(_A)"),
        ("", "X = (a :- b, c), Y = 'A b'", "X = (a :- b, c), Y = 'A b'"),
        ("", "member(X, [1, a]), X > 0", "X = 1 ; error: type_error(evaluable, a/0)"),
    ]);
}
