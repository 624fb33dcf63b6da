//! Inferred signatures, and what is known of variables.

use super::uri;
use crate::fixture::Fixture;
use crate::ide::{hover, signature_help};

const TOTAL: &str = "total([], 0).\ntotal([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.\n";

fn hover(text: &str) -> String {
    hover::at(Fixture::new(text).cursor(), None, &uri).map(|hover| hover.markdown).unwrap_or_default()
}

/// What follows the comment in the hover on the first predicate, on one line.
fn signature(text: &str) -> String {
    let hover = hover(&format!("$0{text}"));
    let start = hover.find("Inferred:").or(hover.find("A call may")).unwrap_or(hover.len());
    hover[start..].replace("Inferred:\n```prolog\n", "").replace("\n```", "").replace("\n\n", " ").replace('\n', "; ")
}

#[test]
fn determinism_is_given_where_it_is_proved() {
    for (text, expected) in [
        (TOTAL, "total(+list(number), -number) is det"),
        ("app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).", "app(+list, +any, -any) is det"),
        ("len([], 0).\nlen([_|T], N) :- len(T, M), N is M + 1.", "len(+list, -integer) is det"),
        ("max(X, Y, X) :- X >= Y, !.\nmax(_, Y, Y).", "max(+any, +any, -any) is det"),
        ("sign(N, S) :- ( N < 0 -> S = minus ; S = plus ).", "sign(+number, -oneof([minus,plus])) is det"),
        ("adult(Age) :- Age >= 18.", "adult(+number) is semidet"),
        ("area(square(S), A) :- A is S * S.\narea(dot, 0).", "area(+oneof([dot])|square(number), -number) is det"),
        ("age(ann, 7).\nage(bob, 9).", "age(?atom, ?integer); age(+atom, -integer) is semidet"),
        ("digit(D) --> [C], { D is C - 48 }.", "digit(-number)// is semidet"),
        ("p(X, Y), X > 0 => Y = 1.\np(_, Y) => Y = 0.", "p(+any, -integer) is det"),
    ] {
        assert_eq!(signature(text), expected);
    }
}

#[test]
fn elsewhere_the_reason_for_a_choice_point_is() {
    for (text, expected) in [
        (
            "f(0, 1).\nf(N, F) :- N > 0, M is N - 1, f(M, G), F is N * G.",
            "f(+number, -number) A call may leave a choice point: the clauses on lines 1 and 2 can both match, and the first has no cut.",
        ),
        (
            "all(_, []).\nall(X, [Y|T]) :- X > Y, all(X, T).",
            "all(+any, +list(number)) A call may leave a choice point: the clauses on lines 1 and 2 differ in argument 2, and not every system looks past the first.",
        ),
        ("p(X) :- X = a ; X = b.", "p(?atom) A call may leave a choice point: the `;` on line 1 is no if-then-else."),
        (
            "p(L, X) :- member(X, L).",
            "p(+[_|_], -any) A call may leave a choice point: `member(X, L)` on line 1 may leave one.",
        ),
        ("p(X) :- q(X).\n:- dynamic p/1.", ""),
    ] {
        assert_eq!(signature(text), expected);
    }
}

#[test]
fn signature_help_has_it_too() {
    let help = signature_help::at(Fixture::new(&format!("{TOTAL}p :- total([1], $0")).cursor()).unwrap();
    assert!(help.signatures[0].markdown.contains("total(+list(number), -number) is det"));
}

#[test]
fn a_variable_is_what_the_goals_before_it_have_made_it() {
    for (text, expected) in [
        (&*TOTAL.replace("Rest),", "$0Rest),"), "`Rest: unbound` here, and `Rest: number` after this goal."),
        (&TOTAL.replace("is Rest", "is $0Rest"), "`Rest: number` here."),
        (&TOTAL.replace("[N|Ns]", "[N|$0Ns]"), "`Ns: list(number)` when this clause succeeds."),
        ("p(L) :- length(L, N), print($0N).", "`N: integer` here."),
        ("p(Xs) :- Xs = [H|T], print($0Xs-H-T).", "`Xs = [H|T]` here."),
        ("p(X) :- ground(X), print($0X).", "`X: ground` here."),
        ("p(X) :- atom_length(X, $0N), N = 1.", "`N: unbound` here, and `N: integer` after this goal."),
        ("p(Y) :- Y is $0X + 1.", "`X: unbound` here."),
        ("p(X) :- print($0X).", ""),
    ] {
        assert_eq!(hover(text).lines().next().unwrap_or_default(), expected, "{text}");
    }
}
