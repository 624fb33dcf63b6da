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
    is_composite_(Operation),
    !,
    operation_(Operation, Name, Template),
    ( callable(Goal) -> '$witness'(Template, Goal, _, Inner) ; '$unusual' ),
    findall(Template, Inner, Values),
    checked_summary_(Name, Values, Result).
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
    checked_summary_(Name, Values, Result).

% Solutions count once for each value of the discriminator and the template, in the order of those.
aggregate_all(Operation, Discriminator, Goal, Result) :-
    operation_(Operation, Name, Template),
    ( callable(Goal) -> '$witness'(Template, Goal, _, Inner) ; '$unusual' ),
    findall(Discriminator-Template, Inner, Pairs),
    discriminated_(Pairs, Name, Result).

aggregate(Operation, Discriminator, Goal, Result) :-
    operation_(Operation, Name, Template),
    ( callable(Goal) -> bagof(Discriminator-Template, Goal, Pairs) ; '$unusual' ),
    discriminated_(Pairs, Name, Result).

discriminated_(Pairs, Name, Result) :-
    ( ground(Pairs) -> sort(Pairs, Set) ; '$unusual' ),
    zip_(Set, _, Values),
    checked_summary_(Name, Values, Result).

checked_summary_(each(Functor, Names), Rows, Result) :-
    !,
    column_summaries_(Names, Rows, Summaries),
    Summary =.. [Functor|Summaries],
    Result = Summary.
checked_summary_(Name, Values, Result) :-
    all_plain_(Values, Name),
    ( Name == count, \+ natural_or_open_(Result) -> '$unusual' ; true ),
    summary_(Name, Values, Summary),
    Result = Summary.

column_summaries_([], _, []).
column_summaries_([Name|Names], Rows, [Summary|Summaries]) :-
    zip_(Rows, Column, Rests),
    checked_summary_(Name, Column, Summary),
    column_summaries_(Names, Rests, Summaries).

% What to compute, and the template to collect for it.
operation_(Operation, _, _) :- var(Operation), !, '$unusual'.
operation_(Operation, Name, Template) :- simple_operation_(Operation, Name, Template), !.
operation_(Operation, each(Functor, Names), Row) :-
    compound(Operation),
    Operation =.. [Functor|Parts],
    simple_operations_(Parts, Names, Row),
    !.
operation_(_, _, _) :- '$stop'('the solver does not know this kind of aggregation').

% As in r(count, max(X)).
is_composite_(Operation) :- compound(Operation), \+ simple_operation_(Operation, _, _).

simple_operations_([], [], []).
simple_operations_([Part|Parts], [Name|Names], Template-Row) :-
    nonvar(Part),
    simple_operation_(Part, Name, Template),
    simple_operations_(Parts, Names, Row).

simple_operation_(count, count, 1).
simple_operation_(sum(X), sum, X).
simple_operation_(bag(X), bag, X).
simple_operation_(set(X), set, X).
simple_operation_(max(X), max, X).
simple_operation_(min(X), min, X).
simple_operation_(max(X, Witness), best(max, >), X-Witness).
simple_operation_(min(X, Witness), best(min, <), X-Witness).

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

reduced(Goal) :- reduced(Goal, Goal, []).

% As distinct/2, up to the point at which SWI-Prolog forgets the answers that it has seen.
reduced(Witness, Goal, Options) :-
    ( ground(Options), option(size_limit(Most), Options, 10000), integer(Most) -> true ; '$unusual' ),
    '$bag'(Counter),
    distinct(Witness, Goal),
    '$tally'(Counter, Count),
    ( Count > Most -> '$unusual' ; true ).

order_by(Orders, Goal) :-
    must_be(list, Orders),
    ( Orders == [] -> domain_error(non_empty_list, Orders) ; sort_keys_(Orders, Keys, Directions) ),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    sort_rows_(Directions, 2, Rows, Sorted),
    member(Found, Sorted),
    arg(1, Found, Variables).

sort_keys_([], [], []).
sort_keys_([Order|Orders], [Key|Keys], [Direction|Directions]) :-
    (   var(Order)
    ->  '$unusual'
    ;   memberchk(Order-Direction, [asc(Key)-(@=<), desc(Key)-(@>=)])
    ->  sort_keys_(Orders, Keys, Directions)
    ;   domain_error(order_specifier, Order)
    ).

% A stable sort on each key, from the last to the first.
sort_rows_([], _, Rows, Rows).
sort_rows_([Direction|Directions], Place, Rows, Sorted) :-
    ( member(Row, Rows), arg(Place, Row, Key), \+ ground(Key) -> '$unusual' ; true ),
    Next is Place + 1,
    sort_rows_(Directions, Next, Rows, ByLater),
    sort(Place, Direction, ByLater, Sorted).

group_by(By, Template, Goal, Bag) :-
    ( callable(Goal) -> '$witness'(By-Template, Goal, Others, _) ; '$unusual' ),
    bagof(Template, Others^Goal, Bag).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

sub_var(Part, Term) :- sub_term(Own, Term), Own == Part.

contains_term(Part, Term) :- sub_term(Part, Term), !.

contains_var(Part, Term) :- sub_var(Part, Term), !.

free_of_term(Part, Term) :- \+ sub_term(Part, Term).

free_of_var(Part, Term) :- \+ sub_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- occurrences_([Term], unifies, Part, 0, Count).

occurrences_of_var(Part, Term, Count) :- occurrences_([Term], identical, Part, 0, Count).

occurrences_([], _, _, Count, Count).
occurrences_([Term|Terms], Match, Part, Old, Count) :-
    ( ( Match == identical -> Term == Part ; \+ Term \= Part ) -> New is Old + 1 ; New = Old ),
    ( compound(Term) -> Term =.. [_|Arguments], append(Arguments, Terms, Pending) ; Pending = Terms ),
    occurrences_(Pending, Match, Part, New, Count).
