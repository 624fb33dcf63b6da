% Plain files without modules, loaded with ensure_loaded and include. They repeat runs with setof, findall and output.
% Traps: a cut inside a repeated run, bagof with a free variable against one with ^, the same clauses written
% with => and with :-, and an included file that stands between the clauses of one predicate.

:- ensure_loaded(results).
:- ensure_loaded(standings).

award(Team, fair_play) :- Team = owls.
:- include(awards).
award(Team, wooden_spoon) :- Team = newts.

awards(Team, Prize) :- award(Team, Prize).
totals(Team, Home, Away) :- home_goals(Team, Home), away_goals(Team, Away).
firsts(Team, Rival) :- ( first_win(Team, Rival) ; first_loss(Team, Rival) ).
groups(Team, Count, Best) :- ( by_rival(Team, Count, Best) ; overall(Team, Count, Best) ).
listings(Teams) :- ( hosts(Teams) ; visitors(Teams) ).
points(Outcome, Points) :- league_points(Outcome, Points).
old_points(Outcome, Points) :- cup_points(Outcome, Points).
loose_points(Outcome, Points) :- friendly_points(Outcome, Points).

query(awards(_, _)).
query(awards(owls, _)).
query(totals(owls, _, _)).
query(totals(foxes, 2, 3)).
query(firsts(_, _)).
query(firsts(newts, _)).
query(firsts(owls, newts)).
query(groups(owls, _, _)).
query(groups(_, 1, _)).
query(listings(_)).
query(listings([owls])).
query(points(Outcome, _)) :- member(Outcome, [won(1), won(4), drawn, lost, _]).
query(points(drawn, 0)).
query(old_points(Outcome, _)) :- member(Outcome, [won(1), won(4), drawn, lost, _]).
query(loose_points(Outcome, _)) :- member(Outcome, [won(1), won(4), drawn, lost, _]).
query(loose_points(drawn, 0)).
