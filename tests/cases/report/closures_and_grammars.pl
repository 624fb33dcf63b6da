shade(red, dark).
shade(green, light).
greeting --> [hello], who.
who --> [world].
who --> [prolog].

closure(Shades) :-
    maplist(shade(blue), Shades).                   % expect: no-matching-clause
called :-
    call(shade, red, light).                        % expect: no-matching-clause
lambda(Shades) :-
    maplist([S]>>shade(blue, S), Shades).           % expect: no-matching-clause
parsed :-
    phrase(greeting, [hello, there]).               % expect: no-matching-clause
listed :-
    memberchk(blue, [red, green]).                  % expect: no-matching-clause
