:- ensure_loaded(hover_redefined_other).
p(1). p(2).
main :- forall(p(X), writeln(X)).
