:- table reach/2.
:- meta_predicate attempt(+, 0).

rate(3).
rate(4).

price(tea, P) :- rate(R), P is 2 * R.
price(jam, P) :- rate(R), P is 5 * R.
price(tea, P) :- rate(R), P is 0'a * R.
price(_, P) :- rate(R), P is -1 * R.

grade(Score, a) :- Score >= 90, !.
grade(Score, b) :- Score >= 75, !.
grade(Score, c) :- Score >= 50, !.
grade(_, fail).

eval(N, N) :- number(N).
eval(add(A, B), V) :- eval(A, X), eval(B, Y), V is X + Y.
eval(mul(A, B), V) :- eval(A, X), eval(B, Y), V is X * Y.
eval(sub(B, A), V) :- eval(A, X), eval(B, Y), V is Y - X.

move(p(X, Y), p(X1, Y)) :- X1 is X + 1.
move(p(X, Y), p(X, Y1)) :- Y1 is Y + 1.
move(p(X, X), p(X1, X1)) :- X1 is X + 2.

reach(a, b) :- rate(3).
reach(b, c) :- rate(4).
reach(X, Z) :- reach(X, Y), reach(Y, Z).

attempt(quiet, Goal) :- catch(Goal, oops, write(quiet)).
attempt(loud, Goal) :- catch(Goal, oops(_), write(loud)).

check(small, X) :- ( X < 10 -> write(yes) ; throw(too(big, X)) ).
check(tiny, X) :- ( X < 2 -> write(ok) ; throw(too(huge, X)) ).

ann-bob :- write(a).
bob-cy :- write(b).

user:portrayed(1, _Unused) :- write("one").
user:portrayed(2, _) :- write(`two`).

query(price(Item, _)) :- member(Item, [_, tea, ale]).
query(grade(Score, Grade)) :- member(Score, [95, 80, 10]), member(Grade, [_, c]).
query(eval(sub(mul(2, 3), add(1, 1)), _)).
query(move(From, _)) :- member(From, [p(1, 1), p(1, 2)]).
query(setof(X-Y, reach(X, Y), _)).
query(attempt(_, throw(Ball))) :- member(Ball, [oops, oops(1)]).
query(check(_, X)) :- member(X, [1, 5]).
query(_-_).
query(portrayed(_, _)).
