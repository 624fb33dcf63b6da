:- module(registry, [register/2, registered/2, next_rank/1]).
:- dynamic plugin/2.

register(Name, Rank) :- assertz(plugin(Name, Rank)).

registered(Name, Rank) :- plugin(Name, Rank).

next_rank(Rank) :- findall(Name, plugin(Name, _), Names), length(Names, Count), Rank is Count + 1.

:- writeln('registry loaded'), register(core, 1).
