match(owls, foxes, 3, 1).
match(owls, newts, 4, 0).
match(foxes, owls, 2, 0).
match(owls, foxes, 1, 2).
match(newts, voles, 0, 1).

home_goals(Team, Sum) :-
    findall(Goals, match(Team, _, Goals, _), All), sum_list(All, Sum), format("~w: ~d at home~n", [Team, Sum]).

first_win(Team, Rival) :- match(Team, Rival, For, Against), Margin is For - Against, Margin > 0, !, writeln(Margin).
first_win(_, nobody).

by_rival(Team, Count, Best) :-
    bagof(For, Against^match(Team, _Rival, For, Against), Scores), length(Scores, Count), max_list(Scores, Best).

hosts(Teams) :-
    setof(Host, V^F^A^match(Host, V, F, A), Teams),
    length(Teams, Count), atomic_list_concat(Teams, /, Text), writeln(Count-Text).

league_points(won(Margin), Points), Margin > 2 => Points = 4.
league_points(won(_), Points) => Points = 3.
league_points(drawn, Points) => Points = 1.
league_points(_, Points) => Points = 0.
