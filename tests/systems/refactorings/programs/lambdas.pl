:- use_module(library(apply)).
:- use_module(library(yall)).
:- meta_predicate each(1, +).

add(N, Xs, Ys) :- maplist({N}/[X, Y]>>(Y is X + N), Xs, Ys).
unshared(N, Xs) :- maplist([X]>>(X = N), Xs).
both(A, B, Xs) :- maplist([X]>>(A = X, B = f(X)), Xs).
each(Goal, Xs) :- maplist(Goal, Xs).
apply_to(Goal, Xs) :- maplist(Goal, Xs).
step(X, Y) :- Z is X * 2, Y is Z + 1.

added(Ys, Zs) :- add(1, [1, 2], Ys), add(2, Ys, Zs).
lost(Xs) :- length(Xs, 2), unshared(k, Xs).
aliased(V) :- both(V, V, [1]).
stepped(Ys) :- maplist([X, Y]>>(step(X, W), step(W, Y)), [1, 2], Ys).
given(Xs) :- N = 1, length(Xs, 2), apply_to([X]>>(X = N), Xs).
declared(Xs) :- N = 1, length(Xs, 2), each([X]>>(X = N), Xs), each(var, Xs).
folded(Sum) :- foldl([X, A, B]>>(Y is X * X, B is A + Y), [1, 2, 3], 0, Sum), write(Sum).

scale(double, Xs, Ys) :- maplist([X, Y]>>(Y is X * 2), Xs, Ys), write(Ys).
scale(triple, Xs, Ys) :- maplist([X, Y]>>(Y is X * 3), Xs, Ys), write(Ys).

tag(one, Xs, Ys) :- maplist([X, Y]>>(Y = t(X)), Xs, Ys), write(one).
tag(two, As, Bs) :- maplist([A, B]>>(B = t(A)), As, Bs), write(two).

query(added(_, _)).
query(lost(_)).
query(aliased(_)).
query(stepped(_)).
query(given(_)).
query(declared(_)).
query(folded(_)).
query(scale(_, [1, 2], _)).
query(tag(_, [1, 2], _)).
