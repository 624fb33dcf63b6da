use super::{applied, repeats};
use crate::fixture::Fixture;
use crate::refactor::{FOLD, fold};

/// The title of each fold of the first repeat, with the text that it leaves or the reason against it.
pub(super) fn folds(text: &str) -> Vec<(String, Result<String, String>)> {
    let fixture = Fixture::new(text);
    let actions = fold::actions(fixture.program(), &repeats::all(&fixture)[0], fixture.id);
    actions.into_iter().map(|action| (action.title, action.change.map(|change| applied(&fixture, &change)))).collect()
}

#[track_caller]
fn gives(n: usize, before: &str, title: &str, after: &str) {
    assert_eq!(folds(before)[n], (title.into(), Ok(after.into())));
}

#[track_caller]
fn withheld(text: &str, reason: &str) {
    let folds = folds(text);
    assert!(matches!(&folds[..], [(_, Err(given))] if given.contains(reason)), "{folds:?}");
}

/// The modules `a` and `b`, with their name for each `@`.
fn modules(text: &str) -> String {
    ["a", "b"].map(|name| format!("%- @.pl\n:- module(@, [@/1]).\n{text}").replace('@', name)).join("\n")
}

const MEAN: &str = "sum_list(Xs, S), length(Xs, N), M is S / N";

#[test]
fn a_predicate_that_has_the_body_is_exported_imported_and_called() {
    gives(
        0,
        &format!(
            ":- use_module(u, [one/1]).\na(Xs) :- {MEAN}, print(M).\n%- u.pl\n:- module(u, [one/1]).\none(1).\nmean(M, Xs) :- {MEAN}."
        ),
        "Call mean/2 in u.pl, which has this body",
        &format!(
            "%- main.pl\n:- use_module(u, [one/1, mean/2]).\na(Xs) :- mean(M, Xs), print(M).\n\
             %- u.pl\n:- module(u, [one/1, mean/2]).\none(1).\nmean(M, Xs) :- {MEAN}."
        ),
    );
}

#[test]
fn a_closure_is_declared_in_the_module_that_all_places_load() {
    let text = modules(":- use_module(u).\n@([]).\n@([X|Xs]) :- ok(X), nl, @(Xs).\nok(@).");
    gives(
        0,
        &(text + "\n%- u.pl\n:- module(u, [one/1]).\n\none(1).\n"),
        "Fold 2 predicates into a_with/2 in u.pl",
        &(modules(":- use_module(u).\n@(List) :- a_with(List, ok).\nok(@).")
            + "\n%- u.pl\n:- module(u, [one/1, a_with/2]).\n:- meta_predicate a_with(?, 1).\n\none(1).\n\n\
               a_with([], _Goal).\na_with([X|Xs], Goal) :- call(Goal, X), nl, a_with(Xs, Goal).\n"),
    );
}

#[test]
fn a_copy_moves_to_a_new_module_with_its_helpers_and_imports() {
    let copy = format!("% The mean.\nmean(Xs) :- {MEAN}, show(M).\n\nshow(M) :- print(M).\n");
    let text = modules(&format!(":- use_module(library(lists)).\n\n@(Xs) :- mean(Xs).\n\n{copy}"));
    gives(
        1,
        &text,
        "Fold 2 predicates into mean/1 in a new module mean.pl",
        &(modules(":- use_module(library(lists)).\n:- use_module(mean, [mean/1]).\n\n@(Xs) :- mean(Xs).\n")
            + &format!(
                "\n%- mean.pl\n:- module(mean, [mean/1]).\n:- use_module(library(lists), [sum_list/2]).\n\n{copy}"
            )),
    );
}

#[test]
fn a_module_that_does_something_when_it_is_loaded_is_not_imported() {
    let titles = |start: &str| {
        Vec::from_iter(
            folds(&modules(&format!("{start}\n@(Xs) :- {MEAN}, print(M-@)."))).into_iter().map(|(title, _)| title),
        )
    };
    assert_eq!(titles("").len(), 2);
    assert_eq!(titles(":- use_module(library(clpfd)).").len(), 2);
    for start in [":- writeln(@).", "slip(X).", "p(1). q. p(2).", ":- export(missing/0)."] {
        assert!(matches!(&titles(start)[..], [title] if title.contains("in a new module")), "{start}");
    }
    let twins = format!(
        "%- a/u.pl\n:- module(u, []).\np(Xs) :- {MEAN}, print(M).\n%- b/u.pl\n:- module(u, []).\nq(Xs, M) :- {MEAN}."
    );
    assert!(matches!(&folds(&twins)[..], [(title, Ok(_))] if title.contains("in a new module")));
}

#[test]
fn a_load_on_demand_stays_one_unless_a_hook_would_depend_on_it() {
    let text = modules(&format!(":- autoload(library(lists), [sum_list/2]).\n@(Xs) :- {MEAN}, print(M-@)."));
    let after = folds(&text).remove(1).1.unwrap();
    assert!(after.contains(":- module(a_with, [a_with/2]).\n:- autoload(library(lists), [sum_list/2]).\n"), "{after}");
    let home = format!("%- u.pl\n:- module(u, [mean/2, one/1]).\none(1).\nmean(Xs, M) :- {MEAN}.");
    for (hook, load) in
        [("", "autoload(u, [one/1, mean/2])"), ("user:goal_expansion(old, new).", "use_module(u, [mean/2])")]
    {
        let text = format!(":- autoload(u, [one/1]).\np(Xs) :- {MEAN}, print(M).\n{hook}\n{home}");
        assert!(folds(&text).remove(0).1.unwrap().contains(load), "{hook}");
    }
}

#[test]
fn an_import_stays_below_the_line_that_starts_a_script() {
    let script =
        |name: &str| format!("%- {name}.pl\n#!/usr/bin/env swipl\n% Day one\n{name}(Xs) :- {MEAN}, print(M-{name}).\n");
    let after = folds(&(script("a") + &script("b"))).remove(0).1.unwrap();
    assert!(after.starts_with("%- a.pl\n#!/usr/bin/env swipl\n:- use_module(a_with, [a_with/2])."), "{after}");
}

#[test]
fn a_predicate_is_not_called_before_it_is_loaded() {
    let text = |between: &str| format!("p(Xs) :- {MEAN}, print(M).\n{between}\nmean(Xs, M) :- {MEAN}.");
    assert!(folds(&text(":- dynamic d/1."))[0].0.starts_with("Call mean/2"));
    assert!(folds(&text(":- p([1])."))[0].0.starts_with("Fold 2 places"));
}

#[test]
fn a_plain_file_that_works_by_itself_does_not_come_to_need_its_neighbour() {
    let text = format!(":- [a, b].\n%- a.pl\na(Xs) :- {MEAN}, print(M).\n%- b.pl\nb(Xs) :- {MEAN}, write(M), nl.");
    let [(title, Ok(after))] = &folds(&text)[..] else { panic!("{:?}", folds(&text)) };
    assert!(title.contains("a new module") && after.matches(":- use_module(").count() == 2, "{title}\n{after}");
    let loading = text.replace("%- b.pl\n", "%- b.pl\n:- ensure_loaded(a).\n");
    assert!(folds(&loading)[0].0.ends_with("in a.pl"));
}

#[test]
fn a_helper_that_may_still_be_called_stays() {
    let copy = format!("@(Xs) :- mean(Xs).\nmean(Xs) :- {MEAN}, do_show(M).\ndo_show(M) :- print(M).\n");
    for (more, count) in
        [("", 1), ("run(W) :- atom_concat(do_, W, G), call(G, 1).", 0), ("%- b.plt\ncheck :- do_show(1).", 0)]
    {
        let after = folds(&(modules(&copy) + more)).remove(0).1.unwrap();
        assert_eq!(1 - after.split_once("%- b.pl").unwrap().1.matches("do_show(M) :-").count(), count, "{after}");
    }
}

#[test]
fn gnu_prolog_gets_no_fold_that_it_would_run_otherwise() {
    let settings = "\n%- hornlens.toml\ndialect = 'gnu'";
    withheld(
        &format!(":- ensure_loaded(a).\np(Xs) :- {MEAN}, print(M).\n%- a.pl\nq(Xs) :- nl, {MEAN}, M > 1.{settings}"),
        "no file is loaded",
    );
    let rules = "a([X|Xs]) --> item(X), \",;\", !, a(Xs).\nb([X|Xs]) --> item(X), \"-\", !, b(Xs).";
    assert_eq!(
        [rules.into(), format!("{rules}{settings}")].map(|text: String| repeats::all(&Fixture::new(&text)).len()),
        [1, 0]
    );
}

#[test]
fn text_beyond_ascii_goes_only_where_it_is_read_alike() {
    let text = modules(&format!(":- encoding(utf8).\n:- use_module(u).\n@(Xs) :- {MEAN}, print(é-M-@)."));
    let folds = folds(&(text + "\n%- u.pl\n:- module(u, []).\none(1)."));
    assert!(folds.iter().all(|(title, _)| !title.ends_with("u.pl")), "{folds:?}");
    assert!(folds[1].1.as_ref().unwrap().contains(":- module(a_with, [a_with/2]).\n:- encoding(utf8).\n"));
}

#[test]
fn the_places_that_can_be_folded_are() {
    let text = format!("p(a, Xs) :- {MEAN}, print(M).\nq(Xs, M, M) :- {MEAN}.\nr(Xs) :- freeze(Xs, ({MEAN})).");
    let [(title, Ok(after)), (_, Err(reason))] = &folds(&text)[..] else { panic!("{:?}", folds(&text)) };
    assert!(title.starts_with("Fold 2 places") && title.ends_with(", and leave 1"), "{title}");
    assert_eq!((after.matches(MEAN).count(), &**reason), (2, "freeze/2 may look at the goal that it is given"));
}

#[test]
fn it_says_why_code_cannot_move() {
    withheld(&modules(&format!("@(Xs) :- {MEAN}, assertz(seen(M)).")), "assertz/1, which depends on its module");
    withheld(&modules(&format!("@(Xs) :- {MEAN}, format('~w', [own(M)]).")).replace("~w", "~@"), "format/2");
    withheld(&modules(&format!("@(G-Xs) :- {MEAN}, call(G, M).")), "it calls a variable");
    withheld(&modules(&format!(":- table @/1.\n@(Xs) :- {MEAN}, print(M).")), "a/1 is tabled");
    let included = format!("p(Xs) :- {MEAN}, print(M).\np(Xs) :- nl, {MEAN}, M > 1.");
    withheld(&format!("p(1).\n:- include(more).\np(2).\n%- more.pl\n{included}"), "`include/1`");
}

#[test]
fn loops_that_differ_in_arithmetic_and_their_start_get_a_step_each() {
    gives(
        0,
        "sum([], 0).\nsum([H|T], S) :- sum(T, R), S is R + H.\n\nprod([], 1).\nprod([X|Xs], P) :- prod(Xs, Q), P is X * Q.",
        "Fold 2 predicates into sum_with/4",
        "sum(List, S) :- sum_with(List, S, sum_step, 0).\n\nsum_step(H, S, R) :- S is R + H.\n\n\
         sum_with([], Start, _Goal, Start).\n\
         sum_with([H|T], S, Goal, Start) :- sum_with(T, R, Goal, Start), call(Goal, H, S, R).\n\n\
         prod(List, P) :- sum_with(List, P, prod_step, 1).\n\nprod_step(X, P, Q) :- P is X * Q.",
    );
}

#[test]
fn a_goal_that_is_no_closure_gets_a_predicate_for_the_library_call() {
    for (before, after) in [
        (
            "p([], _, []).\np([X|Xs], K, [Y|Ys]) :- Y is X * K, p(Xs, K, Ys).",
            "p(List, K, List1) :- maplist(p_step(K), List, List1).\n\np_step(K, X, Y) :- Y is X * K.",
        ),
        (
            "p([]).\np([X|Xs]) :- functor(X, _, 2), p(Xs).\np_step.",
            "p(List) :- maplist(p_step_2, List).\n\np_step_2(X) :- functor(X, _, 2).\n\np_step.",
        ),
        (
            "p([]) --> [].\np([X|Xs]) --> q(f(X)), p(Xs).\nq(X) --> [X].",
            "p(List) --> foldl(p_step, List).\n\np_step(X) --> q(f(X)).\n\nq(X) --> [X].",
        ),
    ] {
        super::gives(FOLD, &format!("$0{before}"), after);
    }
    // The goal needs the rest of the list too.
    super::absent(FOLD, "$0p([]).\np([X|Xs]) :- memberchk(X, Xs), p(Xs).");
}

#[test]
fn recursion_over_lists_becomes_a_library_call() {
    for (before, after) in [
        ("p([]).\np([X|Xs]) :- atom(X), p(Xs).", "p(List) :- maplist(atom, List)."),
        (
            "p([], _, []).\np([X|Xs], K, [Y|Ys]) :- plus(K, X, Y), p(Xs, K, Ys).",
            "p(List, K, List1) :- maplist(plus(K), List, List1).",
        ),
        ("p(S, [], S).\np(A, [X|Xs], C) :- plus(X, A, B), p(B, Xs, C).", "p(S, List, S1) :- foldl(plus, List, S, S1)."),
        (
            "p([], []).\np([X|Xs], R) :- ( atom(X) -> R = [X|T] ; R = T ), p(Xs, T).",
            "p(List, R) :- include(atom, List, R).",
        ),
        (
            "p([], []).\np([X|Xs], R) :- var(X), !, p(Xs, R).\np([X|Xs], [X|T]) :- p(Xs, T).",
            "p(List, R) :- exclude(var, List, R).",
        ),
    ] {
        super::gives(FOLD, &format!("$0{before}"), after);
    }
    super::absent(FOLD, "$0p([]).\np([X|Xs]) :- p(Xs), print(X).");
    super::withheld(
        FOLD,
        "$0p([], []).\np([X|Xs], [X|T]) :- atom(X), !, p(Xs, T).\np([_|Xs], R) :- p(Xs, R).",
        "result bound",
    );
}
