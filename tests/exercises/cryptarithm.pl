% Solves two sums in which each letter stands for a digit.
:- use_module(library(clpfd)).

money([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    Letters = [S,E,N,D,M,O,R,Y],
    Letters ins 0..9,
    all_different(Letters),
    S #\= 0, M #\= 0,
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E
        #= 10000*M + 1000*O + 100*N + 10*E + Y,
    label(Letters).

% TWO + TWO = FOUR
four(Two, Four) :-
    Letters = [T,W,O,F,U,R],
    Letters ins 0..9,
    all_distinct(Letters),
    T #> 0, F #> 0,
    Two #= 100*T + 10*W + O,
    Four #= 1000*F + 100*O + 10*U + R,
    Four #= 2 * Two,
    labeling([ff], Letters).

%?- money(P), P == ([9,5,6,7] + [1,0,8,5] = [1,0,6,5,2]).
%?- four(T, F), F =:= T + T.
%?- aggregate_all(count, four(_, _), N), N == 7.
%?- \+ four(123, _).
