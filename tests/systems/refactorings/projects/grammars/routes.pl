:- module(routes, [route//1, stops//1, dots//1, route_suffix/3, legs/4]).
:- use_module(lexer).
:- op(600, xfy, ~>).

route(Line-Stops) --> spaces, word(Line), spaces, ":", spaces, stops(Stops).

stops([]) --> [].
stops([Stop|Stops]) --> item(Stop), stops(Stops).

item(Stop) --> letter(Code), { char_code(Stop, Code) }.

dots(0) --> !.
dots(Count) --> ".", { Fewer is Count - 1 }, dots(Fewer).

route_suffix(Line, End, Length) :-
    End = "_old", format(string(Title), '~w~s', [Line, End]), string_length(Title, Length), writeln(Title).

legs(From, Via, Trip, Start) :- Trip = (From ~> Via ~> none), arg(1, Trip, Start), write_canonical(Trip), nl.
