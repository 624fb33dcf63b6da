% Shifts the letters of a text round the alphabet, and breaks the cipher with a known word.

shift_code(N, C, D) :-
    (   between(0'a, 0'z, C)
    ->  D is 0'a + (C - 0'a + N) mod 26
    ;   code_type(C, upper)
    ->  D is 0'A + (C - 0'A + N) mod 26
    ;   D = C
    ).

encrypt(Key, Plain, Cipher) :-
    must_be(integer, Key),
    string_codes(Plain, Codes),
    maplist(shift_code(Key), Codes, Shifted),
    string_codes(Cipher, Shifted).

crack(Cipher, Word, Key, Plain) :-
    between(0, 25, Key),
    Back is -Key,
    encrypt(Back, Cipher, Plain),
    once(sub_string(Plain, _, _, _, Word)).

%?- encrypt(3, "Hello, World!", C), C == "Khoor, Zruog!".
%?- encrypt(13, "Prolog", C), encrypt(13, C, P), P == "Prolog".
%?- crack("phhw dw gdzq", "dawn", K, P), K == 3, format("key ~d: ~s~n", [K, P]).
%?- crack("abc", "m", K, _), between(14, 16, K).
%?- catch(encrypt(x, "a", _), error(E, _), true), E == type_error(integer, x).
