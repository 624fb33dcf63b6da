% Places N queens so that none attacks another.

queens(N, Qs) :-
    numlist(1, N, Free),
    place(Free, [], Qs).

place([], Qs, Qs).
place(Free, Placed, Qs) :-
    select(Q, Free, Rest),
    \+ attacks(Q, Placed),
    place(Rest, [Q|Placed], Qs).

attacks(Q, Placed) :-
    nth1(Distance, Placed, Other),
    abs(Q - Other) =:= Distance.

board(Qs) :-
    length(Qs, N),
    forall(member(Q, Qs),
           ( Before is Q - 1, After is N - Q,
             format("~*cQ~*c~n", [Before, 0'., After, 0'.]) )).

%?- queens(4, Qs), memberchk(Qs, [[2,4,1,3], [3,1,4,2]]).
%?- \+ queens(3, _).
%?- findall(Qs, queens(6, Qs), All), length(All, 4).
%?- once(queens(8, Qs)), Qs == [4,2,7,3,6,8,5,1], board(Qs).
