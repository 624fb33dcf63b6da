:- use_module(library(http/html_write)).
:- html_meta items(html, ?, ?).
items(_:[]) --> [].
items(Module:[Item|Items]) --> html(Module:Item), items(Module:Items).
ok :- phrase(items([b(one)]), _).
