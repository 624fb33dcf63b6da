p(a) => true.
p(b) => true.
p(_) => writeln(other).
main :- p(_).
