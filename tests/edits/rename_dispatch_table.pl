command(go, do_go).
do_go :- writeln(going).
main :- command(go, G), call(G).
