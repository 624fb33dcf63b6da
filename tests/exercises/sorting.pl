% Merge sort, quicksort and a sort by length.

merge_sort([], Sorted) => Sorted = [].
merge_sort([X], Sorted) => Sorted = [X].
merge_sort([X,Y|Zs], Sorted) =>
    deal([X,Y|Zs], As, Bs),
    merge_sort(As, SAs),
    merge_sort(Bs, SBs),
    join(SAs, SBs, Sorted).

deal([], [], []).
deal([X|Xs], [X|As], Bs) :- deal(Xs, Bs, As).

join([], Ys, Zs) => Zs = Ys.
join(Xs, [], Zs) => Zs = Xs.
join([X|Xs], [Y|Ys], Zs), X @=< Y => Zs = [X|T], join(Xs, [Y|Ys], T).
join(Xs, [Y|Ys], Zs) => Zs = [Y|T], join(Xs, Ys, T).

quick([]) --> [].
quick([P|Xs]) --> { partition(>(P), Xs, Low, High) }, quick(Low), [P], quick(High).

by_length(Order, A, B) :-
    length(A, LA), length(B, LB),
    compare(Order, LA-A, LB-B).

%?- merge_sort([5,3,9,1,3], S), S == [1,3,3,5,9].
%?- permutation([1,2,3], P), merge_sort(P, S), S == [1,2,3].
%?- phrase(quick([4,2.5,8,-1]), S), S == [-1,2.5,4,8].
%?- predsort(by_length, [[a,b,c],[d],[e,f],[d]], S), S == [[d],[e,f],[a,b,c]].
%?- catch(merge_sort(foo, _), error(E, _), true), E = existence_error(matching_rule, _).
