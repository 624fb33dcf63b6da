% library(option), on lists and for option/2,3 on dicts. An option is Name(Value) or Name=Value, and the first form is looked for first.

option(Option, Options) :- is_dict(Options), !, option_in_dict_(Option, Options, Value), arg(1, Option, Value).
option(Option, Options) :- blank_option_(Option, Options, Found), find_option_(Found, Options), Option = Found.

option(Option, Options, Default) :-
    is_dict(Options),
    !,
    ( option_in_dict_(Option, Options, Value) -> arg(1, Option, Value) ; arg(1, Option, Default) ).
option(Option, Options, Default) :-
    blank_option_(Option, Options, Found),
    ( find_option_(Found, Options) -> Option = Found ; arg(1, Option, Default) ).

select_option(Option, Options, Rest) :- blank_option_(Option, Options, Found), take_option_(Found, Options, Rest), Option = Found.

select_option(Option, Options, Rest, Default) :-
    blank_option_(Option, Options, Found),
    ( take_option_(Found, Options, Rest) -> Option = Found ; Rest = Options, arg(1, Option, Default) ).

option_in_dict_(Option, Dict, Value) :- ( compound(Option), Option =.. [Name, _] -> get_dict(Name, Dict, Value) ; '$unusual' ).

% The option without its values: only the first one of that name counts, whatever its value is.
blank_option_(Option, Options, Blank) :-
    listed_(Options),
    ( compound(Option) -> functor(Option, Name, Arity), functor(Blank, Name, Arity) ; '$unusual' ).

find_option_(Blank, Options) :- spelling_(Blank, Written), memberchk(Written, Options), !.

take_option_(Blank, Options, Rest) :- spelling_(Blank, Written), selectchk(Written, Options, Rest), !.

spelling_(Option, Option).
spelling_(Option, Name=Value) :- Option =.. [Name, Value].

merge_options(New, Old, Merged) :-
    canonical_options_(New, Preferred),
    canonical_options_(Old, Others),
    (   Preferred == []
    ->  Own = Others
    ;   Others == []
    ->  Own = Preferred
    ;   sort(Preferred, SortedPreferred),
        sort(Others, SortedOthers),
        override_(SortedPreferred, SortedOthers, Own)
    ),
    Merged = Own.

canonical_options_(Options, Canonical) :- listed_(Options), each_canonical_(Options, Canonical).

each_canonical_([], []).
each_canonical_([Option|Options], [Canonical|More]) :-
    (   \+ callable(Option)
    ->  '$unusual'
    ;   Option = (Name=Value)
    ->  ( atom(Name) -> Canonical =.. [Name, Value] ; '$unusual' )
    ;   Canonical = Option
    ),
    each_canonical_(Options, More).

override_([], Olds, Olds) :- !.
override_(News, [], News) :- !.
override_([New|News], [Old|Olds], [First|Merged]) :-
    functor(New, NewName, NewArity),
    functor(Old, OldName, OldArity),
    compare(Order, NewName/NewArity, OldName/OldArity),
    (   Order == (<)
    ->  First = New,
        override_(News, [Old|Olds], Merged)
    ;   Order == (>)
    ->  First = Old,
        override_([New|News], Olds, Merged)
    ;   First = New,
        override_(News, Olds, Merged)
    ).
