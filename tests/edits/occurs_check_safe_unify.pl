empty(H-T) :- unify_with_occurs_check(H, T).
main :- Q = [a|T]-T, ( empty(Q) -> writeln(e) ; writeln(ne) ).
