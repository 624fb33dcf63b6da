% library(pairs) and library(ordsets).

pairs_keys_values(Pairs, Keys, Values) :- zip_(Pairs, Keys, Values).

zip_([], [], []).
zip_([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- zip_(Pairs, Keys, Values).

pairs_keys(Pairs, Keys) :- zip_(Pairs, Keys, _).

pairs_values(Pairs, Values) :- zip_(Pairs, _, Values).

map_list_to_pairs(Goal, Values, Pairs) :- keyed_(Values, Goal, Pairs).

keyed_([], _, []).
keyed_([Value|Values], Goal, [Key-Value|Pairs]) :- call(Goal, Value, Key), keyed_(Values, Goal, Pairs).

transpose_pairs(Pairs, Sorted) :- listed_(Pairs), zip_(Pairs, Keys, Values), zip_(Swapped, Values, Keys), keysort(Swapped, Sorted).

group_pairs_by_key(Pairs, Groups) :-
    listed_(Pairs),
    ( member(Pair, Pairs), var(Pair) -> '$unusual' ; true ),
    groups_(Pairs, Own),
    Groups = Own.

groups_([], []).
groups_([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :- of_key_(Pairs, Key, Values, Rest), groups_(Rest, Groups).

of_key_([Next-Value|Pairs], Key, [Value|Values], Rest) :- Next == Key, !, of_key_(Pairs, Key, Values, Rest).
of_key_(Rest, _, [], Rest).

% What these do with a list that is no ordered set is left to the real system.
ordered_(Set) :- ( is_ordset(Set) -> true ; '$unusual' ).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

ord_empty([]).

list_to_ord_set(List, Set) :- sort(List, Set).

ord_memberchk(Item, Set) :- ordered_(Set), ord_merge_([Item], Set, _, [_], _).

ord_seteq(Some, Others) :- Some == Others.

ord_selectchk(Item, Set, Rest) :-
    (   \+ ground(Item)
    ->  '$unusual'
    ;   var(Set), ground(Rest)
    ->  \+ ord_memberchk(Item, Rest),
        ord_add_element(Rest, Item, Set)
    ;   ground(Set), ( var(Rest) ; ground(Rest) )
    ->  ord_parts_(Set, [Item], Rest, [_], _)
    ;   '$unusual'
    ).

ord_add_element(Set, Item, Larger) :- ord_union(Set, [Item], Larger).

ord_del_element(Set, Item, Smaller) :- ord_subtract(Set, [Item], Smaller).

ord_union(Some, Others, All) :- ordered_(Some), ordered_(Others), append(Some, Others, Both), sort(Both, All).

ord_union(Some, Others, All, New) :- ord_union(Some, Others, OwnAll), ord_subtract(Others, Some, OwnNew), All-New = OwnAll-OwnNew.

ord_union(Sets, All) :- listed_(Sets), \+ ( member(Set, Sets), \+ ordered_(Set) ), join_(Sets, Joined), sort(Joined, All).

ord_intersection(Some, Others, Both) :- ord_parts_(Some, Others, _, Both, _).

ord_intersection(Some, Others, Both, New) :- ord_parts_(Some, Others, _, Both, New).

ord_intersection(Sets, Common) :- listed_(Sets), Sets = [First|Rest], ordered_(First), common_to_(Rest, First, Common).

common_to_([], Common, Common).
common_to_([Set|Sets], Old, Common) :- ord_intersection(Old, Set, New), common_to_(Sets, New, Common).

ord_intersect(Some, Others) :- ord_parts_(Some, Others, _, [_|_], _).

ord_intersect(Some, Others, Both) :- ord_intersection(Some, Others, Both).

ord_subtract(Some, Others, Rest) :- ord_parts_(Some, Others, Rest, _, _).

ord_symdiff(Some, Others, Either) :- ord_parts_(Some, Others, Left, _, Right), ord_union(Left, Right, Either).

ord_subset(Some, Others) :- ord_parts_(Some, Others, [], _, _).

ord_disjoint(Some, Others) :- ord_parts_(Some, Others, _, [], _).

ord_parts_(Some, Others, Left, Both, Right) :-
    ordered_(Some),
    ordered_(Others),
    ord_merge_(Some, Others, OwnLeft, OwnBoth, OwnRight),
    OwnLeft-OwnBoth-OwnRight = Left-Both-Right.

% What only the first set has, what both have, and what only the second has.
ord_merge_([], Right, [], [], Right) :- !.
ord_merge_(Left, [], Left, [], []) :- !.
ord_merge_([A|As], [B|Bs], Left, Both, Right) :-
    compare(Order, A, B),
    (   Order == (<)
    ->  Left = [A|More],
        ord_merge_(As, [B|Bs], More, Both, Right)
    ;   Order == (>)
    ->  Right = [B|More],
        ord_merge_([A|As], Bs, Left, Both, More)
    ;   Both = [A|More],
        ord_merge_(As, Bs, Left, More, Right)
    ).
