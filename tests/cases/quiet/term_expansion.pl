term_expansion(colours(Names), Clauses) :- findall(colour(Name), member(Name, Names), Clauses).
colour(red).
colour(green).
colours([blue]).
ok :- colour(blue).
