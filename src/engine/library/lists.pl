% library(lists).

append([], List, List).
append([Item|Front], Back, [Item|Both]) :- append(Front, Back, Both).

append(Lists, Joined) :- listed_(Lists), join_(Lists, Joined).

join_([], []).
join_([List|Lists], Joined) :- append(List, Rest, Joined), join_(Lists, Rest).

prefix(Front, List) :- append(Front, _, List).

member(Item, [Item|_]).
member(Item, [_|List]) :- member(Item, List).

select(Item, [Item|Rest], Rest).
select(Item, [Other|List], [Other|Rest]) :- select(Item, List, Rest).

selectchk(Item, List, Rest) :- select(Item, List, Left), !, Rest = Left.

select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Other|Olds], New, [Other|News]) :- select(Old, Olds, New, News).

selectchk(Old, Olds, New, News) :- select(Old, Olds, New, News), !.

nextto(First, Second, List) :- append(_, [First, Second|_], List).

delete([], _, []).
delete([Item|List], Unwanted, Kept) :-
    ( Item \= Unwanted -> Kept = [Item|Rest] ; Kept = Rest ),
    delete(List, Unwanted, Rest).

nth0(Index, List, Item) :- nth_(Index, 0, List, Item, _).

nth1(Index, List, Item) :- nth_(Index, 1, List, Item, _).

nth0(Index, List, Item, Rest) :- usual_place_(Index, 0, List), nth_(Index, 0, List, Item, Rest).

nth1(Index, List, Item, Rest) :- usual_place_(Index, 1, List), nth_(Index, 1, List, Item, Rest).

usual_place_(Index, Base, List) :-
    ( integer(Index), ( Index < Base ; nonvar(List), \+ is_list(List) ) -> '$unusual' ; true ).

nth_(Index, Base, List, Item, Rest) :-
    (   var(Index)
    ->  each_place_(List, Base, Index, Item, Rest)
    ;   integer(Index), Index < 1 << 53
    ->  Skipped is Index - Base,
        Skipped >= 0,
        at_place_(Skipped, List, Item, Rest)
    ;   '$unusual'
    ).

each_place_([Item|Rest], Index, Index, Item, Rest).
each_place_([Other|List], Here, Index, Item, [Other|Rest]) :- Next is Here + 1, each_place_(List, Next, Index, Item, Rest).

at_place_(0, List, Item, Rest) :- !, List = [Item|Rest].
at_place_(N, [Other|List], Item, [Other|Rest]) :- Fewer is N - 1, at_place_(Fewer, List, Item, Rest).

last([Last], Last).
last([_, Next|List], Last) :- last([Next|List], Last).

proper_length(List, Length) :- is_list(List), length(List, Count), Length = Count.

same_length([], []).
same_length([_|Some], [_|Others]) :- same_length(Some, Others).

reverse(List, Reversed) :- same_length(List, Reversed), onto_(List, [], Reversed).

onto_([], Done, Done).
onto_([Item|List], Done, Reversed) :- onto_(List, [Item|Done], Reversed).

permutation(List, Permuted) :- open_(List), open_(Permuted), same_length(List, Permuted), pick_all_(Permuted, List).

pick_all_([], []).
pick_all_([Item|Picked], List) :- select(Item, List, Rest), pick_all_(Picked, Rest).

flatten(Nested, Flat) :- leaves_(Nested, Leaves, []), Flat = Leaves.

leaves_(Term, Leaves, Rest) :-
    (   Term == []
    ->  Leaves = Rest
    ;   nonvar(Term), Term = [First|Others]
    ->  leaves_(First, Leaves, Middle),
        leaves_(Others, Middle, Rest)
    ;   Leaves = [Term|Rest]
    ).

clumped(Items, Counts) :- listed_(Items), runs_(Items, Runs), Counts = Runs.

runs_([], []).
runs_([Item|Items], [Item-Count|Runs]) :- run_(Items, Item, 1, Count, Rest), runs_(Rest, Runs).

run_([Next|Items], Item, Seen, Count, Rest) :- Next == Item, !, More is Seen + 1, run_(Items, Item, More, Count, Rest).
run_(Rest, _, Count, Count, Rest).

max_member(Most, List) :- listed_(List), List = [First|Rest], extreme_(Rest, >, First, Most).

min_member(Least, List) :- listed_(List), List = [First|Rest], extreme_(Rest, <, First, Least).

extreme_([], _, Best, Best).
extreme_([Item|Items], Order, Old, Best) :-
    ( compare(Order, Item, Old) -> New = Item ; New = Old ),
    extreme_(Items, Order, New, Best).

max_member(AtMost, Most, List) :- listed_(List), List = [First|Rest], greatest_by_(Rest, AtMost, First, Most).

greatest_by_([], _, Most, Most).
greatest_by_([Item|Items], AtMost, Old, Most) :-
    ( call(AtMost, Item, Old) -> New = Old ; New = Item ),
    greatest_by_(Items, AtMost, New, Most).

min_member(AtMost, Least, List) :- listed_(List), List = [First|Rest], least_by_(Rest, AtMost, First, Least).

least_by_([], _, Least, Least).
least_by_([Item|Items], AtMost, Old, Least) :-
    ( call(AtMost, Old, Item) -> New = Old ; New = Item ),
    least_by_(Items, AtMost, New, Least).

sum_list(Numbers, Sum) :- listed_(Numbers), total_(Numbers, 0, Sum).

sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

total_([], Sum, Sum).
total_([N|Numbers], Old, Sum) :- New is Old + N, total_(Numbers, New, Sum).

max_list(Numbers, Most) :- listed_(Numbers), Numbers = [First|Rest], greatest_(Rest, First, Most).

greatest_([], Most, Most).
greatest_([N|Numbers], Old, Most) :- New is max(N, Old), greatest_(Numbers, New, Most).

min_list(Numbers, Least) :- listed_(Numbers), Numbers = [First|Rest], least_(Rest, First, Least).

least_([], Least, Least).
least_([N|Numbers], Old, Least) :- New is min(N, Old), least_(Numbers, New, Least).

numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, count_up_(Low, High, List).

count_up_(N, High, [N|List]) :- ( N == High -> List = [] ; Next is N + 1, count_up_(Next, High, List) ).

is_set(List) :- is_list(List), '$without_repeats'(List, Set), same_length(List, Set).

list_to_set(List, Set) :- must_be(list, List), '$without_repeats'(List, Set).

intersection(Some, Others, Both) :- listed_(Some), sift_(Some, Others, Both, _, _).

subtract(Some, Others, Rest) :- listed_(Some), sift_(Some, Others, _, Rest, []).

union(Some, Others, All) :- listed_(Some), sift_(Some, Others, _, All, Others).

% The items that are among the others, and those that are not, before Tail.
sift_([], _, [], Tail, Tail).
sift_([Item|Items], Others, In, Out, Tail) :-
    (   memberchk(Item, Others)
    ->  In = [Item|MoreIn],
        sift_(Items, Others, MoreIn, Out, Tail)
    ;   Out = [Item|MoreOut],
        sift_(Items, Others, In, MoreOut, Tail)
    ).

subset(Some, Others) :- listed_(Some), sift_(Some, Others, _, [], []).
