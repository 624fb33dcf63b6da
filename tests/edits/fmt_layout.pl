sign(X, S) :-
    (   X < 0 -> S = minus
    ;   X > 0 -> S = plus
    ;            S = zero
    ).
small(X) :-
    X = 1 ;
    X = 2.
main :-
    M = [ 1, 2,
         10,20],
    write(M), nl,
    repeat,
        small(X),
        sign(X, S),
    S == plus, !.
