tag(N, Tagged) :-
    (   N > 0
    ->  Tagged = sign(plus)
    ;   Tagged = sign(minus)
    ),
    Tagged = size(_).                               % expect: never-unifies
