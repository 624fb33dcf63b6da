% All solutions of a goal, and some of them.

findall(Template, Goal, List) :- findall(Template, Goal, List, []).

findall(Template, Goal, List, Tail) :-
    '$bag'(Bag),
    \+ ( call(Goal), '$collect'(Bag, Template) ),
    '$contents'(Bag, List, Tail).

bagof(Template, Goal, List) :-
    '$witness'(Template, Goal, Free, Inner),
    (   Free == []
    ->  findall(Template, Inner, [First|Rest]),
        List = [First|Rest]
    ;   findall(Free-Template, Inner, Pairs),
        share_variables_(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-Group, Groups),
        ( '$extended' -> true ; open_(List) ),
        List = Group
    ).

% Keys that differ only in the names of their variables become equal.
share_variables_([], _).
share_variables_([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables),
    ( ( Variables == [] ; '$extended' ) -> true ; '$unusual' ),
    append(Variables, _, Shared),
    share_variables_(Pairs, Shared).

setof(Template, Goal, Set) :- bagof(Template, Goal, List), ( '$extended' -> true ; open_(Set) ), sort(List, Set).

aggregate_all(Operation, Goal, Result) :-
    operation_(Operation, Name, Template),
    ( Name = best(_, _), sub_term(Part, Template), var(Part), Part == Result -> '$unusual' ; true ),
    (   ( Name == bag ; Name == set )
    ->  '$witness'(Template, Goal, _, Inner),
        findall(Template, Inner, Values)
    ;   '$bag'(Bag),
        \+ ( call(Goal), evaluated_(Name, Template, Value), '$collect'(Bag, Value) ),
        '$contents'(Bag, Values, [])
    ),
    summary_(Name, Values, Summary),
    Result = Summary.

aggregate(Operation, Goal, Result) :-
    operation_(Operation, Name, Template),
    ( callable(Goal) -> bagof(Template, Goal, Values) ; '$unusual' ),
    all_plain_(Values, Name),
    ( Name == count, \+ natural_or_open_(Result) -> '$unusual' ; true ),
    summary_(Name, Values, Summary),
    Result = Summary.

operation_(Operation, _, _) :- var(Operation), !, '$unusual'.
operation_(count, count, 1) :- !.
operation_(sum(X), sum, X) :- !.
operation_(bag(X), bag, X) :- !.
operation_(set(X), set, X) :- !.
operation_(max(X), max, X) :- !.
operation_(min(X), min, X) :- !.
operation_(max(X, Witness), best(max, >), X-Witness) :- !.
operation_(min(X, Witness), best(min, <), X-Witness) :- !.
operation_(_, _, _) :- '$stop'('the solver does not know this kind of aggregation').

evaluated_(best(_, _), X-Witness, X-Witness) :- !, ( number(X), ground(Witness) -> true ; '$unusual' ).
evaluated_(_, X, Value) :- Value is X.

all_plain_([], _).
all_plain_([Value|Values], Name) :-
    (   ( Name == bag ; Name == set ; Name = best(_, _), Value = X-_, number(X) ; number(Value) )
    ->  all_plain_(Values, Name)
    ;   '$unusual'
    ).

summary_(count, Values, Count) :- length(Values, Count).
summary_(sum, Values, Sum) :- sum_list(Values, Sum).
summary_(bag, Values, Values).
summary_(set, Values, Set) :- sort(Values, Set).
summary_(max, Values, Most) :- max_list(Values, Most).
summary_(min, Values, Least) :- min_list(Values, Least).
summary_(best(Name, Order), [First|Pairs], Best) :- best_(Pairs, Order, First, X-Witness), Best =.. [Name, X, Witness].

best_([], _, Best, Best).
best_([X-Witness|Pairs], Order, Y-Old, Best) :-
    ( ( Order == (>) -> X > Y ; X < Y ) -> Next = X-Witness ; Next = Y-Old ),
    best_(Pairs, Order, Next, Best).

foreach(Generator, Goal) :-
    '$witness'(Generator, Goal, Others, _),
    '$witness'(Others, Goal, Shared, Inner),
    ( Inner == Goal -> true ; '$unusual' ),
    findall(Shared, Generator, Rows),
    ( ground(Rows) -> true ; '$unusual' ),
    each_instance_(Rows, Others-Shared-Goal).

each_instance_([], _).
each_instance_([Row|Rows], Others-Shared-Goal) :-
    copy_term(Others-Shared-Goal, Others-Row-Instance),
    call(Instance),
    each_instance_(Rows, Others-Shared-Goal).

limit(Most, Goal) :-
    ( integer(Most) -> Most > 0 ; '$unusual' ),
    call_nth(Goal, N),
    ( N =:= Most -> ! ; true ).

offset(Skipped, Goal) :-
    ( integer(Skipped), Skipped >= 0 -> true ; '$unusual' ),
    call_nth(Goal, N),
    N > Skipped.

call_nth(Goal, N) :-
    ( var(N) -> Last = 0 ; integer(N), N > 0 -> Last = N ; '$unusual' ),
    '$bag'(Bag),
    call(Goal),
    '$tally'(Bag, N),
    ( N == Last -> ! ; true ).

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :- '$bag'(Bag), call(Goal), '$is_new'(Bag, Witness).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).
