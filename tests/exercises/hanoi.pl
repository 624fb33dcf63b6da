% Moves a tower of discs from one peg to another.

moves(0, _, _, _) --> !.
moves(N, From, To, Via) -->
    { M is N - 1 },
    moves(M, From, Via, To),
    [From-To],
    moves(M, Via, To, From).

hanoi(N, Moves) :- phrase(moves(N, left, right, middle), Moves).

tell_moves(N) :-
    hanoi(N, Moves),
    foldl(tell_move, Moves, 1, _).

tell_move(From-To, I, J) :-
    format("~d. ~w to ~w~n", [I, From, To]),
    J is I + 1.

%?- hanoi(2, M), M == [left-middle, left-right, middle-right].
%?- hanoi(10, M), length(M, L), L =:= 2^10 - 1.
%?- tell_moves(3).
%?- with_output_to(string(S), tell_moves(1)), S == "1. left to right\n".
