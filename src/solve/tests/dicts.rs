//! Dicts and records: in answers, and against SWI-Prolog.

use super::check;
use super::judge::{Real, Trial};

const PROGRAM: &str = r#"
:- use_module(library(record)).
:- record point(x:integer=0, y:integer=0, label), box(items:list=[], size:nonneg).
:- meta_predicate twice(0).
reset.
twice(Goal) :- Goal, Goal.
P.scaled(F) := user{x:X} :- X is P.x * F.
P.size() := P.x.
P.either() := P.x.
P.either() := P.y.
in_head(D, D.x).
after_output(D, D.x) :- write(body).
guarded(D, Y) :- ( D.a > 1, D.b.c == yes -> Y = D.put(k, 1).k ; \+ D.z == 1, Y = no ).
each(D, L) :- findall(V, ( member(E, D.items), V = E.n ), L), forall(member(E, D.items), write(E.n)).
grouped(D, L) :- setof(N, E^( member(E, D.items), N = E.n ), L).
closure(D, L) :- maplist(plus(D.step), [1, 2], L).
lambda(L, Ns) :- maplist([E, N]>>get_dict(n, E, N), L, Ns).
called(D) :- twice(write(D.a)), user:write(D.a), catch(write(D.missing), error(existence_error(_, K, _), _), write(K)).
word(D) --> [D.first], { write(D.first) }, ( tail(D.last) -> [] ; [] ).
tail(X) --> [X].
sign(D, S), D.n > 0 => S = D.n.
sign(_, S) => S = none.
"#;

/// Each leaves no dict of several keys in a variable that is compared, since the real system writes those in its own order.
const GOALS: &str = r#"X = _{a:1}.a
X = _{a:1}.b
X = _{a:1}.get(b)
X = _{a:1}.get(b, 7)
X = _{a:_{b:2}}.get(a/b)
X = t{a:1}.put(b/c, 2).b.c
X = t{a:1}.put([b=2, c-3, d(4), e:5]), _ = X.e, X = _{}
dict_pairs(t{a:1}.put(u{b:1, a:0}), T, P)
_D = foo, X = _D.a
_D = [a=1], X = _D.a
X = _D.a
X = t{a:1}.K
X = user{x:2}.scaled(3).size()
X = user{x:1, y:2}.either()
in_head(_{x:1}, X)
after_output(_{y:1}, X)
guarded(_{a:2, b:_{c:yes}}, Y)
guarded(_{a:0, z:2}, Y)
each(_{items:[_{n:2}, _{n:1}]}, L)
grouped(_{items:[_{n:2}, _{n:1}]}, L)
closure(_{step:3}, L)
lambda([_{n:1}], Ns)
called(_{a:x})
phrase(word(_{first:a, last:b}), L)
sign(_{n:2}, S)
sign(_{n:0}, S)
_{a:X, b:2} = _{b:Y, a:1}
_{a:1} = _{a:1, b:2}
t{a:1} == t{a:1}
t{a:X} :< t{a:1, b:2}
t{c:X} :< t{a:1, b:2}
T{a:X, c:1} >:< t{a:1, b:2}
select_dict(_{a:X}, t{a:1, b:2}, R)
del_dict(a, t{a:1, b:2}, V, D)
dict_pairs(t{b:1, a:2, 1:x, 10:y, 9:z}, T, P)
dict_pairs(D, t, [a-1, a-2])
dict_create(D, t, [a=1])
dict_keys(t{b:1, a:2}, K)
get_dict(K, t{a:1, b:2}, 2)
must_be(dict, a)
option(a(X), _{a:1}), option(b(Y), _{a:1}, 2)
compound(t{}), \+ callable(t{}), \+ is_list(t{}), is_dict(t{}, T)
write(t{'a b':'C'}), writeq('A'{a:(b:-c)}), writeq(t{a: -1}), writeq(t{a:1+2}), writeq([t{a:[x]}]), writeq(t{a:(-)})
copy_term(_{a:X}, D), findall(E, member(E, [t{a:1}]), L)
term_to_atom(D, 't{a:1}')
default_point(P), default_box(B)
make_point([y(2), label(a)], P), point_y(P, Y), point_data(N, P, V)
make_point([z(2)], P)
make_point([z(2), x(1)], P, Rest)
make_point([x(a)], P)
set_x_of_point(5, point(1, 2, a), P)
set_label_of_point(b, point(1, 2, a), P)
default_point(P), set_x_of_point(5, P), ( nb_set_y_of_point(6, P), fail ; true )
set_point_fields([x(3), y(4)], point(1, 2, a), P)
set_point_field(y(4), point(1, 2, a), P)
is_point(point(1, 2, _))
is_point(point(1, _, a))
is_point(_)
is_box(box([], _))
is_box(box([], -1))"#;

#[test]
fn a_dict_is_shown_with_its_keys_in_order_and_what_shows_the_real_order_has_a_caveat() {
    check(&[
        ("", "X = _{b:1, a:f(Y)}.put(c, [])", "X = _{a:f(Y), b:1, c:[]}"),
        (PROGRAM, "X = user{x:2}.scaled(3).size()", "X = 6"),
        (PROGRAM, "make_point([y(2)], P)", "P = point(0, 2, _A)"),
        ("", "get_dict(K, t{b:1, a:2}, _)", "K = a ; K = b (caveat)"),
        ("", "write(t{b:1, a:2})", "true (caveat)"),
        ("", "t{b:1, a:2} @< t{b:2, a:1}", "false (caveat)"),
        ("", "t{a:1} =.. L", "stopped: does not know"),
        ("", "arg(2, t{a:1}, X)", "stopped: does not know"),
    ]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn dicts_and_records_are_those_of_swipl() {
    // The real system expands functional notation in clauses, and not in a goal that is read and called.
    let goals = Vec::from_iter(GOALS.lines());
    let shown =
        |goal: &str| Vec::from_iter("BDKLNPRSTVXY".matches(|_| true).filter(|name| goal.contains(name))).join(", ");
    let head = |(number, goal): (usize, &&str)| format!("goal({number}, [{}])", shown(goal));
    let clauses = goals.iter().enumerate().map(|own| format!("{} :- {}.\n", head(own), own.1));
    let mut trial =
        Trial::new(Real::Swi, &format!("{PROGRAM}:- style_check(-singleton).\n{}", String::from_iter(clauses)));
    trial.ask(goals.iter().enumerate().map(head), 10_000);
    trial.assert_agreement("dicts and records, swipl", goals.len());
}
