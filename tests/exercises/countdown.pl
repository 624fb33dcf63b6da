% Combines numbers with + - * / to reach a target.

expression([N], N, N).
expression(Numbers, Expr, Value) :-
    Left = [_|_], Right = [_|_],
    append(Left, Right, Numbers),
    expression(Left, L, LV),
    expression(Right, R, RV),
    combine(Op, LV, RV, Value),
    Expr =.. [Op, L, R].

combine(+, A, B, V) :- V is A + B.
combine(-, A, B, V) :- V is A - B.
combine(*, A, B, V) :- V is A * B.
combine(/, A, B, V) :- B =\= 0, A mod B =:= 0, V is A // B.

reach(Numbers, Target, Expr) :-
    permutation(Numbers, Order),
    expression(Order, Expr, Target).

%?- reach([2,3,4], 20, E), E =:= 20.
%?- once(reach([4,7,8,8], 24, E)), E =:= 24, print(E), nl.
%?- \+ reach([1,1,1], 5, _).
%?- setof(V, E^expression([6,3], E, V), Vs), Vs == [2,3,9,18].
%?- expression([1,2,3], E, 9), term_to_atom(E, A), A == '(1+2)*3'.
