deep(State) :- deeper(State).
deeper(State) :- setarg(1, State, seen).
through_calls :- State = state(fresh), deep(State), State = state(seen).
through_closure :- State = state(fresh), maplist(deeper, [State]), State = state(seen).
through_built_goal :- State = state(fresh), Goal =.. [deeper, State], Goal, State = state(seen).
through_caller(State, Goal) :- State = state(fresh), call(Goal), State = state(seen).
through_global :- State = state(fresh), b_setval(state, State), touch, State = state(seen).
touch :- b_getval(state, State), deeper(State).
after_backtracking :-
    State = state(fresh),
    repeat,
    (   State = state(seen)
    ->  !
    ;   nb_setarg(1, State, seen),
        fail
    ).
made(State) :- State = state(fresh), deeper(State).
in_an_answer :- made(state(Value)), made(State), State = state(seen), nonvar(Value).
ok :-
    through_calls, through_closure, through_built_goal, through_caller(S, deeper(S)),
    through_global, after_backtracking, in_an_answer.
