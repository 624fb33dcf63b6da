% Reads dates in two notations, checks them, and writes them as YYYY-MM-DD.

date(date(Y,M,D)) --> fixed(4, Y), "-", fixed(2, M), "-", fixed(2, D).
date(date(Y,M,D)) --> fixed(2, D), "/", fixed(2, M), "/", fixed(4, Y).
date(date(Y,M,D)) --> fixed(2, M), "/", fixed(2, D), "/", fixed(4, Y).

fixed(Width, N, Codes, Rest) :-
    length(Digits, Width),
    append(Digits, Rest, Codes),
    forall(member(C, Digits), code_type(C, digit)),
    number_codes(N, Digits).

leap(Y) :- Y mod 4 =:= 0, ( Y mod 100 =\= 0 -> true ; Y mod 400 =:= 0 ).

days(Y, 2, 29) :- leap(Y), !.
days(_, M, N) :- nth1(M, [31,28,31,30,31,30,31,31,30,31,30,31], N).

read_date(Text, date(Y,M,D)) :-
    string_codes(Text, Codes),
    phrase(date(date(Y,M,D)), Codes),
    days(Y, M, Last),
    between(1, Last, D).

iso(date(Y,M,D), Text) :-
    format(string(Text), "~d-~|~`0t~d~2+-~|~`0t~d~2+", [Y,M,D]).

%?- read_date("2024-02-29", D), D == date(2024,2,29).
%?- \+ read_date("1900-02-29", _).
%?- read_date("03/04/2021", date(_,M,D)), M + D =:= 7.
%?- read_date("25/01/2020", D), iso(D, T), T == "2020-01-25".
