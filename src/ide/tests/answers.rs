use std::sync::Arc;

use crate::fixture::Fixture;
use crate::ide::answers::{drawing, inline};
use crate::ide::{Cursor, queries};
use crate::syntax::{Edit, Span};

const PROGRAM: &str = "\
parent(tom, bob).
parent(bob, ann).
parent(bob, pat).
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
sum([], S, S).
sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).
max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).
above(X, Z) :- above(X, Y), parent(Y, Z).
count(N) :- M is N + 1, count(M).
push(X, Seen) :- Seen = [X|Seen].
visit(X) :- push(X, _).
sign(X, S) :- ( X > 0 -> S = plus ; S = minus ).
greeting --> [hello], [_].
";

/// `expected` has each hint between `‹` and `›`.
#[track_caller]
fn check_hints(expected: &str) {
    let text: String = expected.split(['‹', '›']).step_by(2).collect();
    let fixture = Fixture::new(&text);
    let mut hints = inline::hints(fixture.program(), fixture.id, Span::new(0, text.len()), Arc::new(|| false)).unwrap();
    hints.sort_by_key(|hint| hint.offset);
    let edits: Vec<Edit> = hints.iter().map(|hint| Edit::insert(hint.offset, format!("‹{}›", hint.label))).collect();
    assert_eq!(Edit::apply(&text, &edits), expected);
}

fn hover(goal: &str) -> String {
    let fixture = Fixture::new(&format!("{PROGRAM}%?- $0{goal}."));
    let cursor = Cursor { analysis: &fixture.snapshot.analysis, file: fixture.id, offset: fixture.offset() };
    inline::hover(cursor, &|_| String::new(), Arc::new(|| false)).unwrap().markdown
}

fn tree(program: &str, goal: &str) -> Vec<drawing::TreeLine> {
    let fixture = Fixture::new(&format!("{program}%?- {goal}."));
    let query = &queries::all(fixture.file())[0];
    drawing::lines(&inline::search_tree(fixture.program(), fixture.id, query, Arc::new(|| false)).unwrap().1)
}

#[test]
fn each_query_is_followed_by_its_outcome() {
    let program = PROGRAM.replace("[X|Seen]", "[X|Seen]‹builds a cyclic term›");
    check_hints(&format!(
        "{program}?- grandparent(tom, Who).‹Who = ann ; Who = pat›
%?- sum([1, 2], 0, S).‹S = 3›  % a comment
%?- sum([1, 2], 0, 4).‹false›
%?- between(1, inf, N).‹N = 1 ; N = 2 ; N = 3 ; …›
%?- sum([a], 0, S).‹error: type_error(evaluable, a/0)›
%?- above(tom, X).‹stopped: above(tom, Y) calls itself again with the same arguments›
%?- visit(a).‹true (builds a cyclic term)›
%?- sum(.‹syntax error›
% ?- prose.
?- use_module(library(lists)).
"
    ));
}

#[test]
fn a_directive_sees_what_those_before_it_did_and_a_comment_sees_all() {
    check_hints(
        ":- dynamic d/1.\n%?- d(X).‹X = 1 ; X = 2›\n?- d(X).‹false›\n?- assertz(d(1)), findall(X, d(X), L).‹L = [1]›\n\
         ?- d(X).‹X = 1›\n:- assertz(d(2)).\n",
    );
}

#[test]
fn a_directive_is_read_at_its_place_and_a_comment_after_the_file() {
    check_hints(
        "%?- X = \"a\".‹X = [97]›\n?- X = \"a\".‹X = \"a\"›\n:- set_prolog_flag(double_quotes, codes).\np(outer).\n\
         :- begin_tests(t).\np(inner).\n%?- p(X).‹X = inner›\n:- end_tests(t).\n%?- p(X).‹X = outer›\n",
    );
}

#[test]
fn a_directive_above_its_clauses_is_answered_with_a_remark() {
    let fixture = Fixture::new("?- p(X).\np(1).\n?- p(X).\n");
    let hints = inline::hints(fixture.program(), fixture.id, Span::new(0, 24), Arc::new(|| false)).unwrap();
    assert!(hints[0].label == "X = 1" && hints[0].tooltip.as_ref().unwrap().contains("before it has read a clause"));
    assert_eq!(hints[1].tooltip, None);
}

#[test]
fn a_hover_says_why() {
    let goals = [
        "sum([1, 2], 0, 4)",
        "grandparent(bob, X)",
        "sign(-1, plus)",
        "\\+ parent(_, _)",
        "maplist(parent, [tom], [_, _])",
        "dif(X, bob), parent(tom, X)",
        "max(a, 1, M)",
        "above(tom, X)",
        "count(0)",
        "length(L, _), L = a",
        "visit(a)",
        "parent(X, ann), read(X)",
        "forall(parent(X, _), format('~a```~n', X))",
        "'*_[a](b)'",
        "between(1, 20, N)",
    ];
    let depthless = |text: String| {
        text.split(' ')
            .map(|word| if word.len() > 4 && word.parse::<u32>().is_ok() { "many" } else { word })
            .collect::<Vec<_>>()
            .join(" ")
    };
    insta::assert_snapshot!(goals.map(|goal| format!("# {goal}\n{}\n", depthless(hover(goal)))).join("\n"));
}

#[test]
fn the_tree_shows_each_clause_each_cut_and_each_answer() {
    let goals = [
        "grandparent(tom, Who)",
        "max(3, 2, M)",
        "sign(0, S)",
        "member(X, [1, 2, 3]), X > 1, !",
        "findall(C, parent(bob, C), L), \\+ L = []",
        "phrase(greeting, [hello, X])",
        "above(tom, X)",
        "visit(a)",
        "catch(sum([a], 0, _), error(E, _), fail)",
    ];
    let drawn = |goal| tree(PROGRAM, goal).into_iter().map(|line| line.text + "\n").collect::<String>();
    insta::assert_snapshot!(goals.map(drawn).join("\n"));
}

#[test]
fn a_large_table_and_a_deep_tree_stay_small_on_the_page() {
    let table: String = (0..1000).map(|n| format!("t({n}, x).\n")).collect();
    let texts: Vec<String> = tree(&table, "t(500, X)").into_iter().map(|line| line.text).collect();
    assert!(texts.len() == 4 && texts[1].contains("999 other clauses"), "{texts:?}");
    let lines = tree("down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\n", "down(40000)");
    assert_eq!(lines.iter().filter(|line| line.text.contains("?- ")).count(), 100_000);
    assert!(lines.last().unwrap().text.ends_with("the tree ends here, after 100000 goals"));
    assert!(lines.iter().all(|line| line.level < 20 && line.text.chars().count() < 200));
}
