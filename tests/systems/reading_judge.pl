% Says what this Prolog makes of texts that Hornlens has read. It runs in SWI-Prolog and GNU Prolog.
%
% cases.txt holds op/3 terms, and for each text either refused(Text) or read(Text, Canonical, Written),
% all as lists of codes. Canonical is the term without operators; Written is how Hornlens writes it.
% verdicts.txt gets one word for each text.

main :-
    open('cases.txt', read, In),
    cases(In, Cases),
    open('verdicts.txt', write, Out),
    ( member(Case, Cases), judge(Case, Verdict), write(Out, Verdict), nl(Out), fail ; close(Out) ).

cases(In, Cases) :-
    read(In, Case),
    ( Case == end_of_file -> Cases = [] ; Cases = [Case|More], cases(In, More) ).

judge(op(Priority, Specifier, Codes), _) :-
    ( Codes = [0'[, 0']] -> Name = [] ; atom_codes(Name, Codes) ),
    op(Priority, Specifier, [Name]),
    fail.
judge(refused(Text), Verdict) :-
    ( only_term(Text, _) -> Verdict = valid ; Verdict = agreed ).
judge(read(Text, Canonical, Written), Verdict) :-
    (   \+ ( only_term(Canonical, Ours), reads_as(Written, Ours) ) -> Verdict = miswritten
    ;   \+ only_term(Text, _) -> Verdict = invalid
    ;   only_term(Canonical, Ours), reads_as(Text, Ours) -> Verdict = same
    ;   Verdict = different
    ).

reads_as(Text, Expected) :-
    only_term(Text, Term),
    subsumes_term(Term, Expected),
    subsumes_term(Expected, Term).

only_term(Codes, Term) :-
    append(Codes, [10, 0'., 10], Clause),
    open_codes(Clause, In),
    ( catch(( read(In, Term), read(In, Next) ), _, fail) -> true ; true ),
    close_codes(In),
    Next == end_of_file.

:- if(current_prolog_flag(dialect, swi)).
open_codes(Codes, In) :- open_string(Codes, In).
close_codes(In) :- close(In).
:- else.
open_codes(Codes, In) :- open_input_codes_stream(Codes, In).
close_codes(In) :- close_input_codes_stream(In).
:- endif.
