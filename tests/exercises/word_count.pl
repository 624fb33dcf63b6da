% Counts the words of a sentence and prints the commonest.
:- use_module(library(pairs)).

words(Sentence, Words) :-
    string_lower(Sentence, Lower),
    split_string(Lower, " \n", ".,!?:", Parts),
    exclude(==(""), Parts, Words).

word_counts(Sentence, Counts) :-
    words(Sentence, Words),
    msort(Words, Sorted),
    clumped(Sorted, Counts).

top(N, Sentence, Word-Count) :-
    word_counts(Sentence, Counts),
    sort(2, @>=, Counts, Ranked),
    limit(N, member(Word-Count, Ranked)).

report(Sentence) :-
    forall(top(3, Sentence, W-C), format("~w~t~10|~t~d~4+~n", [W, C])).

%?- words("Stop,  look: listen!", W), W == ["stop", "look", "listen"].
%?- word_counts("b a B", C), C == ["a"-1, "b"-2].
%?- word_counts("to be or not to be", C), pairs_values(C, Ns), sum_list(Ns, 6).
%?- top(2, "to be or not to be", _-N), N == 2.
%?- report("the cat saw the dog and the dog ran").
%?- with_output_to(string(S), report("hi hi")), S == "hi           2\n".
