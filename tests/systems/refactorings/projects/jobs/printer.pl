:- module(printer, [run/1, page_title/2, page_costs/2, page_ready/1, page_tags/2]).
:- use_module(library(apply)).
:- use_module(library(yall)).
:- use_module(log, [note/2]).
:- meta_predicate traced(+, 0).

task(poster).
task(letter).
weight(letter, 3).
weight(poster, 8).

run(Job) :- Goal = task(Job), traced(print, Goal).
traced(Label, Work) :- note(start, Label), ( call(Work) *-> note(done, Label) ; note(failed, Label), fail ).

page_title(Raw, Title) :- tidy(Raw, Title).
tidy(Raw, Neat) :-
    normalize_space(string(Spaced), Raw), string_chars(Spaced, Letters),
    capital(Letters, Fixed), string_chars(Neat, Fixed).
capital([], []).
capital([Head|Tail], [Big|Tail]) :- upcase_atom(Head, Big).

page_costs(Jobs, Sum) :-
    maplist([J, P]>>( weight(J, G), P is G * 3 ), Jobs, Prices), sum_list(Prices, Sum), note(cost, Sum).

page_ready(Job) :- holds(task(Job)).
holds(Test) :- note(check, ready), call(Test), note(check, passed).

page_tags(Jobs, Marked) :- length(Jobs, Size), maplist([J, J-_Tray]>>true, Jobs, Marked), note(tagged, Size).
