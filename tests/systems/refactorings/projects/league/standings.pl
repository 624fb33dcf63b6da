:- ensure_loaded(results).

away_goals(Side, Total) :-
    findall(Score, match(_, Side, _, Score), Scores), sum_list(Scores, Total), format("~w: ~d away~n", [Side, Total]).

first_loss(Side, Host) :- match(Host, Side, Theirs, Ours), Gap is Theirs - Ours, Gap > 0, !, writeln(Gap).
first_loss(_, unbeaten).

overall(Side, Games, Most) :-
    bagof(Ours, Other^Theirs^match(Side, Other, Ours, Theirs), All), length(All, Games), max_list(All, Most).

visitors(Sides) :-
    setof(Guest, H^F^A^match(H, Guest, F, A), Sides),
    length(Sides, Size), atomic_list_concat(Sides, +, Line), writeln(Size-Line).

cup_points(won(Gap), Score), Gap > 2 => Score = 3.
cup_points(won(_), Score) => Score = 2.
cup_points(drawn, Score) => Score = 1.
cup_points(_, Score) => Score = 0.

friendly_points(won(Gap), Score) :- Gap > 2, !, Score = 4.
friendly_points(won(_), Score) :- !, Score = 3.
friendly_points(drawn, Score) :- !, Score = 1.
friendly_points(_, Score) :- Score = 0.
