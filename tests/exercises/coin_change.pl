% Counts and lists the ways to pay an amount in coins.
:- table ways/3.

ways(0, _, 1) :- !.
ways(_, [], 0) :- !.
ways(Amount, _, 0) :- Amount < 0, !.
ways(Amount, [Coin|Coins], N) :-
    Left is Amount - Coin,
    ways(Left, [Coin|Coins], With),
    ways(Amount, Coins, Without),
    N is With + Without.

pay(0, [], []).
pay(Amount, [Coin|Coins], [Count*Coin|Rest]) :-
    Most is Amount div Coin,
    between(0, Most, Count),
    Left is Amount - Count*Coin,
    pay(Left, Coins, Rest).

%?- ways(100, [50,25,10,5,1], N), N == 292.
%?- ways(3, [2], N), N == 0.
%?- pay(20, [10,5], [A,B]), A + B =:= 20.
%?- \+ pay(7, [5,3], _).
