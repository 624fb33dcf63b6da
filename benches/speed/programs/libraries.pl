% Closures, trees of keys, sorting, text and exceptions, as a program with libraries has them.

work :-
    numlist(1, 20000, Numbers),
    maplist(keyed, Numbers, Pairs),
    empty_assoc(Empty),
    foldl(counted, Pairs, Empty, Counts),
    assoc_to_list(Counts, _),
    msort(Pairs, _),
    forall(between(1, 20, _), ( include(is_even, Numbers, Even), sum_list(Even, _) )),
    forall(member(N, Numbers), catch(throw(found(N)), found(_), true)).

keyed(N, Key-N) :- Rest is N mod 997, atom_concat(key_, Rest, Key).

counted(Key-N, Before, After) :- ( get_assoc(Key, Before, Old) -> New is Old + N ; New = N ), put_assoc(Key, Before, New, After).

is_even(N) :- N mod 2 =:= 0.
