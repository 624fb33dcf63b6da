:- meta_predicate fails(0).
fails(Goal) :- \+ Goal.
colour(red).
colour(green).
ok :- fails(colour(blue)).
