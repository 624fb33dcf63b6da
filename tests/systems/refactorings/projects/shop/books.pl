:- module(books, [book_quote/2, book_receipt/1, sell_book/2, book_label/2]).
:- use_module(util, [percent/3]).
:- dynamic stock/2.

stock(atlas, 2).
stock(fern, 7).
price(atlas, 2405).
price(fern, 999).
tax_percent(7).

book_quote(Count, Total) :- Net is Count * 1200, percent(Net, 5, Off), Due is Net - Off, Total is Due + 310.

book_receipt(Title) :-
    price(Title, Net), tax_percent(Rate), percent(Net, Rate, Tax), Gross is Net + Tax,
    write(Title), write(': '),
    Euros is Gross // 100, Cents is Gross mod 100, format("~d.~|~`0t~d~2+~n", [Euros, Cents]).

sell_book(Title, Left) :-
    retract(stock(Title, Had)), Left is Had - 1, assertz(stock(Title, Left)), print(sold(Title)), nl.

book_label(Title, Label) :- label(Title, Label).

label(Title, Label) :-
    upcase_atom(Title, Upper), atom_length(Title, Size), Shelf is Size - 2,
    format(atom(Label), "~w (~d)", [Upper, Shelf]).
