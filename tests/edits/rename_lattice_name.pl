:- table path(_, lattice(shorter)).
shorter(A, B, C) :- C is min(A, B).
path(a, 3).
path(a, 2).
main :- path(a, X), writeln(X).
