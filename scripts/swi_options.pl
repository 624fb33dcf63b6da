/*  Prints the options, flags and messages that SWI-Prolog and its libraries declare:

        swipl scripts/swi_options.pl > src/program/catalog/data/swi_options.pl

    The sources are only read, never loaded.
*/

:- module(swi_options, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(prolog_source)).

:- initialization(main, main).

:- dynamic
    declared/4,                         % Module, Name/Arity, Argument, Options
    message/2.                          % Name, Arity

main :-
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format("% Printed by scripts/swi_options.pl from SWI-Prolog ~w.~w.~w.~n", [Major, Minor, Patch]),
    % Reading loads libraries for their operators, and some of them create flags.
    findall(Flag, current_prolog_flag(Flag, _), Flags),
    forall(source(File), read_source(File)),
    print_options,
    print_sorted(flag(Flag), member(Flag, Flags)),
    print_sorted(message(Name, Arity), message(Name, Arity)).

print_sorted(Fact, Goal) :-
    findall(Fact, Goal, Facts),
    sort(Facts, Sorted),
    forall(member(One, Sorted), format("~q.~n", [One])).

source(File) :-
    current_prolog_flag(home, Home),
    member(Folder, [boot, library]),
    directory_file_path(Home, Folder, Path),
    directory_member(Path, File, [recursive(true), extensions([pl])]).

read_source(File) :-
    setup_call_cleanup(
        prolog_open_source(File, In),
        ( style_check(-singleton), read_terms(In, system) ),
        prolog_close_source(In)).

read_terms(In, Module) :-
    (   catch(prolog_read_source_term(In, Term, _, [syntax_errors(quiet)]), _, fail)
    ->  true
    ;   Term = unreadable
    ),
    (   Term == end_of_file
    ->  true
    ;   subsumes_term((:- module(_, _)), Term)
    ->  Term = (:- module(Next, _)),
        read_terms(In, Next)
    ;   ignore(note(Term, Module)),
        read_terms(In, Module)
    ).

note((:- predicate_options(Indicator, Argument, Options)), Module) :-
    strip_module(Module:Indicator, Home, Predicate),
    assertz(declared(Home, Predicate, Argument, Options)).
note((Qualified --> _), _) :-
    strip_module(Qualified, _, Head),
    compound(Head),
    compound_name_arguments(Head, Nonterminal, [Message|_]),
    sub_atom(Nonterminal, _, _, _, message),
    callable(Message),
    functor(Message, Name, Arity),
    assertz(message(Name, Arity)).

%!  options(+Module, +Predicate, +Argument, +Seen, -Options) is det.
%
%   The options of an argument, with those of the predicates to which it is passed on.

options(Module, Predicate, Argument, Seen, Options) :-
    (   memberchk(Predicate, Seen)
    ->  Options = []
    ;   member(Home, [Module, system, _]),
        findall(Own, declared(Home, Predicate, Argument, Own), Lists),
        Lists \== []
    ->  append(Lists, Declared),
        maplist(expanded(Module, [Predicate|Seen]), Declared, Each),
        append(Each, Options)
    ;   Options = []
    ).

expanded(Module, Seen, pass_to(Indicator, Argument), Options) :-
    !,
    strip_module(Module:Indicator, Home, Predicate),
    options(Home, Predicate, Argument, Seen, Options).
expanded(_, _, Option, [Plain]) :-
    Option =.. [Name|Types],
    maplist(plain_type, Types, Plains),
    Plain =.. [Name|Plains].

% What Hornlens cannot check, such as an output or a closure, becomes `any`.
plain_type(Type, any) :- var(Type), !.
plain_type(Type, Type) :- atom(Type), !.
plain_type(+Type, Plain) :- !, plain_type(Type, Plain).
plain_type(list(Type), list(Plain)) :- !, plain_type(Type, Plain).
plain_type(oneof(Atoms), oneof(Atoms)) :- is_list(Atoms), maplist(atom, Atoms), !.
plain_type(between(_, _), number) :- !.
plain_type(_, any).

print_options :-
    print_sorted(options(Module, Name, Arity, Argument, Options),
                 (   declared(Module, Name/Arity, Argument, _),
                     options(Module, Name/Arity, Argument, [], All),
                     sort(All, Options)
                 )).
