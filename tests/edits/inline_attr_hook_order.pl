:- module(at, [main/0]).
attr_unify_hook(B, _) :- ( var(B) -> writeln(unbound) ; writeln(bound) ).
pair(1, 2).
main :- put_attr(A, at, B), pair(A, B).
