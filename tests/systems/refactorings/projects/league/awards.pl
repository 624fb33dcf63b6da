award(Team, big_win(Rival)) :- match(Team, Rival, For, Against), Margin is For - Against, Margin > 1, writeln(Margin).
award(Team, first_home_win) :- match(Team, _, For, Against), Margin is For - Against, Margin > 0, !, writeln(Margin).
