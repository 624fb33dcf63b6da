:- use_module(library(http/html_write)).
part --> html(b(hi)).
main :- phrase(html(p(\part)), T), print_html(T), nl.
