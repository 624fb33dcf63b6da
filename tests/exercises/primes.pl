% Sieves primes and splits numbers into prime factors.

primes(Limit, Primes) :-
    numlist(2, Limit, Numbers),
    sieve(Numbers, Primes).

sieve([], []).
sieve([P|Ns], [P|Ps]) :-
    exclude(divides(P), Ns, Rest),
    sieve(Rest, Ps).

divides(D, N) :- N mod D =:= 0.

factors(N, Fs) :- factors(N, 2, Fs).

factors(1, _, []) :- !.
factors(N, D, [N]) :- D > sqrt(N), !.
factors(N, D, [D|Fs]) :- divides(D, N), !, M is N // D, factors(M, D, Fs).
factors(N, D, Fs) :- E is D + 1, factors(N, E, Fs).

goldbach(N, P, Q) :-
    primes(N, Ps),
    member(P, Ps), Q is N - P, P =< Q,
    memberchk(Q, Ps).

%?- primes(30, Ps), Ps == [2,3,5,7,11,13,17,19,23,29].
%?- primes(1000, Ps), length(Ps, 168).
%?- factors(600851475143, Fs), Fs == [71,839,1471,6857].
%?- goldbach(100, P, Q), P + Q =:= 100.
%?- factors(360, Fs), atomic_list_concat(Fs, ' x ', A), writeln(A), A == '2 x 2 x 2 x 3 x 3 x 5'.
