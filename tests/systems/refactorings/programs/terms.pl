:- op(700, xfx, ===>).

square(X, Y) :- Y is X*X.
minus(X, Y, Z) :- Z is X-Y.
negated(X, -X, - X^2).
wrapped(X, [X], {X}, f(X), X:X, \+X).
same(X, X).
swap(X-Y, Y-X).
split([H|T], H, T).
cons(H, T, L) :- L = [H|T].
local(X, Y) :- T = f(X, Z), Z = 1, Y = T.
pairs(X, X-X).
applied(G, X, Y) :- call(G, X, Y).
typed(X) :- ( atom(X) -> write(atom) ; X == 1 -> write(one) ; write(other) ).
rule(A ===> B, A, B).
unused(_Ignored, X) :- write(X).

sums(A, B, C) :- square(1+2, A), minus(A, 4-1, B), minus(B, -1, C).
signs(A, B, C, D) :- negated(1, A, B), negated(a+b, C, D), negated(-1, E, _), write_canonical(E).
wraps(A, B, C, D, E) :- wrapped((a, b), A, _, _, _, _), wrapped((a :- b), _, B, _, _, _), wrapped(-, _, _, C, _, _),
    wrapped(dynamic, _, _, _, D, _), wrapped({a:b}, _, _, _, _, E).
capture(T, Z, X) :- local(Z, T), local(T, X), swap(Z-T, Y), same(Y, _).
aliases(A, B) :- same(A, B), same(f(A, 1), f(2, C)), write(C), same(g(D), g(D)).
lists(H, T, L, M) :- split([1, 2, 3], H, T), split(`ab`, _, U), cons(H, [], L), cons(U, [x|T], M), split([a], _, []).
shared(P) :- pairs(f(_), P), applied(minus(3), 1, Y), applied(square, Y, _).
spelling(X) :- square(0'a, A), minus(0xff, 1_000, B), X = t(A, B, "s", 'it''s'), typed(a), typed(1), typed(f(X)).
rules(R, B) :- rule(R, a = b, c), rule(x ===> y, _, B), unused(Q, 1), same(Q, 2).
cyclic(X) :- same(X, f(X)).

:- op(200, xfy, ===>).

changed(R) :- rule(R, 1, 2), S = (a ===> b + c), write_canonical(S).
unchanged(R) :- rule(R, 3, 4), S = (a ===> b + d), write_canonical(S).

shape(point(X, Y), R) :- R = r(X, Y, 0), write(point).
shape(line(X, _), R) :- R = r(X, X, (a, b)), write(-).
shape([X|Xs], R) :- R = r(X, Xs, - 1), write("list").

fact(a, 1, same).
fact(b, X, same(X)).
fact(c, [], same).
fact(d, [1], same).

query(sums(_, _, _)).
query(signs(_, _, _, _)).
query(wraps(_, _, _, _, _)).
query(capture(_, _, _)).
query(aliases(_, _)).
query(lists(_, _, _, _)).
query(shared(_)).
query(spelling(_)).
query(rules(_, _)).
query(cyclic(_)).
query((changed(_), unchanged(_))).
query(shape(_, _)).
query(fact(_, _, _)).
