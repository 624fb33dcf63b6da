goal_expansion(Goal, Expanded) :-
    compound(Goal),
    Goal =.. [=, X, Value],
    nonvar(Value),
    Value = double(N),
    Expanded = (X is 2 * N).
ok :- X = double(2), X = 4.
