:- module(lexer, [spaces//0, word//1, letter//1]).

spaces --> " ", !, spaces.
spaces --> [].

word(Word) --> letter(First), letters(Rest), { atom_codes(Word, [First|Rest]) }.

letters([Code|Codes]) --> letter(Code), !, letters(Codes).
letters([]) --> [].

letter(Code) --> [Code], { code_type(Code, alpha), \+ code_type(Code, digit) }.
