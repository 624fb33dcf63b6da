:- module(mailer, [run/1, mail_subject/2, mail_costs/2, mail_ready/1, mail_tags/2]).
:- use_module(library(apply)).
:- use_module(library(yall)).
:- use_module(log).
:- meta_predicate logged(+, 0).

task(letter).
task(parcel).
weight(letter, 2).
weight(parcel, 30).

run(Task) :- logged(mail, task(Task)).
logged(Name, Goal) :- note(start, Name), ( call(Goal) *-> note(done, Name) ; note(failed, Name), fail ).

mail_subject(Text, Subject) :- tidy(Text, Subject).
tidy(Text, Tidy) :-
    normalize_space(string(Plain), Text), string_chars(Plain, Chars),
    capital(Chars, Raised), string_chars(Tidy, Raised).
capital([], []).
capital([First|Rest], [Upper|Rest]) :- upcase_atom(First, Upper).

mail_costs(Tasks, Cost) :-
    maplist([T, C]>>( weight(T, W), C is W * 3 ), Tasks, Costs), sum_list(Costs, Cost), note(cost, Cost).

mail_ready(Task) :- holds(task(Task)).
holds(Goal) :- note(check, ready), call(Goal), note(check, passed).

mail_tags(Tasks, Tagged) :-
    length(Tasks, Count), maplist({Batch}/[T, T-Batch]>>true, Tasks, Tagged), note(tagged, Count).
