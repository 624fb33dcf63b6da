% Loads the modules of the command line, and prints each warning and each call in them that reaches nothing.

:- use_module(library(prolog_codewalk)).
:- initialization(main, main).
:- multifile user:message_hook/3.

user:message_hook(Message, Kind, _) :-
    memberchk(Kind, [warning, error]),
    ( Message = error(Formal, _) -> true ; Formal = Message ),
    functor(Formal, Name, _),
    format("~w: ~w~n", [Kind, Name]).

main(Files) :-
    forall(member(File, Files), load_files(File, [if(not_loaded), imports([])])),
    forall(( member(File, Files), module_property(Module, file(File)) ),
           prolog_walk_code([module(Module), undefined(trace), on_trace(undefined), source(false)])),
    writeln(loaded).

undefined(_:Goal, _, _) :-
    functor(Goal, Name, Arity),
    format("undefined: ~q~n", [Name/Arity]).
