% Packs equal neighbours of a list into counts, and back.

encode([], []).
encode([X|Xs], [N-X|Runs]) :-
    run(X, Xs, 1, N, Rest),
    encode(Rest, Runs).

run(_, [], N, N, []).
run(X, [Y|Ys], N, N, [Y|Ys]) :- dif(X, Y).
run(X, [X|Xs], N0, N, Rest) :-
    succ(N0, N1),
    run(X, Xs, N1, N, Rest).

decode(Runs, List) :-
    maplist(expand, Runs, Lists),
    append(Lists, List).

expand(N-X, Xs) :-
    length(Xs, N),
    maplist(=(X), Xs).

%?- encode([a,a,b,c,c,c], R), R == [2-a, 1-b, 3-c].
%?- decode([3-x, 0-y, 1-z], L), L == [x,x,x,z].
%?- encode([A,B], R), length(R, N), (A == B -> N == 1 ; N == 2).
%?- catch(decode([a-b], _), error(E, _), true), E == type_error(integer, a).
