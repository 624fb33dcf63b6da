level(1).
ok :- level(Level), ( Level = 3 -> writeln(loud) ; true ).
