% Measures an amount with two jugs, by breadth-first search.
:- use_module(library(ordsets)).

move(A/_, _-Y, A-Y).
move(_/B, X-_, X-B).
move(_, _-Y, 0-Y).
move(_, X-_, X-0).
move(_/B, X-Y, X1-Y1) :- D is min(X, B-Y), X1 is X-D, Y1 is Y+D.
move(A/_, X-Y, X1-Y1) :- D is min(Y, A-X), X1 is X+D, Y1 is Y-D.

measure(Jugs, Goal, Path) :-
    search([[0-0]], [0-0], Jugs, Goal, Back),
    reverse(Back, Path).

search([[X-Y|Path]|_], _, _, Goal, [X-Y|Path]) :-
    ( X =:= Goal ; Y =:= Goal ), !.
search([[State|Path]|Queue], Seen, Jugs, Goal, Found) :-
    findall(S, (move(Jugs, State, S), \+ ord_memberchk(S, Seen)), States),
    sort(States, New),
    ord_union(Seen, New, Seen1),
    findall([S,State|Path], member(S, New), Longer),
    append(Queue, Longer, Queue1),
    search(Queue1, Seen1, Jugs, Goal, Found).

%?- measure(3/5, 4, P), P == [0-0, 0-5, 3-2, 0-2, 2-0, 2-5, 3-4].
%?- \+ measure(2/4, 3, _).
%?- setof(S, move(3/5, 3-0, S), L), L == [0-0, 0-3, 3-0, 3-5].
%?- measure(4/9, 6, P), last(P, _-6), maplist(writeln, P).
