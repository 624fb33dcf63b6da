:- module(store,
          [ open_store/1,
            add_parcel/4,
            parcel_dict/2,
            set_stage/2,
            parcels_of/2,
            heaviest/1
          ]).
:- use_module(library(persistency)).
:- use_module(library(error)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).

:- persistent
    parcel(id:positive_integer, owner:atom, grams:nonneg, zone:oneof([city, country, abroad])),
    stage(id:positive_integer, stage:oneof([booked, sorted, delivered])).

%!  open_store(+File:atom) is det.
%
%   @arg File holds the parcels.
open_store(File) :-
    db_attach(File, [sync(flush)]).

%!  add_parcel(+Owner:atom, +Grams:integer, +Zone:atom, -Id:integer) is det.
add_parcel(Owner, Grams, Zone, Id) :-
    must_be(atom, Owner),
    must_be(nonneg, Grams),
    with_mutex(store,
               ( next_id(Id),
                 assert_parcel(Id, Owner, Grams, Zone),
                 assert_stage(Id, booked)
               )).

next_id(Id) :-
    aggregate_all(count, parcel(_, _, _, _), Count),
    Id is Count + 1.

%!  parcel_dict(+Id:integer, -Dict:dict) is semidet.
parcel_dict(Id, Dict) :-
    parcel(Id, Owner, Grams, Zone),
    stage(Id, Stage),
    !,
    Dict = parcel{id:Id, owner:Owner, grams:Grams, zone:Zone, stage:Stage}.

%!  set_stage(+Id:integer, +Stage:atom) is det.
set_stage(Id, Stage) :-
    must_be(oneof([booked, sorted, delivered]), Stage),
    retractall_stage(Id, _),
    assert_stage(Id, Stage).

%!  parcels_of(+Owner:atom, -Dicts:list) is det.
parcels_of(Owner, Dicts) :-
    findall(Id, parcel(Id, Owner, _, _), Ids),
    maplist(parcel_dict, Ids, Dicts).

heaviest(Id) :-
    aggregate_all(max(Grams, Own), parcel(Own, _, Grams, _), max(_, Id)).
