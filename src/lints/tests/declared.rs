//! Deep types, dicts, and what authors declare. `tests/systems` holds the proved reports against runs.

use super::modes::{marked, says};
use super::{diagnostics, fixed};

#[test]
fn a_constructor_is_reported_where_it_meets_the_predicate_that_cannot_take_it() {
    let shapes = "area(circle(R), A) :- A is R * R.\narea(square(S), A) :- A is S * S.\n";
    marked(&format!(
        "a(As) :- findall(disc(R), between(1, 3, R), Ss), maplist(area, Ss, As). % warning wrong-type
b(W, A) :- dict_create(D, W, []), area(circle(D), A). % warning wrong-type
c(As) :- findall(circle(R), between(1, 3, R), Ss), maplist(area, Ss, As).
d(N) :- findall(K-V, member(K-V, [a-b, c-d]), Ps), pairs_values(Ps, Vs), sum_list(Vs, N). % warning wrong-type
e(L, A) :- phrase(shape(S), L), area(S, A). % warning wrong-type
shape(square(W, H)) --> [W, H], {{ integer(W) }}.
shape(oval(W)) --> [W].
{shapes}"
    ));
}

#[test]
fn recursive_data_is_known_at_any_depth() {
    let tree = "sum(leaf, 0).\nsum(node(L, V, R), S) :- sum(L, A), sum(R, B), S is A + B + V.\n";
    let deep = "node(leaf, 1, node(leaf, 2, node(leaf, 3, node(leaf, 4, node(V, 5, leaf)))))";
    says(
        &format!("{tree}q(W, S) :- length(W, V), sum({deep}, S)."),
        "this goal cannot succeed. Inside argument 1 of sum/2, argument 1 of node/3 must be `leaf` or `node(_,_,_)`, and `V` is an integer.",
    );
    says(
        &format!("{tree}grown(node(leaf, one, leaf)).\ngrown(node(leaf, two, leaf)).\np(S) :- grown(T), sum(T, S)."),
        "this goal cannot succeed. Inside argument 1 of sum/2, argument 2 of node/3 must be a number, and in `T` it is `one` or `two`.",
    );
}

#[test]
fn keys_are_followed_through_calls_and_puts_in_both_directions() {
    marked(
        "car(_{seats:4, engine:_{litres:2}}).
title(D, N) :- N = D.name.
a(X) :- car(C), X = C.engine.liters. % warning missing-key
b(X) :- car(C), X = C.put(name, a).name.
c(X) :- car(C), X = C.put(_{name:a}).colour. % warning missing-key
d(X) :- car(C), title(C, X). % warning missing-key
e(X) :- car(C), get_dict(seat, C, X). % warning missing-key
f(X) :- car(C), ( get_dict(seat, C, X) -> true ; X = 0 ). % hint missing-key
g(X) :- car(C), _{seat:X} :< C. % warning missing-key
h(X, New) :- car(C), X = C.put(New).name.
i(X) :- car(C), X = C.get(name, none).
j(X) :- car(C), length(C.seats, X). % warning wrong-type
k(X) :- freeze(X, print(D.a)), D = _{a:1}, X = go.
l(L) :- forall(member(D, L), print(D.a)).",
    );
    assert_eq!(
        fixed("p(Rs, Is) :- findall(R.id, member(R, Rs), Is).", "Evaluate it inside the goal"),
        "p(Rs, Is) :- findall(Found, ( member(R, Rs), Found = R.id ), Is)."
    );
}

#[test]
fn what_a_declaration_makes_has_its_arities_and_types() {
    marked(
        r#":- use_module(library(record)), use_module(library(persistency)), use_module(library(settings)).
:- record point(x:integer=0, y:integer=none). % warning declared-type
:- persistent guest(name:atom, age:integr). % warning near-miss
:- setting(port, integer, "80", "The port"). % warning declared-type
a(P) :- make_point([z(1)], P). % warning bad-option
b(P, Q) :- set_x_of_point(one, P, Q). % warning wrong-type
c(X) :- point_x(point(1), X). % warning wrong-type
d :- assert_guest("ann", 3). % warning wrong-type
e(A) :- guest("ann", A). % warning declared-type
f(P) :- setting(prot, P). % warning near-miss
g :- set_setting(port, high). % warning declared-type
h(P, X) :- make_point([x(1)], P), point_x(P, X), assert_guest(ann, X), retractall_guest(_, _), setting(port, X)."#,
    );
}

#[test]
fn options_come_from_declarations_from_lookups_and_from_the_libraries() {
    marked(
        ":- predicate_options(draw/1, 1, [width(integer), depth(integer), pass_to(paint/1, 1)]).
draw(Options) :- option(dpeth(D), Options, 1), print(D), paint(Options). % warning bad-option
paint(Options) :- option(colour(C), Options, black), print(C).
a :- draw([width(3), colour(red)]).
b :- draw([width(wide)]). % warning bad-option
c :- paint([color(red)]). % warning bad-option
d :- paint([shade(dark)]). % hint bad-option
e(S) :- open(file, read, S, [encodng(utf8)]). % warning near-miss
f(S) :- open(file, read, S, [reposition(true), encoding=utf8]).
g(C) :- char_type(C, letter). % warning bad-option
h(L, M) :- aggregate_all(avg(X), member(X, L), M). % warning bad-option
i(L, M) :- aggregate_all(r(count, max(X)), member(X, L), M).
j :- set_prolog_flag(occurs_chek, true). % warning near-miss
k(X) :- must_be(list(strng), X). % warning bad-option
l(X) :- must_be(colour, X).
m(X) :- must_be(X, positive_integer). % warning bad-option
:- table short(_, minimum). % warning bad-option
short(a, 1).
:- table joined(_, lattice(missing/3)). % warning undefined-predicate
joined(a, 1).
:- multifile error:has_type/2.
error:has_type(colour, red).",
    );
    let found = diagnostics("%- pack.pl\nname(demo).\nversion(1.0).\nrequire(other).");
    assert_eq!(Vec::from_iter(found.iter().map(|found| found.lint.code)), ["bad-option"; 2]);
}

#[test]
fn headers_are_held_against_their_clauses() {
    marked(
        "%! a(+X, -Y) is det. % hint doc-mismatch
a(_).
%! b(+N, -Sign) is det.
b(N, plus) :- N >= 0. % hint doc-mismatch
b(N, minus) :- 0 >= N.
%! c(+N, -Sign) is det.
c(N, plus) :- N > 0.
c(N, other) :- N =< 0.
%! d(+List, -Item) is semidet.
d(List, Item) :- member(Item, List). % hint doc-mismatch
%! e(+Word, -Size:atom) is det. % hint doc-mismatch
%  @arg Text is measured. % hint doc-mismatch
e(Word, Size) :- atom_length(Word, Size).
%% f(tom, bob).
f(_, _, _).",
    );
}

#[test]
fn messages_need_a_rule_and_text_needs_format() {
    marked(
        r#":- multifile prolog:message//1.
prolog:message(shop(sold(_))) --> [].
a :- print_message(warning, shop(sold(tea))), print_message(error, format("x", [])).
b :- print_message(warning, shop(sould(tea))). % warning undeclared-name
c :- print_message(warning, "sold out"). % warning undeclared-name
d :- print_message(warning, elsewhere(1)). % hint undeclared-name
e :- print_message(silent, traced(1))."#,
    );
}

#[test]
fn lambdas_share_only_what_they_name() {
    let imports = ":- use_module(library(apply)), use_module(library(yall)).\n";
    marked(&format!(
        "{imports}a(N, L, M) :- maplist([X, Y]>>(Y = X-N), L, M). % warning lambda-scope
b(N, L) :- maplist({{N}}/[X]>>(X > N), L).
c(L, Last) :- maplist([X]>>(Seen = X), L), Last = Seen. % warning lambda-scope
d(L, M) :- findall(K-1, member(K, L), Ks), maplist([K-_]>>atom(K), Ks), M = Ks."
    ));
    marked("a(N, L) :- maplist([X]>>(X > N), L).\nb(L) :- maplist([D]>>print(D.a), L). % hint lambda-scope");
}

#[test]
fn a_domain_is_offered_ins_or_a_computed_bound() {
    let with = |goal: &str| format!(":- use_module(library(clpfd)).\np(N, X) :- {goal}.");
    assert_eq!(fixed(&with("[N, X] in 1..3"), "Change to `ins`"), with("[N, X] ins 1..3"));
    assert_eq!(fixed(&with("X in 1..N-1"), "Compute the bound first"), with("Upper is N-1, X in 1..Upper"));
    assert_eq!(
        fixed(&with("X in 1..9, N is X + 1, label([X])"), "Change to `#=`"),
        with("X in 1..9, N #= X + 1, label([X])")
    );
}

#[test]
fn what_one_declaration_causes_is_reported_once() {
    says(
        "row(_{id:1}).\ntimed(Goal) :- call(Goal).\na :- timed((row(R), print(R.id))).\nb :- timed((row(R), write(R.id))).\n",
        "this goal raises an instantiation error. `R.id` is evaluated first, while `R` is unbound, since no `meta_predicate` says that timed/1 takes a goal. (and 1 more place)",
    );
    marked(
        "%!  show(+Item:atom) is det.
show(Item) :- print(Item).
a :- show(f(1)). % hint declared-type
b :- show(g(2)).
%!  one(+A) is det. % hint doc-mismatch
one(A, A).
%!  two(+A) is det.
two(A, A).
",
    );
}
