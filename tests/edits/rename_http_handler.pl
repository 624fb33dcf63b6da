:- use_module(library(http/http_dispatch)).
:- http_handler('/hi', say_hi, []).
say_hi(_Request) :- writeln(hi).
main :- http_current_handler('/hi', H), call(H, []).
