:- module(q, [main/0, area/2]).
area(_, _, _).
main.
