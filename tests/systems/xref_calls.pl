% Prints each call that library(prolog_xref) resolves to a source file, one JSON object a line:
% the calling file, the character offset of the call's name, and the defining file.
%
%   swipl xref_calls.pl -- FILE...

:- use_module(library(prolog_xref)).
:- use_module(library(prolog_colour)).
:- use_module(library(http/json)).
:- initialization(main, main).

main(Files) :-
    forall(member(File, Files), catch(print_calls(File), _, true)).

print_calls(File) :-
    xref_source(File, [silent(true)]),
    setup_call_cleanup(
        open(File, read, In, [encoding(utf8)]),
        prolog_colourise_stream(In, File, print_call(File)),
        close(In)).

print_call(File, goal(Class, Goal), Offset, _) :-
    defining_file(Class, File, Defining),
    !,
    strip_module(Goal, _, Head),
    functor(Head, Name, Arity),
    format(atom(Predicate), '~q/~d', [Name, Arity]),
    json_write(current_output, _{file: File, offset: Offset, predicate: Predicate, defined: Defining}, [width(0)]),
    nl.
print_call(_, _, _, _).

defining_file(local(_), File, File).
defining_file(recursion, File, File).
defining_file(imported(From), _, Defining) :- source_file_of(From, Defining).
defining_file(autoload(From), _, Defining) :- source_file_of(From, Defining).

source_file_of(From, File) :-
    absolute_file_name(From, File, [file_type(prolog), access(read), file_errors(fail)]).
