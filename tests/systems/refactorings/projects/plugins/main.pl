% Plugins in a subfolder load each other, print and assert while loading, and reach a registry by import or reexport.
% Traps: directives call repeated places before the rest is loaded, a new import changes the order of the banners,
% and report.pl is autoloaded, so it must print its banner only when it is first called.

:- use_module(registry, [registered/2]).
:- use_module(formats/csv_out).
:- use_module(formats/tsv_out, [tsv_row/2]).
:- autoload(report, [report/2, report_width/2, drop_blanks/2]).

plugins(Name, Rank) :- registered(Name, Rank).
rows(Cells, Line) :- ( csv_row(Cells, Line) ; tsv_row(Cells, Line) ).
widths(Cells, Width) :- csv_width(Cells, Width).
additions(Name, Rank) :- csv_alias(Name), registered(Name, Rank).
reports(Cells, Line) :- writeln(before_report), report(Cells, Line).
report_widths(Cells, Width) :- report_width(Cells, Width).
filled(Cells, Kept) :- drop_blanks(Cells, Kept).

query(plugins(_, _)).
query(rows([a, 1], _)).
query(rows([a, b], 'a,b;')).
query(rows([], _)).
query(widths([one, three], _)).
query(widths([one], 5)).
query(widths([], _)).
query(additions(comma, _)).
query(reports([x, y], _)).
query(reports([x], 'x.')).
query(report_widths([one, three], _)).
query(report_widths([one], 4)).
query(filled([a, '', _, b], _)).
query(filled([a, ''], [a, ''])).
query(plugins(_, _)).
