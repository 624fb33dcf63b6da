% library(assoc): AVL trees t(Key, Value, Lean, Left, Right), in the shapes that SWI-Prolog gives them.
% Lean is < where the left side is deeper, > where the right one is, and else -.

empty_assoc(t).

tree_(Tree) :- ( nonvar(Tree), ( Tree = t ; Tree = t(_, _, _, _, _) ) -> true ; '$unusual' ).

get_assoc(Key, Tree, Value) :-
    tree_(Tree),
    Tree = t(Own, Found, _, Left, Right),
    compare(Order, Key, Own),
    ( Order == (=) -> Value = Found ; Order == (<) -> get_assoc(Key, Left, Value) ; get_assoc(Key, Right, Value) ).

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

list_to_assoc(Pairs, Tree) :-
    listed_(Pairs),
    ( member(Pair, Pairs), \+ subsumes_term(_-_, Pair) -> '$unusual' ; true ),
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
