% Two reports that differ only in their text. Try the lens above either, or `hornlens repeats`.

show_ages(Ages) :-
    sum_list(Ages, Sum),
    length(Ages, Count),
    Mean is Sum / Count,
    format("mean age: ~1f~n", [Mean]).

show_marks(Marks) :-
    sum_list(Marks, Total),
    length(Marks, N),
    Average is Total / N,
    format("mean mark: ~2f~n", [Average]).

%?- show_ages([31, 40, 7]).
