
parent(tom, bob).
parent(bob, ann).
child(X) :- parent(tom, X).
