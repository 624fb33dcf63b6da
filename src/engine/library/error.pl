% library(error), and what reports on a program.

instantiation_error(_) :- throw(error(instantiation_error, _)).

uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

existence_error(Kind, Culprit, Set) :- throw(error(existence_error(Kind, Culprit, Set), _)).

permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

representation_error(Limit) :- throw(error(representation_error(Limit), _)).

resource_error(Resource) :- throw(error(resource_error(Resource), _)).

syntax_error(Culprit) :- throw(error(syntax_error(Culprit), _)).

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; complain_(Type, Term) ).

% A program may add types of its own, so that one which is not known here need not be an error.
is_of_type(Type, Term) :-
    (   ground(Type), known_type_(Type)
    ->  ( of_type_(Type, Term) -> true ; fail )
    ;   '$stop'('the solver does not know this type')
    ).

known_type_(list(Type)) :- !, known_type_(Type).
known_type_(between(Low, High)) :-
    !,
    (   integer(Low)
    ->  ( integer(High) ; High == inf ; High == infinite )
    ;   ( float(Low) ; Low == -inf ),
        ( number(High) ; High == inf )
    ).
known_type_(oneof(Values)) :- !, is_list(Values).
known_type_(Type) :-
    memberchk(Type, [
        integer, atom, list, positive_integer, nonneg, boolean, callable, number, var, nonvar, ground, acyclic, any, atomic,
        char, chars, code, codes, compound, constant, cyclic, dict, float, list_or_partial_list, negative_integer, pair,
        proper_list, rational, string, symbol, text
    ]).

of_type_(acyclic, X) :- acyclic_term(X).
of_type_(any, _).
of_type_(atom, X) :- atom(X).
of_type_(atomic, X) :- atomic(X).
of_type_(boolean, X) :- ( X == true ; X == false ).
of_type_(callable, X) :- callable(X).
of_type_(char, X) :- atom(X), atom_length(X, 1).
of_type_(chars, X) :- of_type_(list(char), X).
of_type_(code, X) :- integer(X), X >= 0, X =< 0x10ffff, ( X >= 0xd800, X =< 0xdfff -> '$unusual' ; true ).
of_type_(codes, X) :- of_type_(list(code), X).
of_type_(compound, X) :- compound(X).
of_type_(constant, X) :- atomic(X).
of_type_(cyclic, X) :- cyclic_term(X).
of_type_(float, X) :- float(X).
of_type_(dict, X) :- is_dict(X).
of_type_(ground, X) :- ground(X).
of_type_(integer, X) :- integer(X).
of_type_(list, X) :- is_list(X).
of_type_(list_or_partial_list, X) :- '$skip_items'(X, _, Tail), ( var(Tail) ; Tail == [] ).
of_type_(negative_integer, X) :- integer(X), X < 0.
of_type_(nonneg, X) :- integer(X), X >= 0.
of_type_(nonvar, X) :- nonvar(X).
of_type_(number, X) :- number(X).
of_type_(pair, X) :- nonvar(X), X = _-_.
of_type_(positive_integer, X) :- integer(X), X > 0.
of_type_(proper_list, X) :- is_list(X).
of_type_(rational, X) :- rational(X).
of_type_(string, X) :- string(X).
of_type_(symbol, X) :- atom(X).
of_type_(text, X) :- ( atom(X) ; string(X) ; of_type_(chars, X) ; of_type_(codes, X) ).
of_type_(var, X) :- var(X).
of_type_(between(Low, High), X) :-
    ( integer(Low) -> integer(X) ; number(X) ),
    ( Low == -inf -> true ; X >= Low ),
    ( atom(High) -> true ; X =< High ).
of_type_(oneof(Values), X) :- ground(X), memberchk(X, Values).
of_type_(list(Type), X) :- is_list(X), \+ ( member(Item, X), \+ of_type_(Type, Item) ).

% Raises the error for a term that is not of the type.
complain_(var, Term) :- !, uninstantiation_error(Term).
complain_(cyclic, Term) :- !, domain_error(cyclic_term, Term).
complain_(acyclic, _) :- !, '$unusual'.
complain_(chars, Term) :- !, complain_(list(char), Term).
complain_(codes, Term) :- !, complain_(list(code), Term).
complain_(list_or_partial_list, Term) :- !, type_error(list, Term).
complain_(Type, Term) :- is_too_open_(Type, Term), !, instantiation_error(Term).
complain_(list(Type), Term) :- is_list(Term), !, member(Item, Term), must_be(Type, Item), fail.
complain_(Type, Term) :- type_error(Type, Term).

is_too_open_(_, Term) :- var(Term).
is_too_open_(Type, Term) :- ( Type = list ; Type = list(_) ), '$skip_items'(Term, _, Tail), var(Tail).
is_too_open_(Type, Term) :- memberchk(Type, [ground, oneof(_), rational, string, text]), \+ ground(Term).

% These write only to standard error.
debug(_, _, _).

debug(Topic) :- ( atom(Topic) -> true ; '$unusual' ).

nodebug(Topic) :- debug(Topic).

time(Goal) :- call(Goal).

print_message(Kind, _) :-
    (   atom(Kind), memberchk(Kind, [informational, silent, warning, error, banner, help]), \+ '$has_message_hook'
    ->  true
    ;   '$unusual'
    ).

assertion(Goal) :- ( \+ \+ guarded_assertion_(Goal, _) -> true ; '$stop'('an assertion fails') ).

guarded_assertion_(Goal, Catcher) :- call(Goal), '$leave_catch'(Catcher).
guarded_assertion_(_, _) :- '$ball'(_), fail.
