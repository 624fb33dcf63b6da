% Chooses, rotates and cuts up lists.

choose(0, _, []).
choose(K, [X|Xs], [X|Ys]) :- K > 0, K1 is K-1, choose(K1, Xs, Ys).
choose(K, [_|Xs], Ys) :- K > 0, choose(K, Xs, Ys).

rotate(List, N, Rotated) :-
    length(List, Len),
    K is N mod Len,
    length(Front, K),
    append(Front, Back, List),
    append(Back, Front, Rotated).

chunks([], _, []) :- !.
chunks(List, N, [Chunk|Chunks]) :-
    length(Chunk, N),
    append(Chunk, Rest, List), !,
    chunks(Rest, N, Chunks).
chunks(List, _, [List]).

%?- findall(C, choose(2, [a,b,c], C), Cs), Cs == [[a,b],[a,c],[b,c]].
%?- numlist(1, 6, L), choose(3, L, C), sumlist(C, 10).
%?- rotate([a,b,c,d], -1, R), R == [d,a,b,c].
%?- catch(rotate([], 1, _), error(E, _), true), E == evaluation_error(zero_divisor).
%?- flatten([1,[2,[3,4]],5], L), chunks(L, 2, C), last(C, [5]), print(C), nl.
