% Follows the 3n+1 sequence down to one.

next(N, M), N /\ 1 =:= 0 => M is N >> 1.
next(N, M) => M is 3*N + 1.

sequence(N, Ns) :-
    must_be(positive_integer, N),
    walk(N, Ns).

walk(1, Ns) => Ns = [1].
walk(N, Ns) => Ns = [N|Rest], next(N, M), walk(M, Rest).

steps(N, Steps) :-
    sequence(N, [_|Ns]),
    length(Ns, Steps).

slowest(Limit, N) :-
    aggregate_all(max(S, I), (between(1, Limit, I), steps(I, S)), max(_, N)).

%?- sequence(6, S), S == [6,3,10,5,16,8,4,2,1].
%?- steps(27, S), S == 111.
%?- slowest(100, N), N == 97.
%?- catch(steps(0, _), error(E, _), true), E == type_error(positive_integer, 0).
