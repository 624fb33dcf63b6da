:- module(daily, [daily_line/2, daily_depth/2, daily_total/2, daily_due/2]).

daily_line(Items, Line) :- line(Items, Line).
daily_depth(Tree, Depth) :- depth(Tree, Depth).

% The cells of one line.
line(Items, Line) :- msort(Items, Sorted), maplist(cell, Sorted, Cells), atomic_list_concat(Cells, ' ', Line).

cell(Item, Cell) :- kind(Item, Kind), format(atom(Cell), "~w@~w", [Item, Kind]).

kind(Item, number) :- number(Item), !. % before atoms
kind(_, name).

depth(leaf, 1).
depth(node(Trees), Depth) :- deepest(Trees, Below), Depth is Below + 1.

deepest(Trees, Most) :- maplist(depth, Trees, Depths), max_list(Depths, Most).

daily_total(Items, Total) :- sum_list(Items, Sum), length(Items, Count), Total is Sum * Count + 1.

daily_due(Amount, Due) :- rate(Rate), Tax is Amount * Rate, Due is Amount + Tax, writeln(Due).

rate(2).
