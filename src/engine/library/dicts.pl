% Dicts, their functions, and some of library(dicts). ../builtins/dicts.rs says how a dict is kept.

is_dict(Dict, Tag) :- is_dict(Dict), '$dict_parts'(Dict, Tag, _).

is_key_(Key) :- ( atom(Key) -> true ; integer(Key), abs(Key) < 1 << 50 ).

must_be_key_(Key) :- ( is_key_(Key) -> true ; '$unusual' ).

get_dict(Key, Dict, Value) :-
    ( is_dict(Dict) -> true ; atomic(Dict), Dict \== [] -> throw_(type_error(dict, Dict), get_dict/3) ; '$unusual' ),
    (   var(Key)
    ->  '$dict_parts'(Dict, _, Pairs),
        matching_pairs_(Pairs, Key-Value, Matches),
        ( Matches = [_, _|_] -> '$in_any_key_order' ; true ),
        member(Key-Value, Matches)
    ;   must_be_key_(Key),
        '$dict_value'(Key, Dict, Value)
    ).

matching_pairs_([], _, []).
matching_pairs_([Pair|Pairs], Wanted, Matches) :-
    ( Pair \= Wanted -> Matches = More ; Matches = [Pair|More] ),
    matching_pairs_(Pairs, Wanted, More).

dict_pairs(Dict, Tag, Pairs) :-
    (   var(Dict)
    ->  sorted_pairs_(Pairs, dict_pairs/3, Sorted),
        '$dict'(Sorted, Tag, Dict)
    ;   is_dict(Dict)
    ->  open_(Pairs),
        '$dict_parts'(Dict, Tag, Pairs)
    ;   '$unusual'
    ).

dict_create(Dict, Tag, Entries) :- sorted_pairs_(Entries, dict_create/3, Sorted), '$dict'(Sorted, Tag, Dict).

% An entry is Key-Value, Key=Value, Key:Value or Key(Value). Without a Predicate to blame, a key must not come twice.
sorted_pairs_(Entries, Predicate, Sorted) :-
    listed_(Entries),
    entry_pairs_(Entries, Pairs),
    keysort(Pairs, Sorted),
    repeated_keys_(Sorted, Keys),
    ( Keys == [] -> true ; Keys = [Key], Predicate \== none -> throw_(duplicate_key(Key), Predicate) ; '$unusual' ).

entry_pairs_([], []).
entry_pairs_([Entry|Entries], [Key-Value|Pairs]) :-
    (   compound(Entry), ( Entry = Key-Value ; Entry = (Key=Value) ; Entry = Key:Value ; Entry =.. [Key, Value] )
    ->  must_be_key_(Key)
    ;   '$unusual'
    ),
    entry_pairs_(Entries, Pairs).

repeated_keys_([], []).
repeated_keys_([Key-_|Pairs], Keys) :- ( Pairs = [Key-_|_] -> Keys = [Key|More] ; Keys = More ), repeated_keys_(Pairs, More).

% Some built-ins take a list of entries for a dict, which then has no tag.
as_pairs_(Term, Tag, Pairs) :- ( is_dict(Term) -> '$dict_parts'(Term, Tag, Pairs) ; sorted_pairs_(Term, none, Pairs) ).

put_dict(Key, Dict, Value, New) :- must_be_key_(Key), put_dict([Key-Value], Dict, New).

put_dict(Entries, Dict, New) :-
    as_pairs_(Entries, _, Added),
    ( is_dict(Dict) -> '$dict_parts'(Dict, Tag, Pairs) ; '$unusual' ),
    append(Added, Pairs, All),
    sort(1, @<, All, Merged),
    '$dict'(Merged, Tag, New).

del_dict(Key, Dict, Value, New) :-
    ( is_dict(Dict), nonvar(Key) -> get_dict(Key, Dict, Value) ; '$unusual' ),
    '$dict_parts'(Dict, Tag, Pairs),
    selectchk(Key-_, Pairs, Rest),
    '$dict'(Rest, Tag, New).

% Unifies the tags, and the values of the keys that both have. The other pairs of each are left over.
match_dicts_(Left, Right, LeftOver, RightOver) :-
    ( is_dict(Left), is_dict(Right) -> '$dict_parts'(Left, Tag, Lefts), '$dict_parts'(Right, Tag, Rights) ; '$unusual' ),
    match_pairs_(Lefts, Rights, LeftOver, RightOver).

match_pairs_(Lefts, Rights, LeftOver, RightOver) :-
    (   Lefts = [Key-Value|MoreLefts], Rights = [Other-OtherValue|MoreRights]
    ->  (   Key == Other
        ->  Value = OtherValue,
            match_pairs_(MoreLefts, MoreRights, LeftOver, RightOver)
        ;   Key @< Other
        ->  LeftOver = [Key-Value|More],
            match_pairs_(MoreLefts, Rights, More, RightOver)
        ;   RightOver = [Other-OtherValue|More],
            match_pairs_(Lefts, MoreRights, LeftOver, More)
        )
    ;   LeftOver = Lefts,
        RightOver = Rights
    ).

':<'(Selected, Dict) :- match_dicts_(Selected, Dict, [], _).

'>:<'(Left, Right) :- match_dicts_(Left, Right, _, _).

select_dict(Selected, Dict, Rest) :- match_dicts_(Selected, Dict, [], Pairs), '$dict'(Pairs, _, Rest).

dict_keys(Dict, Keys) :- ( is_dict(Dict) -> '$dict_parts'(Dict, _, Pairs), pairs_keys(Pairs, Keys) ; '$unusual' ).

dict_size(Dict, Size) :- ( is_dict(Dict) -> '$dict_parts'(Dict, _, Pairs), length(Pairs, Own), Size = Own ; '$unusual' ).

% What Dict.Function is compiled to.
'.'(Dict, Function, Value) :-
    (   is_dict(Dict)
    ->  dict_function_(Function, Dict, Value)
    ;   var(Dict)
    ->  throw(error(instantiation_error, _))
    ;   Dict = [_|_], is_list(Dict)
    ->  sorted_pairs_(Dict, none, Pairs),
        '$dict'(Pairs, _, Made),
        dict_function_(Function, Made, Value)
    ;   ( Dict = [_|_] ; Dict == [] )
    ->  '$unusual'
    ;   throw(error(type_error(dict, Dict), _))
    ).

dict_function_(Key, Dict, Value) :- var(Key), !, get_dict(Key, Dict, Value).
dict_function_(Key, Dict, Value) :-
    is_key_(Key),
    !,
    ( '$dict_value'(Key, Dict, Own) -> Value = Own ; '$error'(existence_error(key, Key, Dict), _) ).
dict_function_(get(Path), Dict, Value) :- !, dict_path_(Path, Dict, Value).
dict_function_(get(Path, Default), Dict, Value) :-
    !,
    ( \+ ground(Path) -> '$unusual' ; dict_path_(Path, Dict, Own) -> Value = Own ; Value = Default ).
dict_function_(put(Entries), Dict, New) :- !, put_dict(Entries, Dict, New).
dict_function_(put(Path, Value), Dict, New) :- !, path_keys_(Path, Keys, []), put_path_(Keys, Dict, Value, New).
dict_function_(Call, Dict, Value) :-
    is_dict(Dict, Module),
    ( atom(Module), compound(Call), \+ is_dict(Call) -> '$function_goal'(Call, Dict, Value, Goal) ; '$unusual' ),
    call(Module:Goal).

dict_path_(Path, Dict, Value) :-
    (   nonvar(Path), Path = Outer/Key
    ->  dict_path_(Outer, Dict, Inner),
        ( is_dict(Inner) -> get_dict(Key, Inner, Value) ; '$unusual' )
    ;   get_dict(Path, Dict, Value)
    ).

path_keys_(Path, Keys, Rest) :-
    ( nonvar(Path), Path = Outer/Key -> path_keys_(Outer, Keys, [Key|Rest]) ; Key = Path, Keys = [Key|Rest] ),
    must_be_key_(Key).

% Where the path leads through no dict, it gets a new one.
put_path_([Key|Keys], Dict, Value, New) :-
    (   Keys == []
    ->  Own = Value
    ;   ( get_dict(Key, Dict, Inner), is_dict(Inner) -> true ; '$dict'([], _, Inner) ),
        put_path_(Keys, Inner, Value, Own)
    ),
    put_dict(Key, Dict, Own, New).
