% Select two or more clauses of a predicate, and open the editor's refactorings.
% What they share stays; each difference becomes a variable.

simplify(a + 0, a).
simplify(f(b) + 0, f(b)).
simplify(2 * c + 0, 2 * c).

% These differ only in their data, so they can also become one clause and a table.
price(book, Net, Gross) :-
    Gross is Net * 1.07.
price(wine, Net, Gross) :-
    Gross is Net * 1.19.
