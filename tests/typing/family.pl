male(tom).
male(bob).
female(ann).
female(annabel).

kin(X, Y) :-
    parent(X, Y).
kin(X, Y) :-
    parent(Y, X).

grandparent(X, Z) :-
    parent(X, Y),
    parent(Y, Z).

sibling(X, Ys) :-
    findall(Y,
            ( parent(P, X),
              parent(P, Y),
              X \== Y
            ),
            Ys).

guests([ annabel,
         tom,
         ann
       ]).
show(Who) :-
    (   female(Who)
    ->  write('she is '), write(Who), nl
    ;   true
    ).
