% Goals that wait for a variable. The machine calls wake_/1 once variables with attributes have been bound.

wake_([]).
wake_([Attributes-Value|Woken]) :- hooks_(Attributes, Value), wake_(Woken).

hooks_([], _).
hooks_(att(Module, Attribute, More), Value) :- hook_(Module, Attribute, Value), hooks_(More, Value).

hook_(dif, Records, _) :- !, '$watch_difs'(Records).
hook_(clpfd, Number, Value) :- !, '$fd_bound'(clpfd, Number, Value).
hook_(zcompare, Number, Value) :- !, '$fd_bound'(zcompare, Number, Value).
hook_(freeze, Goals, Value) :-
    !,
    (   nonvar(Value)
    ->  run_(Goals)
    ;   '$has_attributes'(Value)
    ->  add_goals_(Value, freeze, Goals)
    ;   % An earlier hook has taken them away. SWI-Prolog then runs the goals, though the variable is unbound.
        '$unusual'
    ).
hook_(when, Goals, Value) :-
    !,
    (   '$get_attribute'(Value, when, Others)
    ->  '$drop_attribute'(Value, when),
        run_(Goals),
        run_(Others)
    ;   run_(Goals)
    ).
hook_(Module, Attribute, Value) :- '$query_home'(Home), '$call_in'(Home, Module:attr_unify_hook(Attribute, Value)).

% The goals on a variable are a tree of both/2, in the order in which they run.
add_goals_(Variable, Module, Goals) :-
    (   '$get_attribute'(Variable, Module, Earlier)
    ->  '$put_attribute'(Variable, Module, both(Earlier, Goals))
    ;   '$put_attribute'(Variable, Module, Goals)
    ).

run_(both(First, Second)) :- run_(First), run_(Second).
run_(goal(Home, Goal)) :- '$call_in'(Home, Goal).
run_(waiting(Woken, Whole, Condition, Next)) :- ( var(Woken) -> Woken = true, await_(Condition, Whole, Next) ; true ).

freeze(Variable, Goal) :-
    (   \+ callable(Goal)
    ->  '$unusual'
    ;   nonvar(Variable)
    ->  call(Goal)
    ;   '$home'(Home),
        add_goals_(Variable, freeze, goal(Home, Goal))
    ).

when(Condition, Goal) :-
    ( callable(Goal), condition_(Condition) -> true ; '$unusual' ),
    '$home'(Home),
    await_(Condition, when(_, Condition, goal(Home, Goal)), goal).

condition_(Condition) :- var(Condition), !, fail.
condition_(nonvar(_)).
condition_(ground(_)).
condition_(?=(_, _)).
condition_((First, Second)) :- condition_(First), condition_(Second).
condition_((First ; Second)) :- condition_(First), condition_(Second).

% Waits for a part of the condition of Whole, which is when(Done, Condition, Goal), and then goes on as Next says.
await_((First, Second), Whole, Next) :- !, await_(First, Whole, then(Second, Next)).
await_((First ; Second), Whole, Next) :-
    !,
    await_(First, Whole, once(Met, Next)),
    ( var(Met) -> await_(Second, Whole, once(Met, Next)) ; true ).
await_(Condition, Whole, Next) :-
    triggers_(Condition, Variables),
    (   Variables == []
    ->  go_on_(Next, Whole)
    ;   suspend_(Variables, waiting(_, Whole, Condition, Next))
    ).

go_on_(goal, when(done, _, Goal)) :- run_(Goal).
go_on_(then(Condition, Next), Whole) :- await_(Condition, Whole, Next).
go_on_(once(Met, Next), Whole) :- ( var(Met) -> Met = true, go_on_(Next, Whole) ; true ).

suspend_([], _).
suspend_([Variable|Variables], Waiting) :- add_goals_(Variable, when, Waiting), suspend_(Variables, Waiting).

% The variables of which one must be bound before a condition can hold. There are none if it does.
triggers_(nonvar(Term), Variables) :- ( var(Term) -> Variables = [Term] ; Variables = [] ).
triggers_(ground(Term), Variables) :- term_variables(Term, All), ( All = [First|_] -> Variables = [First] ; Variables = [] ).
triggers_(?=(Left, Right), Variables) :- ( '$unifier_variables'(Left, Right, All) -> Variables = All ; Variables = [] ).

?=(Left, Right) :- ( '$unifier_variables'(Left, Right, Variables) -> Variables == [] ; true ).
