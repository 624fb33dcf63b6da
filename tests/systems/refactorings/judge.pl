% Loads each file of the command line in a process of its own, and prints its warnings and the output
% and answers of each of its query/1 goals. A form feed ends what one file printed.

:- module(judge, []).
:- use_module(library(aggregate), []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(unix)).

:- multifile user:message_hook/3.

user:message_hook(Message, Kind, _) :-
    memberchk(Kind, [warning, error]),
    format("message: ~q~n", [Message]).

main :-
    set_prolog_flag(optimise_unify, false),
    current_prolog_flag(argv, Files),
    maplist(judge, Files).

judge(File) :-
    flush_output,
    fork(Process),
    (   Process == child
    ->  load_files(user:File, [encoding(utf8)]),
        forall(user:query(Goal), answers(Goal)),
        halt
    ;   wait(Process, _),
        put_char('\f')
    ).

answers(Goal) :-
    show(query, Goal),
    catch(forall(limit(50, call_with_inference_limit(user:Goal, 1 000 000, _)), show(answer, Goal)),
          Ball,
          (   Ball = error(Formal, _)
          ->  show(error, Formal)
          ;   show(ball, Ball)
          )).

show(Label, Term) :-
    copy_term(Term, Copy, Constraints),
    numbervars(Copy-Constraints, 0, _),
    format("~w: ~W~n", [Label, Copy-Constraints, [quoted(true), numbervars(true), cycles(true), ignore_ops(true)]]).
