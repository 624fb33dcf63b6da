% All solutions of nine queens, and a puzzle that is solved by unification: backtracking.

work :- numlist(1, 9, Rows), findall(Queens, placed(Rows, [], Queens), _), forall(between(1, 300, _), findall(S, street(S), _)).

placed([], Queens, Queens).
placed(Rows, Placed, Queens) :- taken(Row, Rows, Rest), unharmed(Placed, Row, 1), placed(Rest, [Row|Placed], Queens).

taken(Item, [Item|Rest], Rest).
taken(Item, [Other|Items], [Other|Rest]) :- taken(Item, Items, Rest).

unharmed([], _, _).
unharmed([Other|Placed], Row, Distance) :-
    Other =\= Row + Distance,
    Other =\= Row - Distance,
    Further is Distance + 1,
    unharmed(Placed, Row, Further).

street(Shops) :-
    length(Shops, 5),
    member(shop(baker, red, _), Shops),
    member(shop(tailor, _, cat), Shops),
    member(shop(_, green, dog), Shops),
    nextto(shop(_, blue, _), shop(smith, _, _), Shops),
    nextto(shop(_, _, owl), shop(grocer, white, _), Shops),
    last(Shops, shop(cobbler, _, _)).
