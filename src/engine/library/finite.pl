% Of library(clpfd): labeling, and the constraints that are made of others. The rest is in ../builtins/finite.

:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(740, yfx, #\/).
:- op(700, xfx, [#=, #\=, #<, #>, #=<, #>=, in, ins]).
:- op(450, xfx, ..).

label(Variables) :- labeling([], Variables).

indomain(Variable) :- labeling([], [Variable]).

labeling(Options, Variables) :-
    fd_list_(Options),
    '$fd_begin_labeling'(Variables),
    Strategy = strategy(Selection, Order, Branching),
    labeling_options_(Options, Options, Strategy, Objectives),
    fd_default_(Selection, leftmost),
    fd_default_(Order, up),
    fd_default_(Branching, step),
    optimise_(Objectives, Variables, Strategy),
    '$fd_end_labeling'.

fd_default_(Option, Default) :- ( var(Option) -> Option = Default ; true ).

fd_list_(List) :-
    '$skip_items'(List, _, Tail),
    ( Tail == [] -> true ; var(Tail) -> fd_error_(instantiation_error) ; fd_error_(type_error(list, List)) ).

fd_error_(Formal) :- ( '$extended' -> throw(error(Formal, _)) ; '$unusual' ).

labeling_options_([], _, _, []).
labeling_options_([Option|Options], All, Strategy, Objectives) :-
    (   var(Option)
    ->  fd_error_(instantiation_error)
    ;   ( Option = min(_) ; Option = max(_) ), '$extended'
    ->  Objectives = [Option|More]
    ;   labeling_option_(Option, Strategy, Earlier)
    ->  (   var(Earlier)
        ->  Earlier = Option
        ;   Earlier == Option
        ->  fd_error_(domain_error(nonrepeating_labeling_options, All))
        ;   fd_error_(domain_error(consistent_labeling_options, All))
        ),
        Objectives = More
    ;   atom(Option), \+ sub_atom(Option, 0, _, _, upto)
    ->  fd_error_(domain_error(labeling_option, Option))
    ;   '$unusual'
    ),
    labeling_options_(Options, All, Strategy, More).

% The part of a strategy that an option sets.
labeling_option_(Option, strategy(Selection, _, _), Selection) :- memberchk(Option, [leftmost, ff, ffc, min, max]).
labeling_option_(Option, strategy(_, Order, _), Order) :- memberchk(Option, [up, down]).
labeling_option_(Option, strategy(_, _, Branching), Branching) :- memberchk(Option, [step, enum, bisect]).

% All solutions, those with the best value of the first objective first.
optimise_([], Variables, Strategy) :- fd_search_(Variables, Strategy, unbounded).
optimise_([Objective|Objectives], Variables, Strategy) :-
    ( Objective = min(Expression) -> Cost = Expression ; Objective = max(Expression), Cost = -Expression ),
    Bound = below(none, Cost),
    \+ ( fd_search_(Variables, Strategy, Bound), lower_bound_(Bound), fail ),
    arg(1, Bound, Least),
    integer(Least),
    ( Cost == Expression -> Best = Least ; Best is -Least ),
    (   choice_(Expression #= Best),
        optimise_(Objectives, Variables, Strategy)
    ;   choice_(Expression #\= Best),
        optimise_([Objective|Objectives], Variables, Strategy)
    ).

% Branch and bound: each solution lowers the bound on the cost, for the rest of the search.
lower_bound_(Bound) :-
    arg(2, Bound, Cost),
    ( ground(Cost) -> Least #= Cost ; fd_error_(instantiation_error) ),
    nb_setarg(1, Bound, Least).

within_bound_(unbounded).
within_bound_(below(Least, Cost)) :- ( Least == none -> true ; choice_(Cost #< Least) ).

fd_search_(Variables, Strategy, Bound) :-
    within_bound_(Bound),
    Strategy = strategy(Selection, Order, Branching),
    (   '$fd_select'(Selection, Variables, Variable, Rest)
    ->  fd_branch_(Branching, Order, Variable),
        fd_search_(Rest, Strategy, Bound)
    ;   true
    ).

fd_branch_(step, Order, Variable) :-
    '$fd_bounds'(Variable, Low, High),
    ( Order == up -> Value = Low ; Value = High ),
    ( choice_(Variable #= Value) ; choice_(Variable #\= Value) ).
fd_branch_(enum, Order, Variable) :-
    (   '$fd_bounds'(Variable, Value, Value)
    ->  true
    ;   fd_branch_(step, Order, Variable),
        fd_branch_(enum, Order, Variable)
    ).
fd_branch_(bisect, Order, Variable) :-
    '$fd_bounds'(Variable, Low, High),
    Middle is min((Low + High) // 2, High - 1),
    (   Order == up
    ->  ( choice_(Variable #=< Middle) ; choice_(Variable #> Middle) )
    ;   ( choice_(Variable #> Middle) ; choice_(Variable #=< Middle) )
    ).

% The search tree shows the argument of each of these calls as a goal.
choice_(Left #= Right) :- Left #= Right.
choice_(Left #\= Right) :- Left #\= Right.
choice_(Left #< Right) :- Left #< Right.
choice_(Left #> Right) :- Left #> Right.
choice_(Left #=< Right) :- Left #=< Right.

transpose(Rows, Columns) :-
    open_(Rows),
    fd_list_(Rows),
    fd_lists_(Rows),
    (   Rows = [First|_]
    ->  length(First, Width),
        \+ ( member(Row, Rows), \+ length(Row, Width) ),
        columns_(First, Rows, Columns)
    ;   Columns = []
    ).

fd_lists_([]).
fd_lists_([List|Lists]) :- fd_list_(List), fd_lists_(Lists).

columns_([], _, []).
columns_([_|Places], Rows, [Column|Columns]) :- first_column_(Rows, Column, Rests), columns_(Places, Rests, Columns).

first_column_([], [], []).
first_column_([[Item|Rest]|Rows], [Item|Items], [Rest|Rests]) :- first_column_(Rows, Items, Rests).

% Stops unless it is a list of variables and integers.
fd_terms_(Terms) :- listed_(Terms), ( member(Term, Terms), nonvar(Term), \+ integer(Term) -> '$unusual' ; true ).

chain(Terms, Relation) :-
    fd_terms_(Terms),
    ( '$extended', atom(Relation), memberchk(Relation, [#=, #<, #>, #=<, #>=]) -> true ; '$unusual' ),
    Terms ins inf..sup,
    chain_(Terms, Relation).

chain_([], _).
chain_([Term|Terms], Relation) :- ( Terms = [Next|_] -> sum([Term], Relation, Next), chain_(Terms, Relation) ; true ).

lex_chain(Lists) :-
    listed_(Lists),
    ( member(List, Lists), \+ ( fd_terms_(List), Lists = [First|_], same_length(First, List) ) -> '$unusual' ; true ),
    ( ground(Lists) -> true ; '$fd_reason_further' ),
    lex_chain_(Lists).

lex_chain_([]).
lex_chain_([List|Lists]) :-
    List ins inf..sup,
    ( Lists = [Next|_] -> lex_at_most_(List, Next, 1) ; true ),
    lex_chain_(Lists).

% IsTied is true while the items so far are equal.
lex_at_most_([], [], _).
lex_at_most_([A|As], [B|Bs], IsTied) :-
    IsTied #==> A #=< B,
    IsStillTied #<==> #/\(IsTied, A #= B),
    lex_at_most_(As, Bs, IsStillTied).

global_cardinality(Variables, Pairs) :-
    fd_terms_(Variables),
    (   is_list(Pairs), \+ ( member(Pair, Pairs), \+ ( nonvar(Pair), Pair = _-_ ) ),
        pairs_keys_values(Pairs, Keys, Counts), Keys = [Key|OtherKeys], ground(Keys), is_set(Keys)
    ->  fd_terms_(Keys),
        fd_terms_(Counts)
    ;   '$unusual'
    ),
    ( ground(Variables) -> true ; '$fd_reason_further' ),
    union_of_values_(OtherKeys, Key, Domain),
    Variables ins Domain,
    length(Variables, Length),
    Counts ins 0..Length,
    sum(Counts, #=, Length),
    count_values_(Pairs, Variables).

union_of_values_([], Domain, Domain).
union_of_values_([Value|Values], Earlier, Domain) :- union_of_values_(Values, Earlier \/ Value, Domain).

count_values_([], _).
count_values_([Value-Count|Pairs], Variables) :-
    has_value_(Variables, Value, Truths),
    sum(Truths, #=, Count),
    count_values_(Pairs, Variables).

has_value_([], _, []).
has_value_([Variable|Variables], Value, [Truth|Truths]) :-
    Truth #<==> Variable #= Value,
    has_value_(Variables, Value, Truths).

serialized(Starts, Durations) :-
    fd_terms_(Starts),
    fd_terms_(Durations),
    ( ground(Durations), same_length(Starts, Durations) -> pairs_keys_values(Tasks, Starts, Durations) ; '$unusual' ),
    serialized_(Tasks).

serialized_([]).
serialized_([Task|Tasks]) :- apart_in_time_(Tasks, Task), serialized_(Tasks).

apart_in_time_([], _).
apart_in_time_([Other-OtherDuration|Tasks], Start-Duration) :-
    Start + Duration #=< Other #\/ Other + OtherDuration #=< Start,
    apart_in_time_(Tasks, Start-Duration).
