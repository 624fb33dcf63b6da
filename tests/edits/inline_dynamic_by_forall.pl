:- forall(member(P, [score/1]), dynamic(P)).
score(0).
set(Old, New) :- retract(Old), assertz(New).
main :- set(score(_), score(5)), score(X), writeln(X).
