:- module(garden, [plant_quote/2, plant_bulk_quote/2, plant_receipt/1, sell_plant/2, plant_label/2]).
:- use_module(util).
:- dynamic stock/2.

stock(fern, 3).
stock(rose, 12).
price(fern, 450).
price(rose, 1260).
tax_percent(19).

plant_quote(Pots, Sum) :- Base is Pots * 500, percent(Base, 10, Cut), Owed is Base - Cut, Sum is Owed + 550.

plant_bulk_quote(Trays, Sum) :-
    Base is Trays * 4000, percent(Base, 25, Cut), Owed is Base - Cut, Sum is Owed + 900,
    write('you save '), print_cents(Cut).

plant_receipt(Plant) :-
    price(Plant, Base), tax_percent(Percent), percent(Base, Percent, Duty), Sum is Base + Duty,
    format("one ~w at ", [Plant]),
    Units is Sum // 100, Hundredths is Sum mod 100, format("~d.~|~`0t~d~2+~n", [Units, Hundredths]).

sell_plant(Plant, Now) :-
    retract(stock(Plant, Was)), Now is Was - 1, assertz(stock(Plant, Now)), print(sold(Plant)), nl.

plant_label(Plant, Text) :- label(Plant, Text).

label(Plant, Text) :-
    upcase_atom(Plant, Loud), atom_length(Plant, Length), Row is Length - 2, format(atom(Text), "~w (~d)", [Loud, Row]).
