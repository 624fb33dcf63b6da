% A module for the programs to import.

:- module(other, [doubled/2, secret/1, remember/1, recall/1, twice/1, run/1, here/1, arrow/1, greet/1, shown/1]).
:- meta_predicate twice(0), shown(0).
:- dynamic note/1.
:- op(700, xfx, ~>).

doubled(X, Y) :- Y is 2 * X.
secret(X) :- hidden(X).
remember(X) :- assertz(note(X)).
recall(X) :- note(X).
twice(Goal) :- Goal, Goal.
run(Goal) :- call(Goal).
here(Module) :- context_module(Module).
arrow(a ~> b).
greet(Name) :- format("hello ~w~n", [Name]).
shown(Goal) :- \+ \+ ( numbervars(Goal, 0, _), print(Goal) ).

hidden(other).
