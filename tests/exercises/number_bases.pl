% Converts between bases, checks card numbers, and takes square roots.

digits(N, Base, Digits) :- digits(N, Base, [], Digits).

digits(N, Base, Acc, [N|Acc]) :- N < Base, !.
digits(N, Base, Acc, Digits) :-
    divmod(N, Base, Q, R),
    digits(Q, Base, [R|Acc], Digits).

luhn(N) :-
    digits(N, 10, Ds),
    reverse(Ds, Rs),
    findall(V, (nth0(I, Rs, D), weight(I, D, V)), Vs),
    sum_list(Vs, Sum),
    0 is Sum rem 10.

weight(I, D, V) :- ( I mod 2 =:= 0 -> V = D ; D < 5 -> V is 2*D ; V is 2*D - 9 ).

newton(X, Guess, Guess) :- abs(Guess*Guess - X) < 1.0e-9, !.
newton(X, Guess, Root) :- Better is (Guess + X/Guess) / 2, newton(X, Better, Root).

%?- digits(42, 2, D), D == [1,0,1,0,1,0].
%?- digits(255, 16, [15,15]), format(atom(A), "~16r ~8r", [255, 255]), A == 'ff 377'.
%?- luhn(79927398713), \+ luhn(79927398710).
%?- between(10, 40, N), luhn(N), memberchk(N, [18,26,34]).
%?- newton(2, 1.0, R), format("~6f~n", R), round(R * 1000) =:= 1414.
