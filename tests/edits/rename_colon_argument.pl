:- meta_predicate must(:).
must(G) :- call(G).
ok(1).
main :- must(ok(1)), writeln(done).
