% A breadth-first search with its queue and its visited places in the database.

:- dynamic queued/2, reached/2.

work :- assertz(queued(1, 0)), spread, aggregate_all(count, reached(_, _), 40000).

spread :-
    retract(queued(Place, Distance)),
    !,
    (   reached(Place, _)
    ->  true
    ;   assertz(reached(Place, Distance)),
        Further is Distance + 1,
        forall(neighbour(Place, Next), assertz(queued(Next, Further)))
    ),
    spread.
spread.

neighbour(Place, Next) :- Next is (Place + 1) mod 40000.
neighbour(Place, Next) :- Next is Place * 3 mod 40000.
