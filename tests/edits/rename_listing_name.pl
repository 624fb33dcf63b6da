:- dynamic fact/1.
fact(1).
main :- with_output_to(string(S), listing(fact)), ( S == "" -> writeln(empty) ; writeln(listed) ).
