set_mode(M) :- must_be(oneof([fast]), M), M = fast.
main :- catch(set_mode(slow), error(E, _), (print(E), nl)).
