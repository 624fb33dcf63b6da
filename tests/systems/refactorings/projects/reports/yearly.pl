:- module(yearly, [yearly_line/2, yearly_total/2]).
:- table yearly_total/2.

yearly_line(Items, Line) :- line(Items, Line).

line(Items, Line) :- reverse(Items, Line).

yearly_total(Items, Total) :- sum_list(Items, Sum), length(Items, Count), Total is Sum * Count + 365.
