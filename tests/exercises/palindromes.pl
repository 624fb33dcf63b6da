% Tests for palindromes and finds those inside a word.

palindrome(Text) :-
    atom_codes(Text, Codes),
    convlist(folded, Codes, Plain),
    reverse(Plain, Plain).

folded(Code, Lower) :-
    code_type(Code, alnum),
    (   code_type(Code, upper(Lower)) -> true ; Lower = Code ).

inner_palindrome(Word, Part) :-
    sub_atom(Word, _, Length, _, Part),
    Length > 1,
    palindrome(Part).

longest(Word, Best) :-
    aggregate_all(max(L, P), (inner_palindrome(Word, P), atom_length(P, L)), max(_, Best)).

%?- palindrome('Never odd, or even.').
%?- \+ palindrome(prolog).
%?- inner_palindrome(banana, P), memberchk(P, [ana, anana, nan]).
%?- longest(mississippi, P), P == ississi.
%?- aggregate_all(count, inner_palindrome(aaaa, _), N), N =:= 6.
