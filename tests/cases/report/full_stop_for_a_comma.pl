greet(Name) :-
    write(Name).
    nl.                                             % expect: redefined-builtin
