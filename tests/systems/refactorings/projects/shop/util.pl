:- module(util, [percent/3, print_cents/1]).

percent(Amount, Percent, Part) :- Part is Amount * Percent // 100.

print_cents(Cents) :- Whole is Cents // 100, Rest is Cents mod 100, format("~d.~|~`0t~d~2+~n", [Whole, Rest]).
