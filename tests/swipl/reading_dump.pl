% Reads files with SWI-Prolog's reader and prints their terms as the tokens of `hornlens terms --json`.
% Nothing is loaded: only the directives that change the syntax are followed.
%
% Each term is a record, ended by the character 30: the file's name and the tokens, each ended by 31.
% A syntax error is the token `error`.

:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    forall(member(File, Files), in_temporary_module(Module, true, scan(File, Module, dump))).

scan(File, Module, Mode) :-
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]), scan(In, File, Module, Mode), close(In)).

scan(In, File, Module, Mode) :-
    ( peek_string(In, 2, "#!") -> read_line_to_string(In, _) ; true ),
    repeat,
    (   catch(read_term(In, Term, [module(Module), quasi_quotations(Quotations)]), error(syntax_error(_), _), fail)
    ->  (   Term == end_of_file
        ->  !
        ;   ( Mode == dump -> dump(File, Term, Quotations) ; true ),
            (   subsumes_term((:- _), Term)
            ->  Term = (:- Goal), ignore(catch(follow(Goal, In, File, Module, Mode), _, true)), fail
            ;   Mode = exports(_), !
            )
        )
    ;   Mode == dump, format("~w\x1F\error\x1F\\x1E\", [File]), fail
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

dump(File, Term, Quotations) :-
    \+ \+ ( maplist([quasi_quotation(_, _, _, Result)]>>put_attr(Result, token, q), Quotations),
            token("~w", [File]), emit(Term, count(0)), put_code(30) ).

token(Format, Arguments) :- format(Format, Arguments), put_code(31).

emit(Term, _) :- get_attr(Term, token, Token), !, token("~w", [Token]).
emit(Term, Count) :- var(Term), !,
    arg(1, Count, N), succ(N, Next), setarg(1, Count, Next), put_attr(Term, token, v:N), emit(Term, Count).
emit(Term, _) :- atomic(Term), !, constant(Term, Token), token("~w", [Token]).
emit(Term, Count) :- is_dict(Term, Tag), !,
    dict_pairs(Term, _, Pairs), length(Pairs, Size), token("d:~d", [Size]), emit(Tag, Count),
    map_list_to_pairs([Key-_, Token]>>constant(Key, Token), Pairs, Keyed), keysort(Keyed, Sorted),
    pairs_values(Sorted, Entries), maplist(emit_entry(Count), Entries).
emit(Term, Count) :-
    compound_name_arguments(Term, Name, Arguments), length(Arguments, Arity), token("c:~d:~w", [Arity, Name]),
    maplist(emit_argument(Count), Arguments).

emit_entry(Count, Key-Value) :- emit(Key, Count), emit(Value, Count).
emit_argument(Count, Term) :- emit(Term, Count).

constant([], "nil") :- !.
constant(Term, Token) :- rational(Term, Above, Below), Below > 1, !, format(string(Token), "r:~d/~d", [Above, Below]).
constant(Term, Token) :-
    once(( member(Test-Letter, [atom-a, integer-i, float-f, string-s]), call(Test, Term) )),
    format(string(Token), "~w:~w", [Letter, Term]).
