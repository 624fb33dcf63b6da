count(C) :- nb_setarg(1, C, 1), write(C).
ticks(C) :- member(_, [a, b]), tick(C).
tick(C) :- arg(1, C, N), M is N + 1, nb_setarg(1, C, M), write(M).

counted :- count(counter(0)), ticks(counter(0)).
waiting :- freeze(X, ( nonvar(Y) -> write(bound) ; write(free) )), origin(X, Y).
origin(0, 0).

query(counted).
query(waiting).
