:- module(grow, [doubled/2, squared/2, scaled/3, total/2, product/2, added/3, factorial/2, evens/2]).

doubled([], []).
doubled([X|Xs], [Y|Ys]) :-
    Y is X * /* twice */ 2,
    doubled(Xs, Ys).

doubled_step(taken, already).

squared([], []).
squared([H|T], [S|Rest]) :- S is H * H, squared(T, Rest).

scaled([], _, []).
scaled([X|Xs], By, [Y|Ys]) :- Y is X * By, scaled(Xs, By, Ys).

total([], 0).
total([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.

product([], 1).
product([N|Ns], Product) :-
    product(Ns, Rest),
    Product is N * % the items first
        Rest.

added([], Sum, Sum).
added([N|Ns], Sum0, Sum) :- Sum1 is Sum0 + N, added(Ns, Sum1, Sum).

factorial(0, 1) :- !.
factorial(N, F) :- N > 0, M is N - 1, factorial(M, G), F is N * G.

evens([], []).
evens([N|Ns], Kept) :- ( 0 is N mod 2 -> Kept = [N|Rest] ; Kept = Rest ), evens(Ns, Rest).
