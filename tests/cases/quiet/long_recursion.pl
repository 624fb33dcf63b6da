nest(0, leaf) :- !.
nest(N, node(Tree)) :- M is N - 1, nest(M, Tree).
turn(0, A-B-C-D-E-F-G, A-B-C-D-E-F-G).
turn(s(N), Old, G-A-B-C-D-E-F) :- turn(N, Old, A-B-C-D-E-F-G).
shifted(0, t(a, a, a, a, a, a, a)).
shifted(s(N), t(b, A, B, C, D, E, F)) :- shifted(N, t(A, B, C, D, E, F, _)).
seven(N) :- nest(7, Tree), count(Tree, N).
count(leaf, 0).
count(node(Tree), s(N)) :- count(Tree, N).
ok :- seven(N), shifted(N, t(_, _, _, _, _, _, b)), turn(N, 1-2-3-4-5-6-7, 1-_-_-_-_-_-7).
