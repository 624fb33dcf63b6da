% Keeps the marks of a class in an association list.
:- use_module(library(assoc)).

marks([s1-72, s2-55, s1-88, s3-91, s2-40, s3-79]).

add_mark(Student-Mark, Book0, Book) :-
    (   get_assoc(Student, Book0, Marks)
    ->  true
    ;   Marks = []
    ),
    put_assoc(Student, Book0, [Mark|Marks], Book).

book(Book) :-
    marks(Marks),
    empty_assoc(Empty),
    foldl(add_mark, Marks, Empty, Book).

average(Student, Average) :-
    book(Book),
    assoc_to_list(Book, Entries),
    member(Student-Marks, Entries),
    sum_list(Marks, Sum),
    length(Marks, N),
    Average is Sum / N.

%?- book(B), assoc_to_keys(B, Ks), Ks == [s1,s2,s3].
%?- average(s2, A), A =:= 47.5.
%?- average(S, A), A >= 80, S \== s2, format("~a: ~2f~n", [S, A]).
%?- findall(A-S, average(S, A), Ps), max_member(Best, Ps), Best == 85-s3.
%?- marks(Ms), aggregate(max(M), member(s1-M, Ms), Top), Top == 88.
