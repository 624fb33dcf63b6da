% Hand-written maplist/2,3,4, foldl/4, include/3 and exclude/3, over goals that are private to each module.
% Traps: filters with a cut answer otherwise when their output is bound, a negated test binds nothing,
% one loop works on the way back, and words.pl has an exclude/3 of its own.

:- use_module(marks).
:- use_module(words).

checked(Marks, Words) :- all_marks(Marks), all_words(Words).
mapped(Marks, Raised, Forms) :- raise_all(Marks, Raised), inflect_all([cat, ox], Forms).
zipped(Weights, Products, Pairs) :- weigh_all([2, 5], Weights, Products), pair_all([a, b], Weights, Pairs).
folded(Total, Text) :- add_all([1, 4, 6], 0, Total), join_all([a, b, c], '', Text).
printed(Words) :- print_marks([1, 2]), print_words(Words), print_backwards(Words).
kept(List, Kept) :- ( passes(List, Kept) ; keep_words(List, Kept) ).
dropped(List, Rest) :- ( failures(List, Rest) ; drop_words(List, Rest) ).
cut_kept(List, Kept) :- ( top_marks(List, Kept) ; short_words(List, Kept) ).
tested(List, Rest) :- ( non_marks(List, Rest) ; without_cats(List, Rest) ).

query(checked([_, 6], [_])).
query(mapped([1, 6], _, _)).
query(mapped(_, [4], [cats, ox])).
query(zipped([3, 4], [6, _], _)).
query(folded(_, _)).
query(folded(11, cba)).
query(printed([x, y, z])).
query(kept([1, cat, _, 6], _)).
query(kept([4, cat], [])).
query(dropped([1, cat, _, 6], _)).
query(dropped([4, cat], [4, cat])).
query(cut_kept([6, ox, 1, cat], _)).
query(cut_kept([6, ox], [])).
query(tested([_, 9, cat], _)).
