% library(error), and assertion/1.

instantiation_error(_) :- throw(error(instantiation_error, _)).

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

representation_error(Limit) :- throw(error(representation_error(Limit), _)).

syntax_error(Culprit) :- throw(error(syntax_error(Culprit), _)).

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; complain_(Type, Term) ).

is_of_type(Type, Term) :- ( ground(Type), holds_(Type, Term, Verdict) -> Verdict == true ; '$stop'('the solver does not know this type') ).

holds_(Type, Term, Verdict) :- known_type_(Type), ( of_type_(Type, Term) -> Verdict = true ; Verdict = false ).

known_type_(list(Type)) :- !, known_type_(Type).
known_type_(between(Low, High)) :- !, integer(Low), integer(High).
known_type_(oneof(Values)) :- !, is_list(Values).
known_type_(Type) :-
    memberchk(Type, [any, atom, atomic, boolean, compound, float, integer, list, nonneg, nonvar, number, positive_integer, string]).

of_type_(any, _).
of_type_(atom, X) :- atom(X).
of_type_(atomic, X) :- atomic(X).
of_type_(boolean, X) :- ( X == true ; X == false ).
of_type_(compound, X) :- compound(X).
of_type_(float, X) :- float(X).
of_type_(integer, X) :- integer(X).
of_type_(list, X) :- is_list(X).
of_type_(nonneg, X) :- integer(X), X >= 0.
of_type_(nonvar, X) :- nonvar(X).
of_type_(number, X) :- number(X).
of_type_(positive_integer, X) :- integer(X), X > 0.
of_type_(string, X) :- string(X).
of_type_(between(Low, High), X) :- integer(X), X >= Low, X =< High.
of_type_(oneof(Values), X) :- nonvar(X), \+ \+ memberchk(X, Values).
of_type_(list(Type), X) :- is_list(X), \+ ( member(Item, X), \+ of_type_(Type, Item) ).

complain_(_, Term) :- var(Term), !, instantiation_error(Term).
complain_(list, Term) :- '$skip_items'(Term, _, Tail), var(Tail), !, instantiation_error(Term).
complain_(list(Type), Term) :- is_list(Term), !, member(Item, Term), must_be(Type, Item), fail.
complain_(Type, Term) :- ( compound(Type) ; \+ ground(Term) ), !, '$unusual'.
complain_(Type, Term) :- type_error(Type, Term).

assertion(Goal) :- ( \+ \+ guarded_assertion_(Goal, _) -> true ; '$stop'('an assertion fails') ).

guarded_assertion_(Goal, Catcher) :- call(Goal), '$leave_catch'(Catcher).
guarded_assertion_(_, _) :- '$ball'(_), fail.
