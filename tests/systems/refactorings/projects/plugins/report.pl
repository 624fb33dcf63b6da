:- module(report, [report/2, report_width/2, drop_blanks/2]).
:- use_module(registry, [register/2]).

:- writeln('report loaded'), register(report, 99).

report(Words, Text) :-
    Words \== [], atomic_list_concat(Words, ' ', Said), atom_concat(Said, '.', Text), writeq(Text), nl.

report_width(Words, Room) :- maplist(atom_length, Words, Lengths), max_list(Lengths, Longest), Room is Longest + 1.

drop_blanks([], []).
drop_blanks([Word|Words], Kept) :- blank(Word), !, drop_blanks(Words, Kept).
drop_blanks([Word|Words], [Word|Kept]) :- drop_blanks(Words, Kept).

blank('').
