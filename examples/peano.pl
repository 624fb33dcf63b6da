% Arithmetic by unification alone: 0, s(0), s(s(0)), ...
% Hover a call to see which clauses it can match, and with which bindings.

%!  add(?A, ?B, ?Sum) is nondet.
%
%   Sum is A + B.

add(0, N, N).
add(s(M), N, s(Sum)) :-
    add(M, N, Sum).

multiply(0, _, 0).
multiply(s(M), N, Product) :-
    multiply(M, N, Rest),
    add(Rest, N, Product).

plus_two(X, Result) :-
    add(s(s(0)), X, Result).
