% With inlay hints on, each query shows its answer as you type. Hover an `=` for the details.

?- point(X, 2) = point(1, Y).
?- [Head|Tail] = [a, b, c].
?- g(X, Z) = g(Y, f(Y)).

% X cannot be both a and b.
?- g(a, b) = g(X, X).

% Only the occurs check stops this one: Y would contain itself.
?- g(X, X) = g(Y, f(Y)).
