% Prints what SWI-Prolog reads in each file, one item a line: the terms with their variables' names,
% their comments, and the syntax errors.
%
%   swipl print_terms.pl -- FILE...

:- use_module(library(prolog_source)).
:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    maplist(print_file, Files).

% library(prolog_source) follows the operators and flags that a file declares or imports.
print_file(File) :-
    format("file ~w~n", [File]),
    absolute_file_name(File, Path),
    setup_call_cleanup(
        prolog_open_source(Path, In),
        print_items(In),
        prolog_close_source(In)).

print_items(In) :-
    repeat,
    Options = [ variable_names(Names),
                comments(Comments),
                syntax_errors(error)
              ],
    catch(prolog_read_source_term(In, Term, _, Options), error(Error, _), true),
    (   nonvar(Error)
    ->  functor(Error, Kind, _),
        format("error ~q~n", [Kind]),
        at_end_of_stream(In)
    ;   forall(member(_-Comment, Comments), format("comment ~q~n", [Comment])),
        print_term_named(Term, Names),
        Term == end_of_file
    ),
    !.

% A variable without a name would be written by its address, which can differ between runs.
print_term_named(Term, Names) :-
    term_variables(Term, Variables),
    maplist(unnamed, Variables, Others),
    append(Names, Others, All),
    format("term ~W~n", [Term, [quoted(true), ignore_ops(true), variable_names(All)]]).

unnamed(Variable, '_' = Variable).
