//! What a query sees once its file is loaded, and where that is not certain.

use super::check;

const ISO: &str = "\nend.\n%- hornlens.toml\ndialect = \"iso\"\n";
const GNU: &str = "\nend.\n%- hornlens.toml\ndialect = \"gnu\"\n";

#[test]
fn directives_that_change_the_database_are_run_first() {
    check(&[
        (":- dynamic d/1.\n:- assertz(d(1)), assertz(d(2)).\n:- retract(d(1)).", "d(X)", "X = 2"),
        (":- initialization(go).\ngo :- forall(p(X), assertz(d(X))).\np(a).\np(b).", "d(X)", "X = a ; X = b"),
        ("twice(G) :- G, G.\n:- twice(assertz(d(1))).", "d(X)", "X = 1 ; X = 1"),
        (":- nb_setval(k, 1).\n:- flag(f, _, 5).", "nb_getval(k, X), flag(f, Y, Y)", "X = 1, Y = 5"),
        (":- assertz(d(1)), throw(oops).\n:- assertz(d(2)), fail.", "d(X)", "X = 1 ; X = 2"),
        ("?- assertz(d(1)).", "d(X)", "X = 1"),
        ("%?- assertz(d(1)).\n:- dynamic d/1.", "d(X)", "false"),
        (&format!(":- dynamic(d/1).\n:- initialization(assertz(d(1))).{GNU}"), "d(X)", "X = 1"),
    ]);
}

#[test]
fn a_directive_that_cannot_be_followed_stops_only_what_it_could_change() {
    let reads = ":- dynamic d/1.\np(1).\n:- read(X), assertz(d(X)).";
    check(&[
        (reads, "p(X)", "X = 1"),
        (reads, "d(X)", "stopped: a directive may change what the query sees, and it waits for input"),
        (":- dynamic d/1.\n:- initialization(main).\nmain :- read(X), write(X), halt.", "d(X)", "false"),
        (":- dynamic d/1.\n:- forall(p(X), assertz(d(X))).\np(1).", "d(X)", "stopped: clauses that come after it"),
        (":- dynamic d/1.\n:- assertz(d(1)).\nd(2).", "d(X)", "stopped: clauses that come after it"),
        (":- dynamic d/1.\n:- initialization(assertz(d(1)), main).", "d(X)", "stopped: a directive may change"),
        (&format!(":- dynamic(d/1).\n:- assertz(d(1)).{GNU}"), "d(X)", "stopped: may run it or not"),
    ]);
}

#[test]
fn it_stops_where_the_clauses_may_not_be_those_that_are_written() {
    check(&[
        ("term_expansion(p(1), p(2)).\np(1).", "p(X)", "stopped: an expansion hook may"),
        ("term_expansion(q(1), q(2)).\np(1).", "p(X)", "X = 1"),
        ("goal_expansion(q, fail).\nq.\np :- q.", "p", "stopped: an expansion hook may replace calls of q/0"),
        (":- table p/1 as incremental.\np(1).", "p(X)", "stopped: p/1 is tabled"),
        ("p(1).\np(2 :- .\nq(1).", "p(X)", "stopped: p/1 has a syntax error"),
        ("p(1).\np(2 :- .\nq(1).", "q(X)", "X = 1"),
        (":- if(exists_file(x)).\np(1).\n:- endif.", "p(X)", "stopped: under :- if"),
        (":- if(false).\np(1).\n:- else.\np(2).\n:- endif.", "p(X)", "X = 2"),
        (":- set_prolog_flag(prefer_rationals, true).", "X is 1 / 2", "stopped: sets the flag prefer_rationals"),
        (":- set_prolog_flag(unknown, fail).", "p", "stopped: sets the flag unknown"),
        (":- set_prolog_flag(occurs_check, true).", "X = f(X)", "false"),
        (":- use_module(nowhere).", "p", "stopped: "),
        ("p :- 1.", "p", "stopped: cannot be called"),
        (":- set_prolog_flag(my_version, 2).", "true", "true"),
        ("portray(_).", "print(a)", "stopped: portray/1"),
        (
            ":- use_module(library(yall)).\np(N, L) :- maplist([X]>>(X = N), L).",
            "p(1, [Y])",
            "stopped: a lambda shares",
        ),
        (":- use_module(library(yall)).\np(N, L) :- maplist({N}/[X]>>(X = N), L).", "p(1, [Y])", "Y = 1"),
        ("p(N, L) :- maplist([X]>>(X = N), L).", "p(1, [Y])", "Y = 1"),
        (":- use_module(library(yall)).\np(N, Y) :- q([X]>>(X = N), Y).\nq(G, Y) :- call(G, Y).", "p(1, Y)", "Y = 1"),
    ]);
}

#[test]
fn it_stops_at_time_and_the_world_outside() {
    check(&[
        (":- use_module(library(clpfd)).", "cumulative([])", "stopped: is a constraint"),
        ("", "get_time(X)", "stopped: depends on time"),
        ("", "X is cputime", "stopped: depends on time"),
        ("", "catch(open(f, write, _), _, true)", "stopped: reaches outside"),
        ("", "G =.. [shell, true], G", "stopped: reaches outside"),
        ("", "[main]", "stopped: loads files"),
        ("", "format(log, a, [])", "stopped: no stream but standard output"),
        ("", "'$bag'(X)", "stopped: "),
        ("", "listed_([])", "error: existence_error(procedure, listed_/1)"),
        ("", "catch(p, E, true)", "stopped: the context of an error"),
        ("", "catch(p, error(E, _), true)", "E = existence_error(procedure, p/0)"),
    ]);
}

#[test]
fn it_does_not_stop_at_what_cannot_change_the_answers() {
    let module = "\n%- m.pl\n:- module(m, [op(700, xfx, ===>), q/1]).\nq(a ===> b).";
    let lacks = ":- use_module(library(nowhere)).\n:- dynamic d/1.\np(X) :- member(X, [1]), \\+ d(X).\nq :- theirs.";
    check(&[
        (":- module(a, [op(700, xfx, ===>)]).", "format(atom(A), '~w', [a ===> b])", "A = 'a===>b'"),
        (
            ":- module(a, []).\n:- op(700, xfx, ===>).",
            "write(a ===> b)",
            "stopped: depends on the system or the module",
        ),
        (&format!("%- main.pl\n:- use_module(m, [op(700, xfx, ===>), q/1]).{module}"), "q(X ===> _)", "X = a"),
        (&format!("%- main.pl\n:- module(a, []).\n:- reexport(m, [op(700, xfx, ===>)]).{module}"), "X = 1", "X = 1"),
        (":- set_prolog_flag(unknown, error).\n:- set_prolog_flag(prefer_rationals, false).", "X is 1 / 2", "X = 0.5"),
        (lacks, "p(X)", "X = 1 (caveat)"),
        (lacks, "q", "stopped: a file that was not found may define theirs/0"),
        (":- use_module(library(nowhere)).\n:- multifile p/1.\np(1).", "p(X)", "stopped: may change p/1"),
        (":- [nowhere].\np(1).", "p(X)", "stopped: a file that was not found"),
        (":- mode(p(+)).\n:- dynamic p/1.", "p(X)", "false"),
    ]);
}

#[test]
fn names_are_looked_up_as_the_modules_say() {
    let project = "%- main.pl\n:- use_module(m).\n:- [more].\nown(user).\nappend(mine, _, _).\n\
                   %- m.pl\n:- module(m, [via/1, twice/1, joined/1, bad/0]).\n:- meta_predicate twice(0).\n\
                   own(m).\nvia(X) :- own(X).\ntwice(G) :- G, G.\nbad :- none.\n\
                   joined(L) :- lists:append([1], [2], L).\n%- more.pl\nextra(1).\n%- other.pl\nunloaded(1).";
    check(&[
        (project, "own(X), via(Y), m:own(Z)", "X = user, Y = m, Z = m"),
        (project, "twice(own(X))", "X = user"),
        (project, "append(X, _, _), joined(L), flatten([[a], [b]], F)", "X = mine, L = [1, 2], F = [a, b]"),
        (project, "extra(X)", "X = 1"),
        (project, "bad", "error: existence_error(procedure, m:none/0)"),
        (project, "unloaded(X)", "error: existence_error(procedure, unloaded/1)"),
        ("%- part.pl\np(X) :- q(X).\n%- main.pl\n:- [part].\nq(1).", "p(X)", "stopped: q/1 is in main.pl"),
        ("%- main.pl\np(1).\n:- [b].\n%- b.pl\np(2).", "p(X)", "stopped: several files"),
        (
            "%- main.pl\n:- multifile p/1.\np(1).\n:- [b].\np(3).\n%- b.pl\n:- multifile p/1.\np(2).",
            "p(X)",
            "X = 1 ; X = 2 ; X = 3",
        ),
        ("%- main_tests.pl\n:- begin_tests(t).\n:- end_tests(t).\n%- main.pl\np(1).", "p(X)", "X = 1"),
    ]);
}

#[test]
fn the_dialect_is_followed() {
    check(&[
        ("", "X = \"ab\", Y is 4 / 2, \\+ atom([])", "X = \"ab\", Y = 2"),
        (GNU, "X = \"ab\", Y is 4 / 2, atom([])", "X = [97, 98], Y = 2.0"),
        (":- set_prolog_flag(double_quotes, chars).", "X = \"ab\"", "X = [a, b]"),
        ("", "X is 2 ** 100", "X = 1267650600228229401496703205376"),
        (GNU, "X is 1 << 59 * 4", "stopped: too large for GNU Prolog"),
        (ISO, "X is 2 ** 3", "stopped: "),
        (ISO, "atom_length(1, N)", "error: type_error(atom, 1)"),
        ("", "atom_length(1, N)", "N = 1"),
        (&format!("p(1).\nq.\np(2).{GNU}"), "p(X)", "stopped: do not stand together"),
        ("p(1).\nq.\np(2).", "p(X)", "X = 1 ; X = 2"),
        (
            "%- main.pl\n:- use_module(library(dif)).\n%- hornlens.toml\ndialect = \"scryer\"",
            "dif(X, a), \"ab\" = [_, X]",
            "X = b",
        ),
    ]);
}
