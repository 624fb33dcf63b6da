:- module(log, [note/2]).

note(Level, Event) :- task(Prefix), format("~w ~w: ~w~n", [Prefix, Level, Event]).

task(log).
