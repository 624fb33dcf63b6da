% Arithmetic on small integers, floats and big integers.

work :- fibonacci(26, _), forall(between(1, 4000, N), collatz(N, 0, _)), area(200000, 0.0, _), factorial(3000, _).

fibonacci(N, Value) :-
    (   N < 2
    ->  Value = N
    ;   One is N - 1, Two is N - 2, fibonacci(One, A), fibonacci(Two, B), Value is A + B
    ).

collatz(1, Steps, Steps) :- !.
collatz(N, Before, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    After is Before + 1,
    collatz(Next, After, Steps).

area(0, Area, Area) :- !.
area(N, Before, Area) :- X is N / 200000.0, After is Before + sqrt(1 - X * X), Fewer is N - 1, area(Fewer, After, Area).

factorial(0, 1) :- !.
factorial(N, Value) :- Fewer is N - 1, factorial(Fewer, Rest), Value is N * Rest.
