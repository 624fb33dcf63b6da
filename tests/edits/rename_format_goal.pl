hello :- write(hi).
main :- format("~@~n", [hello]).
