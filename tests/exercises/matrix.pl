% Transposes, multiplies and prints matrices held as lists of rows.

columns([[]|_], []) :- !.
columns(Rows, [Column|Columns]) :-
    maplist([[H|T], H, T]>>true, Rows, Column, Rests),
    columns(Rests, Columns).

dot(Xs, Ys, Dot) :-
    foldl([X, Y, S0, S]>>(S is S0 + X*Y), Xs, Ys, 0, Dot).

multiply(A, B, Product) :-
    columns(B, Cols),
    maplist({Cols}/[Row, Out]>>maplist(dot(Row), Cols, Out), A, Product).

saddle(Matrix, I-J) :-
    columns(Matrix, Cols),
    nth1(I, Matrix, Row), max_list(Row, V),
    nth1(J, Row, V),
    nth1(J, Cols, Col), min_list(Col, V).

show(Matrix) :-
    forall(member(Row, Matrix), (forall(member(X, Row), format("~|~t~d~4+", X)), nl)).

%?- columns([[1,2,3],[4,5,6]], T), T == [[1,4],[2,5],[3,6]].
%?- \+ dot([1,2], [1], _).
%?- multiply([[1,2],[3,4]], [[5,6],[7,8]], P), P == [[19,22],[43,50]], show(P).
%?- saddle([[4,5,4],[3,5,5],[1,5,4]], _-J), J == 2.
