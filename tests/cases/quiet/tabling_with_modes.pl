:- table best(lattice(joined/3)).
joined(Old, New, Old+New) :- Old = v(_), !.
joined(Old, _, Old).
best(v(1)).
best(v(2)).
ok :- best(Best), Best = _+_.
