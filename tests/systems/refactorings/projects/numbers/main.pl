% Loops that differ in their arithmetic, and in the value that they start from.
% Traps: results that are bound or wrong, items that raise an error, a cut after the start,
% an argument that is only passed on, and a name that a step would like to have.

:- use_module(grow).
:- use_module(shrink).

mapped(List, Results) :- ( doubled(List, Results) ; squared(List, Results) ; halved(List, Results) ).
moved(List, Results) :- ( scaled(List, 3, Results) ; lowered(List, 3, Results) ).
summed(List, Result) :- ( total(List, Result) ; product(List, Result) ; least(List, Result) ).
carried(List, Result) :- ( added(List, 1, Result) ; taken(List, 1, Result) ).
counted(N, Result) :- ( factorial(N, Result) ; triangle(N, Result) ).
kept(List, Kept) :- ( evens(List, Kept) ; small(List, Kept) ).

query(mapped([1, 4], _)).
query(mapped([1, 4], [1, _])).
query(mapped([1, a], _)).
query(mapped(_, [])).
query(moved([1, 4], _)).
query(summed([2, 5], _)).
query(summed([], 1)).
query(summed([2, _], _)).
query(carried([2, 5], _)).
query(carried([2, 5], 8)).
query(counted(4, _)).
query(counted(0, 0)).
query(counted(0, 7)).
query(kept([1, 2, 8], _)).
query(kept([1, 2, 8], [2, 8])).
