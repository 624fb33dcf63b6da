n(1).
n(2).
n(3).

first(X) :- n(X), !.
first_big(X, Y) :- n(X), X > 1, !, n(Y).
neck(X) :- !, n(X).
inner_cut(X) :- n(X), ( X > 1, ! ; true ).
maybe(X) :- ( X > 1 -> write(big) ).
soft(X) :- n(X) *-> write(X).
either(X) :- X = a ; X = b.
anything(_).
run(G) :- G.
or_else(G) :- ( G ; write(else) ).
pick(0, zero) :- !.
pick(_, other).
kind(a, _) :- !, write(a).
kind(_, _) :- write(other).

cuts(A, B, C) :- n(A), first(B), first_big(C, _), neck(B).
cuts(0, 0, 0).

deep(A, B) :- n(A), inner_cut(B), write(A), !, write(B).
deep(9, 9).

branches(X) :- n(X), ( maybe(X) ; soft(_) ; write(last) ).
chain(X, R) :-
    n(X),
    (   X =:= 1, write(one)
    ->  R = one
    ;   n(Y), Y > X, !
    ->  R = Y
    ;   either(R), write(R)
    ).
bare(X) :- n(X), ( anything(X), ( X > 2 -> write(yes) ) ; write(no) ).
negation(X) :- n(X), \+ ( n(Y), !, Y < X ), \+ first(X), \+first_big(X, 7).
softly(X, Y) :- ( n(X), X > 1 *-> either(Y), write(Y) ; Y = none ).
passed(X) :- n(X), run(!), run((n(Y), !)), write(Y), or_else((X > 1 -> write(then))), run(write(X)).
picked(R, S) :- n(X), pick(0, R), pick(X, S), pick(0, other), kind(a, X), kind(b, X).
caught(E) :- catch(( n(X), X > 1, throw(ball(X)) ), ball(E), ( write(E), nl )).
apart(R) :- ( n(X), R = X ; either(X), R = f(X) ).
loop :- forall(( n(X), X > 1 ), ( first(Y), write(X-Y) )).
nested(X, Y) :- n(X), ( n(Y), ( X < Y, write(x) ) ), ( write(y), write(z) ).

size(small, X) :- n(X), X > 0, !, write(s).
size(large, X) :- n(X), X > 2, !, write(l).
size(_, X) :- n(X), X > 1, !, write(any).
size(_, none).

way(left, X) :- X = 1 ; X = 2.
way(right, X) :- X = 3 ; X = 4.

query(cuts(_, _, _)).
query(deep(_, _)).
query(branches(_)).
query(chain(_, _)).
query(bare(_)).
query(negation(_)).
query(softly(_, _)).
query(passed(_)).
query(picked(_, _)).
query(caught(_)).
query(apart(_)).
query(loop).
query(nested(_, _)).
query(size(Size, X)) :- member(Size, [_, large, huge]), member(X, [_, 1, none]).
query(way(_, _)).
