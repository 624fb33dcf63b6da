% Runs the plunit tests of one file, and prints each result as a marker and a line of JSON.
% It is passed to swipl as one line, so comments must be whole lines.
% plunit has no interface for results. They are read from its tables, whose first three arguments
% are the unit, the name and the line in every release; the reasons are the messages that it prints.
% What neither tells is learnt from wrappers around a few of its predicates; see around/2.

:- module(hornlens_plunit, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_wrap)).
:- use_module(library(solution_sequences)).

% stage/1 is loading, unit(Unit) or test(Unit, Name, Line). pending/3 has the tests that are not yet reported.
% noted(Stage, Kind, Text) is what is known of a unit or a test beyond plunit's tables. The kinds are:
%   reached, begun  plunit has come to the test, and has begun a case of it. These have no text.
%   thrown          An exception that plunit does not catch, such as that of a forall generator.
%   unprepared      Its setup failed, or its setup or condition raised an exception.
%   printed         Any other error that was printed, such as plunit's reason for a failure.
%   warning         What plunit warns of, without counting it as a failure.
:- dynamic output/2, stage/1, pending/3, noted/3, cleaning/0.
:- public main/5, around/2.

main(Marker, Entries, File, Unit, Test) :-
    stream_property(Out, alias(user_output)),
    set_stream(Out, encoding(utf8)),
    set_stream(user_error, encoding(utf8)),
    assertz(output(Out, Marker)),
    asserta((user:message_hook(Term, Kind, Lines) :- hornlens_plunit:heard(Term, Kind, Lines))),
    at_halt(halted),
    % By default a test has a time limit, whose alarm can hang a halt; see stop_alarms/0. The files may still set one.
    set_options([timeout(0)]),
    enter(loading),
    files(File, Loaded, Tested),
    append(Entries, Loaded, All),
    forall(member(Each, All), guarded(load_files(user:Each, [if(not_loaded)]))),
    set_options([output(always), format(log), jobs(1), cleanup(false)]),
    maplist(wrap, [run_test/5, run_test/6, cleanup/2, report_result/4]),
    units(Tested, Unit, Units),
    (   \+ \+ (member(Some, Units), test_of(Some, Test, _, _))
    ->  forall(member(Each, Units), run_unit(Each, Test))
    ;   nonvar(Unit)
    ->  emit([outcome-error, message-'No such test was loaded.'])
    ;   true
    ),
    retractall(stage(_)),
    halt(0).

% Each release knows only some of the options.
set_options(Options) :- forall(member(Option, Options), catch(set_test_options([Option]), error(_, _), true)).

% name.plt holds tests for name.pl, and is loaded after it.
files(File, Loaded, Tested) :-
    file_name_extension(Base, Extension, File),
    (   Extension == plt
    ->  file_name_extension(Base, pl, Code), include(exists_file, [Code], Before),
        append(Before, [File], Loaded), Tested = [File]
    ;   file_name_extension(Base, plt, Tests), include(exists_file, [Tests], After),
        Loaded = [File|After], Tested = Loaded
    ).

% A file without units of its own stands for those that it loads.
units(_, Unit, [Unit]) :- nonvar(Unit), !.
units(Files, _, Units) :-
    findall(Unit, (unit_file(Unit, File), once((member(Own, Files), same_file(Own, File)))), Units),
    Units \== [], !.
units(_, _, Units) :- findall(Unit, unit_file(Unit, _), Units).

unit_file(Unit, File) :- plunit:current_unit(Unit, Module, _, _), module_property(Module, file(File)).

test_of(Unit, Wanted, Name, Line) :-
    plunit:current_test(Unit, Name, Line, _, _),
    format(atom(Wanted), '~w', [Name]).

run_unit(Unit, Test) :-
    forall(test_of(Unit, Test, Name, Line), assertz(pending(Unit, Name, Line))),
    enter(unit(Unit)),
    (   var(Test)
    ->  Tests = Unit
    ;   findall(Name, pending(Unit, Name, _), All), sort(All, Names), Tests = Unit:Names
    ),
    noting_exception(run_tests(Tests)),
    forall(pending(Unit, Name, Line), report(Unit, Name, Line)),
    forall(notes(unit(Unit), [warning], Message), report_unit(Unit, Message)).

enter(Stage) :- retractall(stage(_)), assertz(stage(Stage)).

note(Kind, Text) :- forall(stage(Stage), assertz(noted(Stage, Kind, Text))).

note_once(Kind, Text) :- ( stage(Stage), noted(Stage, Kind, Text) -> true ; note(Kind, Text) ).

% The texts of some kinds, as one message. A test with forall/1 may have very many.
notes(Stage, Kinds, Message) :-
    findall(Text, limit(10, (member(Kind, Kinds), noted(Stage, Kind, Text))), [First|More]),
    atomic_list_concat([First|More], '\n', Message).

% Each release has only some of the predicates.
wrap(Name/Arity) :-
    (   current_predicate(plunit:Name/Arity)
    ->  functor(Head, Name, Arity),
        wrap_predicate(plunit:Head, hornlens, Original, hornlens_plunit:around(Head, Original))
    ;   true
    ).

% run_test runs all cases of one test. An exception from it would end the whole unit, without the unit's cleanup.
around(Head, Original) :- Head =.. [run_test, Unit, Name, Line|_], stage(unit(Unit)), !,
    enter(test(Unit, Name, Line)),
    note(reached, ''),
    noting_exception(Original),
    report(Unit, Name, Line),
    enter(unit(Unit)).
% A cleanup that goes wrong prints a warning which does not say where it comes from.
around(cleanup(_, _), Original) :- !,
    setup_call_cleanup(assertz(cleaning), once(Original), retractall(cleaning)).
% In 9.2, nothing is printed when the setup of a test with fixme/1 goes wrong.
around(report_result(setup_failed(_, _, _, _, _, How), _, _, Options), Original) :- memberchk(fixme(_), Options), !,
    (   How = throw(Error)
    ->  exception_text(Error, Text), note_prefixed(unprepared, 'Error in setup', Text)
    ;   note_once(unprepared, 'The setup failed.')
    ),
    call(Original).
around(_, Original) :- call(Original).

note_prefixed(Kind, Prefix, Text) :- format(string(Whole), '~w: ~w', [Prefix, Text]), note_once(Kind, Whole).

noting_exception(Goal) :- ignore(catch(Goal, Error, note_exception(Error))).

% Between the cases of a test, only its generator runs.
note_exception(Error) :-
    exception_text(Error, Text),
    format(user_error, 'ERROR: ~w~n', [Text]),
    (   stage(test(Unit, Name, Line)), \+ listed(running/5, Unit, Name, Line, _)
    ->  note_prefixed(thrown, 'Error in the forall generator', Text)
    ;   note(thrown, Text)
    ).

guarded(Goal) :- ignore(catch(Goal, Error, print_message(error, unhandled_exception(Error)))).

halted :-
    forall(stage(test(Unit, Name, Line)), result(Unit, Name, Line, failed, 'The test halted Prolog.')),
    forall(stage(_), emit([outcome-error, message-'Prolog halted before all tests had run.'])),
    stop_alarms.

% If the thread of library(time) wakes while Prolog halts, it ends without releasing its lock, and the halt never returns.
% Stopping an alarm wakes it. So the alarms are stopped beforehand, and the thread gets time to go back to sleep:
% enough for a busy machine, and too little to be noticed.
stop_alarms :-
    (   current_predicate(time:current_alarm/4)
    ->  forall(time:current_alarm(_, _:_, Id, _), catch(time:uninstall_alarm(Id), error(_, _), true)),
        sleep(0.05)
    ;   true
    ).

% Succeeds for the messages that are not to be printed: plunit's progress and totals.
heard(plunit(begin(_:_, _:_, _)), _, _) :- !, note_once(begun, '').
heard(plunit(Total), _, _) :- ( Total = failed(_) ; Total = timeout(_) ; Total = failed_assertions(_) ), !.
heard(plunit(_), Kind, _) :- Kind \== error, Kind \== warning, !.
heard(Term, Kind, Lines) :- stage(Stage), once(record(Stage, Kind, Term, Lines)), fail.

% A file may run its tests as it loads. They are run again, so their failures are not errors of loading.
record(loading, error, Term, Lines) :- Term \= plunit(_),
    place(Term, Place), lines_text(Lines, Text),
    append([outcome-error|Place], [message-Text], Fields), emit(Fields).
record(_, warning, plunit(nondet(_, _, _)), _) :-
    note_once(warning, 'The test succeeded with a choice point. If that is meant, give it the option nondet.').
record(_, warning, Term, _) :- cleaning, cleanup_text(Term, Text),
    note_prefixed(warning, 'Error in cleanup', Text).
% A test's condition may be tried before plunit comes to the test, so the message says whose it is.
record(_, error, plunit(Error), Lines) :- Error =.. [error, _, Owner|_],
    ( Owner = test(Unit, Case, Line) -> plain_name(Case, Name), Stage = test(Unit, Name, Line) ; Stage = Owner ),
    lines_text(Lines, Text), assertz(noted(Stage, unprepared, Text)).
record(_, error, error(goal_failed(_), _), Lines) :- lines_text(Lines, Text), note(unprepared, Text).
record(_, error, _, Lines) :- lines_text(Lines, Text), note(printed, Text).

cleanup_text(goal_failed(Goal, _), Text) :- !, format(string(Text), '~p failed.', [Goal]).
cleanup_text(Error, Text) :- exception_text(Error, Text).

% The context of an unknown procedure would name its caller, which is a part of plunit.
exception_text(error(Formal, _), Text) :- subsumes_term(existence_error(procedure, _), Formal), !,
    message_to_string(error(Formal, _), Text).
exception_text(Error, Text) :- subsumes_term(error(_, _), Error), !, message_to_string(Error, Text).
exception_text(Ball, Text) :- format(string(Text), 'Unhandled exception: ~p', [Ball]).

lines_text(Lines, Text) :-
    exclude(is_place, Lines, Plain),
    with_output_to(string(Printed), print_message_lines(current_output, '', Plain)),
    split_string(Printed, "", ": \t\n", [Text]).

is_place(url(_)).

plain_name(@(Name, _), Name) :- !.
plain_name(Name, Name).

place(error(_, Context), [file-File, line-Line]) :- nonvar(Context), Context = file(File, Line, _, _), !.
place(initialization_error(_, _, File:Line), [file-File, line-Line]) :- !.
place(_, [file-File, line-Line]) :- source_location(File, Line), !.
place(_, []).

report(Unit, Name, Line) :-
    (   retract(pending(Unit, Name, Line))
    ->  once(outcome(Unit, Name, Line, Outcome, Message)),
        (   Outcome == skipped, has_no_cases(Unit, Name, Line)
        ->  note(warning, 'The forall generator has no solutions, so nothing was tested.')
        ;   true
        ),
        result(Unit, Name, Line, Outcome, Message)
    ;   true
    ).

% The first clause that applies decides. A test is skipped only for a reason that its author gave.
outcome(Unit, Name, Line, skipped, Message) :-
    has_option(Unit, Name, Line, blocked(Reason)),
    format(string(Message), 'blocked: ~w', [Reason]).
outcome(Unit, Name, Line, error, Message) :-
    noted(test(Unit, Name, Line), thrown, _),
    notes(test(Unit, Name, Line), [thrown, unprepared, printed], Message).
outcome(Unit, Name, Line, failed, Message) :-
    (   member(Table, [failed/4, failed/5, timeout/5, sto/4]), listed(Table, Unit, Name, Line, _)
    ;   noted(test(Unit, Name, Line), unprepared, _)
    ),
    ( notes(test(Unit, Name, Line), [unprepared, printed], Message) -> true ; Message = 'The test failed.' ).
outcome(Unit, Name, Line, skipped, Message) :-
    listed(fixme/5, Unit, Name, Line, Row), arg(5, Row, failed), arg(4, Row, Reason),
    format(string(Message), 'fixme: ~w', [Reason]).
outcome(Unit, Name, Line, passed, '') :-
    member(Table, [passed/5, fixme/5]),
    listed(Table, Unit, Name, Line, _).
outcome(Unit, _, _, failed, Message) :- notes(unit(Unit), [unprepared], Message).
outcome(Unit, _, _, error, Message) :- notes(unit(Unit), [thrown], Message).
outcome(Unit, Name, Line, skipped, 'Not run: it has no cases.') :- has_no_cases(Unit, Name, Line).
outcome(Unit, Name, Line, skipped, 'Not run: its condition failed.') :- has_option(Unit, Name, Line, condition(_)).
outcome(_, _, _, error, 'plunit gave no result for this test.').

has_no_cases(Unit, Name, Line) :-
    noted(test(Unit, Name, Line), reached, _),
    \+ noted(test(Unit, Name, Line), begun, _),
    \+ has_option(Unit, Name, Line, blocked(_)).

% An option of the test, or of its unit.
has_option(Unit, Name, Line, Option) :-
    ( plunit:current_test(Unit, Name, Line, _, Options) ; plunit:current_unit(Unit, _, _, Options) ),
    memberchk(Option, Options).

listed(Table/Arity, Unit, Name, Line, Row) :-
    current_predicate(plunit:Table/Arity),
    functor(Row, Table, Arity), arg(1, Row, Unit), arg(3, Row, Line),
    plunit:Row,
    arg(2, Row, Test), plain_name(Test, Name).

result(Unit, Name, Line, Outcome, Message) :-
    once(unit_file(Unit, File)),
    ( notes(test(Unit, Name, Line), [warning], Warning) -> true ; Warning = '' ),
    exclude(is_empty, [message-Message, warning-Warning], More),
    emit([unit-Unit, test-Name, outcome-Outcome, file-File, line-Line|More]).

is_empty(_-'').

% The cleanup of a unit belongs to none of its tests, so it is reported at begin_tests.
report_unit(Unit, Message) :-
    once(plunit:current_unit(Unit, Module, _, _)),
    module_property(Module, file(File)),
    module_property(Module, line_count(Line)),
    emit([outcome-error, file-File, line-Line, message-Message]).

% library(http/json) is not part of every installation. ~N cannot be relied on, as all standard streams share a column.
emit(Fields) :-
    maplist(field, Fields, Texts),
    atomic_list_concat(Texts, ',', Object),
    output(Out, Marker),
    format(Out, '~n~w{~w}~n', [Marker, Object]),
    flush_output(Out).

field(line-Line, Text) :- !, format(string(Text), '"line":~d', [Line]).
field(Key-Value, Text) :-
    format(codes(Codes), '~w', [Value]),
    with_output_to(string(Escaped), maplist(put_escaped, Codes)),
    format(string(Text), '"~w":"~w"', [Key, Escaped]).

put_escaped(Code) :- ( Code < 32 ; Code == 34 ; Code == 92 ), !, format('\\u~|~`0t~16r~4+', [Code]).
put_escaped(Code) :- put_code(Code).
