% Naive reverse and merge sort: calls that the first argument decides.

work :- numlist(1, 30, List), forall(between(1, 8000, _), reversed(List, _)), scrambled(20000, Items), sorted(Items, _).

joined([], List, List).
joined([Item|Front], Back, [Item|Both]) :- joined(Front, Back, Both).

reversed([], []).
reversed([Item|Items], Reversed) :- reversed(Items, Rest), joined(Rest, [Item], Reversed).

scrambled(0, []) :- !.
scrambled(N, [Item|Items]) :- Item is N * 7919 mod 10007, Fewer is N - 1, scrambled(Fewer, Items).

sorted([], []) :- !.
sorted([Item], [Item]) :- !.
sorted(Items, Sorted) :- dealt(Items, Some, Others), sorted(Some, Left), sorted(Others, Right), merged(Left, Right, Sorted).

dealt([], [], []).
dealt([Item|Items], [Item|Some], Others) :- dealt(Items, Others, Some).

merged([], Right, Right) :- !.
merged(Left, [], Left) :- !.
merged([A|As], [B|Bs], [First|Rest]) :-
    ( A =< B -> First = A, merged(As, [B|Bs], Rest) ; First = B, merged([A|As], Bs, Rest) ).
