% Runs the plunit tests of one file, and prints each result as a marker and a line of JSON.
% It is passed to swipl as one line, so comments must be whole lines.
% plunit has no interface for results. They are read from its tables, whose first three arguments
% are the unit, the name and the line in every release; the reasons are the messages that it prints.

:- module(hornlens_plunit, []).
:- use_module(library(plunit)).

% stage/1 is loading, unit(Unit) or test(Unit, Name, Line). said/2 has the errors printed at a stage.
:- dynamic output/2, stage/1, said/2, pending/3.
:- public main/4.

main(Marker, File, Unit, Test) :-
    stream_property(Out, alias(user_output)),
    set_stream(Out, encoding(utf8)),
    set_stream(user_error, encoding(utf8)),
    assertz(output(Out, Marker)),
    asserta((user:message_hook(Term, Kind, Lines) :- hornlens_plunit:heard(Term, Kind, Lines))),
    at_halt(halted),
    enter(loading),
    files(File, Loaded, Tested),
    forall(member(Each, Loaded), guarded(load_files(user:Each, [if(not_loaded)]))),
    % Each release knows only some of these.
    forall(member(Option, [output(always), format(log), jobs(1), cleanup(false)]),
           catch(set_test_options([Option]), error(_, _), true)),
    units(Tested, Unit, Units),
    (   \+ \+ (member(Some, Units), test_of(Some, Test, _, _))
    ->  forall(member(Each, Units), run_unit(Each, Test))
    ;   nonvar(Unit)
    ->  emit([outcome-error, message-'No such test was loaded.'])
    ;   true
    ),
    retractall(stage(_)),
    halt(0).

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
    ;   setof(Name, Line^pending(Unit, Name, Line), Names), Tests = Unit:Names
    ),
    guarded(run_tests(Tests)),
    forall(pending(Unit, Name, Line), report(Unit, Name, Line)).

guarded(Goal) :- ignore(catch(Goal, Error, print_message(error, unhandled_exception(Error)))).

% A test is reported when the next begins, since one with forall/1 begins many times.
enter(Stage) :- stage(Stage), !.
enter(Stage) :-
    forall(retract(stage(test(Unit, Name, Line))), report(Unit, Name, Line)),
    retractall(stage(_)),
    assertz(stage(Stage)).

halted :-
    forall(stage(test(Unit, Name, Line)), result(Unit, Name, Line, failed, 'The test halted Prolog.')),
    forall(stage(_), emit([outcome-error, message-'Prolog halted before all tests had run.'])).

% Succeeds for the messages that are not to be printed: plunit's progress and totals.
heard(plunit(begin(Unit:Test, _:Line, _)), _, _) :- !,
    plain_name(Test, Name),
    enter(test(Unit, Name, Line)).
heard(plunit(Total), _, _) :- ( Total = failed(_) ; Total = timeout(_) ; Total = failed_assertions(_) ), !.
heard(plunit(_), Kind, _) :- Kind \== error, Kind \== warning, !.
heard(Term, error, Lines) :-
    stage(Stage),
    exclude(is_place, Lines, Plain),
    with_output_to(string(Printed), print_message_lines(current_output, '', Plain)),
    split_string(Printed, "", ": \t\n", [Text]),
    (   Stage == loading
    ->  place(Term, Place), append([outcome-error|Place], [message-Text], Fields), emit(Fields)
    ;   Term = plunit(Error), arg(2, Error, test(Unit, Name, Line))
    ->  assertz(said(test(Unit, Name, Line), Text))
    ;   assertz(said(Stage, Text))
    ),
    fail.

is_place(url(_)).

plain_name(@(Name, _), Name) :- !.
plain_name(Name, Name).

place(error(_, Context), [file-File, line-Line]) :- nonvar(Context), Context = file(File, Line, _, _), !.
place(initialization_error(_, _, File:Line), [file-File, line-Line]) :- !.
place(_, [file-File, line-Line]) :- source_location(File, Line), !.
place(_, []).

report(Unit, Name, Line) :-
    (   retract(pending(Unit, Name, Line))
    ->  once(outcome(Unit, Name, Line, Outcome, Message)), result(Unit, Name, Line, Outcome, Message)
    ;   true
    ).

outcome(Unit, Name, Line, failed, Message) :-
    member(Table, [failed/4, failed/5, timeout/5, sto/4]),
    listed(Table, Unit, Name, Line, _),
    ( errors(test(Unit, Name, Line), Message) -> true ; Message = 'The test failed.' ).
outcome(Unit, Name, Line, skipped, Message) :-
    listed(fixme/5, Unit, Name, Line, Row), arg(5, Row, failed), arg(4, Row, Reason),
    format(string(Message), 'fixme: ~w', [Reason]).
outcome(Unit, Name, Line, passed, '') :-
    member(Table, [passed/5, fixme/5]),
    listed(Table, Unit, Name, Line, _).
outcome(Unit, Name, Line, skipped, Message) :-
    ( plunit:current_test(Unit, Name, Line, _, Options) ; plunit:current_unit(Unit, _, _, Options) ),
    memberchk(blocked(Reason), Options),
    format(string(Message), 'blocked: ~w', [Reason]).
outcome(Unit, Name, Line, failed, Message) :-
    ( errors(test(Unit, Name, Line), Message) ; errors(unit(Unit), Message) ).
outcome(_, _, _, skipped, 'Not run: its condition failed, or it has no cases.').

listed(Table/Arity, Unit, Name, Line, Row) :-
    current_predicate(plunit:Table/Arity),
    functor(Row, Table, Arity), arg(1, Row, Unit), arg(3, Row, Line),
    plunit:Row,
    arg(2, Row, Test), plain_name(Test, Name).

errors(Stage, Message) :-
    findall(Text, limit(10, said(Stage, Text)), [First|More]),
    atomic_list_concat([First|More], '\n', Message).

result(Unit, Name, Line, Outcome, Message) :-
    once(unit_file(Unit, File)),
    ( Message == '' -> More = [] ; More = [message-Message] ),
    emit([unit-Unit, test-Name, outcome-Outcome, file-File, line-Line|More]).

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
