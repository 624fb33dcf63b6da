% Two networks over shared links. They repeat tabled closures, a summary, and a loop that differs in a constant.
% Traps: one closure has no table and so repeats its answers, each module expands distance/2 in its own way,
% and rivers.pl overrides last/2 and imports ord_subtract/3 as subtract/3.

:- use_module(roads).
:- use_module(rivers).

drives(From, Towns) :- findall(Town, reachable(From, Town), Found), msort(Found, Towns).
cycles(From, Towns) :- findall(Town, by_bike(From, Town), Found), msort(Found, Towns).
flows(From, Towns) :- findall(Town, downstream(From, Town), Found), msort(Found, Towns).
summaries(Town, Count) :- ( road_summary(Town, Count) ; river_summary(Town, Count) ).
fares(Legs, Fare) :- ( toll(Legs, Fare) ; ferry_fare(Legs, Fare) ).
lengths(Steps, Text) :- ( road_sign(Steps, Text) ; river_sign(Steps, Text) ).
ends(Towns, End) :- ( road_end(Towns, End) ; river_end(Towns, End) ).
gaps(Seen, Left) :- ( roads_left(Seen, Left) ; rivers_left(Seen, Left) ).

query(drives(ash, _)).
query(cycles(ash, _)).
query(flows(ash, _)).
query(summaries(ash, _)).
query(summaries(birch, 1)).
query(fares([a, b, c], _)).
query(fares([a], 7)).
query(lengths(3, _)).
query(lengths(2, '2000 m')).
query(ends([cedar, ash, birch], _)).
query(ends([], sea)).
query(gaps([cedar, ash], _)).
query(gaps([ash], [birch, cedar])).
