:- module(main, [query/1]).
:- use_module(other).
:- dynamic stock/2, rule/1.
:- table path/2.
:- det(half/2).
:- discontiguous part/1.
:- module_transparent context/1.

hidden(main).
stock(tea, 1).
rule(X) :- hidden(X), write(X).
half(X, Y) :- X mod 2 =:= 0, Y is X // 2.
context(M) :- context_module(M), write(M).
edge(a, b).
edge(b, a).
path(X, Y) :- ( edge(X, Y) ; path(X, Z), edge(Z, Y) ).
static(X) :- hidden(X), atom(X).

imports(A, B, C) :- doubled(2, A), secret(B), here(C), other:hidden(D), other:doubled(1, E), greet(D-E).
notes(X) :- remember(1), recall(X), arrow(A), write_canonical(A).
metas(X) :- twice(( member(Y, [1, 2]), write(Y) )), run(hidden(X)), twice(write(t)), shown(( hidden(X), true )).
inside(X) :- other:( hidden(X), write(X) ), other:context_module(M), write(M).
stocks(N) :- assertz(stock(tea, 2)), stock(tea, N), assertz(( rule(Y) :- hidden(Y), nl )).
bodies(B, C) :- clause(rule(_), B), clause(static(_), C).
paths(Ys) :- findall(Y, path(a, Y), Found), msort(Found, Ys).
halves(Y) :- catch(half(3, Y), error(determinism_error(_, det, _, _), _), Y = none).

part(1) :- write(first), nl.
between_parts :- part(_), fail.
part(2) :- write(second), nl.

:- if(current_prolog_flag(bounded, true)).
width(W) :- X = 64, W is X // 8.
:- else.
width(W) :- X = 80, W is X // 8.
:- endif.
widths(W, V) :- width(W), X = 16, V is X // 8.

early(1) :- write(loading), nl.
:- early(1).
early(2) :- write(loaded), nl.

goal_expansion(commit, !).
goal_expansion(name_of(T, N), N = Name) :- ( var(T) -> Name = variable ; functor(T, Name, _) ).

expanded(X, N) :- member(X, [1, 2]), commit, name_of(f(x), N).
named(T, N) :- name_of(T, N).
names(N) :- named(g(x), N).
labelled(a, N) :- name_of(f(1), N), write(N).
labelled(b, N) :- name_of(g(1), N), write(N).

query(main:Goal) :-
    member(Goal, [ imports(_, _, _), notes(_), metas(_), inside(_), stocks(_), bodies(_, _), paths(_), halves(_),
                   between_parts, widths(_, _), early(_), expanded(_, _), names(_), labelled(_, _)
                 ]).
query(@(main:context(_), elsewhere)).
