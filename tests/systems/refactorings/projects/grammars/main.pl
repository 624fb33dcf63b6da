% Two grammars share a lexer. They repeat runs of nonterminals, and loops that differ in a constant or a nonterminal.
% Traps: "..." is codes in settings.pl and a string in routes.pl, ~> groups to the left in one and to the right
% in the other, and each has its own item//1.

:- use_module(settings).
:- use_module(routes).

settings(Text, Setting) :- atom_codes(Text, Codes), phrase(setting(Setting), Codes).
routes(Text, Route) :- atom_codes(Text, Codes), phrase(route(Route), Codes).
prefixes(Text, Items, Rest) :-
    atom_codes(Text, Codes),
    ( phrase(values(Items), Codes, Left) ; phrase(stops(Items), Codes, Left) ),
    atom_codes(Rest, Left).
rulers(Width, Text) :- ( phrase(underline(Width), Codes) ; phrase(dots(Width), Codes) ), atom_codes(Text, Codes).
suffixes(Suffix, Size) :- ( setting_suffix(size, Suffix, Size) ; route_suffix(size, Suffix, Size) ).
chains(Chain, First) :- ( fallbacks(a, b, Chain, First) ; legs(a, b, Chain, First) ).

query(settings(' size = 12', _)).
query(settings('size=12', size-[1, 2])).
query(settings('size:12', _)).
query(routes(' bus : ab', _)).
query(routes('bus:ab', bus-[a])).
query(prefixes('12ab', _, _)).
query(prefixes(ab12, _, _)).
query(prefixes(ab12, [_], _)).
query(rulers(3, _)).
query(rulers(2, '..')).
query(suffixes(_, _)).
query(suffixes("_old", 8)).
query(chains(_, _)).
query(chains(_, a)).
