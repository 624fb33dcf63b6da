% library(rbtrees): red-black trees t(Nil, Root), in the shapes that SWI-Prolog gives them.
% A node is red(Left, Key, Value, Right) or black(Left, Key, Value, Right). Each leaf is Nil, which is black('', _, _, '').

rb_new(Tree) :- rb_empty(Own), only_answer_(Own, Tree).

rb_empty(Tree) :- Nil = black('', _, _, ''), Tree = t(Nil, Nil).

% SWI-Prolog declares some of these deterministic, and raises an error where they would fail.
only_answer_(Own, Given) :- ( Given = Own -> true ; '$unusual' ).

rb_root_(Tree, Nil, Root) :- ( nonvar(Tree), Tree = t(Nil, Root), is_leaf_(Nil) -> true ; '$unusual' ).

is_leaf_(Node) :- nonvar(Node), Node = black(Left, _, _, Right), Left == '', Right == ''.

% Takes a node apart, and fails for a leaf.
node_(Node, Colour, Left, Key, Value, Right) :-
    (   nonvar(Node), coloured_(Node, Colour, Left, Key, Value, Right), compound(Left), compound(Right)
    ->  true
    ;   is_leaf_(Node)
    ->  fail
    ;   '$unusual'
    ).

coloured_(black(Left, Key, Value, Right), black, Left, Key, Value, Right).
coloured_(red(Left, Key, Value, Right), red, Left, Key, Value, Right).

new_node_(black, Left, Key, Value, Right, black(Left, Key, Value, Right)).
new_node_(red, Left, Key, Value, Right, red(Left, Key, Value, Right)).

blackened_(Node, Black) :- ( Node = red(Left, Key, Value, Right) -> Black = black(Left, Key, Value, Right) ; Black = Node ).

rb_lookup(Key, Value, Tree) :- rb_root_(Tree, _, Root), rb_find_(Root, Key, Value).

rb_find_(Node, Key, Value) :-
    node_(Node, _, Left, Own, Found, Right),
    compare(Order, Key, Own),
    ( Order == (=) -> Value = Found ; Order == (<) -> rb_find_(Left, Key, Value) ; rb_find_(Right, Key, Value) ).

rb_min(Tree, Key, Value) :- rb_root_(Tree, _, Root), leftmost_(Root, Pair), Pair = Key-Value.

rb_max(Tree, Key, Value) :- rb_root_(Tree, _, Root), rightmost_(Root, Pair), Pair = Key-Value.

leftmost_(Node, Pair) :- node_(Node, _, Left, Key, Value, _), ( is_leaf_(Left) -> Pair = Key-Value ; leftmost_(Left, Pair) ).

rightmost_(Node, Pair) :- node_(Node, _, _, Key, Value, Right), ( is_leaf_(Right) -> Pair = Key-Value ; rightmost_(Right, Pair) ).

rb_next(Tree, Key, Next, Value) :- rb_root_(Tree, _, Root), pair_after_(Root, Key, none, Pair), Pair = Next-Value.

% Above is the nearest pair after the key on the way down, or none.
pair_after_(Node, Key, Above, Pair) :-
    node_(Node, _, Left, Own, Value, Right),
    compare(Order, Key, Own),
    (   Order == (<)
    ->  pair_after_(Left, Key, Own-Value, Pair)
    ;   Order == (>)
    ->  pair_after_(Right, Key, Above, Pair)
    ;   ( is_leaf_(Right) -> Pair = Above ; leftmost_(Right, Pair) )
    ).

rb_previous(Tree, Key, Previous, Value) :- rb_root_(Tree, _, Root), pair_before_(Root, Key, none, Pair), Pair = Previous-Value.

pair_before_(Node, Key, Above, Pair) :-
    node_(Node, _, Left, Own, Value, Right),
    compare(Order, Key, Own),
    (   Order == (<)
    ->  pair_before_(Left, Key, Above, Pair)
    ;   Order == (>)
    ->  pair_before_(Right, Key, Own-Value, Pair)
    ;   ( is_leaf_(Left) -> Pair = Above ; rightmost_(Left, Pair) )
    ).

rb_update(Tree, Key, Value, New) :- rb_update(Tree, Key, _, Value, New).

rb_update(Tree, Key, Old, Value, New) :-
    rb_root_(Tree, Nil, Root),
    rb_replace_(Root, Key, Found, Value, NewRoot),
    Old-New = Found-t(Nil, NewRoot).

rb_apply(Tree, Key, Goal, New) :-
    ( var(New) -> rb_update(Tree, Key, Old, Value, Own) ; '$unusual' ),
    call(Goal, Old, Value),
    New = Own.

rb_replace_(Node, Key, Old, Value, New) :-
    node_(Node, Colour, Left, Own, Found, Right),
    compare(Order, Key, Own),
    (   Order == (=)
    ->  Old = Found,
        new_node_(Colour, Left, Own, Value, Right, New)
    ;   Order == (<)
    ->  new_node_(Colour, Side, Own, Found, Right, New),
        rb_replace_(Left, Key, Old, Value, Side)
    ;   new_node_(Colour, Left, Own, Found, Side, New),
        rb_replace_(Right, Key, Old, Value, Side)
    ).

rb_insert(Tree, Key, Value, New) :- rb_put_(Tree, Key, Value, replace, Own), only_answer_(Own, New).

rb_insert_new(Tree, Key, Value, New) :- rb_put_(Tree, Key, Value, refuse, New).

rb_put_(Tree, Key, Value, IfPresent, New) :-
    rb_root_(Tree, Nil, Root),
    rb_grow_(Root, red(Nil, Key, Value, Nil), Key, IfPresent, Grown),
    blackened_(Grown, NewRoot),
    New = t(Nil, NewRoot).

% The new node may be red with a red child. Its black parent mends that.
rb_grow_(Node, Added, Key, IfPresent, New) :-
    (   node_(Node, Colour, Left, Own, Old, Right)
    ->  compare(Order, Key, Own),
        (   Order == (<)
        ->  rb_grow_(Left, Added, Key, IfPresent, Side),
            ( Colour == black, mend_left_(Side, Own, Old, Right, New) -> true ; new_node_(Colour, Side, Own, Old, Right, New) )
        ;   Order == (>)
        ->  rb_grow_(Right, Added, Key, IfPresent, Side),
            ( Colour == black, mend_right_(Side, Own, Old, Left, New) -> true ; new_node_(Colour, Left, Own, Old, Side, New) )
        ;   IfPresent == replace,
            Added = red(_, _, Value, _),
            new_node_(Colour, Left, Own, Value, Right, New)
        )
    ;   New = Added
    ).

% If the uncle is red, the colours change. Otherwise the nodes turn.
mend_left_(red(A, K1, V1, B), K, V, Uncle, New) :-
    (   Uncle = red(C, K2, V2, D)
    ->  ( A = red(_, _, _, _) ; B = red(_, _, _, _) ),
        New = red(black(A, K1, V1, B), K, V, black(C, K2, V2, D))
    ;   A = red(_, _, _, _)
    ->  New = black(A, K1, V1, red(B, K, V, Uncle))
    ;   B = red(C, K2, V2, D),
        New = black(red(A, K1, V1, C), K2, V2, red(D, K, V, Uncle))
    ).

mend_right_(red(C, K1, V1, D), K, V, Uncle, New) :-
    (   Uncle = red(A, K2, V2, B)
    ->  ( C = red(_, _, _, _) ; D = red(_, _, _, _) ),
        New = red(black(A, K2, V2, B), K, V, black(C, K1, V1, D))
    ;   D = red(_, _, _, _)
    ->  New = black(red(Uncle, K, V, C), K1, V1, D)
    ;   C = red(A, K2, V2, B),
        New = black(red(Uncle, K, V, A), K2, V2, red(B, K1, V1, D))
    ).

rb_delete(Tree, Key, New) :- rb_delete(Tree, Key, _, New).

rb_delete(Tree, Key, Value, New) :- rb_take_(Tree, key(Key), _-Found, Own), Value-New = Found-Own.

rb_del_min(Tree, Key, Value, New) :- rb_take_(Tree, least, Pair, Own), Key-Value-New = Pair-Own.

rb_del_max(Tree, Key, Value, New) :- rb_take_(Tree, greatest, Pair, Own), Key-Value-New = Pair-Own.

rb_take_(Tree, Target, Pair, t(Nil, NewRoot)) :- rb_root_(Tree, Nil, Root), rb_prune_(Root, Target, Pair, NewRoot, _).

% Shrank says whether the paths through the new node have a black node fewer.
rb_prune_(Node, Target, Pair, New, Shrank) :-
    node_(Node, Colour, Left, Key, Value, Right),
    way_to_(Target, Left, Key, Right, Order),
    (   Order == (<)
    ->  rb_prune_(Left, Target, Pair, Side, Lower),
        refill_left_(Lower, Colour, Side, Key, Value, Right, New, Shrank)
    ;   Order == (>)
    ->  rb_prune_(Right, Target, Pair, Side, Lower),
        refill_right_(Lower, Colour, Left, Key, Value, Side, New, Shrank)
    ;   Pair = Key-Value,
        rb_unlink_(Colour, Left, Right, New, Shrank)
    ).

way_to_(key(Key), _, Own, _, Order) :- compare(Order, Key, Own).
way_to_(least, Left, _, _, Order) :- ( is_leaf_(Left) -> Order = (=) ; Order = (<) ).
way_to_(greatest, _, _, Right, Order) :- ( is_leaf_(Right) -> Order = (=) ; Order = (>) ).

% What takes the place of a node: its only child, or else the pair that follows it.
rb_unlink_(Colour, Left, Right, New, Shrank) :-
    (   ( is_leaf_(Left) -> Child = Right ; is_leaf_(Right), Child = Left )
    ->  blackened_(Child, New),
        ( Colour == black, is_leaf_(Child) -> Shrank = yes ; Shrank = no )
    ;   rb_prune_(Right, least, Key-Value, Side, Lower),
        refill_right_(Lower, Colour, Left, Key, Value, Side, New, Shrank)
    ).

% Builds a node whose left side may be a black node short.
refill_left_(no, Colour, Left, Key, Value, Right, New, no) :- new_node_(Colour, Left, Key, Value, Right, New).
refill_left_(yes, Colour, Short, K, V, Sibling, New, Shrank) :-
    ( node_(Sibling, Own, Near, K1, V1, Far) -> true ; '$unusual' ),
    (   Own == red
    ->  refill_left_(yes, red, Short, K, V, Near, Lower, Shrank),
        New = black(Lower, K1, V1, Far)
    ;   Far = red(A, K2, V2, B)
    ->  new_node_(Colour, black(Short, K, V, Near), K1, V1, black(A, K2, V2, B), New),
        Shrank = no
    ;   Near = red(A, K2, V2, B)
    ->  new_node_(Colour, black(Short, K, V, A), K2, V2, black(B, K1, V1, Far), New),
        Shrank = no
    ;   New = black(Short, K, V, red(Near, K1, V1, Far)),
        ( Colour == red -> Shrank = no ; Shrank = yes )
    ).

refill_right_(no, Colour, Left, Key, Value, Right, New, no) :- new_node_(Colour, Left, Key, Value, Right, New).
refill_right_(yes, Colour, Sibling, K, V, Short, New, Shrank) :-
    ( node_(Sibling, Own, Far, K1, V1, Near) -> true ; '$unusual' ),
    (   Own == red
    ->  refill_right_(yes, red, Near, K, V, Short, Lower, Shrank),
        New = black(Far, K1, V1, Lower)
    ;   Far = red(A, K2, V2, B)
    ->  new_node_(Colour, black(A, K2, V2, B), K1, V1, black(Near, K, V, Short), New),
        Shrank = no
    ;   Near = red(A, K2, V2, B)
    ->  new_node_(Colour, black(Far, K1, V1, A), K2, V2, black(B, K, V, Short), New),
        Shrank = no
    ;   New = black(red(Far, K1, V1, Near), K, V, Short),
        ( Colour == red -> Shrank = no ; Shrank = yes )
    ).

rb_visit(Tree, Pairs) :- rb_root_(Tree, _, Root), rb_pairs_(Root, Own, []), only_answer_(Own, Pairs).

rb_pairs_(Node, Pairs, Rest) :-
    (   node_(Node, _, Left, Key, Value, Right)
    ->  rb_pairs_(Left, Pairs, [Key-Value|Middle]),
        rb_pairs_(Right, Middle, Rest)
    ;   Pairs = Rest
    ).

rb_keys(Tree, Keys) :- rb_visit(Tree, Pairs), zip_(Pairs, Own, _), only_answer_(Own, Keys).

rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Count), only_answer_(Count, Size).

rb_in(Key, Value, Tree) :- rb_root_(Tree, _, Root), rb_member_(Root, Key, Value).

rb_member_(Node, Key, Value) :-
    node_(Node, _, Left, Own, Found, Right),
    ( rb_member_(Left, Key, Value) ; Key-Value = Own-Found ; rb_member_(Right, Key, Value) ).

rb_fold(Goal, Tree, Start, End) :- rb_visit(Tree, Pairs), foldl(Goal, Pairs, Start, End).

% The goal is called for a node before its children.
rb_map(Tree, Goal) :- rb_root_(Tree, _, Root), rb_each_(Root, Goal).

rb_each_(Node, Goal) :-
    ( node_(Node, _, Left, _, Value, Right) -> call(Goal, Value), rb_each_(Left, Goal), rb_each_(Right, Goal) ; true ).

rb_map(Tree, Goal, New) :-
    ( var(New) -> rb_root_(Tree, Nil, Root) ; '$unusual' ),
    rb_image_(Root, Goal, NewRoot),
    New = t(Nil, NewRoot).

rb_image_(Node, Goal, New) :-
    (   node_(Node, Colour, Left, Key, Value, Right)
    ->  call(Goal, Value, Image),
        new_node_(Colour, NewLeft, Key, Image, NewRight, New),
        rb_image_(Left, Goal, NewLeft),
        rb_image_(Right, Goal, NewRight)
    ;   New = Node
    ).

rb_partial_map(Tree, Keys, Goal, New) :-
    rb_root_(Tree, _, _),
    ( var(New), ground(Keys) -> ordered_(Keys) ; '$unusual' ),
    apply_at_each_(Keys, Goal, Tree, New).

apply_at_each_([], _, Tree, Tree).
apply_at_each_([Key|Keys], Goal, Tree, New) :-
    rb_update(Tree, Key, Old, Value, Next),
    ( call(Goal, Old, Value) -> true ; Value = Old ),
    apply_at_each_(Keys, Goal, Next, New).

rb_clone(Tree, Clone, Pairs) :-
    rb_root_(Tree, Nil, Root),
    rb_blank_(Root, NewRoot, Own, []),
    only_answer_(t(Nil, NewRoot)-Own, Clone-Pairs).

rb_blank_(Node, New, Pairs, Rest) :-
    (   node_(Node, Colour, Left, Key, _, Right)
    ->  new_node_(Colour, NewLeft, Key, Value, NewRight, New),
        rb_blank_(Left, NewLeft, Pairs, [Key-Value|Middle]),
        rb_blank_(Right, NewRight, Middle, Rest)
    ;   New-Pairs = Node-Rest
    ).

list_to_rbtree(Pairs, Tree) :- paired_(Pairs), sort(Pairs, Sorted), ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, Tree) :-
    paired_(Pairs),
    length(Pairs, Count),
    Levels is msb(max(Count, 2)),
    Nil = black('', _, _, ''),
    rb_plant_(Count, Levels, Nil, Pairs, [], Root),
    only_answer_(t(Nil, Root), Tree).

% So many levels are black, and what lies below them is red.
rb_plant_(0, _, Nil, Pairs, Pairs, Nil) :- !.
rb_plant_(Count, Levels, Nil, Pairs, Rest, Node) :-
    After is Count // 2,
    Before is Count - After - 1,
    Below is Levels - 1,
    rb_plant_(Before, Below, Nil, Pairs, [Key-Value|Middle], Left),
    rb_plant_(After, Below, Nil, Middle, Rest, Right),
    ( Levels > 0 -> Node = black(Left, Key, Value, Right) ; Node = red(Left, Key, Value, Right) ).

% What looks like a tree and is not a valid one is left to the real system.
is_rbtree(Term) :-
    nonvar(Term),
    Term = t(_, Root),
    rb_keys(Term, Keys),
    ( is_ordset(Keys), black_height_(Root, red, _) -> true ; '$unusual' ).

black_height_(Node, ParentColour, Height) :-
    (   node_(Node, Colour, Left, _, _, Right)
    ->  black_height_(Left, Colour, Below),
        black_height_(Right, Colour, Below),
        ( Colour == black -> Height is Below + 1 ; ParentColour == black, Height = Below )
    ;   Height = 0
    ).
