% Runs a reverse Polish calculator on a line of words.

token(Word, Token) :-
    (   number_string(Token, Word)
    ->  true
    ;   atom_string(Token, Word)
    ).

run(Line, Stack) :-
    split_string(Line, " ", "", Words),
    maplist(token, Words, Tokens),
    foldl(execute, Tokens, [], Stack).

execute(N, S0, S), number(N) => S = [N|S0].
execute(dup, [X|S0], S) => S = [X,X|S0].
execute(swap, [X,Y|S0], S) => S = [Y,X|S0].
execute('.', [X|S0], S) => write(X), nl, S = S0.
execute(Op, [B,A|S0], S), memberchk(Op, [+, -, *, /, max]) =>
    compound_name_arguments(Expr, Op, [A,B]),
    V is Expr,
    S = [V|S0].
execute(Word, S0, _) => throw(cannot_run(Word, S0)).

%?- run("3 4 + 2 *", S), S == [14].
%?- run("1 2 swap - dup", S), S == [1,1].
%?- run("7 2 / .", S), S == [].
%?- catch(run("1 +", _), E, true), E == cannot_run(+, [1]).
