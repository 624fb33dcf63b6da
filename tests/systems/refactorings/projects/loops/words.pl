:- module(words, [all_words/1, inflect_all/2, pair_all/3, join_all/3, print_words/1, print_backwards/1,
                  keep_words/2, drop_words/2, short_words/2, without_cats/2]).

valid(Word) :- member(Word, [cat, ox]).
short(Word) :- atom(Word), atom_length(Word, 2).
inflect(Word, Form) :- ( Form = Word ; atom_concat(Word, s, Form) ).
pair(Word, Count, Word-Count).
step(Word, Text0, Text) :- atom_concat(Word, Text0, Text).
show(Word) :- writeq(Word), nl.
all_words([]).
all_words([Word|Words]) :- valid(Word), all_words(Words).
inflect_all([], []).
inflect_all([Word|Words], [Form|Forms]) :- inflect(Word, Form), inflect_all(Words, Forms).
pair_all([], [], []).
pair_all([Word|Words], [Count|Counts], [Pair|Pairs]) :- pair(Word, Count, Pair), pair_all(Words, Counts, Pairs).
join_all([], Text, Text).
join_all([Word|Words], Before, Text) :- step(Word, Before, After), join_all(Words, After, Text).
print_words([]).
print_words([Word|Words]) :- show(Word), print_words(Words).
print_backwards([]).
print_backwards([Word|Words]) :- print_backwards(Words), show(Word).
keep_words([], []).
keep_words([Word|Words], Found) :- ( valid(Word) -> Found = [Word|More] ; Found = More ), keep_words(Words, More).
drop_words([], []).
drop_words([Word|Words], Others) :- ( valid(Word) -> Others = More ; Others = [Word|More] ), drop_words(Words, More).
short_words([], []).
short_words([Word|Words], [Word|More]) :- short(Word), !, short_words(Words, More).
short_words([_|Words], More) :- short_words(Words, More).
without_cats(Words, Others) :- exclude(cat, Words, Others).
exclude(Word, Words, Others) :- findall(Other, ( member(Other, Words), Other \== Word ), Others).
