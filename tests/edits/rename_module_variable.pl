:- use_module(rename_module_variable_m, []).
main :- M = rename_module_variable_m, M:colour(X), writeln(X).
