size(leaf, Size) => Size = 1.
size(node(_, _), Size) => Size = 2.
kind(_, Kind) => Kind = any.
kind(leaf, Kind) => Kind = leaf.                    % expect: unreachable-clause

wrong(Size) :-
    size(twig, Size).                               % expect: no-matching-clause
