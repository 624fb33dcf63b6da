% Loads the library of the command line, and prints each hook that gains a clause by that. Left out are those that only
% describe the library's own predicates, types and messages.

:- initialization(main, main).

main([Name]) :-
    hooks(Before),
    use_module(library(Name), []),
    hooks(After),
    forall(( member(Hook-Count, After), \+ memberchk(Hook-Count, Before) ), writeln(Hook)).

hooks(Hooks) :-
    findall((Module:Name/Arity)-Count, hook(Module, Name, Arity, Count), Hooks).

hook(Module, Name, Arity, Count) :-
    current_module(Module),
    \+ memberchk(Module, [sandbox, prolog_colour, predicate_options, settings, error, license, record, qsave]),
    '$c_current_predicate'(_, Module:Head),
    '$get_predicate_attribute'(Module:Head, multifile, 1),
    \+ '$get_predicate_attribute'(Module:Head, imported, _),
    '$get_predicate_attribute'(Module:Head, number_of_clauses, Count),
    Count > 0,
    functor(Head, Name, Arity),
    \+ ( member(Start, [$, predicate_option_]), sub_atom(Name, 0, _, _, Start) ),
    \+ memberchk(Name, [message, error_message, message_context, deprecated, called_by, meta_goal, hook]).
