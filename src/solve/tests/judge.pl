% Runs each goal of goals.txt for up to six answers. What they print goes to standard output, with a
% mark before each; their answers and errors go to results.txt, one to a line.

:- dynamic('$count'/1).

'$judge' :-
    open('goals.txt', read, In),
    open('results.txt', write, Out),
    repeat,
    read_term(In, Goal, [variable_names(Names)]),
    (   Goal == end_of_file
    ->  close(Out),
        write('\n<goal>\n'),
        halt
    ;   write('\n<goal>\n'),
        flush_output,
        write(Out, 'goal\n'),
        flush_output(Out),
        \+ \+ reset,
        retractall('$count'(_)),
        catch('$answers'(Goal, Names, Out), Error, '$line'(Out, error, [_=Error])),
        fail
    ).

'$answers'(Goal, Names, Out) :-
    call(Goal),
    '$line'(Out, answer, Names),
    assertz('$count'(1)),
    findall(N, '$count'(N), [_, _, _, _, _, _]),
    !.

'$line'(Out, Kind, Names) :-
    write(Out, Kind),
    (   member(Name=Value, Names),
        \+ ( atom(Name), sub_atom(Name, 0, 1, _, '_') ),
        write(Out, '\t'),
        writeq(Out, Value),
        fail
    ;   nl(Out)
    ).
