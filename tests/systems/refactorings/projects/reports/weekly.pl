:- module(weekly, [weekly_line/2, weekly_depth/2, weekly_total/2, weekly_due/2, raise_rate/0]).
:- dynamic rate/1.

weekly_line(Items, Line-Kind) :- line(Items, Line), kind(Line, Kind).
weekly_depth(Tree, Depth) :- depth(Tree, Depth).

weekly_total(Items, Total) :- sum_list(Items, Sum), length(Items, Count), Total is Sum * Count + 7.

weekly_due(Amount, Due) :- rate(Rate), Tax is Amount * Rate, Due is Amount + Tax, writeln(Due).

rate(2).

raise_rate :- assertz(rate(3)).

depth(leaf, 1).
depth(node(Kids), Depth) :- deepest(Kids, Under), Depth is Under + 1.

deepest(Kids, Max) :- maplist(depth, Kids, All), max_list(All, Max).

kind(Thing, number) :- number(Thing), !.
kind(_, name).

line(Things, Text) :-
    msort(Things, Ordered), % keeps duplicates
    maplist(cell, Ordered, Parts), atomic_list_concat(Parts, ' ', Text).

cell(Thing, Part) :- kind(Thing, Sort), format(atom(Part), "~w@~w", [Thing, Sort]).
