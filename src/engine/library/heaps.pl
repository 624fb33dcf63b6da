% library(heaps): pairing heaps heap(Root, Size), in the shapes that SWI-Prolog gives them.
% A root is nil or t(Key, Priority, Children).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

heap_parts_(Heap, Root, Size) :-
    (   nonvar(Heap), Heap = heap(Root, Size), integer(Size), ( Root == nil -> Size =:= 0 ; is_heap_node_(Root), Size > 0 )
    ->  true
    ;   '$unusual'
    ).

is_heap_node_(Node) :- nonvar(Node), Node = t(_, _, _).

heap_size(Heap, Size) :- heap_parts_(Heap, _, Own), Size = Own.

add_to_heap(Heap, Priority, Key, New) :- merge_heaps(Heap, heap(t(Key, Priority, []), 1), New).

merge_heaps(First, Second, Merged) :-
    heap_parts_(First, FirstRoot, FirstSize),
    heap_parts_(Second, SecondRoot, SecondSize),
    meld_(FirstRoot, SecondRoot, Root),
    Size is FirstSize + SecondSize,
    Merged = heap(Root, Size).

% Of two equal priorities, the second comes on top.
meld_(nil, Root, Root) :- !.
meld_(Root, nil, Root) :- !.
meld_(First, Second, Root) :-
    First = t(FirstKey, FirstPriority, FirstChildren),
    Second = t(SecondKey, SecondPriority, SecondChildren),
    (   FirstPriority @< SecondPriority
    ->  Root = t(FirstKey, FirstPriority, [Second|FirstChildren])
    ;   Root = t(SecondKey, SecondPriority, [First|SecondChildren])
    ).

get_from_heap(Heap, Priority, Key, Rest) :-
    heap_parts_(Heap, Root, Size),
    Root = t(Key, Priority, Children),
    meld_pairs_(Children, NewRoot),
    Smaller is Size - 1,
    Rest = heap(NewRoot, Smaller).

% Melds the children two by two, and then the results from the last to the first.
meld_pairs_(Children, Root) :-
    (   Children == []
    ->  Root = nil
    ;   next_child_(Children, First, Others),
        (   Others == []
        ->  Root = First
        ;   next_child_(Others, Second, Rest),
            meld_(First, Second, Pair),
            meld_pairs_(Rest, Later),
            meld_(Pair, Later, Root)
        )
    ).

next_child_(Children, Child, Others) :-
    ( nonvar(Children), Children = [Child|Others], is_heap_node_(Child) -> true ; '$unusual' ).

min_of_heap(Heap, Priority, Key) :- heap_parts_(Heap, Root, _), Root = t(Key, Priority, _).

min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest),
    min_of_heap(Rest, NextPriority, NextKey).

% Takes out what comes before the key, and puts it back afterwards.
delete_from_heap(Heap, Priority, Key, Rest) :-
    ( var(Rest) -> get_from_heap(Heap, Least, First, Others) ; '$unusual' ),
    (   Least-First = Priority-Key
    ->  Rest = Others
    ;   delete_from_heap(Others, Priority, Key, Fewer),
        add_to_heap(Fewer, Least, First, Rest)
    ).

list_to_heap(Pairs, Heap) :- paired_(Pairs), heap_up_(Pairs, heap(nil, 0), Heap).

heap_up_([], Heap, Heap).
heap_up_([Priority-Key|Pairs], Old, Heap) :- add_to_heap(Old, Priority, Key, New), heap_up_(Pairs, New, Heap).

heap_to_list(Heap, Pairs) :- drain_(Heap, Own), Pairs = Own.

drain_(Heap, Pairs) :-
    ( get_from_heap(Heap, Priority, Key, Rest) -> Pairs = [Priority-Key|More], drain_(Rest, More) ; Pairs = [] ).

is_heap(Term) :-
    nonvar(Term),
    Term = heap(_, _),
    heap_parts_(Term, Root, _),
    ( Root = t(_, Priority, Children) -> heap_ordered_(Children, Priority) ; true ).

heap_ordered_(Children, Least) :-
    (   Children == []
    ->  true
    ;   next_child_(Children, Child, Others),
        Child = t(_, Priority, Below),
        Least @=< Priority,
        heap_ordered_(Below, Priority),
        heap_ordered_(Others, Least)
    ).
