size(leaf, 0).
size(red(L, R), N) :- size(L, A), size(R, B), N is A + B + 1.
size(black(L, R), N) :- size(L, A), size(R, B), N is A + B + 1.
save(F, T) :- setup_call_cleanup(open(F, write, S), (size(T, N), format(S, "~w.~n", [N])), close(S)).
main :- tmp_file(n, F), save(F, red(leaf, leaf)), read_file_to_terms(F, Ts, []), writeln(Ts).
