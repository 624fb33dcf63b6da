% Makes seeded random patterns from the terms of some files, and counts with subsumes_term/2 what each matches.
%
%   swipl search_judge.pl -- COUNT FILE...
%
% Prints one JSON object: the files that were searched, and for each pattern its matches by file.

:- use_module(library(http/json)).
:- include(reading_scan).
:- initialization(main, main).
:- dynamic term/2, unread/1.

on_error(File) :- assertz(unread(File)).

on_term(File, Term, []) :- !, assertz(term(File, Term)).
on_term(File, _, _) :- on_error(File).

main([Number|All]) :-
    maplist(scan, All),
    forall(unread(File), retractall(term(File, _))),
    exclude(unread, All, Files),
    findall(Ref, clause(term(_, _), true, Ref), Refs),
    atom_number(Number, Count),
    set_random(seed(18)),
    findall(Pattern, ( between(1, Count, _), once(pattern(Refs, Pattern)) ), Patterns),
    maplist(judged, Patterns, Results),
    set_stream(user_output, encoding(utf8)),
    json_write_dict(user_output, _{files: Files, patterns: Results}).

% A conjunction also matches neighbouring goals, which subsumes_term/2 knows nothing of.
pattern(Refs, Pattern) :-
    repeat,
    random_member(Ref, Refs),
    clause(term(_, Term), true, Ref),
    findall(Part, ( sub_term(Part, Term), compound(Part), Part \= (_, _) ), Parts),
    random_member(Chosen, Parts),
    \+ ( sub_term(Odd, Chosen), is_odd(Odd) ),
    term_size(Chosen, Size), Size < 40,
    blurred(Chosen, Pattern),
    term_variables(Pattern, Variables),
    ( maybe(0.3), random_permutation(Variables, [One, One|_]) -> true ; true ).

% These are written in one way and read in another.
is_odd(Term) :- is_dict(Term).
is_odd(Term) :- compound(Term), compound_name_arity(Term, Name, _), memberchk(Name, [dict, '.', '$VAR']).

blurred(Term, Pattern) :-
    compound_name_arguments(Term, Name, Arguments),
    maplist(blurred_argument, Arguments, Parts),
    compound_name_arguments(Pattern, Name, Parts).

blurred_argument(Term, Term) :- var(Term), !.
blurred_argument(Term, _) :- ( string(Term) ; maybe(0.4) ), !.
blurred_argument(Term, Pattern) :- ( compound(Term) -> blurred(Term, Pattern) ; Pattern = Term ).

judged(Pattern, _{pattern: Text, matches: Matches}) :-
    findall(File, ( term(File, Term), sub_term(Part, Term), subsumes_term(Pattern, Part) ), Found),
    clumped(Found, Counts),
    dict_pairs(Matches, _, Counts),
    numbervars(Pattern, 0, _),
    format(string(Text), "~W", [Pattern, [quoted(true), ignore_ops(true), numbervars(true)]]).
