% Calls of tabled predicates. ../tables.rs says how they are evaluated.

% The machine calls this in the place of Goal. Declared is the head with the modes, or an atom if there are none.
% An answer is Keys-Values: the variables of the arguments without a mode, and the arguments with one.
tabled_(Goal, Declared, Procedure, Home, Choices) :-
    (   compound(Declared)
    ->  Goal =.. [Name|Arguments],
        Declared =.. [_|Modes],
        moded_(Modes, Arguments, Own, Indexed, Outputs, Values, Rules),
        Call =.. [Name|Own],
        term_variables(Indexed, Keys)
    ;   term_variables(Goal, Keys),
        Call = Goal,
        Values = [],
        Outputs = [],
        Rules = []
    ),
    Answer = Keys-Values,
    '$table'(Procedure, Choices, Call, Answer, Table, IsNew),
    ( IsNew == 1 -> ( generate_(Call, Procedure, Table, Answer, Home-Rules) ; true ) ; true ),
    consume_(Table, Answer, Call),
    Outputs = Values.

moded_([], [], [], [], [], [], []).
moded_([Mode|Modes], [Argument|Arguments], [Own|Owns], Indexed, Outputs, Values, Rules) :-
    (   ( var(Mode) ; Mode == index ; Mode == (+) )
    ->  Own = Argument,
        Indexed = [Argument|MoreIndexed],
        moded_(Modes, Arguments, Owns, MoreIndexed, Outputs, Values, Rules)
    ;   var(Argument)
    ->  Outputs = [Argument|MoreOutputs],
        Values = [Own|MoreValues],
        Rules = [Mode|MoreRules],
        moded_(Modes, Arguments, Owns, Indexed, MoreOutputs, MoreValues, MoreRules)
    ;   throw(error(uninstantiation_error(Argument), _))
    ).

% Finds the answers of a table, and fails. A failure under \+ is not taken for the reason why a query fails.
generate_(Call, Procedure, Table, Answer, Modes) :- prove_(Call, Procedure, Table, Answer, Modes).
generate_(_, _, Table, _, _) :- repeat, ( '$resume'(Table) ; '$finish'(Table), !, \+ true ).

% A continuation is kept as far as the frame of this clause, which ends in failure.
prove_(Call, Procedure, Table, Answer, Home-Rules) :-
    '$unwrapped'(Procedure, Call),
    (   Rules == []
    ->  ( Answer == []-[] -> ! ; true ),
        Key = Answer,
        Best = Answer
    ;   Answer = Key-New,
        ( '$earlier_answer'(Table, Key, Key-Old) -> combine_(Rules, Home, Old, New, Values) ; Values = New ),
        Best = Key-Values
    ),
    '$add_answer'(Table, Key, Best, Call).

combine_([], _, [], [], []).
combine_([Rule|Rules], Home, [Old|Olds], [New|News], [Value|Values]) :-
    ( ( Rule == min ; Rule == max ) -> true ; '$depend_on_order' ),
    combined_(Rule, Home, Old, New, Value),
    !,
    combine_(Rules, Home, Olds, News, Values).

combined_(min, _, Old, New, Value) :- ( Old @< New -> Value = Old ; Value = New ).
combined_(max, _, Old, New, Value) :- ( Old @> New -> Value = Old ; Value = New ).
combined_(first, _, Old, _, Old).
combined_(-, _, Old, _, Old).
combined_(last, _, _, New, New).
combined_(sum, _, Old, New, Value) :- Value is Old + New.
combined_(lattice(Join), Home, Old, New, Value) :-
    ( Join = Name/3 -> true ; Name = Join ),
    Goal =.. [Name, Old, New, Value],
    '$call_in'(Home, Goal).
combined_(po(Precedes), Home, Old, New, Value) :-
    ( Precedes = Name/2 -> true ; Name = Precedes ),
    Goal =.. [Name, Old, New],
    ( '$call_in'(Home, Goal) -> Value = Old ; Value = New ).

consume_(Table, Answer, Call) :-
    (   '$answer_count'(Table, Answer, Count)
    ->  ( Count > 1 -> '$in_any_order' ; true ),
        between(1, Count, Number),
        '$answer'(Table, Number, Answer, Call)
    ;   '$suspend'(Table, Answer, Call)
    ).
