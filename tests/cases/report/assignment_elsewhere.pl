bump(Counter) :- nb_setarg(1, Counter, 1).

link(A, B, Counter) :-
    A = left(B),
    B = right(A),                                   % expect: occurs-check
    bump(Counter).
