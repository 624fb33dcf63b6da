remember :- assertz(seen(1)).
optional :- ( current_predicate(extra/0) -> extra ; true ).
ok :- remember, seen(1), optional.
