% Makes acronyms, titles and snake_case names.

capitalise(Word, Capitalised) :-
    sub_atom(Word, 0, 1, _, First), !,
    sub_atom(Word, 1, _, 0, Rest),
    upcase_atom(First, Upper),
    atom_concat(Upper, Rest, Capitalised).
capitalise('', '').

title(Text, Title) :-
    normalize_space(atom(Clean), Text),
    atomic_list_concat(Words, ' ', Clean),
    maplist(capitalise, Words, Capitalised),
    atomic_list_concat(Capitalised, ' ', Title).

acronym(Text, Acronym) :-
    split_string(Text, " -", "", Words),
    findall(C, (member(W, Words), string_code(1, W, C)), Codes),
    format(string(Initials), "~s", [Codes]),
    string_upper(Initials, Acronym).

snake([], []).
snake([C|Cs], ['_',L|Out]) :- char_type(C, upper(L)), !, snake(Cs, Out).
snake([C|Cs], [C|Out]) :- snake(Cs, Out).

%?- capitalise(prolog, C), C == 'Prolog'.
%?- title("  a tale   of cuts ", T), T == 'A Tale Of Cuts'.
%?- acronym("first-in first-out", A), A == "FIFO".
%?- atom_chars(maxListSize, Cs), snake(Cs, S), atom_chars(A, S), writeln(A), A == max_list_size.
