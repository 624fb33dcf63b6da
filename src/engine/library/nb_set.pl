% library(nb_set). A set is '$nb_set'(Size, Levels), which is not the term that SWI-Prolog has, and must not be shown.
%
% nb_setarg/3 copies what it stores, so one tree would be copied for each key. Instead Levels is a chain of
% level(Tree, Next) that ends in none. As with the bits of Size, the assoc at level N is empty or has 2^N keys.

empty_nb_set(Set) :- ( var(Set) -> duplicate_term('$nb_set'(0, level(t, none)), Set) ; size_nb_set(Set, 0) ).

nb_parts_(Set, Size, Levels) :- ( nonvar(Set), Set = '$nb_set'(Size, Levels), integer(Size) -> true ; '$unusual' ).

size_nb_set(Set, Size) :- nb_parts_(Set, Own, _), Size = Own.

add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).

add_nb_set(Key, Set, New) :-
    ( ground(Key) -> nb_parts_(Set, Size, Levels) ; '$unusual' ),
    (   in_levels_(Levels, Key)
    ->  New = false
    ;   New = true,
        carry_(Levels, [Key-[]]),
        Larger is Size + 1,
        nb_setarg(1, Set, Larger)
    ).

in_levels_(level(Tree, Next), Key) :- ( get_assoc(Key, Tree, _) -> true ; in_levels_(Next, Key) ).

% Empties the levels up to the first empty one, which gets all their keys.
carry_(Level, Pairs) :-
    Level = level(Tree, Next),
    (   Tree == t
    ->  keysort(Pairs, Sorted),
        length(Sorted, Count),
        plant_(Count, Sorted, [], Full, _),
        nb_setarg(1, Level, Full)
    ;   in_order_(Tree, More, Pairs),
        nb_setarg(1, Level, t),
        ( Next == none -> nb_setarg(2, Level, level(t, none)) ; true ),
        arg(2, Level, Higher),
        carry_(Higher, More)
    ).

nb_set_to_list(Set, Keys) :-
    nb_parts_(Set, _, Levels),
    level_pairs_(Levels, Pairs),
    zip_(Pairs, Unsorted, _),
    sort(Unsorted, Sorted),
    Keys = Sorted.

level_pairs_(none, []).
level_pairs_(level(Tree, Next), Pairs) :- in_order_(Tree, Pairs, Rest), level_pairs_(Next, Rest).

gen_nb_set(Set, Key) :- nb_set_to_list(Set, Keys), member(Key, Keys).
