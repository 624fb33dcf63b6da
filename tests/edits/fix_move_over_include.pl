p(1).
q.
:- include(fix_move_over_include_more).
p(3).
main :- forall(p(X), writeln(X)).
