:- module(csv_out, [csv_row/2, csv_width/2, csv_alias/1]).
:- reexport('../registry', [register/2, next_rank/1]).

announce(Name) :-
    next_rank(Rank), register(Name, Rank), upcase_atom(Name, Title), format("~w is plugin ~d~n", [Title, Rank]).

:- announce(csv).
:- use_module(tsv_out, [tsv_row/2]).

csv_alias(Alias) :- announce(Alias), tsv_row([alias, Alias], Line), writeq(Line), nl.

csv_row(Cells, Line) :-
    Cells \== [], atomic_list_concat(Cells, ',', Joined), atom_concat(Joined, ';', Line), writeq(Line), nl.

csv_width(Cells, Width) :- maplist(atom_length, Cells, Sizes), max_list(Sizes, Widest), Width is Widest + 2.

:- csv_width([name, rank], Width), format("csv columns are ~d wide~n", [Width]).
