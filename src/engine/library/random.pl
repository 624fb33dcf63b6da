% library(random), on the functions random/1 and random_float/0.

random(Float) :- Float is random_float.

random_between(Low, High, Number) :-
    ( integer(Low), integer(High) -> true ; '$unusual' ),
    High >= Low,
    Number is Low + random(High - Low + 1).

random(Low, High, Number) :-
    (   integer(Low), integer(High)
    ->  High > Low,
        Number is Low + random(High - Low)
    ;   float(Low), float(High)
    ->  Number is Low + (High - Low) * random_float
    ;   '$unusual'
    ).

maybe :- random(2) =:= 0.

maybe(Probability) :- ( float(Probability), Probability >= 0, Probability =< 1 -> random_float < Probability ; '$unusual' ).

maybe(Chances, All) :- ( integer(Chances), integer(All), Chances >= 0, Chances =< All -> random(All) < Chances ; '$unusual' ).

random_member(Item, List) :- random_select(Own, List, _), Item = Own.

random_select(Item, List, Rest) :-
    listed_(List),
    length(List, Length),
    Length > 0,
    Place is random(Length),
    nth0(Place, List, Own, Others),
    Item-Rest = Own-Others.

random_permutation(List, Permutation) :-
    listed_(List),
    random_keys_(List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Own),
    Permutation = Own.

random_keys_([], []).
random_keys_([Item|Items], [Key-Item|Pairs]) :- Key is random_float, random_keys_(Items, Pairs).

randseq(Count, High, Numbers) :-
    ( integer(Count), integer(High), Count >= 1, Count =< High -> true ; '$unusual' ),
    numlist(1, High, All),
    random_permutation(All, Shuffled),
    length(Own, Count),
    append(Own, _, Shuffled),
    Numbers = Own.

randset(Count, High, Set) :- randseq(Count, High, Numbers), sort(Numbers, Set).

% The numbers are not those of the real system with any seed.
set_random(Option) :- ( nonvar(Option), Option = seed(Seed), ( integer(Seed) ; Seed == random ) -> true ; '$unusual' ).
