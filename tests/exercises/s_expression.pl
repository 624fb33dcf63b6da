% Reads and writes Lisp's nested lists.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

sexp(X) --> blanks, item(X), blanks.

item(List) --> "(", !, blanks, sequence(sexp, List), ")".
item(N) --> integer(N), !.
item(Symbol) --> symbol_codes([C|Cs]), { atom_codes(Symbol, [C|Cs]) }.

symbol_codes([C|Cs]) --> [C], { code_type(C, graph), \+ memberchk(C, `()`) }, !, symbol_codes(Cs).
symbol_codes([]) --> [].

parse(Atom, Tree) :-
    atom_codes(Atom, Codes),
    once(phrase(sexp(Tree), Codes)).

unparse(List, Atom) :-
    is_list(List), !,
    maplist(unparse, List, Parts),
    atomic_list_concat(Parts, ' ', Inside),
    format(atom(Atom), '(~w)', [Inside]).
unparse(Leaf, Leaf).

%?- parse('(add 1 (mul x -2))', T), T == [add, 1, [mul, x, -2]].
%?- parse(' nil ', T), T == nil.
%?- \+ parse('(a (b)', _).
%?- unparse([a, [], [1, b]], A), writeln(A), A == '(a () (1 b))'.
