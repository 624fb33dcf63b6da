% Evaluates arithmetic written as text, with the usual precedence.
:- use_module(library(dcg/basics)).

calculate(Text, Value) :-
    string_codes(Text, Codes),
    (   phrase(sum(Value0), Codes)
    ->  Value = Value0
    ;   syntax_error(bad_expression)
    ).

sum(V) --> product(A), more_sum(A, V).

more_sum(A, V) --> "+", !, product(B), { C is A + B }, more_sum(C, V).
more_sum(A, V) --> "-", !, product(B), { C is A - B }, more_sum(C, V).
more_sum(V, V) --> [].

product(V) --> factor(A), more_product(A, V).

more_product(A, V) --> "*", !, factor(B), { C is A * B }, more_product(C, V).
more_product(A, V) --> "/", !, factor(B), { C is A / B }, more_product(C, V).
more_product(V, V) --> [].

factor(V) --> blanks, ( "(" -> sum(V), ")" ; number(V) ), blanks.

%?- calculate("2 + 3 * 4", V), V == 14.
%?- calculate("(10 - 4 - 3) * -2", V), V == -6.
%?- calculate("1.5 / 2", V), V == 0.75.
%?- catch(calculate("1 +", _), error(E, _), true), E == syntax_error(bad_expression).
%?- catch(calculate("1/0", _), error(E, _), true), E == evaluation_error(zero_divisor).
