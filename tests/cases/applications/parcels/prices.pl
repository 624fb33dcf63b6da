:- module(prices, [price/3, invoice/2, label_text/2]).
:- use_module(library(option)).
:- use_module(library(settings)).
:- use_module(library(apply)).
:- use_module(library(yall)).

:- setting(base_fee, integer, 300, "Cents that every parcel costs").
:- setting(currency, atom, eur, "Shown on invoices").

:- predicate_options(price/3, 3, [express(boolean), discount(integer)]).

%!  price(+Parcel:dict, -Cents:integer, +Options:list) is det.
%
%   @arg Options may hold express(Boolean) and discount(Percent).
price(Parcel, Cents, Options) :-
    option(express(Express), Options, false),
    option(discount(Percent), Options, 0),
    setting(base_fee, Base),
    zone_factor(Parcel.zone, Factor),
    surcharge(Express, Extra),
    Full is Base + Parcel.grams * Factor // 100 + Extra,
    Cents is Full - Full * Percent // 100.

zone_factor(city, Factor) => Factor = 1.
zone_factor(country, Factor) => Factor = 2.
zone_factor(abroad, Factor) => Factor = 5.

:- det(surcharge/2).
surcharge(true, Extra) :- !, Extra = 450.
surcharge(_, 0).

invoice(Parcels, invoice{lines:Lines, total:Total, currency:Currency}) :-
    setting(currency, Currency),
    maplist(invoice_line, Parcels, Lines),
    foldl([line(_, Cents), Sum0, Sum]>>(Sum is Sum0 + Cents), Lines, 0, Total).

invoice_line(Parcel, line(Id, Cents)) :-
    get_dict(id, Parcel, Id),
    price(Parcel, Cents, [discount(10)]).

label_text(Parcel, Text) :-
    upcase_atom(Parcel.owner, Name),
    format(string(Text), "~w (~d g)", [Name, Parcel.grams]).
