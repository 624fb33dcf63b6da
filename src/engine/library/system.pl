% Control, and the built-ins on terms that have several answers.
%
% In these files, a name that ends in `_` is a helper, and one that starts with `$` is in ../builtins.
% '$unusual' stops the run. '$error'(Formal, Context) raises an error whose context is that of a built-in.
% A goal that is given to call/1 is looked up where the user's call stands, so it is never a helper.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) *-> ! ; true ).

% A declaration of Quintus Prolog, which has no effect.
mode(_).

not(Goal) :- \+ call(Goal).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

apply(Closure, More) :- listed_(More), '$apply'(Closure, More).

% An exception looks for a frame that is to go on at '$leave_catch'/1, and backtracks into the second clause from there.
catch(Goal, Catcher, _) :- call(Goal), '$leave_catch'(Catcher).
catch(_, Catcher, Recovery) :- '$ball'(Catcher), call(Recovery).

% The machine calls this in the place of a goal that is declared det.
determinate_(Goal, Procedure) :- $('$unwrapped'(Procedure, Goal)).

with_mutex(Mutex, Goal) :- ( atom(Mutex) -> once(Goal) ; '$unusual' ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

% It stops if the goal may leave a choice point, since the cleanup then waits for that.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    ( callable(Cleanup) -> once(Setup) ; '$unusual' ),
    outcome_(Goal, Outcome, _),
    (   Outcome = raised(Ball)
    ->  ( outcome_(\+ Cleanup, Own, _), Own = raised(_) -> '$unusual' ; throw(Ball) )
    ;   ignore(Cleanup),
        Outcome == true
    ).

outcome_(Goal, Outcome, Catcher) :- only_outcome_(Goal, Outcome), '$leave_catch'(Catcher).
outcome_(_, raised(Ball), _) :- '$ball'(Ball).

only_outcome_(Goal, Outcome) :- $(( call(Goal) *-> Outcome = true ; Outcome = false )).

% Settings is a list of setting(Name, Type, Default).
default_setting_(Settings, Name, Value) :-
    (   atom(Name), memberchk(setting(Name, Type, Default), Settings), is_of_type(Type, Default), Type \== float
    ->  Value = Default
    ;   '$stop'('the solver does not know this setting')
    ).

phrase(Body, Input) :- phrase(Body, Input, []).

phrase(Body, Input, Rest) :-
    input_(Input),
    input_(Rest),
    (   var(Body)
    ->  '$error'(instantiation_error, _)
    ;   '$parse'(Body, Input, Rest)
    ).

input_(List) :- ( var(List) ; List = [] ; List = [_|_] ), !.
input_(Other) :- throw(error(type_error(list, Other), _)).

% Stops unless the term is a proper list, or for open_/1 may become one.
listed_(List) :- ( is_list(List) -> true ; '$unusual' ).

open_(List) :- '$skip_items'(List, _, Tail), ( ( var(Tail) ; Tail == [] ) -> true ; '$unusual' ).

length(List, Length) :-
    '$skip_items'(List, Known, Tail),
    (   nonvar(Length), \+ integer(Length)
    ->  ( ( var(Tail) ; Tail == [] ) -> '$error'(type_error(integer, Length), length/2) ; '$unusual' )
    ;   integer(Length), Length < 0
    ->  ( var(List) -> '$error'(domain_error(not_less_than_zero, Length), length/2) ; '$unusual' )
    ;   nonvar(Tail), Tail \== []
    ->  '$error'(type_error(list, List), length/2)
    ;   Tail == []
    ->  Length = Known
    ;   integer(Length)
    ->  Missing is Length - Known,
        Missing >= 0,
        '$fresh_list'(Missing, Tail)
    ;   Tail == Length
    ->  '$unusual'
    ;   lengthen_(Tail, Known, Length)
    ).

% For the sources of the installed libraries.
'$skip_list'(Length, List, Tail) :- '$skip_items'(List, Length, Tail).

lengthen_([], Length, Length).
lengthen_([_|Tail], Known, Length) :- More is Known + 1, lengthen_(Tail, More, Length).

memberchk(Item, List) :- checked_member_(List, Item).

checked_member_([Item|_], Item) :- !.
checked_member_([_|List], Item) :- !, checked_member_(List, Item).
checked_member_(End, _) :- End \== [], '$unusual'.

arg(N, Term, Argument) :-
    (   \+ compound(Term)
    ->  ( var(Term) -> Error = instantiation_error ; Error = type_error(compound, Term) ),
        '$error'(Error, arg/3)
    ;   var(N)
    ->  functor(Term, _, Arity),
        ( '$witness'(Term-Argument, N, [], _) -> '$unusual' ; between(1, Arity, N) ),
        '$arg'(N, Term, Argument)
    ;   integer(N), N >= 0
    ->  '$arg'(N, Term, Argument)
    ;   '$unusual'
    ).

throw_(Error, Predicate) :- '$extended', !, throw(error(Error, context(system:Predicate, _))).
throw_(_, _) :- '$unusual'.

compound_name_arguments(Term, Name, Arguments) :-
    ( ( compound(Term) ; var(Term), atom(Name), is_list(Arguments), Arguments \== [] ) -> true ; '$unusual' ),
    ( Name == Arguments -> '$unusual' ; open_(Arguments) ),
    Term =.. [Name|Arguments].

compound_name_arity(Term, Name, Arity) :-
    (   ( compound(Term) ; var(Term), atom(Name), integer(Arity), Arity > 0 )
    ->  functor(Term, Name, Arity)
    ;   '$unusual'
    ).

functor(Term, Name, Arity, Kind) :-
    (   ( Term == [] ; nonvar(Kind), \+ atom(Kind) )
    ->  '$unusual'
    ;   nonvar(Term)
    ->  functor(Term, Name, Arity),
        ( compound(Term) -> Own = compound ; atom(Term) -> Own = atom ; Own = atomic ),
        ( var(Kind) -> Kind = Own ; Kind == Own -> true ; '$unusual' )
    ;   Kind == compound
    ->  compound_name_arity(Term, Name, Arity)
    ;   Kind == atom, atom(Name), Arity == 0
    ->  Term = Name
    ;   '$unusual'
    ).

numbervars(Term, First, End) :-
    ( integer(First), First >= 0, First < 1000000, var(End) -> true ; '$unusual' ),
    '$unconstrained'(Term),
    term_variables(Term, Variables),
    number_all_(Variables, First, End).

number_all_([], End, End).
number_all_(['$VAR'(N)|Variables], N, End) :- Next is N + 1, number_all_(Variables, Next, End).

succ(N, Next) :-
    (   var(N), var(Next)
    ->  throw_(instantiation_error, succ/2)
    ;   \+ ( natural_or_open_(N), natural_or_open_(Next) )
    ->  '$unusual'
    ;   var(N)
    ->  Next > 0,
        N is Next - 1
    ;   Next is N + 1
    ).

small_or_open_(N) :- ( var(N) -> true ; integer(N), N >= 0, N < 1 << 53 ).

natural_or_open_(N) :- ( var(N) -> true ; integer(N), N >= 0 ).

plus(A, B, Sum) :-
    (   integer(A), integer(B), ( var(Sum) ; integer(Sum) )
    ->  Sum is A + B
    ;   integer(A), var(B), integer(Sum)
    ->  B is Sum - A
    ;   var(A), integer(B), integer(Sum)
    ->  A is Sum - B
    ;   '$unusual'
    ).

divmod(A, B, Quotient, Remainder) :-
    ( integer(A), integer(B), B =\= 0 -> true ; '$unusual' ),
    Quotient is A div B,
    Remainder is A mod B.

pow(Base, Exponent, Power) :- ( number(Base), number(Exponent) -> Power is Base ** Exponent ; '$unusual' ).

current_predicate(Indicator) :-
    (   ground(Indicator), Indicator = Name/Arity, atom(Name), integer(Arity), between(0, 255, Arity)
    ->  functor(Head, Name, Arity),
        '$property'(Head, has_clauses)
    ;   '$unusual'
    ).

predicate_property(Head, Property) :-
    ( ( Property == built_in ; Property == (dynamic) ; Property == defined ) -> '$property'(Head, Property) ; '$unusual' ).

flag(Key, Old, New) :-
    '$get_flag'(Key, Old),
    ( atom(New) -> Value = New ; catch(Value is New, _, fail), integer(Value), abs(Value) < 1 << 60 -> true ; '$unusual' ),
    '$set_flag'(Key, Value).
