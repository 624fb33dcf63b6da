% Reads sections and settings from the text of an INI file.
:- use_module(library(dcg/basics)).

ini([S|Ss]) --> blanks, section(S), !, ini(Ss).
ini([]) --> blanks, eos.

section(Name-Settings) -->
    "[", string_without(`]`, Codes), "]", blanks,
    { atom_codes(Name, Codes) },
    settings(Settings).

settings([Key=Value|Rest]) -->
    key([C|Cs]), whites, "=", whites, value(Value), blanks, !,
    { atom_codes(Key, [C|Cs]) },
    settings(Rest).
settings([]) --> [].

key([C|Cs]) --> [C], { code_type(C, csym) }, !, key(Cs).
key([]) --> [].

value(N) --> integer(N), blanks_to_nl, !.
value(S) --> string_without(`\n`, Codes), { string_codes(S, Codes) }.

lookup(Codes, Section, Key, Value) :-
    phrase(ini(Sections), Codes),
    member(Section-Settings, Sections),
    member(Key=Value, Settings).

%?- phrase(ini(I), `[page]\nwidth = 80\ntitle=2 cats\n`), I == [page-[width=80, title="2 cats"]].
%?- phrase(ini(I), `  `), I == [].
%?- \+ phrase(ini(_), `width = 80`).
%?- lookup(`[a]\nx=1\n[b]\nx=2`, S, x, V), memberchk(S-V, [a-1, b-2]).
