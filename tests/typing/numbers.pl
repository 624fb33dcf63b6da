word(positive). % of a number
word(negative).
sign(N, S) :-
    (   N > 0
    ->  S = pos
    ;   N < 0
    ->  S = neg
    ;   S = zero
    ).

total([], 0).
total([X|Xs], Sum) :-
    total(Xs, Rest),
    Sum is X + Rest.

larger(X, Y, Years) :-
    (   X > Y
    ->  Years = X
    ;   Years = Y
    ).

count_down(0) :- !.
count_down(N) :-
    format("~d...~n", [N]),
    M is N - 1,
    count_down(M).

half(N, H) :- H is N / 2.0.
orphan(X) :-
    \+ parent(_, X).
