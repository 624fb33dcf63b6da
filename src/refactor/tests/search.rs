use crate::fixture::Fixture;
use crate::refactor::search::{self, Findings};
use crate::syntax::Edit;

fn run(text: &str, pattern: &str, template: Option<&str>) -> (Fixture, Findings) {
    let fixture = Fixture::new(text);
    let findings = search::run(fixture.program(), &[fixture.id], pattern, template).unwrap().remove(0);
    (fixture, findings)
}

#[track_caller]
fn finds(text: &str, pattern: &str, expected: &[&str]) {
    let (fixture, findings) = run(text, pattern, None);
    assert_eq!(Vec::from_iter(findings.hits.iter().map(|hit| hit.shown(fixture.program()))), expected);
}

#[track_caller]
pub(super) fn replaces(text: &str, pattern: &str, template: &str, expected: &str, left_alone: usize) {
    let (_, Findings { hits, edits, .. }) = run(text, pattern, Some(template));
    assert_eq!(
        (&*Edit::apply(text, &edits), hits.iter().filter(|hit| hit.refusal.is_some()).count()),
        (expected, left_alone)
    );
}

#[test]
fn a_pattern_finds_the_terms_that_it_subsumes() {
    let text = "p(X, Y) :- f(a, a), f(a, b), f(X, X), f(X, Y), f(_, _), g(f(1, 1.0)).";
    finds(text, "f(A, A)", &["f(a, a)", "f(X, X)"]);
    finds(text, "f(a, _)", &["f(a, a)", "f(a, b)"]);
    finds("p(X) :- X = [1, 2|X].", "[_|_]", &["[1, 2|X]", "[2|X]"]);
    finds("p :- +(1, 2) > 1+2.", "A + B", &["+(1, 2)", "1+2"]);
    finds("p :- f(1) x.\nq :- f(2).", "f(_)", &["f(2)"]);
}

#[test]
fn a_long_match_is_cut_short() {
    finds(&format!("p(f('{}')).", "é".repeat(2000)), "f(_)", &[&format!("f('{}…", "é".repeat(69))]);
}

#[test]
fn a_conjunction_finds_neighbouring_goals() {
    finds(
        "p :- a(1), b(1), c, a(2), c, b(2), ( a(3), b(3) ; a(4), b(5) ).",
        "a(X), b(X)",
        &["a(1), b(1)", "a(3), b(3)"],
    );
    finds("p --> a(1), b(1), { a(2), b(2), c }.", "a(X), b(X)", &["a(1), b(1)", "a(2), b(2)"]);
}

#[test]
fn the_pattern_is_read_with_the_operators_and_flags_of_each_clause() {
    finds(":- op(700, xfx, likes).\nann likes tea.", "ann likes X", &["ann likes tea"]);
    finds(
        "p(\"a\").\n:- set_prolog_flag(double_quotes, codes).\np(\"a\").\np([97]).",
        "p(\"a\")",
        &["p(\"a\")", "p(\"a\")", "p([97])"],
    );
}

#[test]
fn a_replacement_keeps_the_text_of_the_variables_and_the_comments() {
    replaces("p :- f(0'a, 0x10 /* hex */ + 1).", "f(A, B)", "g(B, A)", "p :- g(0x10 /* hex */ + 1, 0'a).", 0);
    replaces(
        "p :-\r\n\ta(1), % one\r\n\tb(1),\r\n\tc.",
        "a(X), b(X)",
        "ab(X)",
        "p :-\r\n\t% one\r\n\tab(1),\r\n\tc.",
        0,
    );
    replaces("p :-\n    ab(1),\n    c.", "ab(X)", "a(X), b(X)", "p :-\n    a(1),\n    b(1),\n    c.", 0);
}

#[test]
fn brackets_are_added_where_priorities_need_them() {
    replaces("p(X) :- X is 2 * twice(1 + 3).", "twice(A)", "A * 2", "p(X) :- X is 2 * ((1 + 3) * 2).", 0);
    replaces("p :- \\+ q(1), f(q(2)).", "q(X)", "a(X), b", "p :- \\+ (a(1), b), f((a(2), b)).", 0);
    replaces("p :- q(1), r.", "q(X)", "a(X) ; b", "p :- (a(1) ; b), r.", 0);
}

#[test]
fn inner_matches_are_replaced_too_and_of_overlapping_ones_the_first() {
    replaces("p(s(s(z))).", "s(X)", "X + 1", "p(z + 1 + 1).", 0);
    replaces("p :- a(1), a(2), a(3).", "a(X), a(Y)", "b(X, Y)", "p :- b(1, 2), a(3).", 1);
}

#[test]
fn a_new_variable_captures_none_and_is_new_at_each_match() {
    replaces("p(T) :- q(T), q(1).", "q(X)", "a(X, T), b(T)", "p(T) :- a(T, T1), b(T1), a(1, T2), b(T2).", 0);
}

#[test]
fn a_clause_that_would_read_otherwise_is_left_alone() {
    replaces("p :- q(_), q(1).", "q(X)", "X = X", "p :- q(_), 1 = 1.", 1);
    replaces("p :- ( once(a) ; once(b) ).", "once(G)", "G -> true", "p :- ( once(a) ; b -> true ).", 1);
    replaces("p(_{a: 1}).", "a", "f(x)", "p(_{a: 1}).", 1);
}

#[test]
fn a_comment_is_kept_though_another_starts_with_its_text() {
    replaces("p(f(1, % a\n g(x % and\n))).", "f(A, B)", "h(B)", "p(% a\n  h(g(x % and\n))).", 0);
}

#[test]
fn an_underscore_in_the_same_place_keeps_its_text() {
    replaces("p(f(x, 1)).", "f(_, A)", "f(_, A, _)", "p(f(x, 1, _)).", 0);
}

#[test]
fn the_layout_stays_and_a_template_of_several_lines_is_indented() {
    replaces("p(X) :-\n    q(X).", "H :- B", "H => B", "p(X) =>\n    q(X).", 0);
    replaces("p([1,\n   2, % two\n   3]).", "[2|T]", "[4, 5|T]", "p([1,\n   4, % two\n   5, 3]).", 0);
    replaces("p :-\r\n    q(1).", "q(X)", "f(X,\n  2)", "p :-\r\n    f(1,\r\n      2).", 0);
}

#[test]
fn a_pattern_in_its_own_place_changes_nothing() {
    let text = "p(X) :- f( X ,/* c */ 0'a),(X=1).";
    for pattern in ["f(A, B)", "f(_, _)", "X", "A, B", "A = 1"] {
        replaces(text, pattern, pattern, text, 0);
    }
}
