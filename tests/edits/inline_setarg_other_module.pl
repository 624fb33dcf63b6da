:- use_module(inline_setarg_other_module_m).
number_all(C, L) :- ( member(X, L), next(C, N), writeln(N-X), fail ; true ).
main :- number_all(count(0), [a,b]).
