% library(assoc): AVL trees t(Key, Value, Lean, Left, Right), in the shapes that SWI-Prolog gives them.
% Lean is < where the left side is deeper, > where the right one is, and else -.

empty_assoc(t).

tree_(Tree) :- ( nonvar(Tree), ( Tree = t ; Tree = t(_, _, _, _, _) ) -> true ; '$unusual' ).

get_assoc(Key, Tree, Value) :-
    tree_(Tree),
    Tree = t(Own, Found, _, Left, Right),
    compare(Order, Key, Own),
    ( Order == (=) -> Value = Found ; Order == (<) -> get_assoc(Key, Left, Value) ; get_assoc(Key, Right, Value) ).

get_assoc(Key, Tree, Old, New, Value) :- get_assoc(Key, Tree, Old), put_assoc(Key, Tree, Value, New).

put_assoc(Key, Tree, Value, New) :- grow_(Tree, Key, Value, Own, _), New = Own.

% Grew says whether the new tree is deeper.
grow_(Tree, Key, Value, New, Grew) :-
    tree_(Tree),
    (   Tree = t(Own, Old, Lean, Left, Right)
    ->  compare(Order, Key, Own),
        (   Order == (=)
        ->  New-Grew = t(Own, Value, Lean, Left, Right)-no
        ;   Order == (<)
        ->  grow_(Left, Key, Value, Side, Deeper),
            settle_(Deeper, Order, t(Own, Old, Lean, Side, Right), New, Grew)
        ;   grow_(Right, Key, Value, Side, Deeper),
            settle_(Deeper, Order, t(Own, Old, Lean, Left, Side), New, Grew)
        )
    ;   New-Grew = t(Key, Value, -, t, t)-yes
    ).

settle_(no, _, Tree, Tree, no).
settle_(yes, Side, t(Key, Value, Lean, Left, Right), New, Grew) :-
    (   Lean == (-)
    ->  New-Grew = t(Key, Value, Side, Left, Right)-yes
    ;   Lean \== Side
    ->  New-Grew = t(Key, Value, -, Left, Right)-no
    ;   turn_(Side, Key, Value, Left, Right, New)
    ->  Grew = no
    ;   '$unusual'
    ).

turn_(<, K, V, t(K1, V1, <, A, B), C, t(K1, V1, -, A, t(K, V, -, B, C))).
turn_(>, K, V, A, t(K1, V1, >, B, C), t(K1, V1, -, t(K, V, -, A, B), C)).
turn_(<, K, V, t(K1, V1, >, A, t(K2, V2, Lean, B, C)), D, t(K2, V2, -, t(K1, V1, L, A, B), t(K, V, R, C, D))) :- leans_(Lean, L, R).
turn_(>, K, V, A, t(K1, V1, <, t(K2, V2, Lean, B, C), D), t(K2, V2, -, t(K, V, L, A, B), t(K1, V1, R, C, D))) :- leans_(Lean, L, R).

leans_(-, -, -).
leans_(<, -, >).
leans_(>, <, -).

del_assoc(Key, Tree, Value, New) :- prune_(Tree, Key, Found, Own, _), Value-New = Found-Own.

del_min_assoc(Tree, Key, Value, New) :- prune_end_(Tree, <, Pair, Own, _), Key-Value-New = Pair-Own.

del_max_assoc(Tree, Key, Value, New) :- prune_end_(Tree, >, Pair, Own, _), Key-Value-New = Pair-Own.

% Shrank says whether the new tree is less deep.
prune_(Tree, Key, Value, New, Shrank) :-
    tree_(Tree),
    Tree = t(Own, Old, Lean, Left, Right),
    compare(Order, Key, Own),
    (   Order == (=)
    ->  Value = Old,
        without_root_(Lean, Left, Right, New, Shrank)
    ;   Order == (<)
    ->  prune_(Left, Key, Value, Side, Lower),
        resettle_(Lower, >, t(Own, Old, Lean, Side, Right), New, Shrank)
    ;   prune_(Right, Key, Value, Side, Lower),
        resettle_(Lower, <, t(Own, Old, Lean, Left, Side), New, Shrank)
    ).

% The root's place goes to its neighbour on the deeper side, or else on the left.
without_root_(Lean, Left, Right, New, Shrank) :-
    (   Left == t
    ->  New-Shrank = Right-yes
    ;   Right == t
    ->  New-Shrank = Left-yes
    ;   Lean == (>)
    ->  prune_end_(Right, <, Key-Value, Side, Lower),
        resettle_(Lower, <, t(Key, Value, Lean, Left, Side), New, Shrank)
    ;   prune_end_(Left, >, Key-Value, Side, Lower),
        resettle_(Lower, >, t(Key, Value, Lean, Side, Right), New, Shrank)
    ).

% Takes out the least pair for <, and the greatest for >.
prune_end_(Tree, End, Pair, New, Shrank) :-
    tree_(Tree),
    Tree = t(Key, Value, Lean, Left, Right),
    (   End == (<), Left \== t
    ->  prune_end_(Left, End, Pair, Side, Lower),
        resettle_(Lower, >, t(Key, Value, Lean, Side, Right), New, Shrank)
    ;   End == (>), Right \== t
    ->  prune_end_(Right, End, Pair, Side, Lower),
        resettle_(Lower, <, t(Key, Value, Lean, Left, Side), New, Shrank)
    ;   Pair = Key-Value,
        without_root_(Lean, Left, Right, New, Shrank)
    ).

% As settle_/5, where the side opposite to Side has lost a level.
resettle_(no, _, Tree, Tree, no).
resettle_(yes, Side, t(Key, Value, Lean, Left, Right), New, Shrank) :-
    (   Lean == (-)
    ->  New-Shrank = t(Key, Value, Side, Left, Right)-no
    ;   Lean \== Side
    ->  New-Shrank = t(Key, Value, -, Left, Right)-yes
    ;   turn_(Side, Key, Value, Left, Right, New)
    ->  Shrank = yes
    ;   level_turn_(Side, Key, Value, Left, Right, New)
    ->  Shrank = no
    ;   '$unusual'
    ).

level_turn_(<, K, V, t(K1, V1, -, A, B), C, t(K1, V1, >, A, t(K, V, <, B, C))).
level_turn_(>, K, V, A, t(K1, V1, -, B, C), t(K1, V1, <, t(K, V, >, A, B), C)).

% Stops unless the term is a proper list of Key-Value.
paired_(Pairs) :- listed_(Pairs), ( member(Pair, Pairs), \+ of_type_(pair, Pair) -> '$unusual' ; true ).

ord_list_to_assoc(Pairs, Tree) :-
    paired_(Pairs),
    zip_(Pairs, Keys, _),
    ( is_ordset(Keys) -> list_to_assoc(Pairs, Tree) ; domain_error(key_ordered_pairs, Pairs) ).

list_to_assoc(Pairs, Tree) :-
    paired_(Pairs),
    sort(1, @<, Pairs, Sorted),
    ( same_length(Pairs, Sorted) -> true ; domain_error(unique_key_pairs, Pairs) ),
    length(Sorted, Count),
    plant_(Count, Sorted, [], Own, _),
    Tree = Own.

plant_(0, Pairs, Pairs, t, 0) :- !.
plant_(Count, Pairs, Rest, t(Key, Value, Lean, Left, Right), Depth) :-
    Before is Count // 2,
    After is Count - Before - 1,
    plant_(Before, Pairs, [Key-Value|Middle], Left, LeftDepth),
    plant_(After, Middle, Rest, Right, RightDepth),
    ( LeftDepth > RightDepth -> Lean = (<) ; Lean = (-) ),
    Depth is LeftDepth + 1.

assoc_to_list(Tree, Pairs) :- in_order_(Tree, Own, []), Pairs = Own.

in_order_(Tree, Pairs, Rest) :-
    tree_(Tree),
    (   Tree = t(Key, Value, _, Left, Right)
    ->  in_order_(Left, Pairs, [Key-Value|Middle]),
        in_order_(Right, Middle, Rest)
    ;   Pairs = Rest
    ).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), zip_(Pairs, Keys, _).

assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), zip_(Pairs, _, Values).

gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).

min_assoc(Tree, Key, Value) :- assoc_to_list(Tree, [First|_]), First = Key-Value.

max_assoc(Tree, Key, Value) :- assoc_to_list(Tree, Pairs), last(Pairs, Last), Last = Key-Value.

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), maplist(Goal, Values).

map_assoc(Goal, Tree, New) :-
    tree_(Tree),
    (   Tree = t(Key, Value, Lean, Left, Right)
    ->  New = t(Key, Image, Lean, NewLeft, NewRight),
        map_assoc(Goal, Left, NewLeft),
        call(Goal, Value, Image),
        map_assoc(Goal, Right, NewRight)
    ;   New = t
    ).

is_assoc(Tree) :-
    nonvar(Tree),
    balanced_depth_(Tree, _),
    assoc_to_keys(Tree, Keys),
    ( ground(Keys) -> is_ordset(Keys) ; '$unusual' ).

balanced_depth_(Tree, Depth) :-
    (   var(Tree)
    ->  '$unusual'
    ;   Tree = t(_, _, Lean, Left, Right)
    ->  ( var(Lean) -> '$unusual' ; true ),
        balanced_depth_(Left, LeftDepth),
        balanced_depth_(Right, RightDepth),
        Slope is RightDepth - LeftDepth,
        memberchk(Slope-Lean, [0-(-), -1-(<), 1-(>)]),
        Depth is max(LeftDepth, RightDepth) + 1
    ;   Tree-Depth = t-0
    ).
