% Recognises isograms and pangrams, ignoring case and punctuation.

letters(Text, Letters) :-
    string_lower(Text, Lower),
    string_chars(Lower, Chars),
    include([C]>>char_type(C, alpha), Chars, Letters).

isogram(Text) :-
    letters(Text, Letters),
    is_set(Letters).

missing(Text, Missing) :-
    letters(Text, Letters),
    list_to_ord_set(Letters, Used),
    atom_chars(abcdefghijklmnopqrstuvwxyz, Alphabet),
    ord_subtract(Alphabet, Used, Missing).

pangram(Text) :- missing(Text, []).

%?- isogram("Lumber-jacks").
%?- \+ isogram("Alpha").
%?- pangram("Pack my box with five dozen liquor jugs.").
%?- missing("Pack my box with five dozen jugs", M), M == [l,q,r].
%?- member(W, ["cat", "moon", "dog"]), isogram(W), string_length(W, 3).
