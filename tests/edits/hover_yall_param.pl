:- use_module(library(yall)).
:- use_module(library(apply)).
size(small, 1). size(large, 2).
main :- S = small, maplist([S,N]>>size(S, N), [small, large], Ns), writeln(S-Ns).
