:- multifile prolog:message//1.
prolog:message(hi) --> [hello].
main :- print_message(warning, hi).
