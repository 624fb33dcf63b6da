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

argument(X) :- member(X, [_, a, 0, 2, 1.5, [], [1, 2], [a|_], f(_), _{a:1}]).

run :-
    forall(( entry(Name), ( argument(A), argument(B) ; A = B ) ),
           catch(with_output_to(string(_), bounded(forall(call(Name, A, B), true))), _, true)),
    forall(seen(Line, Event), format('~w ~w~n', [Event, Line])).

% The types of a signature. `Whole` is the union that `self` stands for.
is_a(Type, Term) :- fits(strictly, Type, Type, Term).
may_be(Type, Term) :- fits(loosely, Type, Type, Term).

fits(How, One|Other, Whole, Term) :- !, ( fits(How, One, Whole, Term) -> true ; fits(How, Other, Whole, Term) ).
fits(How, list(Type), Whole, Term) :- !, is_list(Term), maplist(part_fits(How, Whole, Type), Term).
fits(How, non_empty_list(Type), Whole, Term) :- !, Term \== [], fits(How, list(Type), Whole, Term).
fits(_, oneof(Atoms), _, Term) :- !, atom(Term), memberchk(Term, Atoms).
fits(How, dict(Entries), Whole, Term) :- !,
    is_dict(Term), forall(member(Key:Type, Entries), ( get_dict(Key, Term, Value), part_fits(How, Whole, Type, Value) )).
fits(How, Type, _, Term) :- atom(Type), !,
    ( has_kind(Type, Term) -> true ; How == loosely, passes_for(Type, Term) ).
fits(How, Dict, Whole, Term) :- is_dict(Dict), !,
    is_dict(Term), dict_pairs(Dict, _, Types), dict_pairs(Term, _, Values),
    pairs_keys_values(Types, Keys, Parts), pairs_keys_values(Values, Keys, Arguments),
    maplist(part_fits(How, Whole), Parts, Arguments).
fits(How, Pattern, Whole, Term) :-
    compound(Term), Pattern =.. [Name|Types], Term =.. [Name|Arguments], maplist(part_fits(How, Whole), Types, Arguments).

% Inside another type, `_` is any term, and an atom that names no type is itself.
part_fits(_, _, Type, _) :- var(Type), !.
part_fits(How, Whole, self, Term) :- !, fits(How, Whole, Whole, Term).
part_fits(_, _, Atom, Term) :- memberchk(Atom, [a, b, x, y]), !, Term == Atom.
part_fits(How, _, Type, Term) :- fits(How, Type, Type, Term).

has_kind(non_empty_list, Term) :- !, Term \== [], is_list(Term).
has_kind(list, Term) :- !, is_list(Term).
has_kind(list_or_partial_list, Term) :- !, nonvar(Term), \+ \+ ( Term = [] ; Term = [_|_] ).
has_kind(empty_list, Term) :- !, Term == [].
has_kind(any, _) :- !.
has_kind(blob, Term) :- !, is_stream(Term).
has_kind(dict, Term) :- !, is_dict(Term).
has_kind(text, Term) :- !, ( atomic(Term) ; is_list(Term) ).
has_kind(Test, Term) :- call(Test, Term).

% What arithmetic can evaluate is shown as a number, and `[]` and handles may pass for atoms.
passes_for(Type, Term) :-
    memberchk(Type, [number, integer]), nonvar(Term),
    ( string(Term) ; Term = [_] ; callable(Term), current_arithmetic_function(Term) ).
passes_for(Type, Term) :- memberchk(Type, [atom, callable]), Term == [].

given(+, Type, Term) :-
    member(Term, [a, b, 0, 2, 1.5, "s", [], [1], [2, 1], [a], [a, b], f(a), f(1), 1+1, a-1, [a-1], _{a:1}]), is_a(Type, Term).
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
