% Checks that brackets are matched, and makes all matched strings of a length.

pair('(', ')').
pair('[', ']').
pair('{', '}').

balanced(Text) :-
    string_chars(Text, Chars),
    foldl(step, Chars, [], []).

step(C, Stack, [Close|Stack]) :- pair(C, Close), !.
step(C, Stack0, Stack) :- pair(_, C), !, Stack0 = [C|Stack].
step(_, Stack, Stack).

nested --> [].
nested --> ['('], nested, [')'], nested.

of_length(N, Text) :-
    length(Chars, N),
    phrase(nested, Chars),
    string_chars(Text, Chars).

%?- balanced("f([a, {b}], (c))").
%?- \+ balanced("([)]").
%?- of_length(6, T), balanced(T).
%?- findall(T, of_length(4, T), Ts), Ts == ["()()", "(())"].
