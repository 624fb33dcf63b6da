% library(reif), after Neumerkel and Kral, "Indexing dif/2". A condition takes one more argument, which it makes true or false.

if_(Condition, Then, Else) :- truth_of_(Condition, Truth), ( Truth == true -> call(Then) ; call(Else) ).

truth_of_(Condition, Truth) :- call(Condition, Truth), decided_(Truth).

truth_for_(Condition, Item, Truth) :- call(Condition, Item, Truth), decided_(Truth).

decided_(Truth) :- must_be(boolean, Truth).

'='(Left, Right, Truth) :-
    (   Left == Right
    ->  Truth = true
    ;   Left \= Right
    ->  Truth = false
    ;   Truth = true,
        Left = Right
    ;   Truth = false,
        dif(Left, Right)
    ).

dif(Left, Right, Truth) :- '='(Left, Right, Equal), ( Equal == true -> Truth = false ; Truth = true ).

','(First, Second, Truth) :- truth_of_(First, Own), ( Own == true -> call(Second, Truth) ; Truth = false ).

';'(First, Second, Truth) :- truth_of_(First, Own), ( Own == true -> Truth = true ; call(Second, Truth) ).

cond_t(Condition, Then, Truth) :- truth_of_(Condition, Own), ( Own == true -> call(Then) ; true ), Truth = Own.

memberd_t(Item, List, Truth) :- is_among_(List, Item, Truth).

is_among_([], _, false).
is_among_([Own|Items], Item, Truth) :- '='(Own, Item, Equal), ( Equal == true -> Truth = true ; is_among_(Items, Item, Truth) ).

tmember(Condition, [Item|Items]) :- truth_for_(Condition, Item, Own), ( Own == true -> true ; tmember(Condition, Items) ).

tmember_t(_, [], false).
tmember_t(Condition, [Item|Items], Truth) :-
    truth_for_(Condition, Item, Own),
    ( Own == true -> Truth = true ; tmember_t(Condition, Items, Truth) ).

tfilter(Condition, Items, Passed) :- tpartition(Condition, Items, Passed, _).

tpartition(_, [], [], []).
tpartition(Condition, [Item|Items], Passed, Failed) :-
    truth_for_(Condition, Item, Truth),
    (   Truth == true
    ->  Passed = [Item|More],
        tpartition(Condition, Items, More, Failed)
    ;   Failed = [Item|More],
        tpartition(Condition, Items, Passed, More)
    ).
