% Each query shows its answers as you type. Hover one to see why it is false, or open its search tree.

parent(tom, bob).
parent(bob, ann).
parent(bob, pat).

grandparent(X, Z) :- parent(X, Y), parent(Y, Z).

sum([], S, S).
sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).

%?- grandparent(tom, Who).
%?- sum([1, 2], 0, S).
%?- sum([1, 2], 0, 4).

?- point(X, 2) = point(1, Y).

% X cannot be both a and b.
?- g(a, b) = g(X, X).

% Only the occurs check would stop this one: Y contains itself.
?- g(X, X) = g(Y, f(Y)).
