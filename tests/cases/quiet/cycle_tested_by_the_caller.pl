ring(Ring) :- Ring = [a|Ring].
ok :- ring(Ring), cyclic_term(Ring).
