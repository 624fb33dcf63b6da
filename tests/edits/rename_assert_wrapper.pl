:- dynamic fact/1.
remember(F) :- assertz(F).
main :- remember(fact(1)), forall(fact(X), writeln(X)).
