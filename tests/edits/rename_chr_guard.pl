:- use_module(library(chr)).
:- chr_constraint num/1.
big(X) :- X > 10.
num(X) <=> big(X) | writeln(big).
main :- num(11).
