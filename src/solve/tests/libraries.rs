//! The engine's libraries and the installed ones, input, and random numbers.

use std::sync::Arc;

use super::judge::{Real, Trial};
use super::{check, said};
use crate::fixture::Fixture;
use crate::solve::{Budget, Found, Outcome, Question, Solver};

/// Those that are not autoloaded in every version.
pub(super) const IMPORTS: &str = ":- use_module(library(dcg/basics)).\n:- use_module(library(dcg/high_order)).
:- use_module(library(strings)).\n:- use_module(library(heaps)).\n:- use_module(library(nb_set)).
:- use_module(library(rbtrees)).\n:- use_module(library(ugraphs)).\n:- use_module(library(clpfd)).\n";

#[test]
#[ignore = "needs SWI-Prolog"]
fn usual_goals_of_the_libraries_do_what_they_do_in_swipl() {
    let (mut trial, goals) = (Trial::new(Real::Swi, &format!("{IMPORTS}reset.")), include_str!("library_goals.txt"));
    trial.ask(goals.lines().map(String::from), 100_000);
    trial.assert_agreement("usual goals of the libraries, swipl", goals.lines().count());
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn what_the_engine_lacks_runs_from_the_installed_source() {
    let mut trial = Trial::new(Real::Swi, "reset.\ndouble(X, Y) :- write(X), Y is 2 * X.");
    let goals = [
        "mapargs(double, f(1, 2), T)",
        "mapargs(double, f(a), T)",
        "mapsubterms([a, b]>>true, f(a, g(a)), T)",
        "comma_list((a, b), L)",
        "subsumes_chk(f(_), f(a))",
        "restyle_identifier(one_two, fooBar, X)",
        "varnumbers(f('$VAR'(0), '$VAR'(0)), T)",
        "dicts_to_same_keys([t{a:1}, t{}], dict_fill(null), L)",
    ];
    trial.ask(goals.map(String::from), 100_000);
    trial.assert_agreement("installed libraries, swipl", goals.len());
    check(&[
        ("", "read_file_to_terms(f, T, [])", "stopped: "),
        ("", "current_setting(a)", "stopped: "),
        // The user's predicate of that name is not the library's helper.
        ("mapargs_(_, _, _, _, _) :- fail.", "mapargs(=, f(1), T)", "T = f(1)"),
    ]);
}

#[test]
fn a_setting_has_its_default_unless_something_may_have_changed_it() {
    let declared = ":- use_module(library(settings)).\n:- setting(fee, integer, 3, \"\").\n:- setting(home, atom, env('H', a), \"\").";
    check(&[
        (declared, "setting(fee, X)", "X = 3"),
        (
            &format!("{declared}\n:- use_module(library(persistency)).\n:- persistent fact(a:atom)."),
            "setting(fee, X)",
            "X = 3",
        ),
        (declared, "setting(home, X)", "stopped: does not know this setting"),
        (declared, "setting(other:fee, X)", "stopped: does not know this setting"),
        (declared, "set_setting(fee, 4), setting(fee, X)", "stopped: "),
        (&format!("{declared}\n:- set_setting(fee, 4)."), "setting(fee, X)", "stopped: a directive may change"),
        (&format!("{declared}\n:- load_settings(f)."), "setting(fee, X)", "stopped: a directive may change"),
    ]);
}

#[test]
fn what_must_be_deterministic_runs_as_long_as_it_is() {
    let program = ":- det(p/2).\np(a, 1).\np(b, 2).\np(b, 3).";
    check(&[
        (program, "p(a, X)", "X = 1"),
        (program, "p(b, X)", "stopped: may leave a choice point"),
        (program, "p(c, X)", "stopped: must be deterministic"),
        (program, "setup_call_cleanup(X = 1, Y = 2, Z = 3)", "X = 1, Y = 2, Z = 3"),
        (program, "catch(call_cleanup(throw(a), nb_setval(k, done)), a, nb_getval(k, X))", "X = done"),
        (program, "call_cleanup(member(X, [1, 2]), true)", "stopped: may leave a choice point"),
    ]);
}

#[test]
fn reified_conditions_keep_all_answers() {
    let program = "%- main.pl\n:- use_module(library(reif)).\n%- hornlens.toml\ndialect = \"scryer\"\n";
    check(&[
        (program, "if_(X = a, Y = 1, Y = 2)", "X = a, Y = 1 ; Y = 2, dif(X, a)"),
        (program, "tfilter(=(a), [a, b, a], L)", "L = [a, a]"),
        (program, "if_((a = b ; memberd_t(c, [c])), Y = 1, Y = 2)", "Y = 1"),
    ]);
}

#[test]
fn random_numbers_are_in_their_range_and_the_same_in_each_run() {
    let all = "findall(N, (between(1, 200, _), random_between(1, 6, N)), _L), sort(_L, S)";
    check(&[
        ("", all, "S = [1, 2, 3, 4, 5, 6] (caveat)"),
        ("", "forall(between(1, 200, _), (random(_F), 0 < _F, _F < 1))", "true (caveat)"),
        ("", "random_permutation([c, a, b], _P), msort(_P, S)", "S = [a, b, c] (caveat)"),
        ("", "random_member(X, [])", "false"),
    ]);
    assert_eq!(said("", "X is random(1000000)"), said("", "X is random(1000000)"));
}

fn typed(goal: &str, input: &str) -> Found {
    let fixture = Fixture::new("menu :- write('> '), read(X), ( X == q -> true ; writeln(X), menu ).");
    let syntax = fixture.file().source.final_syntax();
    let (goal, budget) = (syntax.read_clause(goal).unwrap(), Budget::small(Arc::new(|| false)));
    Solver::new(fixture.program(), fixture.id).ask(&Question { input, ..Question::new(&goal, syntax, budget) }).found
}

#[test]
fn input_is_typed_a_line_at_a_time() {
    let found = typed("menu", "f(\n1). b.\nq.\nunread.");
    assert_eq!((found.screen(), &*found.output), ("> f(\n|: 1). b.\nf(1)\n> b\n> q.\n", "> f(1)\n> b\n> "));
    assert_eq!(typed("prompt1('Who? '), read(_), read(_)", "a.\nb.").screen(), "Who? a.\n|: b.\n");
    // The newline after a full stop is left for the next read, as in a real system.
    let goal = "read(A), get_char(B), read_line_to_string(user_input, C), current_input(_S), read_line_to_codes(_S, D)";
    assert_eq!(typed(goal, "a.\r\n b \r\nc").answers[0].shown, "A = a, B = '\\n', C = \" b \", D = [99]");
}

#[test]
fn a_run_stops_where_its_input_ends() {
    for (input, screen, reason) in [
        ("a.", "> a.\na\n> ", "it waits for input"),
        ("a", "> a\n", "read/1 waits for a full stop after a"),
        ("a b.", "> a b.\n", "read/1 raises a syntax error for a b."),
    ] {
        let found = typed("menu", input);
        let Outcome::Stopped(stop) = &found.outcome else { panic!("{input}") };
        assert_eq!((found.screen(), &*stop.reason), (screen, reason));
    }
}
