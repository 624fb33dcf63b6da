% Fibonacci numbers with a memo, and factorials.
:- dynamic known/2.

fib(N, _) :- N < 0, domain_error(natural, N).
fib(N, N) :- N < 2, !.
fib(N, F) :- known(N, F0), !, F = F0.
fib(N, F) :-
    A is N - 1, fib(A, FA),
    B is N - 2, fib(B, FB),
    F0 is FA + FB,
    assertz(known(N, F0)),
    F = F0.

factorial(N, F) :-
    findall(I, between(1, N, I), Is),
    foldl([I, P0, P]>>(P is P0 * I), Is, 1, F).

digit_sum(N, Sum) :-
    number_codes(N, Codes),
    aggregate_all(sum(D), (member(C, Codes), code_type(C, digit(D))), Sum).

%?- fib(100, F), F == 354224848179261915075.
%?- retractall(known(_, _)), fib(10, _), aggregate_all(count, known(_, _), 9).
%?- catch(fib(-1, _), error(E, _), true), E == domain_error(natural, -1).
%?- factorial(100, F), digit_sum(F, S), S == 648.
%?- factorial(20, F), format("~D~n", [F]), F > 2**61.
