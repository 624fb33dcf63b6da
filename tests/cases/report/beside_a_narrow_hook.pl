% The hook takes a variable, but can only ever expand double/2.
goal_expansion(Goal, Expanded) :- nonvar(Goal), inlined(Goal, Expanded).
inlined(double(X, Y), Y is 2 * X).

twice(X, Y) :- double(X, Y).
wrap(X) :- X = box(X).                              % expect: occurs-check
