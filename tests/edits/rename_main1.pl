:- use_module(library(main)).
main(Argv) :- length(Argv, N), N >= 0, writeln(started).
