rule(_) :- !, true.
rule(a) :- writeln(a).
main :- forall(clause(rule(a), B), (print(B), nl)).
