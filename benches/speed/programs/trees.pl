% A grammar, and an interpreter and a rewriter for what it reads: building and taking apart terms.

work :- atom_codes('(x+12)*(x*x+(3+x)*7)+x*(0+1*x)', Text), forall(between(1, 12000, N), round(Text, N)).

round(Text, N) :- phrase(sum(Tree), Text), doubled(Tree, Twice), value(Twice, N, _).

sum(Tree) --> product(Left), ( `+` -> sum(Right), { Tree = plus(Left, Right) } ; { Tree = Left } ).
product(Tree) --> factor(Left), ( `*` -> product(Right), { Tree = times(Left, Right) } ; { Tree = Left } ).
factor(x) --> `x`, !.
factor(Tree) --> `(`, !, sum(Tree), `)`.
factor(number(N)) --> figures(0, N).
figures(Before, N) --> [Code], { Code >= 0'0, Code =< 0'9, !, After is 10 * Before + Code - 0'0 }, figures(After, N).
figures(N, N) --> [].

doubled(x, plus(x, x)) :- !.
doubled(Tree, Twice) :- functor(Tree, Name, Arity), functor(Twice, Name, Arity), doubled(Arity, Tree, Twice).

doubled(0, _, _) :- !.
doubled(N, Tree, Twice) :- arg(N, Tree, Old), arg(N, Twice, New), doubled(Old, New), Fewer is N - 1, doubled(Fewer, Tree, Twice).

value(x, X, X).
value(number(N), _, N).
value(plus(A, B), X, Value) :- value(A, X, Left), value(B, X, Right), Value is Left + Right.
value(times(A, B), X, Value) :- value(A, X, Left), value(B, X, Right), Value is Left * Right.
