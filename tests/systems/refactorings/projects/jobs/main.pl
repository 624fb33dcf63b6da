% Two workers have word-for-word private predicates, with helpers and meta_predicate declarations, some renamed.
% They pass goals in variables and lambdas. Traps: task/1 and weight/2 mean other things in each module,
% holds/1 has no declaration, and one lambda shares a variable with its clause where its twin does not.

:- use_module(mailer, [run/1 as run_mail, mail_subject/2, mail_costs/2, mail_ready/1, mail_tags/2]).
:- use_module(printer, [run/1 as run_print, page_title/2, page_costs/2, page_ready/1, page_tags/2]).

task(from_main).

runs(Task) :- ( run_mail(Task) ; run_print(Task) ).
titles(Text, Title) :- ( mail_subject(Text, Title) ; page_title(Text, Title) ).
costs(Tasks, Cost) :- ( mail_costs(Tasks, Cost) ; page_costs(Tasks, Cost) ).
ready(Task) :- ( mail_ready(Task) ; page_ready(Task) ; task(Task) ).
tags(Tasks, Tagged) :- ( mail_tags(Tasks, Tagged) ; page_tags(Tasks, Tagged) ).

query(runs(_)).
query(runs(poster)).
query(runs(nothing)).
query(titles("  late   again ", _)).
query(titles("ok", "Ok")).
query(titles("", _)).
query(costs([letter, letter], _)).
query(costs([_], _)).
query(costs([letter], 9)).
query(ready(_)).
query(ready(poster)).
query(tags([letter, poster], _)).
query(tags([letter, poster], [letter-1, poster-2])).
