:- module(rivers, [downstream/2, river_summary/2, ferry_fare/2, river_sign/2, river_end/2, rivers_left/2]).
:- use_module(library(ordsets), [ord_subtract/3 as subtract]).
:- use_module(links, [link/3]).

goal_expansion(distance(Bends, Length), Length is Bends * 1852).

downstream(Source, Mouth) :- link(river, Source, Mouth).
downstream(Source, Mouth) :- link(river, Source, Bend), downstream(Bend, Mouth).

river_summary(Port, Size) :-
    findall(End, link(river, Port, End), Ends), sort(Ends, Below), length(Below, Size), writeln(Port-Below).

ferry_fare([], 0).
ferry_fare([_|Crossings], Fare) :- ferry_fare(Crossings, Others), Fare is Others + 7.

river_sign(Bends, Sign) :-
    must_be(nonneg, Bends), distance(Bends, Length), format(atom(Sign), "~d m", [Length]), writeln(Sign).

river_end(Ports, Mouth) :- msort(Ports, Ordered), last(Ordered, Mouth), format("ends at ~w~n", [Mouth]).

last(Ports, Mouth) :- ( reverse(Ports, [Port|_]) -> Mouth = mouth(Port) ; Mouth = sea ).

rivers_left(Passed, Ahead) :-
    subtract([ash, birch, cedar], Passed, Ahead), length(Ahead, Size), format("~d to go~n", [Size]).
