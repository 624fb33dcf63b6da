:- module(roads, [reachable/2, by_bike/2, road_summary/2, toll/2, road_sign/2, road_end/2, roads_left/2]).
:- use_module(library(lists)).
:- use_module(links).
:- table reachable/2, by_bike/2.

goal_expansion(distance(Steps, Metres), Metres is Steps * 1000).

reachable(From, To) :- link(road, From, To).
reachable(From, To) :- link(road, From, Via), reachable(Via, To).

by_bike(Start, Goal) :- link(path, Start, Goal).
by_bike(Start, Goal) :- link(path, Start, Stop), by_bike(Stop, Goal).

road_summary(Town, Count) :-
    findall(To, link(road, Town, To), Found), sort(Found, Next), length(Next, Count), writeln(Town-Next).

toll([], 0).
toll([_|Legs], Toll) :- toll(Legs, Rest), Toll is Rest + 4.

road_sign(Steps, Text) :-
    must_be(nonneg, Steps), distance(Steps, Metres), format(atom(Text), "~d m", [Metres]), writeln(Text).

road_end(Towns, End) :- msort(Towns, Sorted), last(Sorted, End), format("ends at ~w~n", [End]).

roads_left(Seen, Left) :- subtract([ash, birch, cedar], Seen, Left), length(Left, Count), format("~d to go~n", [Count]).
