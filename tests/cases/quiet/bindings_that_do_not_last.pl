ok :-
    ignore(A = 1), catch(( B = 1, throw(up) ), up, true), forall(C = 1, C == 1),
    aggregate_all(count, D = 1, _), freeze(_, E = 1), \+ \+ ( F = 1, F == 1 ),
    A = 1, B = 2, C = 2, D = 2, E = 2, F = 2.
