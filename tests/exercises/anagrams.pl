% Finds the anagrams of a word and groups words by their letters.

%!  signature(+Word, -Key) is det.
signature(Word, Key) :-
    downcase_atom(Word, Lower),
    atom_chars(Lower, Chars),
    msort(Chars, Sorted),
    atomic_list_concat(Sorted, Key).

%!  anagram(+Word, +Candidates, -Match) is nondet.
anagram(Word, Candidates, Match) :-
    signature(Word, Key),
    member(Match, Candidates),
    signature(Match, Key),
    \+ ( upcase_atom(Word, Same), upcase_atom(Match, Same) ).

%!  families(+Words, -Groups) is det.
families(Words, Groups) :-
    map_list_to_pairs(signature, Words, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    pairs_values(Grouped, Groups).

%?- signature('Stone', K), K == enost.
%?- anagram(stone, [notes, stove, 'Onset'], M), memberchk(M, [notes, 'Onset']).
%?- \+ anagram(stone, ['STONE', stones], _).
%?- families([tea, tan, eat, ant, bat], G), G == [[bat], [tea,eat], [tan,ant]].
