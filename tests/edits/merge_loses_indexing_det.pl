size(leaf, 0).
size(red(L, R), N) :- size(L, A), size(R, B), N is A + B + 1.
size(black(L, R), N) :- size(L, A), size(R, B), N is A + B + 1.
:- det(total/2).
total(T, N) :- size(T, N).
main :- catch((total(red(leaf, leaf), N), writeln(N)), error(E, _), (print(E), nl)).
