finish([], done).
finish([_|Rest], Status) :- finish(Rest, Status).

wait(Jobs) :-
    finish(Jobs, Status),
    Status = pending.                               % expect: never-unifies
ask(Jobs) :-
    finish(Jobs, pending).                          % expect: no-matching-clause
