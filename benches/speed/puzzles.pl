% Puzzles for library(clpfd).

:- use_module(library(clpfd)).

% A grid that Arto Inkala made to be hard.
grid([ [8,_,_, _,_,_, _,_,_],
       [_,_,3, 6,_,_, _,_,_],
       [_,7,_, _,9,_, 2,_,_],
       [_,5,_, _,_,7, _,_,_],
       [_,_,_, _,4,5, 7,_,_],
       [_,_,_, 1,_,_, _,3,_],
       [_,_,1, _,_,_, _,6,8],
       [_,_,8, 5,_,_, _,1,_],
       [_,9,_, _,_,_, 4,_,_] ]).

sudoku :-
    grid(Rows),
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    maplist(maplist(all_distinct), [Rows, Columns, Boxes]),
    labeling([ff], Cells),
    Rows = [[8,1,2, 7,5,3, 6,4,9]|_].

boxes([], []).
boxes([Top, Middle, Bottom|Rows], Boxes) :-
    band(Top, Middle, Bottom, Own),
    boxes(Rows, Others),
    append(Own, Others, Boxes).

band([], [], [], []).
band([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom], [[A, B, C, D, E, F, G, H, I]|Boxes]) :-
    band(Top, Middle, Bottom, Boxes).

queens :-
    length(Queens, 30),
    Queens ins 1..30,
    peaceful(Queens),
    labeling([ff], Queens).

peaceful([]).
peaceful([Queen|Queens]) :-
    foldl(out_of_reach(Queen), Queens, 1, _),
    peaceful(Queens).

out_of_reach(Queen, Other, Distance, Next) :-
    Queen #\= Other,
    abs(Queen - Other) #\= Distance,
    Next #= Distance + 1.

% DONALD + GERALD = ROBERT.
cryptarithm :-
    Letters = [D, O, N, A, L, G, E, R, B, T],
    Letters ins 0..9,
    all_different(Letters),
    maplist(number_of, [[D, O, N, A, L, D], [G, E, R, A, L, D], [R, O, B, E, R, T]], [Donald, Gerald, Robert]),
    Donald + Gerald #= Robert,
    maplist(#\=(0), [D, G, R]),
    label(Letters),
    Robert =:= 723970.

number_of(Digits, Expression) :- foldl(with_digit, Digits, 0, Expression).

with_digit(Digit, Front, 10 * Front + Digit).
