use crate::fixture::Fixture;
use crate::refactor::repeats::{self, Repeat, RepeatReport};

pub(super) fn all(fixture: &Fixture) -> Vec<Repeat> {
    let files = Vec::from_iter(fixture.program().files().map(|(id, _)| id));
    repeats::find(fixture.program(), &files, &|| false).unwrap()
}

/// Each repeat: its title, its pattern, and a line for each place.
fn found(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    let shown = |repeat| {
        let RepeatReport { title, pattern, variables, rows } = RepeatReport::of(fixture.program(), repeat).unwrap();
        let row = |(owner, values): (String, Vec<String>)| {
            variables
                .iter()
                .zip(values)
                .fold(format!("\n{owner}"), |row, (name, value)| format!("{row} {name}={value}"))
        };
        format!("{title}\n{pattern}{}", rows.into_iter().map(row).collect::<String>())
    };
    all(&fixture).iter().map(shown).collect()
}

const MEAN: &str = "sum_list(Xs, S), length(Xs, N), M is S / N";

#[test]
fn goals_repeat_across_files_whatever_their_variables_are_called() {
    let text = format!("a(Xs) :- nl, {MEAN}, print(M).\n%- b.pl\nb(L, R) :- sum_list(L, T), length(L, C), R is T / C.");
    assert_eq!(found(&text), ["3 goals in 2 places\nsum_list(L, T), length(L, C), R is T / C\nb/2\na/1"]);
}

#[test]
fn what_differs_is_named_and_listed() {
    let text = format!("a(Xs) :- nl, {MEAN}, format('a ~w', M).\nb(Xs, M) :- {MEAN}, format('b ~w', M).");
    let expected = format!("4 goals in 2 places\n{MEAN}, format(Format, M)\na/1 Format='a ~w'\nb/2 Format='b ~w'");
    assert_eq!(found(&text), [expected]);
}

#[test]
fn predicates_that_differ_in_a_goal_take_a_closure() {
    let text = "say([]).\nsay([X|Xs]) :- write(X), nl, say(Xs).\nshow([]).\nshow([Y|Ys]) :- print(Y), nl, show(Ys).";
    let pattern = "say([]).\nsay([X|Xs]) :- call(Goal, X), nl, say(Xs).";
    assert_eq!(found(text), [format!("A predicate in 2 places\n{pattern}\nsay/1 Goal=write\nshow/1 Goal=print")]);
}

#[test]
fn first_exercises_are_found() {
    let append = "app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).\n";
    assert!(found(&(append.to_owned() + &append.replace("app", "conc")))[0].ends_with("\napp/3\nconc/3"));
    let brother = "brother(X, Y) :- parent(P, X), parent(P, Y), male(X), X \\= Y.\n";
    let both = brother.to_owned()
        + &brother.replace("brother", "sister").replace("male", "female")
        + "parent(a, b). male(a). female(b).";
    assert!(found(&both)[0].ends_with("\nbrother/2 Goal=male\nsister/2 Goal=female"));
}

#[test]
fn loops_may_differ_in_their_arithmetic_and_their_start() {
    let counting = |name: &str, start: &str, value: &str| {
        format!("{name}({start}).\n{name}(N, R) :- N > 0, M is N - 1, {name}(M, S), R is {value}.\n")
    };
    let rows = "fact/2 Goal=[N, R, S]>>(R is N * S) Start=1\nsum/2 Goal=[N, R, S]>>(R is S + N) Start=0";
    assert_eq!(
        found(&(counting("fact", "0, 1", "N * S") + &counting("sum", "0, 0", "S + N"))),
        [format!(
            "A predicate in 2 places\nfact(0, Start).\nfact(N, R) :- N > 0, M is N - 1, fact(M, S), call(Goal, N, R, S).\n{rows}"
        )]
    );
    // The first argument selects the clause, and steps must have the same variables.
    for other in [counting("sum", "1, 1", "S + N"), counting("sum", "0, 1", "S + M")] {
        let all = found(&(counting("fact", "0, 1", "N * S") + &other));
        assert!(all.iter().all(|repeat| !repeat.starts_with("A predicate")), "{all:?}");
    }
}

#[test]
fn namesakes_are_shown_with_their_modules() {
    let module =
        |name| format!("%- {name}.pl\n:- module({name}, []).\nok({name}).\nall([]).\nall([X|Xs]) :- ok(X), all(Xs).\n");
    assert!(found(&(module("a") + &module("b")))[0].ends_with("\nall/1 Goal=a:ok\nall/1 Goal=b:ok"));
}

#[test]
fn clauses_repeat_where_their_predicates_do_not() {
    let clause = format!("p(mean(Xs), M) :- !, {MEAN}, print(M).\n");
    let text = format!("%- a.pl\n:- module(a, []).\n{clause}p(a, 1).\n%- b.pl\n:- module(b, []).\n{clause}");
    assert_eq!(found(&text), [format!("A clause in 2 places\n{}p/2\np/2", clause)]);
}

#[test]
fn what_saves_more_comes_first() {
    let long =
        "atom_codes(A, Cs), reverse(Cs, Rs), atom_codes(B, Rs), upcase_atom(B, U), atom_length(U, N), print(U-N)";
    let text = format!("a(Xs) :- {MEAN}, print(M).\nb(Xs, M) :- {MEAN}.\nc(A) :- {long}.\nd(A, N) :- nl, {long}.");
    let titles = Vec::from_iter(found(&text).iter().map(|repeat| repeat.lines().next().unwrap().to_owned()));
    assert_eq!(titles, ["6 goals in 2 places", "3 goals in 2 places"]);
}

#[test]
fn what_nobody_would_fold_is_left_out() {
    let twice = format!("a(Xs) :- {MEAN}, print(M).\nb(Xs, M) :- {MEAN}.\n");
    assert_eq!(found(&twice).len(), 1);
    for text in [
        "likes(ann, tea). likes(bob, jam).\n%- b.pl\nlikes(ann, tea). likes(bob, jam).".into(),
        "a(X) :- write(X), nl.\nb(X, Y) :- Y = 1, write(X), nl.\nc(X) :- tab(1), write(X), nl.".into(),
        "a :- write(a), write(b), write(c), write(d).\nb(_) :- write(a), write(b), write(c), write(d).".into(),
        "a :- write(1), tab(2), print(3), put_char(a).\nb(_) :- write(5), tab(6), print(7), put_char(b).".into(),
        format!(":- begin_tests(t).\ntest(a) :- {MEAN}.\ntest(b) :- {MEAN}.\n:- end_tests(t)."),
        format!("%- test_lists.pl\n{twice}"),
        format!("%- tests/lists.pl\n{twice}"),
        format!("% Do not edit: made by make.\n{twice}"),
        format!(":- dynamic a/1.\n{twice}"),
        format!(":- if(true).\na(Xs, M) :- {MEAN}.\n:- else.\nb(Xs, M) :- {MEAN}.\n:- endif."),
    ] {
        assert_eq!(found(&text), [""; 0], "{text}");
    }
}
