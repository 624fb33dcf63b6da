size(3).
load(F) :- consult(F).
main :- load(inline_consulted_at_runtime_big), size(X), writeln(X).
