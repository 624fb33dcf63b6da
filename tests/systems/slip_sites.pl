% Prints the places in files where a slip can be planted, as SWI-Prolog's own reader finds them.
% Each line has the kind, the file, the clause's first and last offset, and then what the kind needs.
:- use_module(library(prolog_source)).
:- initialization(main, main).

main(Files) :-
    forall(member(File, Files), catch(sites(File), _, true)).

sites(File) :-
    setup_call_cleanup(prolog_open_source(File, In), clauses(File, In), prolog_close_source(In)).

clauses(File, In) :-
    Options = [subterm_positions(Position), variable_names(Names), syntax_errors(quiet)],
    repeat,
    catch(prolog_read_source_term(In, Clause, _, Options), _, fail),
    (   Clause == end_of_file
    ->  !
    ;   Clause \= (:- _),
        span(Position, From-To),
        site(Clause, Position, Names, Kind, Details),
        atomic_list_concat([site, Kind, File, From, To|Details], '\t', Line),
        writeln(Line),
        fail
    ).

span(Position, From-To) :- arg(1, Position, From), arg(2, Position, To).

site(Clause, Position, _, Kind, Offsets) :-
    goal(Clause, Position, Goal, term_position(From, _, From, _, Arguments)),
    \+ is_dict(Goal),
    Arguments = [_, _|_],
    findall(Offset, (member(Argument, Arguments), span(Argument, A-B), member(Offset, [A, B])), Offsets),
    member(Kind, [swap, drop]).
site(Clause, Position, Names, variable, [From, To|Others]) :-
    part(Clause, Position, Var, From-To),
    var(Var),
    select(_ = Own, Names, Rest),
    Own == Var,
    findall(Name, (member(Name = _, Rest), \+ sub_atom(Name, 0, _, _, '_')), Others),
    Others \== [].
site(Clause, Position, _, atom, [From, To]) :-
    goal(Clause, Position, Goal, term_position(_, _, _, _, Arguments)),
    nth1(N, Arguments, Inner),
    arg(N, Goal, Argument),
    part(Argument, Inner, Atom, From-To),
    atom(Atom),
    atom_length(Atom, Length),
    Length >= 4,
    Length =:= To - From,
    sub_atom(Atom, 0, 1, _, First),
    char_type(First, lower).
site(Clause, Position, _, bar, [From, To]) :-
    part(Clause, Position, _, list_position(_, _, Items, Tail)),
    Tail \== none,
    last(Items, Last),
    span(Last, _-From),
    span(Tail, To-_).

% The head and the goals of a clause.
goal(Term, parentheses_term_position(_, _, Inner), Goal, Position) :- !,
    goal(Term, Inner, Goal, Position).
goal({Term}, brace_term_position(_, _, Inner), Goal, Position) :- !,
    goal(Term, Inner, Goal, Position).
goal(Term, term_position(_, _, _, _, Arguments), Goal, Position) :-
    compound(Term),
    compound_name_arity(Term, Name, _),
    memberchk(Name, [:-, -->, =>, ',', ;, ->, *->, \+, :]),
    !,
    nth1(N, Arguments, Inner),
    arg(N, Term, Argument),
    goal(Argument, Inner, Goal, Position).
goal(Goal, Position, Goal, Position) :- compound(Goal).

% Each subterm, with its position.
part(Term, Position, Term, Position).
part(Term, Outer, Part, Position) :-
    nonvar(Term),
    inside(Outer, Term, Argument, Inner),
    part(Argument, Inner, Part, Position).

inside(parentheses_term_position(_, _, Inner), Term, Term, Inner).
inside(brace_term_position(_, _, Inner), {Term}, Term, Inner).
inside(term_position(_, _, _, _, Arguments), Term, Argument, Inner) :-
    nth1(N, Arguments, Inner),
    arg(N, Term, Argument).
inside(list_position(From, To, [First|Items], Tail), [Item|Rest], Part, Inner) :-
    (   Part = Item, Inner = First
    ;   Items == [], Tail \== none, Part = Rest, Inner = Tail
    ;   inside(list_position(From, To, Items, Tail), Rest, Part, Inner)
    ).
