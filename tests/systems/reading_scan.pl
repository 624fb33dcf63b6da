% Reads a file with SWI-Prolog's reader, and calls on_term/3 and on_error/1 of the file that includes this one.
% Nothing is loaded: only the directives that change the syntax are followed.

scan(File) :-
    in_temporary_module(Module, true, scan(File, Module, visit)).

scan(File, Module, Mode) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), scan(In, File, Module, Mode), close(In)).

scan(In, File, Module, Mode) :-
    ( peek_string(In, 2, "#!") -> read_line_to_string(In, _) ; true ),
    repeat,
    (   catch(read_term(In, Term, [module(Module), quasi_quotations(Quotations)]), error(syntax_error(_), _), fail)
    ->  (   Term == end_of_file
        ->  !
        ;   ( Mode == visit -> on_term(File, Term, Quotations) ; true ),
            (   subsumes_term((:- _), Term)
            ->  Term = (:- Goal), ignore(catch(follow(Goal, In, File, Module, Mode), _, true)), fail
            ;   Mode = exports(_), !
            )
        )
    ;   Mode == visit, on_error(File), fail
    ).

% In the mode exports(Wanted), a module's header is read for the operators that it gives away.
follow((First, Rest), In, File, Module, Mode) :-
    forall(member(Goal, [First, Rest]), ignore(follow(Goal, In, File, Module, Mode))).
follow(encoding(Encoding), In, _, _, _) :-
    set_stream(In, encoding(Encoding)).
follow(module(_, Exports), _, _, Module, Mode) :-
    forall(( member(Export, Exports), Export = op(_, _, _), is_wanted(Mode, Export) ), declare(Export, Module)).
follow(Goal, _, File, Module, exports(Wanted)) :-
    !,
    Goal = reexport(Specs),
    import(Specs, Wanted, File, Module).
follow(op(Priority, Specifier, Names), _, _, Module, _) :-
    declare(op(Priority, Specifier, Names), Module).
follow(set_prolog_flag(Flag, Value), _, _, Module, _) :-
    memberchk(Flag, [double_quotes, back_quotes, character_escapes, rational_syntax, var_prefix]),
    set_prolog_flag(Module:Flag, Value).
follow(include(Spec), _, File, Module, _) :-
    located(Spec, File, Included),
    scan(Included, Module, quiet).
follow(Goal, _, File, Module, _) :-
    Goal =.. [Name, Specs|Options],
    memberchk(Name, [use_module, ensure_loaded, reexport]),
    ( Options = [Wanted], is_list(Wanted) -> true ; Wanted = [_] ),
    import(Specs, Wanted, File, Module).

is_wanted(exports(Wanted), Operator) :- !, \+ \+ memberchk(Operator, Wanted).
is_wanted(_, _).

import(Specs, Wanted, File, Module) :-
    flatten([Specs], List),
    forall(( member(Spec, List), located(Spec, File, Loaded) ), scan(Loaded, Module, exports(Wanted))).

located(Spec, From, File) :-
    absolute_file_name(Spec, File, [extensions([pl, '']), access(read), relative_to(From), file_errors(fail)]).

declare(op(Priority, Specifier, Qualified), Module) :-
    strip_module(Qualified, _, Names),
    op(Priority, Specifier, Module:Names).
