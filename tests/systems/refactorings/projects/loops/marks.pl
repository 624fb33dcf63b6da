:- module(marks, [all_marks/1, raise_all/2, weigh_all/3, add_all/3, print_marks/1,
                  passes/2, failures/2, top_marks/2, non_marks/2]).

valid(Mark) :- member(Mark, [1, 4, 6]).
passed(Mark) :- member(Mark, [4, 6]).
top(Mark) :- Mark == 6.
raise(Mark, Raised) :- member(Mark-Raised, [1-4, 4-6, 6-6]).
weigh(Mark, Weight, Product) :- Product is Mark * Weight.
step(Mark, Sum0, Sum) :- Sum is Sum0 + Mark.
show(Mark) :- format("mark ~d~n", [Mark]).
all_marks([]).
all_marks([M|Ms]) :- valid(M), all_marks(Ms).
raise_all([], []).
raise_all([M|Ms], [R|Rs]) :- raise(M, R), raise_all(Ms, Rs).
weigh_all([], [], []).
weigh_all([M|Ms], [W|Ws], [P|Ps]) :- weigh(M, W, P), weigh_all(Ms, Ws, Ps).
add_all([], Sum, Sum).
add_all([M|Ms], Sum0, Sum) :- step(M, Sum0, Sum1), add_all(Ms, Sum1, Sum).
print_marks([]).
print_marks([M|Ms]) :- show(M), print_marks(Ms).
passes([], []).
passes([M|Ms], Kept) :- ( passed(M) -> Kept = [M|Rest] ; Kept = Rest ), passes(Ms, Rest).
failures([], []).
failures([M|Ms], Left) :- ( passed(M) -> Left = Rest ; Left = [M|Rest] ), failures(Ms, Rest).
top_marks([], []).
top_marks([M|Ms], [M|Rest]) :- top(M), !, top_marks(Ms, Rest).
top_marks([_|Ms], Rest) :- top_marks(Ms, Rest).
non_marks([], []).
non_marks([M|Ms], Left) :- ( \+ valid(M) -> Left = [M|Rest] ; Left = Rest ), non_marks(Ms, Rest).
