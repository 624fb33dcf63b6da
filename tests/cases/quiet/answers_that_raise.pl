checked(X) :- ( X = good -> true ; throw(bad(X)) ).
refuse(_) :- throw(refused).
report(X) :- member(X, [a, b]), print(X), fail.
report(done).
ok :- catch(checked(bad), bad(_), true), catch(refuse(x), refused, true), report(_).
