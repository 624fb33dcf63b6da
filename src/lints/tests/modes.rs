//! Instantiation, types, loops, templates and declarations. `tests/systems` holds the reports against runs.

use super::{diagnostics, fixed, summary};

/// Each line gets the diagnostic that its comment names, as `% warning CODE`, and no other but singletons.
#[track_caller]
pub(super) fn marked(text: &str) {
    let own = text.split("\n%- ").next().unwrap_or_default();
    let marks = own.lines().zip(1..).filter_map(|(line, n)| Some(format!("{n}: {}", line.split_once(" % ")?.1)));
    let mut found = summary(text);
    found.retain(|line| !line.ends_with("singleton") && !line.ends_with("partly-checked"));
    assert_eq!(found, marks.collect::<Vec<_>>(), "{text}");
}

#[track_caller]
pub(super) fn says(text: &str, message: &str) {
    let all: Vec<String> = diagnostics(text).into_iter().map(|found| found.message).collect();
    assert!(all.iter().any(|own| own == message), "{all:#?}");
}

#[test]
fn unbound_variables_are_followed_through_calls_grammars_closures_and_modules() {
    marked(
        ":- use_module(tools).
a :- double(_, _). % warning unbound-argument
b(Y) :- quadruple(X, Y), X = 1. % warning unbound-argument
c(Y) :- call(double, X, Y), X = 1. % warning unbound-argument
d(L) :- maplist(<(Limit), L), Limit = 3. % warning unbound-argument
e(L) :- maplist([X]>>(X > Y), L). % warning unbound-argument
f(N) --> { N is M + 1 }, [M]. % warning unbound-argument
g(L) :- findall(X, member(X, L), _), X > 0. % warning unbound-argument
h(Y) :- E = X + 1, Y is E. % warning unbound-argument
i :- length(L, 2), L = [A, B], A < B. % warning unbound-argument
j(L) :- atomic_list_concat([a, X], L). % warning unbound-argument
k(S) :- sum([1, 2], _, S). % warning unbound-argument
l(M) :- larger(_, 1, M). % warning unbound-argument
m(X) :- ( member(Y, X) -> true ; Y > 0 ). % warning unbound-argument
sum([], S, S).
sum([H|T], A, S) :- B is A + H, sum(T, B, S).
larger(X, Y, Z) :- X >= Y, !, Z = X.
larger(_, Y, Y).
%- tools.pl
:- module(tools, [double/2, quadruple/2]).
double(X, Y) :- Y is 2 * X.
quadruple(X, Z) :- double(X, Y), double(Y, Z).",
    );
}

#[test]
fn a_variable_that_anything_may_have_bound_is_left_alone() {
    marked(
        ":- dynamic stored/1.
a(G) :- call(G, X), X > 0.
b :- stored(f(X)), X > 0.
c(T) :- T = f(X), X > 0.
d :- T = f(X), fill(T), X > 0.
e :- freeze(X, Y > 0), Y = 1, X = go.
f(C) :- ( C = 1 -> X = 1 ; true ), X > 0. % warning maybe-unbound
g(F) :- factorial(_, F).
h :- default(_).
i(L) :- bagof(X, member(X-Y, L), _), Y > 0.
j(D) :- _ = D.get(K), atom_length(K, _).
k :- catch(throw(1), X, X > 0).
l(Max) :- random_between(1, Max, N), N > 1.
m(L) :- foldl([X, A, B]>>(B is A + X), L, 0, S), S > 0.
fill(f(1)).
factorial(0, 1).
factorial(N, F) :- N > 0, M is N - 1, factorial(M, G), F is N * G.
default(X) :- var(X), !.
default(X) :- X > 0.",
    );
}

#[test]
fn an_error_that_is_caught_is_a_hint_or_meant() {
    marked(
        "a :- catch(atom_length(_, _), _, true).
b :- catch(double(_, _), error(instantiation_error, _), true).
c :- catch(( nl, double(_, _) ), E, print(E)). % hint unbound-argument
d :- catch(double(_, _), my_ball, true). % warning unbound-argument
:- begin_tests(unit).
test(a, error(_)) :- double(_, _).
test(b) :- double(_, _). % warning unbound-argument
:- end_tests(unit).
double(X, Y) :- Y is 2 * X.",
    );
}

#[test]
fn a_message_says_what_happens_and_why_and_points_at_the_cause() {
    let text = "p(L, N) :- length(L, Size), length(Size, N).";
    let [found] = &diagnostics(text)[..] else { panic!() };
    assert_eq!(
        found.message,
        "this goal cannot succeed. Argument 1 of length/2 must be a list, and `Size` is an integer."
    );
    assert_eq!(
        (&text[found.related[0].span.range()], &*found.related[0].message),
        ("length(L, Size)", "this makes `Size` an integer")
    );
    says(
        "twice(N, M) :- M is 2 * N.\np(M) :- twice(_, M).",
        "this goal raises an instantiation error. `_` is unbound, and twice/2 needs it in `M is 2 * N`.",
    );
    says(
        "p(L) :- forall(member(X, L), true), X > 0.",
        "this goal raises an instantiation error. `X` is unbound: `forall(member(X, L), true)` leaves no bindings.",
    );
    says(
        "p(L, N) :- N is length(L).",
        "this goal raises a type error. length/2 is a predicate, which arithmetic cannot call.",
    );
}

#[test]
fn goals_are_put_in_an_order_in_which_their_values_flow() {
    assert_eq!(
        fixed(
            "n([], 0).\nn([_|T], N) :-\n    N is M + 1,  % one more\n    n(T, M).\n",
            "Move `n(T, M)` before this goal"
        ),
        "n([], 0).\nn([_|T], N) :-\n    n(T, M),\n    N is M + 1.  % one more\n"
    );
    assert_eq!(
        fixed("f(0, 1).\nf(N, F) :- F is N * G, M is N - 1, f(M, G).", "Move this goal after `f(M, G)`"),
        "f(0, 1).\nf(N, F) :- M is N - 1, f(M, G), F is N * G."
    );
    assert_eq!(
        fixed("p(X) :- Y \\= X, ( Y = a ; Y = b ).", "Move `Y = a ; Y = b` before this goal"),
        "p(X) :- ( Y = a ; Y = b ), Y \\= X."
    );
    // Neither a cut nor the order of the input is changed.
    for text in ["p(N) :- N is M + 1, !, M = 1.", "p --> q(M), [M].\nq(M) --> { M > 0 }, [a]."] {
        let found = diagnostics(text);
        assert!(found.iter().any(|found| found.lint.code == "unbound-argument" && found.fixes.is_empty()), "{found:?}");
    }
}

#[test]
fn types_are_followed_through_lists_and_answers() {
    marked(
        r#"a(W) :- atom_codes(W, Cs), member(C, Cs), length(C, _). % warning wrong-type
b(L) :- maplist(atom_length, L, Ns), Ns = [[]|_]. % warning wrong-type
c(L) :- findall(N, between(1, 3, N), Ns), Ns = [_-_|L]. % warning wrong-type
d(L) :- maplist(succ, [1, a], L). % warning wrong-type
e(N, M) :- M is sqrt(N) mod 2. % warning wrong-type
f(N, M) :- N - 1 is M. % warning wrong-type
g(X) :- age(X, _), X > 3. % warning wrong-type
h :- phrase(word, "ab"). % warning wrong-type
i(X) :- age(X, _), city(X). % hint wrong-type
j(A, B) :- atom_concat(A, B, C), append(C, [], _). % warning wrong-type
age(ann, 7).
age(bob, 9).
city(rome).
city(oslo).
word --> [_]."#,
    );
}

#[test]
fn a_type_that_a_test_has_ruled_out_or_that_may_change_is_no_evidence() {
    marked(
        "limit(none).
a(N) :- limit(L), ( L == none -> true ; N < L ).
b(W) :- atom_length(W, N), ( integer(N) -> true ; length(N, _) ).
c :- T = f(1), setarg(1, T, []), T = f(L), length(L, _).
d :- act(exit(1)).
e :- show([a]).
act(retry).
act(exit(Code)) :- halt(Code).
show(all).
show([H|T]) :- member(X, [H|T]), print(X), fail.",
    );
    marked(":- arithmetic_function(half/1).\nhalf(N, M) :- M is N / 2.\np(X) :- X is half(3).");
}

#[test]
fn what_only_follows_from_a_fault_is_not_reported() {
    marked(
        "size([], 0).
size([_|T], N) :- size(T, M), N is size(M). % warning wrong-type
a(L) :- size(L, _), L = [_|_].
b(N) :- N is M + 1, succ(M, _), atom_length(M, _). % warning unbound-argument
c :- b(_).",
    );
}

#[test]
fn each_system_has_its_own_rows() {
    let text = "p(N) :- atom_length(12, N), format(\"~w\", [a, b]).\n";
    marked(&text.replace('\n', " % warning format-arguments\n"));
    marked(&format!("{}\n%- hornlens.toml\ndialect = 'gnu'", text.replace('\n', " % warning wrong-type")));
}

#[test]
fn tests_whose_result_is_fixed() {
    marked(
        r"a(X) :- Y \== X, member(Y, [a]). % warning constant-test
b(X) :- var(Y), X = Y. % warning constant-test
c(Items) :- is_list(items), length(Items, _). % warning constant-test
d(N) :- N is 1 + N. % warning constant-test
e(W) :- atom_codes(W, Cs), integer(Cs). % warning constant-test
f(L) :- findall(X-Y, differ(X, Y), L). % warning constant-test
differ(X, Y) :- X \= Y.
g(X) :- var(X), X = 1.
h(W) :- atom_codes(W, Cs), ( integer(Cs) -> true ; true ).
i(L) :- \+ \+ member(X, L), var(X).
trial :- atom(a), \+ atom(_), X == Y.",
    );
}

#[test]
fn recursion_without_an_end() {
    marked(
        r"a(X, Y) :- b(Y, X). % warning endless-recursion
b(X, Y) :- a(Y, X).
b(ann, bob).
f(0, 1).
f(N, F) :- N > 0, M is N - 1, f(N, G), F is G * M. % warning endless-recursion
show(N) :- N > 0, print(N), show(N). % warning endless-recursion
show(0).
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y). % hint endless-recursion
typo(X, Y) :- edge(X, _), typo(X, Y). % warning endless-recursion
sum(A+B) --> sum(A), [+], [B].
sum(N) --> [N].
parse(L) :- phrase(sum(_), L). % warning endless-recursion
unparse(L) :- phrase(sum(1+2), L).
fib(0, 0).
fib(N, F) :- N > 0, fib(N - 1, F). % warning never-succeeds
twice([H|T], [D|R]) :- D is 2 * H, twice(T, R). % warning never-succeeds
edge(a, b).
edge(b, c).",
    );
}

#[test]
fn recursion_that_something_may_end() {
    marked(
        r":- dynamic done/0.
:- table t/1.
t(X) :- t(X).
wait :- \+ done, wait.
wait.
serve(S) :- read(S, _), serve(S).
tick :- print(tick), tick.
again.
again :- again.
roll(N) :- N < random(6), roll(N).
roll(_).
bind(X) :- nonvar(X), !.
bind(X) :- member(X, [a]), bind(X).
first(X) :- member(X, [a]).
first(X) :- first(X), !.
from(N, N).
from(N, M) :- from(N, K), M is K + 1.
each([H|T]) :- print(H), each(T).",
    );
}

#[test]
fn a_loop_is_offered_a_table_in_swi_prolog_only() {
    let text = "% Sums.\nsum --> sum, [+], [_].\nsum --> [_].\n";
    assert_eq!(fixed(text, "Table sum//0"), format!(":- table sum//0.\n{text}"));
    let found = diagnostics(&format!("{text}%- hornlens.toml\ndialect = 'gnu'"));
    assert!(matches!(&found[..], [found] if found.fixes.is_empty()));
}

#[test]
fn templates_and_their_wrappers() {
    marked(
        r#"a(X) :- format("~w ~w", X).
b(X) :- format("~w ~w", f(X)). % warning format-arguments
c :- format("100~"). % warning format-arguments
d(X) :- format("~a~t~*|~`-t~W~n", [X, 8, X, []]).
e(X, Y) :- format("~w ~w", X, Y). % warning format-arguments
f(X) :- T = "~w~w", format(T, [X]). % warning format-arguments
g(X) :- warn("~w ~w", [X]). % warning format-arguments
h :- say("~w"). % warning format-arguments
i :- either("~/x", []).
j :- format("~2f", [_]). % warning format-arguments
k(X) :- print_message(error, format("~w~w", [X])). % warning format-arguments
warn(T, Vs) :- log(warning, T, Vs).
log(quiet, _, _).
log(warning, T, Vs) :- format(user_error, T, Vs).
say(T) :- format(T, []).
either(T, Vs) :- ( Vs == [] -> write(T) ; format(T, Vs) ).
prolog:message(m(X)) --> part(X).
part(X) --> [ansi(bold, '~w~w', [X])]. % warning format-arguments
other(X) --> [key-[X]]."#,
    );
    marked(":- format_predicate(y, own(_, _)).\nown(_, _).\np :- format(\"~y\", [1]).");
}

#[test]
fn static_predicates_are_those_that_nothing_makes_dynamic() {
    marked(
        ":- use_module(store).
lamp(off).
a :- Fact = lamp(on), assertz(Fact). % warning modifies-static
b :- retractall(kept(_)). % warning modifies-static
c :- assertz(atom_length(a, 1)). % warning modifies-static
d(M) :- assertz(M:lamp(on)), assertz(new(1)), catch(retract(lamp(_)), _, true).
late(1).
e :- assertz(late(2)).
:- retractall(early(_)).
early(1).
f :- assertz(early(2)).
%- store.pl
:- module(store, [kept/1]).
kept(1).
%- loader.pl
:- dynamic late/1.",
    );
    assert_eq!(
        fixed("% On or off.\nl(off).\np :- retract(l(_)).", "Declare l/1 dynamic"),
        ":- dynamic l/1.\n% On or off.\nl(off).\np :- retract(l(_))."
    );
}

#[test]
fn declarations_are_held_against_the_clauses() {
    marked(
        ":- table path/3. % warning bad-declaration
:- discontiguous path/1. % warning bad-declaration
:- discontiguous later/1.
:- meta_predicate each(0, ?). % warning bad-declaration
:- meta_predicate both(1), parse(2, ?), kept(:).
path(a, b).
each(G, L) :- maplist(G, L).
both(G) :- call(G, a), call(G, a, b).
parse(G, L) :- phrase(G, L).
kept(G) :- call(G, a).",
    );
}
