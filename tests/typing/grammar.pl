:- use_module(library(lists)).
:- dynamic seen/1.

colours([ red,
          greenish,
          green	% the last
        ]).

noun(cat) --> [cat].
noun(dog) --> [dog].
article --> [the].
article --> [a].

adjective(C) -->
    [C],
    { colours(Cs),
      memberchk(C, Cs)
    }.

thing(C-N) -->
    article,
    adjective(C),
    noun(N).

letter(0'a).
understood(Words, Thing) :-
    phrase(thing(Thing), Words),
    assertz(seen(Thing)).

children(Cs) :- findall(C, parent(_, C), Cs).
