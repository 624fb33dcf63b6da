% Calls each predicate of src/program/catalog/builtins.pl on a grid of sample terms, in SWI-Prolog or GNU Prolog, and
% writes to report.txt each call that contradicts its row. It reads the table from table.pl.
%
% Each row is tried in a process of its own, since some change flags and streams.

:- initialization(main).

:- if(current_prolog_flag(dialect, swi)).
running(swi).
prepare(Rows) :-
    forall(member(Library, [unix, rbtrees, lists, apply, random, clpfd]), use_module(library(Library))),
    forall(( member(Row, Rows), arg(1, Row, Head) ), ignore(exists(Head))),
    % The limit on inferences must not interrupt the loading of a library.
    set_prolog_flag(verbose, silent), set_prolog_flag(autoload, false), set_random(seed(1)),
    % Release 9.0.4 can crash if a stack runs full inside exclude/3 or its kin, on a list without end.
    forall(member(Stack, [local, global, trail]), set_prolog_stack(Stack, min_free(1000000))), garbage_collect.
apart(Goal) :- fork(Pid), ( Pid == child -> catch(Goal, _, true), halt(0) ; wait(Pid, _) ).
pick(List, Item) :- random_member(Item, List).
own_sample(Term) :- term_to_atom(Terms, '["ab", "1", 1r3, _{a:1}, t(a, 1, <, t, t), [a = 1], ..(1, 2), #=]'), member(Term, Terms).
own_sample(Stream) :- open_string("a. b. c.\n", Stream).
own_sample(Tree) :- list_to_rbtree([a-1], Tree).
bounded(Goal) :-
    call_with_inference_limit(Goal, 20000, Result), ( Result == inference_limit_exceeded -> throw(endless) ; true ).
answer(Goal, Last) :- call_cleanup(Goal, Done = true), ( Done == true -> Last = true ; Last = false ).
handle(Term) :- blob(Term, Kind), \+ memberchk(Kind, [text, reserved_symbol, ucs_text]).
:- else.
running(gnu).
prepare(_) :- set_seed(1).
apart(Goal) :- fork_prolog(Pid), ( Pid =:= 0 -> ( catch(Goal, _, true) -> true ; true ), halt(0) ; wait(Pid, _) ).
pick(List, Item) :- length(List, Count), random(0, Count, N), nth0(N, List, Item).
own_sample([97, 98]).
bounded(Goal) :- call(Goal).
answer(Goal, true) :- call(Goal).
handle(_) :- fail.
string(_) :- fail.
rational(Term) :- integer(Term).
is_dict(_) :- fail.
:- endif.

sample(Term) :-
    member(Term, [_, a, ab, '1', '', t, read, <, inf, user_input, user_output, '~w', count, atom, fy, '.',
                  0, 1, 2, 49, -1, 0.5, f(a), f(_), a-1, a/1, 1+2,
                  [], [a], [a, b], ['1'], [49], [2, 1], [_], [a|_], [a|b], [[a], [b]], [a-1], [b-1, a-2]]).
sample(Term) :- own_sample(Term).

goal_sample(Term) :- member(Term, [_, true, fail, =, ==(a), atom, succ, compare, member(_, [1, 2]), [a], 1]).

% They end the process, wait, or leave the folder.
untried(halt). untried(abort). untried(sleep). untried(get_single_char). untried(thread_get_message).
untried(working_directory). untried(thread_join). untried(thread_create).

% Types, as the table's first comment names them. `Made` says whether the argument was unbound.
is_a(Type, _, _) :- memberchk(Type, [any, goal]), !.
is_a(_, _, Term) :- var(Term), !, fail.
is_a(nonvar, _, _).
is_a(value, _, Term) :- number(Term).
is_a(expr, _, Term) :- ground(Term), catch(_ is Term, error(evaluation_error(_), _), true).
is_a(atom, made, Term) :- running(swi), !, atom(Term), Term \== [], \+ handle(Term).
is_a(atom, _, Term) :- ( atom(Term) ; Term == [] ; handle(Term) ).
is_a(callable, _, Term) :- ( callable(Term) ; Term == [] ; handle(Term) ).
is_a(text, _, Term) :- ( atomic(Term) ; is_list(Term) ).
is_a(dict, _, Term) :- is_dict(Term).
is_a(term(Pattern), Made, Term) :-
    Pattern =.. [Name|Types], Term =.. [Name|Arguments], maplist(argument_fits(Made), Types, Arguments).
is_a(Name, Made, Term) :- named(Name, Type), with_self(Type, Name, Unfolded), fits(Unfolded, Made, Term).
is_a(cell, _, [_|_]).
is_a(list, _, Term) :- is_list(Term).
is_a(list(Type), Made, Term) :- is_list(Term), \+ ( member(Item, Term), \+ fits(Type, Made, Item) ).
is_a(one_of(Atoms), _, Term) :- memberchk(Term, Atoms).
is_a(One/Other, Made, Term) :- ( fits(One, Made, Term) ; fits(Other, Made, Term) ).
is_a(Type, _, Term) :- memberchk(Type, [integer, float, rational, number, string, atomic, compound]), call(Type, Term).

fits(Type, Made, Term) :- \+ \+ catch(is_a(Type, Made, Term), _, fail).

argument_fits(Made, Type, Term) :- fits(Type, Made, Term).

with_self(self, Name, Name) :- !.
with_self(Type, Name, Unfolded) :-
    Type =.. [Functor|Parts], findall(New, ( member(Part, Parts), with_self(Part, Name, New) ), News),
    Unfolded =.. [Functor|News].

% Whether the parts of Term that are bound fit Type.
fits_if_bound(_, Term) :- var(Term), !.
fits_if_bound(list(Type), [Item|Items]) :- !, fits_if_bound(Type, Item), fits_if_bound(list(Type), Items).
fits_if_bound(Type, Term) :- fits(Type, given, Term).

parameter(-(Made, Accepted), -, Made, Accepted) :- !.
parameter(Parameter, Mode, Type, Type) :- Parameter =.. [Mode, Type].

accepts(Parameter, Term) :- parameter(Parameter, _, _, Type), fits(Type, given, Term).

% Every call where that takes few, and else a sample in which most arguments fit.
arguments(Parameters, Arguments) :-
    maplist(pool, Parameters, Pools),
    (   Parameters = [_, _, _|_]
    ->  between(1, 4000, _), maplist(mostly_fitting, Pools, Arguments)
    ;   maplist(any_of, Pools, Arguments)
    ).

pool(Parameter, All-Fitting) :-
    findall(Term, ( parameter(Parameter, _, goal, _) -> goal_sample(Term) ; sample(Term) ), All),
    findall(Term, ( member(Term, All), ( var(Term) -> between(1, 3, _) ; accepts(Parameter, Term) ) ), Fitting).

any_of(All-_, Term) :- member(Term, All).
mostly_fitting(All-Fitting, Term) :- pick([All, Fitting, Fitting, Fitting, [_]], Pool), pick(Pool, Term).

lacks(first(N), Arguments) :- !, nth1(N, Arguments, Term), ( var(Term) -> true ; Term = [First|_], var(First) ).
lacks(all(N), Arguments) :- !, nth1(N, Arguments, Term), \+ ground(Term).
lacks(N, Arguments) :- nth1(N, Arguments, Term), var(Term).

is_partial(Term) :- ( var(Term) -> true ; Term = [_|Tail], is_partial(Tail) ).

is_too_unbound(Parameters, _, Arguments) :-
    nth1(N, Parameters, Parameter), nth1(N, Arguments, Term), parameter(Parameter, Mode, Type, _),
    (   Mode == (+), functor(Type, list, _) -> is_partial(Term)
    ;   ( Mode == (++) ; Type == expr ) -> \+ ground(Term)
    ;   Mode == (+), var(Term)
    ).
is_too_unbound(_, Traits, Arguments) :-
    member(needs(Any), Traits), \+ ( member(One, Any), \+ lacks(One, Arguments) ).

are_ground(Places, Arguments) :- \+ ( member(N, Places), lacks(all(N), Arguments) ).

promises(Kind, Traits, Before) :-
    ( memberchk(Kind, Traits) ; Trait =.. [Kind, Places], member(Trait, Traits), are_ground(Places, Before) ), !.

is_variant(A, B) :- \+ \+ ( copy_term(A, C), subsumes_term(C, B), subsumes_term(B, C) ).

is_in(Item, List) :- member(Other, List), ( Other == Item ; nonvar(Item), nonvar(Other), is_variant(Other, Item) ), !.

% What an answer contradicts.
breach(type(N), Parameters, _, Before, After) :-
    nth1(N, Parameters, Parameter), nth1(N, Before, Old), nth1(N, After, New),
    parameter(Parameter, Mode, Made, Accepted),
    \+ ( var(Old), Mode == (-) -> fits(Made, made, New) ; fits(Accepted, given, New) ).
breach(bound(N), Parameters, _, Before, After) :-
    nth1(N, Parameters, @(_)), nth1(N, Before, Old), nth1(N, After, New), \+ is_variant(Old, New).
breach(Trait, _, Traits, _, After) :-
    member(Trait, Traits),
    (   Trait = item(N, M), nth1(M, After, List), is_list(List), nth1(N, After, Item), \+ is_in(Item, List)
    ;   Trait = items(N, Ms), \+ ( member(M, Ms), nth1(M, After, List), \+ is_list(List) ), nth1(N, After, Items),
        \+ ( is_list(Items), \+ ( member(Item, Items), \+ ( member(M, Ms), nth1(M, After, List), is_in(Item, List) ) ) )
    ;   Trait = ground(N, Ms), are_ground(Ms, After), \+ are_ground([N], After)
    ;   Trait = first(N, Type), nth1(N, After, [First|_]), \+ fits(Type, given, First)
    ;   Trait = if_bound(N, Type), nth1(N, After, Term), \+ fits_if_bound(Type, Term)
    ;   Trait = column(N, M, K), nth1(N, After, Items), nth1(M, After, Pairs), is_list(Pairs),
        \+ ( maplist(arg(K), Pairs, Column), Column == Items )
    ;   Trait = checks(N, M), nth1(N, After, Name), declared(Names, Type), memberchk(Name, Names),
        nth1(M, After, Term), \+ fits(Type, given, Term)
    ).

say(Term) :- report(File), open(File, append, Out), writeq(Out, Term), nl(Out), close(Out).

:- dynamic(answers/1).
:- dynamic(said/1).
:- dynamic(report/1).
:- dynamic(named/2).
:- dynamic(declared/2).
say_once(Key, Term) :- ( said(Key) -> true ; assertz(said(Key)), say(Term) ).

judge(Name, Parameters, Traits, Arguments) :-
    Goal =.. [Name|Arguments], copy_term(Arguments, Before), Call =.. [Name|Before], length(Before, Arity),
    retractall(answers(_)),
    catch(( bounded(answer(Goal, Last)), assertz(answers(one)), say_once(succeeds, succeeds(Name/Arity)),
            ( bad_answer(Why, Parameters, Traits, Before, Arguments, Last) -> say_once(Why, wrong(Call, Why)) ; true ),
            findall(x, answers(_), [_, _, _|_])
          ; true
          ), _, assertz(answers(error))), !,
    ( \+ answers(_), bad_failure(Why, Parameters, Traits, Before) -> say_once(Why, wrong(Call, Why)) ; true ).

bad_answer(needs, Parameters, Traits, Before, _, _) :- is_too_unbound(Parameters, Traits, Before).
bad_answer(Breach, Parameters, Traits, Before, After, _) :- breach(Breach, Parameters, Traits, Before, After).
bad_answer(choice, _, Traits, Before, _, Last) :-
    ( memberchk(test, Traits) ; promises(det, Traits, Before) ; promises(semidet, Traits, Before) ),
    ( Last == false ; findall(x, answers(_), [_, _|_]) ).

% A call with an argument of the wrong type may fail for that.
bad_failure(Why, Parameters, Traits, Before) :-
    \+ ( nth1(N, Parameters, Parameter), nth1(N, Before, Term), nonvar(Term), \+ accepts(Parameter, Term) ),
    (   is_too_unbound(Parameters, Traits, Before)
    ->  Why = fails_without_error
    ;   promises(det, Traits, Before), Why = det,
        \+ ( nth1(N, Parameters, Parameter), functor(Parameter, -, _), \+ lacks(N, Before), \+ is_input(N, Traits) )
    ).

is_input(N, Traits) :- memberchk(det(Places), Traits), memberchk(N, Places).

% GNU Prolog cannot stop a search, and ends when its memory is full.
may_not_end(Parameters, Arguments) :-
    running(gnu), nth1(N, Parameters, Parameter), parameter(Parameter, _, Type, _),
    memberchk(Type, [list, cell, list(expr)]), nth1(N, Arguments, Term), is_partial(Term), !.

try_row(Head, Traits) :-
    Head =.. [Name|Parameters], open(a, write, File), close(File),
    (   arguments(Parameters, Arguments),
        Judge = judge(Name, Parameters, Traits, Arguments),
        ( may_not_end(Parameters, Arguments) -> apart(Judge) ; call(Judge) ),
        fail
    ;   functor(Head, _, Arity), say(tried(Name/Arity))
    ).

% An option is checked if no value outside its type is accepted.
try_option(Set, Name, Type) :-
    (   sample(Value), nonvar(Value), \+ fits(Type, given, Value), Option =.. [Name, Value],
        catch(with_option(Set, Option), _, fail), say(wrong(Set, Option)), fail
    ;   true
    ).

with_option(write, Option) :- write_term(a, [Option]).
with_option(open, Option) :- open('table.pl', read, In, [Option]), close(In).
with_option(close, Option) :- open('table.pl', read, In), close(In, [Option]).

rows(In, Rows) :- read(In, Row), ( Row == end_of_file -> Rows = [] ; Rows = [Row|More], rows(In, More) ).

exists(Head) :-
    functor(Head, Name, Arity), functor(Any, Name, Arity),
    ( running(swi) -> predicate_property(Any, defined) ; predicate_property(Any, built_in) ), !.

main :-
    absolute_file_name('report.txt', Report), assertz(report(Report)),
    op(200, fy, [?, @, ++]), open('table.pl', read, In), rows(In, Rows), close(In), op(0, fy, [?, @, ++]),
    prepare(Rows), running(System),
    forall(member(type(Alias, Meaning), Rows), assertz(named(Alias, Meaning))),
    forall(member(declared(Aliases, Meaning), Rows), assertz(declared(Aliases, Meaning))),
    (   member(Row, Rows), Row =.. [Systems, Head, Traits], memberchk(Systems, [all, System]), exists(Head),
        functor(Head, Name, Arity), \+ untried(Name), say(started(Name/Arity)), apart(try_row(Head, Traits)), fail
    ;   member(option(Set, Name, Type), Rows), apart(try_option(Set, Name, Type)), fail
    ;   halt(0)
    ).
