either(In) :-
    (   atom_length(In, Length)                     % expect: singleton
    ;   atom_length(In, Length), Length > 1
    ).
negated(List) :-
    \+ memberchk(Item, List),                       % expect: singleton
    atom(Item).                                     % expect: constant-test
used_later(In, Out) :-
    ( atom_length(In, Length) ; true ),
    Out = Length.
