blank --> " ".
nothing --> [].
digit(D) --> [C], { code_type(C, digit(D)) }.
pair(A-B) --> digit(A), ",", digit(B).
optional(G) --> ( G ; [] ).
literal(Cs) --> Cs.
starting(C, Cs) --> [C|Cs].
peek(C), [C] --> [C].
greedy(D) --> digit(D), !.
committed --> !, blank.
sign(S) --> "-", { S = -1 } | { S = 1 }.
rest(Rest, Rest, []).

point(P) --> "(", pair(P), nothing, ")", optional(blank), { write(P) }.
line(A, B) --> pair(A), blank, pair(B), nothing.
mixed(S, D, R) --> sign(S), peek(C), greedy(D), { E is C + D, write(E) }, \+ digit(_), rest(R).
mixed(none, none, R) --> rest(R).
texts --> literal(`ab`), literal("c"), starting(0'd, `e`), optional("f"), optional([0'g]), committed.
cut(D) --> digit(D), { D > 1, ! }, blank.
cut(other) --> rest(_).
choice(X) --> ( digit(X), blank -> { write(digit) } ; call(digit, Y), digit(Z), { X is Y * Z } ).

token(plus, N) --> [0'+], digit(D), { N is D * 1 }.
token(minus, N) --> [0'-], digit(D), { N is D * -1 }.
token(other, N) --> [_], digit(D), { N is D * 0 }.

word(if) --> "if", blank.
word(do) --> "do", blank.

mark(a), [0'x] --> [0'a].
mark(b), [0'y] --> [0'b].

parse(P) :- phrase(( pair(P), blank ), `1,2 `), pair(_, `3,4`, []).

query(phrase(point(_), `(1,2) `, _)).
query(phrase(line(_, _), `1,2 3,4`)).
query(phrase(mixed(_, _, _), Codes)) :- member(Codes, [`-1x`, `12`]).
query(phrase(texts, `abcdef `, _)).
query(phrase(cut(_), Codes)) :- member(Codes, [`2 `, `2x`, `1 `]).
query(phrase(choice(_), Codes)) :- member(Codes, [`2 `, `23`]).
query(phrase(token(_, _), Codes)) :- member(Codes, [`+1`, `-2`, `*3`]).
query(phrase(word(_), _)).
query(phrase(mark(_), [_], _)).
query(parse(_)).
