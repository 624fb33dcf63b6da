% Two modules that load nothing in common have copies that call private helpers, and a third has a namesake.
% Traps: a helper is also called by other code, a helper is dynamic in one module, one calls its caller back,
% and one of three like predicates is tabled.

:- use_module(daily).
:- use_module(weekly).
:- use_module(yearly).

lines(Items, Line) :- ( daily_line(Items, Line) ; weekly_line(Items, Line) ; yearly_line(Items, Line) ).
depths(Tree, Depth) :- ( daily_depth(Tree, Depth) ; weekly_depth(Tree, Depth) ).
totals(Items, Total) :- ( daily_total(Items, Total) ; weekly_total(Items, Total) ; yearly_total(Items, Total) ).
rates(Amount, Due) :- raise_rate, ( daily_due(Amount, Due) ; weekly_due(Amount, Due) ).

query(lines([b, a, 3], _)).
query(lines([], _)).
query(depths(node([leaf, node([leaf])]), _)).
query(depths(leaf, 1)).
query(totals([1, 2, 3], _)).
query(rates(100, _)).
