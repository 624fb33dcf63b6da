% library(apply), library(yall) and predsort/3.

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).

% Each goal is called once, on a copy, in a thread of its own. That is as maplist/N does, if the goals have no effects.
concurrent_maplist(Goal, As) :- in_threads_(Goal, [As]).

concurrent_maplist(Goal, As, Bs) :- in_threads_(Goal, [As, Bs]).

concurrent_maplist(Goal, As, Bs, Cs) :- in_threads_(Goal, [As, Bs, Cs]).

in_threads_(Goal, [First|Others]) :-
    ( ground(Goal-First), is_list(First) -> '$in_threads' ; '$unusual' ),
    as_long_as_(Others, First),
    transpose([First|Others], Rows),
    once_each_(Rows, Goal).

as_long_as_([], _).
as_long_as_([List|Lists], First) :- open_(List), same_length(First, List), as_long_as_(Lists, First).

once_each_([], _).
once_each_([Arguments|Rows], Goal) :- '$apply'(Goal, Arguments), !, once_each_(Rows, Goal).

include(Test, Items, Passed) :- partition(Test, Items, Passed, _).

exclude(Test, Items, Failed) :- partition(Test, Items, _, Failed).

partition(_, [], [], []).
partition(Test, [Item|Items], Passed, Failed) :-
    (   call(Test, Item)
    ->  Passed = [Item|MorePassed],
        Failed = MoreFailed
    ;   Passed = MorePassed,
        Failed = [Item|MoreFailed]
    ),
    partition(Test, Items, MorePassed, MoreFailed).

partition(_, [], [], [], []).
partition(Compare, [Item|Items], Less, Equal, Greater) :-
    call(Compare, Item, Order),
    (   Order == (<)
    ->  Less = [Item|More],
        partition(Compare, Items, More, Equal, Greater)
    ;   Order == (=)
    ->  Equal = [Item|More],
        partition(Compare, Items, Less, More, Greater)
    ;   Order == (>)
    ->  Greater = [Item|More],
        partition(Compare, Items, Less, Equal, More)
    ;   ground(Order)
    ->  type_error(oneof([<, =, >]), Order)
    ;   '$unusual'
    ).

convlist(_, [], []).
convlist(Goal, [Item|Items], Results) :-
    ( call(Goal, Item, Result) -> Results = [Result|More] ; Results = More ),
    convlist(Goal, Items, More).

foldl(_, [], State, State).
foldl(Goal, [A|As], Old, End) :- call(Goal, A, Old, New), foldl(Goal, As, New, End).

foldl(_, [], [], State, State).
foldl(Goal, [A|As], [B|Bs], Old, End) :- call(Goal, A, B, Old, New), foldl(Goal, As, Bs, New, End).

foldl(_, [], [], [], State, State).
foldl(Goal, [A|As], [B|Bs], [C|Cs], Old, End) :- call(Goal, A, B, C, Old, New), foldl(Goal, As, Bs, Cs, New, End).

foldl(_, [], [], [], [], State, State).
foldl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Old, End) :- call(Goal, A, B, C, D, Old, New), foldl(Goal, As, Bs, Cs, Ds, New, End).

scanl(_, [], State, [State]).
scanl(Goal, [A|As], Old, [Old, New|States]) :- call(Goal, A, Old, New), scanl(Goal, As, New, [New|States]).

scanl(_, [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], Old, [Old, New|States]) :- call(Goal, A, B, Old, New), scanl(Goal, As, Bs, New, [New|States]).

scanl(_, [], [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], Old, [Old, New|States]) :-
    call(Goal, A, B, C, Old, New),
    scanl(Goal, As, Bs, Cs, New, [New|States]).

scanl(_, [], [], [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Old, [Old, New|States]) :-
    call(Goal, A, B, C, D, Old, New),
    scanl(Goal, As, Bs, Cs, Ds, New, [New|States]).

'>>'(Parameters, Body) :- lambda_(Parameters, Body, []).
'>>'(Parameters, Body, A) :- lambda_(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- lambda_(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- lambda_(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- lambda_(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- lambda_(Parameters, Body, [A, B, C, D, E]).
'>>'(Parameters, Body, A, B, C, D, E, F) :- lambda_(Parameters, Body, [A, B, C, D, E, F]).
'>>'(Parameters, Body, A, B, C, D, E, F, G) :- lambda_(Parameters, Body, [A, B, C, D, E, F, G]).

lambda_(Written, Body, Arguments) :-
    (   nonvar(Written), Written = Free/Parameters
    ->  ( nonvar(Free), ( Free = {_} ; Free = {} ) -> true ; '$unusual' )
    ;   Free = {},
        Parameters = Written
    ),
    listed_(Parameters),
    copy_term_nat(lambda(Free, Parameters, Body), lambda(Free, Own, Goal)),
    pass_(Own, Arguments, More),
    '$apply'(Goal, More).

pass_([], More, More).
pass_([_|_], [], _) :- '$unusual'.
pass_([Argument|Parameters], [Argument|Arguments], More) :- pass_(Parameters, Arguments, More).

% A merge sort that halves as SWI-Prolog's does, so that the comparisons come in the same order.
predsort(Compare, List, Sorted) :- listed_(List), merge_sort_(List, Compare, Own), !, Sorted = Own.

merge_sort_([], _, []).
merge_sort_([Item], _, [Item]).
merge_sort_([A, B|Items], Compare, Sorted) :-
    length([A, B|Items], Length),
    Half is Length // 2,
    length(Front, Half),
    append(Front, Back, [A, B|Items]),
    merge_sort_(Front, Compare, Left),
    merge_sort_(Back, Compare, Right),
    merge_by_(Left, Right, Compare, Sorted).

merge_by_([], Right, _, Right).
merge_by_([A|As], [], _, [A|As]).
merge_by_([A|As], [B|Bs], Compare, [First|Merged]) :-
    (   call(Compare, Order, A, B), atom(Order), memberchk(Order-First-Left-Right, [(<)-A-As-[B|Bs], (=)-A-As-Bs, (>)-B-[A|As]-Bs])
    ->  merge_by_(Left, Right, Compare, Merged)
    ;   '$stop'('a comparison of predsort/3 gives no order')
    ).
