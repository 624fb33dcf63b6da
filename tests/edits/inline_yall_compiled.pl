:- use_module(inline_yall_compiled_geometry).
:- use_module(library(clpfd)).
:- use_module(library(yall)).
main :- K = 3, scale(K, [1,2], R), writeln(R).
