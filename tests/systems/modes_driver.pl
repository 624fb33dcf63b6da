% Runs the random programs of soundness_modes.rs, and prints what each watched goal was seen to do.

:- dynamic seen/2.
:- multifile entry/1, claim/4.

note(Event, Line) :- ( seen(Line, Event) -> true ; assertz(seen(Line, Event)) ).

probe(Line, Goal) :-
    note(entered, Line),
    (   catch(Goal, error(Error, Context), raised(Line, Error, Context))
    *-> note(passed, Line)
    ;   note(failed, Line), fail
    ).
probe(Line, _) :- note(finished, Line), fail.
probe(Line, Closure, A) :- probe(Line, call(Closure, A)).
probe(Line, Closure, A, B) :- probe(Line, call(Closure, A, B)).
grammar(Line, Body, S0, S) :- probe(Line, call_dcg(Body, S0, S)).

raised(Line, Error, Context) :-
    ( Error = resource_error(_) -> true ; note(raised, Line) ),
    throw(error(Error, Context)).

bounded(Goal) :-
    call_with_inference_limit(Goal, 600, Result),
    ( Result == inference_limit_exceeded -> throw(endless) ; true ).

argument(X) :- member(X, [_, a, 0, 2, 1.5, [], [1, 2], [a|_], f(_)]).

run :-
    forall(( entry(Name), ( argument(A), argument(B) ; A = B ) ),
           catch(with_output_to(string(_), bounded(forall(call(Name, A, B), true))), _, true)),
    forall(seen(Line, Event), format('~w ~w~n', [Event, Line])).

% The types of a signature.
is_a(One|Other, Term) :- !, ( is_a(One, Term) ; is_a(Other, Term) ).
is_a(list(Type), Term) :- !, is_list(Term), forall(member(Item, Term), is_a(Type, Item)).
is_a(non_empty_list(Type), Term) :- !, Term \== [], is_a(list(Type), Term).
is_a(non_empty_list, Term) :- !, Term \== [], is_list(Term).
is_a(list, Term) :- !, is_list(Term).
is_a(list_or_partial_list, Term) :- !, nonvar(Term), ( Term = [] ; Term = [_|_] ).
is_a(oneof(Atoms), Term) :- !, atom(Term), memberchk(Term, Atoms).
is_a(empty_list, Term) :- !, Term == [].
is_a(any, _) :- !.
is_a(blob, Term) :- !, is_stream(Term).
is_a(text, Term) :- !, ( atomic(Term) ; is_list(Term) ).
is_a(Type, Term) :- atom(Type), !, call(Type, Term).
is_a(Pattern, Term) :- subsumes_term(Pattern, Term).

% What arithmetic can evaluate is shown as a number, and `[]` and handles may pass for atoms.
may_be(Type, Term) :- is_a(Type, Term), !.
may_be(One|Other, Term) :- !, ( may_be(One, Term) ; may_be(Other, Term) ).
may_be(Type, Term) :-
    Type =.. [List, Item], sub_atom(List, _, _, 0, list), !,
    is_list(Term), forall(member(One, Term), may_be(Item, One)).
may_be(Type, Term) :-
    memberchk(Type, [number, integer]), ( string(Term) ; Term = [_] ; current_arithmetic_function(Term) ).
may_be(Type, []) :- memberchk(Type, [atom, callable]).

given(+, Type, Term) :-
    member(Term, [a, b, 0, 2, 1.5, "s", [], [1], [2, 1], [a], [a, b], f(a), f(1), 1+1]), is_a(Type, Term).
given(-, _, _).
given(?, _, Term) :- argument(Term).

first_answer(Goal, Outcome) :-
    call_cleanup(Goal, Done = true), ( Done == true -> Outcome = one ; Outcome = choice ).

outcome(Goal, Outcome) :-
    catch(( bounded(first_answer(Goal, Found)) -> Outcome = Found ; Outcome = none ), _, Outcome = error).

contradicts(choice, Claim, _, _) :- Claim \== open.
contradicts(none, det, _, _).
contradicts(Outcome, _, Types, Terms) :-
    memberchk(Outcome, [one, choice]), acyclic_term(Terms), \+ catch(maplist(may_be, Types, Terms), _, fail).

claims :-
    forall(( claim(Name, Mode1-Type1, Mode2-Type2, Claim), given(Mode1, Type1, A), given(Mode2, Type2, B) ),
           ( Goal =.. [Name, A, B], copy_term(Goal, Call), with_output_to(string(_), outcome(Goal, Outcome)),
             (   contradicts(Outcome, Claim, [Type1, Type2], [A, B])
             ->  format('wrong ~q~n', [Call-Outcome])
             ;   format('~w ~w~n', [Claim, Name])
             ) )).
