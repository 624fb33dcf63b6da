% Prints the terms of files as the tokens of `hornlens terms --json`.
%
% Each term is a record, ended by the character 30: the file's name and the tokens, each ended by 31.
% A syntax error is the token `error`.

:- include(reading_scan).
:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    maplist(scan, Files).

on_error(File) :- format("~w\x1F\error\x1F\\x1E\", [File]).

on_term(File, Term, Quotations) :-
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
