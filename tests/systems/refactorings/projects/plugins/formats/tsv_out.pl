:- module(tsv_out, [tsv_row/2]).
:- use_module(csv_out, [register/2, next_rank/1, csv_row/2]).

tsv_row([], Text) :- csv_row([empty], Text).
tsv_row([Field|Fields], Text) :- tabbed([Field|Fields], Text).

tabbed(Fields, Text) :-
    Fields \== [], atomic_list_concat(Fields, '\t', Body), atom_concat(Body, '$', Text), writeq(Text), nl.

% csv_out.pl is only half loaded when these run.
:- tabbed([name, rank], _).

enrol(Id) :- next_rank(Place), register(Id, Place), upcase_atom(Id, Loud), format("~w is plugin ~d~n", [Loud, Place]).

:- enrol(tsv).
:- initialization(enrol(tab)).
