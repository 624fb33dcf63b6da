:- module(settings, [setting//1, values//1, underline//1, setting_suffix/3, fallbacks/4]).
:- use_module(lexer, [spaces//0, word//1]).
:- set_prolog_flag(double_quotes, codes).
:- op(600, yfx, ~>).

setting(Key-Values) --> spaces, word(Key), spaces, "=", spaces, values(Values).

values([]) --> [].
values([Value|Values]) --> item(Value), values(Values).

item(Weight) --> [Code], { code_type(Code, digit(Weight)) }.

underline(0) --> !.
underline(Width) --> "-", { Less is Width - 1 }, underline(Less).

setting_suffix(Key, Suffix, Size) :-
    Suffix = "_old", format(string(Name), '~w~s', [Key, Suffix]), string_length(Name, Size), writeln(Name).

fallbacks(Own, Shared, Chain, First) :-
    Chain = (Own ~> Shared ~> none), arg(1, Chain, First), write_canonical(Chain), nl.
