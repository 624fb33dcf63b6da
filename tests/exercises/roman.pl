% Writes numbers as Roman numerals and reads them back.

numeral(1000, "M"). numeral(900, "CM"). numeral(500, "D"). numeral(400, "CD").
numeral(100, "C").  numeral(90, "XC").  numeral(50, "L").  numeral(40, "XL").
numeral(10, "X").   numeral(9, "IX").   numeral(5, "V").   numeral(4, "IV").
numeral(1, "I").

roman(0, "") :- !.
roman(N, Roman) :-
    numeral(Value, Symbol),
    Value =< N, !,
    Left is N - Value,
    roman(Left, Rest),
    string_concat(Symbol, Rest, Roman).

arabic("", 0) :- !.
arabic(Roman, N) :-
    numeral(Value, Symbol),
    string_concat(Symbol, Rest, Roman), !,
    arabic(Rest, M),
    plus(Value, M, N).

%?- roman(14, R), R == "XIV".
%?- arabic("MCMXCIV", N), N == 1994.
%?- \+ arabic("XYZ", _).
%?- forall(between(1, 200, N), (roman(N, R), arabic(R, N))).
%?- between(1, 10, N), roman(N, R), string_length(R, 1), N mod 5 =< 1.
