sign(X, S), X > 0, integer(X) => S = plus, write(S).
sign(0, S) => S = zero, write(S).
sign(_, S) => S = other, write(S).

inner(f(X), Y) => Y = X.
inner(g(X), Y) => Y = [X].

colour(red, C) => write(red), C = 1.
colour(blue, C) => write(blue), C = 2.

is_pair(P) :- P = _-_.
shape(X, S), is_pair(X) => S = pair.
shape(X, S), X = [_], true => S = list.
shape(_, S) => S = other.

signs(A, B) :- sign(1, A), sign(0, B).
inners(A, B, V) :- inner(f(1), A), inner(g(A), B), inner(V, _).

name(Person, Name) :- Name = Person.name.
greet(Who) :- write(Who), write(Who).
maybe(X) :- ( fail -> write(X) ; true ).
dicts(A, B) :- P = p{name: ann, age: 3}, name(P, A), name(p{name: bob}, B), greet(P.age), maybe(P.missing).
ages(Ages) :- findall(Age, ( member(P, [p{name: a}, p{name: b}]), name(P, N), Age = N-P.name ), Ages).

field(name, D, V) :- V = D.name, write(V).
field(age, D, V) :- V = D.age, write(V).

make(a, D) :- D = t{key: 1, other: x}, write(D).
make(b, D) :- D = t{key: 2, other: x}, write(D).
make(c, D) :- D = u{else: 2}, write(D).

query(signs(_, _)).
query(inners(_, _, _)).
query(colour(_, _)).
query(colour(blue, _)).
query(shape(X, _)) :- member(X, [_, a-b, [1]]).
query(dicts(_, _)).
query(ages(_)).
query(field(_, p{name: ann, age: 3}, _)).
query(make(_, _)).
