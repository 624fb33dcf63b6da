:- module(main, [serve/1]).
:- use_module(library(http/thread_httpd)).
:- use_module(library(http/http_dispatch)).
:- use_module(library(http/http_json)).
:- use_module(library(http/http_parameters)).
:- use_module(store).
:- use_module(prices).

:- http_handler(root(book), book, [method(post)]).
:- http_handler(root(track), track, [method(get)]).
:- http_handler(root(bill), bill, []).
:- http_handler(root(deliver), deliver, [time_limit(5)]).

serve(Port) :-
    must_be(integer, Port),
    open_store('parcels.db'),
    http_server(http_dispatch, [port(Port), workers(2)]),
    print_message(informational, parcels(started(Port))).

book(Request) :-
    http_read_json_dict(Request, Body, [value_string_as(atom)]),
    add_parcel(Body.owner, Body.grams, Body.zone, Id),
    parcel_dict(Id, Parcel),
    price(Parcel, Cents, [express(true)]),
    reply_json_dict(_{id:Id, cents:Cents}, [status(201)]).

track(Request) :-
    http_parameters(Request, [id(Id, [integer])]),
    (   parcel_dict(Id, Parcel)
    ->  label_text(Parcel, Label),
        reply_json_dict(_{label:Label, stage:Parcel.stage})
    ;   reply_json_dict(_{error:unknown}, [status(404)])
    ).

bill(Request) :-
    http_parameters(Request, [owner(Owner, [])]),
    parcels_of(Owner, Parcels),
    invoice(Parcels, Invoice),
    length(Invoice.lines, Count),
    reply_json_dict(_{count:Count, total:Invoice.total}).

deliver(Request) :-
    http_parameters(Request, [id(Id, [integer])]),
    set_stage(Id, delivered),
    heaviest(Record),
    reply_json_dict(_{heaviest:Record}).

:- multifile prolog:message//1.
prolog:message(parcels(started(Port))) -->
    ['Taking parcels on port ~d'-[Port]].

:- begin_tests(prices).
test(city, Cents == 310) :-
    price(_{zone:city, grams:1000}, Cents, []).
test(unknown_zone, [error(existence_error(_, _))]) :-
    price(_{zone:moon, grams:1}, _, []).
:- end_tests(prices).
