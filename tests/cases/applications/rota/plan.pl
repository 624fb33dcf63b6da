:- module(plan, [rota/3, shift_cost/2, reachable/3, free_on/2]).
:- use_module(library(clpfd)).
:- use_module(library(record)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(error)).
:- use_module(library(yall)).

:- record limits(days:positive_integer=5, most:nonneg=3, strategy:oneof([ff, leftmost])=ff).

nurse(ada, 1).
nurse(ben, 2).
nurse(cyd, 3).

away(ben, 2).
away(cyd, 4).

%!  rota(+Settings:list, -Pairs:list, -Busiest:atom) is nondet.
%
%   @arg Pairs has Day-Name for each day.
rota(Settings, Pairs, Busiest) :-
    must_be(list, Settings),
    make_limits(Settings, Limits),
    limits_days(Limits, Days),
    limits_most(Limits, Most),
    length(Slots, Days),
    aggregate_all(count, nurse(_, _), Staff),
    Slots ins 1..Staff,
    numlist(1, Days, Numbers),
    maplist(respect_leave, Numbers, Slots),
    no_two_in_a_row(Slots),
    sum(Slots, #=, Total),
    Bound #= Most * Days,
    Total #=< Bound,
    labeling([ff, min(Total)], Slots),
    maplist([Slot, Name]>>nurse(Name, Slot), Slots, Names),
    pairs_keys_values(Pairs, Numbers, Names),
    busiest(Names, Busiest).

respect_leave(Day, Slot) :-
    findall(Number, ( away(Name, Day), nurse(Name, Number) ), Absent),
    maplist(#\=(Slot), Absent).

no_two_in_a_row([]).
no_two_in_a_row([_]).
no_two_in_a_row([First, Second|Rest]) :-
    First #\= Second,
    no_two_in_a_row([Second|Rest]).

busiest(Names, Name) :-
    msort(Names, Sorted),
    clumped(Sorted, Counts),
    transpose_pairs(Counts, ByCount),
    last(ByCount, _-Name).

free_on(Day, Names) :-
    setof(Name, Number^( nurse(Name, Number), \+ away(Name, Day) ), Names).

%!  shift_cost(+Shift, -Cost:number) is det.
shift_cost(day(Hours), Cost) => Cost is Hours * 20.
shift_cost(night(Hours, Bonus), Cost) => Cost is Hours * 26 + Bonus.
shift_cost(split(First, Second), Cost) =>
    shift_cost(First, One),
    shift_cost(Second, Other),
    Cost is One + Other.

corridor(north, east, 4).
corridor(east, south, 3).
corridor(north, south, 9).

:- table reachable(_, _, min).
reachable(From, To, Minutes) :-
    corridor(From, To, Minutes).
reachable(From, To, Minutes) :-
    reachable(From, Via, First),
    corridor(Via, To, Second),
    Minutes is First + Second.
