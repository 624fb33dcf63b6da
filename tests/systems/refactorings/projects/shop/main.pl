% Two departments share a utility module. They repeat runs that differ in data, and the body of util:print_cents/1.
% Traps: each has its own tax_percent/1 and dynamic stock/2, and both have a private label/2 that main.pl has too.

:- use_module(books).
:- use_module(garden).

label(Item, tag(Item)).

quotes(Count, Book, Plant) :- book_quote(Count, Book), plant_quote(Count, Plant).
bulk(Cents) :- plant_bulk_quote(20, Cents).
receipts(Book, Plant) :- book_receipt(Book), plant_receipt(Plant).
sales(Item, Left) :- ( sell_book(Item, Left) ; sell_plant(Item, Left) ).
labels(Item, Label) :- ( book_label(Item, Label) ; plant_label(Item, Label) ; label(Item, Label) ).

query(quotes(3, _, _)).
query(quotes(1, 1450, 1000)).
query(quotes(_, _, _)).
query(bulk(_)).
query(bulk(0)).
query(receipts(_, _)).
query(sales(_, _)).
query(sales(fern, 0)).
query(sales(_, _)).
query(labels(fern, _)).
query(labels(atlas, 'ATLAS (3)')).
