% Compares two lists as sequences and as sets.

contains(Whole, Part) :-
    append(_, Suffix, Whole),
    prefix(Part, Suffix), !.

relation(A, A, equal) :- !.
relation(A, B, sublist) :- contains(B, A), !.
relation(A, B, superlist) :- contains(A, B), !.
relation(_, _, unequal).

% What is in exactly one of the two.
either(A, B, Only) :-
    union(A, B, All),
    intersection(A, B, Both),
    subtract(All, Both, Rest),
    list_to_set(Rest, Only).

rise(List, X-Y) :- nextto(X, Y, List), X < Y.

%?- relation([2,3], [1,2,3,4], R), R == sublist.
%?- relation([1,2,3], [], R), R == superlist.
%?- relation([1,3], [1,2,3], R), R == unequal.
%?- either([a,b,c], [b,d,d], L), L == [a,c,d].
%?- rise([1,4,2,5,5], X-Y), Y - X =:= 3.
