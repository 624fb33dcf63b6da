evaluated(X = double(N), X is 2 * N).
goal_expansion(Goal, Expanded) :- evaluated(Goal, Expanded).
ok :- X = double(2), X = 4.
