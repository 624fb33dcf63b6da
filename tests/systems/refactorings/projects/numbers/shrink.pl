:- module(shrink, [halved/2, lowered/3, least/2, taken/3, triangle/2, small/2]).

halved([], []).
halved([A|As], [B|Bs]) :- B is A / 2, halved(As, Bs).

lowered([], _, []).
lowered([A|As], Less, [B|Bs]) :- B is A - Less, lowered(As, Less, Bs).

least([], inf).
least([A|As], Least) :- least(As, Other), Least is min(A, Other).

taken([], Left, Left).
taken([A|As], Left0, Left) :- Left1 is Left0 - A, taken(As, Left1, Left).

triangle(0, 0) :- !.
triangle(K, T) :- K > 0, J is K - 1, triangle(J, S), T is K + S.

small([], []).
small([A|As], Kept) :- ( A < 3 -> Kept = [A|Rest] ; Kept = Rest ), small(As, Rest).
