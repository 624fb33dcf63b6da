% Works out who lives where in a street of four houses.

left_of(A, B, Street) :- append(_, [A,B|_], Street).

beside(A, B, Street) :- left_of(A, B, Street) ; left_of(B, A, Street).

% house(Colour, Job, Pet)
street(S) :-
    length(S, 4),
    nth1(2, S, house(blue, _, _)),
    member(house(red, pilot, _), S),
    left_of(house(green, _, _), house(white, _, _), S),
    member(house(white, nurse, dog), S),
    beside(house(_, baker, _), house(_, _, dog), S),
    beside(house(_, _, cat), house(_, judge, fish), S),
    member(house(_, pilot, owl), S).

keeps(Job, Pet) :-
    street(S),
    member(house(_, Job, Pet), S).

%?- keeps(Who, cat), Who == baker.
%?- findall(S, street(S), [Only]), ground(Only).
%?- \+ keeps(pilot, dog).
%?- street(S), member(H, S), H =.. [house, C, J, _], format("the ~w house: ~w~n", [C, J]).
%?- street([First|_]), arg(1, First, Colour), Colour == red.
