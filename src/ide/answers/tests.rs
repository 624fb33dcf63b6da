//! What is said of a query's outcome.

use std::sync::Arc;

use super::{drawing, tree, why};
use crate::fixture::Fixture;
use crate::ide::unification::plain;
use crate::solve::{Budget, Question, Solver};

/// The remarks on a goal, each with the line that it is about, and the lines of its search tree.
fn explained(program: &str, goal: &str) -> (Vec<String>, Vec<String>) {
    let fixture = Fixture::new(program);
    let (source, solver) = (&fixture.file().source, Solver::new(fixture.program(), fixture.id));
    let (syntax, budget) = (source.final_syntax(), Budget { steps: 200_000, ..Budget::small(Arc::new(|| false)) });
    let goal = syntax.read_clause(goal).unwrap();
    let question = Question { limit: 5, ..Question::new(&goal, syntax, budget) };
    let reply = solver.ask(&question);
    let sentence = |remark: why::Remark| {
        let line = remark.place.map(|place| format!(" ({})", source.position(place.span.start).0));
        plain(&remark.phrases) + &line.unwrap_or_default()
    };
    let lines = drawing::lines(&tree::of(&solver, &question, &reply)).into_iter().map(|line| line.text);
    (why::remarks(syntax, &reply, "").into_iter().map(sentence).collect(), lines.collect())
}

#[track_caller]
fn says(program: &str, goal: &str, remarks: &[&str]) {
    assert_eq!(explained(program, goal).0, remarks);
}

const AGES: &str = ":- use_module(library(clpfd)).
ages(A, B) :-
    [A, B] ins 1..99,
    A #\\= 7,
    A #= 2 * B,
    B #> 60,
    label([A, B]).
apart(Vs) :- Vs ins 1..2, sum(Vs, #>, 2), all_different(Vs), label(Vs).";

#[test]
fn a_failure_of_constraints_names_those_that_conflict() {
    let start = |count| format!("These {count} constraints conflict. The query fails even without the others:");
    says(AGES, "ages(A, B)", &[&start(3), "[A, B] ins 1..99 (3)", "A #= 2 * B (5)", "B #> 60 (6)"]);
    says(AGES, "apart([X, Y, Z])", &[&start(2), "Vs ins 1..2 (8)", "all_different(Vs) (8)"]);
    says(AGES, "X #> 5, X #\\= 9, X #< 3", &[&start(2), "X #> 5", "X #< 3"]);
    says(AGES, "X #= 1 + 2, X #> 5", &["The call that got furthest is 3 #> 5, which is false"]);
    says(AGES, "X #> 5, a = b", &["The call that got furthest is a = b: a clashes with b"]);
}

#[test]
fn the_tree_shows_what_each_choice_of_labeling_narrows() {
    let tree =
        explained(AGES, "[X, Y, Z] ins 1..3, X #< Y, all_different([X, Y, Z]), X + Z #\\= 3, label([X, Y, Z])").1;
    assert_eq!(tree[3], "✓ true  {X in 1..2, Y in 2..3}");
    assert_eq!(
        tree[9..],
        [
            "├─ ?- X #= 1, …",
            "│  ✓ true  {X = 1, Z = 3, Y = 2}",
            "│  ★ X = 1, Y = 2, Z = 3",
            "└─ ?- X #\\= 1, …",
            "   ✗ false  then all_different([X, Y, Z]) cannot hold"
        ]
    );
}

#[test]
fn the_tree_shows_how_a_table_is_filled() {
    let program = ":- table path/2.\npath(X, Y) :- path(X, Z), edge(Z, Y).\npath(X, Y) :- edge(X, Y).\nedge(a, b).";
    let tree = explained(program, "path(a, Y)").1.join("\n");
    let events =
        ["waits for the answers", "path(a, b) goes into", "gets the answer path(a, b)", "?- edge(b, Y)", "comes from"];
    let places = events.map(|event| tree.find(event).unwrap_or_else(|| panic!("{event} in {tree}")));
    assert!(places.is_sorted(), "{tree}");
    assert!(explained(program, "path(a, c)").0[0].starts_with("The call that got furthest is edge(b, c)"));
    says(":- table p/1.\np(X) :- p(X).", "p(X)", &["The call that got furthest is p(X), whose table gets no answer"]);
}

const GRAMMARS: &str = r#":- use_module(library(dcg/basics)).
term --> "a".
term --> "(", term, ")".
pair(X-Y) --> integer(X), ",", integer(Y), { X < Y }.
sentence --> [the], ( [cat] ; [dog] ), [runs].
words([]) --> [].
words([W|Ws]) --> nonblanks([C|Cs]), { atom_codes(W, [C|Cs]) }, blanks, words(Ws)."#;

#[test]
fn a_grammar_says_what_it_expected() {
    let expected = |goal, rest: &str| says(GRAMMARS, goal, &[&format!("The grammar expected {rest}")]);
    expected("phrase(term, `(a`)", r#"")" after "(a", but the input ends there (3)"#);
    expected("term(`b`, [])", r#""a" or "(" at the start, but found "b" (2)"#);
    expected("phrase(term, `a)`)", r#"the end after "a", but found ")" (2)"#);
    expected("phrase(pair(P), `12,x`)", r#"integer after "12,", but found "x" (4)"#);
    expected("phrase(words(Ws), `the bird`), phrase(sentence, Ws)", "[cat] or [dog] after [the], but found [bird] (5)");
    says(GRAMMARS, "phrase(pair(P), `2,1`)", &["The call that got furthest is 2 < 1, which is false (4)"]);
}

#[test]
fn the_tree_of_a_grammar_for_text_shows_codes_as_text() {
    let tree = explained(GRAMMARS, "term(`(a`, [])").1;
    assert_eq!(tree[..1], ["?- term(`(a`, [])"]);
    assert!(
        tree.iter().any(|line| line.ends_with("?- [] = `)`"))
            && tree.iter().any(|line| line.ends_with("expected \")\""))
    );
    assert_eq!(explained("p([40, 97]).", "p([40, 97])").1[0], "?- p([40, 97])");
}

#[test]
fn each_clause_that_fails_for_the_furthest_call_is_shown() {
    let program = "grade(S, a) :- S > 90.\ngrade(S, b) :- S > 80, S < 90.\ngrade(S, c) :- low(S).\nlow(S) :- S =< 80.";
    let furthest = "The call that got furthest is 90 =< 80, which is false (4)";
    let others = ["90 > 90, which is false (1)", "90 < 90, which is false (2)"]
        .map(|call| format!("Another clause gets as far as {call}"));
    says(program, "grade(90, G)", &[furthest, &others[0], &others[1]]);
}

#[test]
fn a_choice_point_and_repeated_answers_are_said() {
    let program = "f(0, 1).\nf(N, F) :- N > 0, M is N - 1, f(M, G), F is N * G.\nr(a).\nr(b).\nr(X) :- r(X).";
    says(program, "f(3, F)", &["The answer leaves a choice point: this clause is tried next, and gives no more (2)"]);
    says(program, "once(f(3, F))", &[]);
    // SWI-Prolog's index may tell these clauses apart.
    says("p([a|_]).\np([b|_]).\ng --> [a].\ng --> [b].", "p([a]), g([a], [])", &[]);
    says(program, "r(X)", &["The answers come round again: answer 3 is the same as answer 1"]);
    says(program, "member(X, [a, b, b])", &["Answer 3 is the same as answer 2"]);
}

#[test]
fn a_loop_starts_with_its_cause_and_shows_the_call_at_the_base_case() {
    let remarks = explained("even(0).\neven(N) :- M is N - 2, even(M).", "even(1001)").0;
    assert_eq!(remarks[0], "The recursion runs past its base case: even(999), even(997), …, even(1), even(-1), … (2)");
    assert!(remarks[1].starts_with("Hornlens stopped when it was at least "), "{remarks:?}");
    let remarks = explained("even(0).\neven(N) :- M is N + 2, even(M).", "even(1)").0;
    assert_eq!(remarks[0], "The recursion goes on: even(3), even(5), even(7), … (2)");
}
