use super::applied;
use crate::fixture::Fixture;
use crate::ide::{Cursor, references};
use crate::refactor::arguments::{self, Subject};

/// The text after the change, followed by any warning and the number of doubts.
pub(super) fn changed(text: &str, signature: &str) -> Result<String, String> {
    let fixture = Fixture::new(text);
    let cursor = Cursor { analysis: &fixture.snapshot.analysis, file: fixture.id, offset: fixture.offset() };
    let (clause, found) = references::predicate_at(cursor).unwrap();
    let subject = Subject::new(fixture.program(), clause, found)?;
    let (change, warning) = subject.change(signature)?;
    Ok(applied(&fixture, &change) + &warning.unwrap_or_default() + &"?".repeat(subject.doubts.len()))
}

#[track_caller]
fn gives(before: &str, signature: &str, after: &str) {
    assert_eq!(changed(before, signature).as_deref(), Ok(after));
}

#[track_caller]
fn refused(text: &str, signature: &str, reason: &str) {
    let result = changed(text, signature);
    assert!(result.as_ref().is_err_and(|given| given.contains(reason)), "{result:?}");
}

#[test]
fn clauses_calls_exports_imports_declarations_and_documentation_follow() {
    gives(
        ":- use_module(m, [p/2 as q]).\nmain :- q(a, nl), m:p(b, nl).\n%- m.pl\n:- module(m, [p/2]).\n\
         :- meta_predicate p(+, 0).\n:- discontiguous p/2.\n%!  p(+Key, :Goal) is det.\n$0p(K, G) :- call(G), p(K, G).",
        "p(Goal, Key, Depth = 0)",
        "%- m.pl\n:- module(m, [p/3]).\n:- meta_predicate p(0, +, ?).\n:- discontiguous p/3.\n\
         %!  p(:Goal, +Key, +Depth) is det.\np(G, K, Depth) :- call(G), p(G, K, Depth).\n\
         %- main.pl\n:- use_module(m, [p/3 as q]).\nmain :- q(nl, a, 0), m:p(nl, b, 0).",
    );
}

#[test]
fn the_comment_of_an_export_and_the_place_of_the_options_follow() {
    gives(
        ":- module(m,\n  [ p/2 % +Key, +Options\n  ]).\n:- predicate_options(p/2, 2, []).\n$0p(Key,Options) :- print(Key-Options).",
        "p(N = 0, Key, Options)",
        ":- module(m,\n  [ p/3 % +N, +Key, +Options\n  ]).\n:- predicate_options(p/3, 3, []).\np(_N,Key,Options) :- print(Key-Options).",
    );
}

#[test]
fn nonterminals_and_asserted_clauses_follow() {
    gives(
        "$0n(A, B) --> [A, B].\ns(L) :- phrase(n(1, 2), L), n(3, 4, L, []).",
        "n(B, A)",
        "n(B, A) --> [A, B].\ns(L) :- phrase(n(2, 1), L), n(4, 3, L, []).",
    );
    gives(
        ":- dynamic p/2.\n$0p(A, B) :- A < B.\ns :- assertz(p(1, 2)), retractall(p(1, _)).",
        "p(B, A)",
        ":- dynamic p/2.\np(B, A) :- A < B.\ns :- assertz(p(2, 1)), retractall(p(_, 1)).",
    );
}

#[test]
fn a_closure_stays_one_or_becomes_a_lambda() {
    let text = "$0p(A, B, C) :- C is A - B.\ns(K, L) :- maplist(p(K, 1), L).";
    gives(text, "p(B, A, C)", "p(B, A, C) :- C is A - B.\ns(K, L) :- maplist(p(1, K), L).");
    gives(text, "p(C, A, B)", "p(C, A, B) :- C is A - B.\ns(K, L) :- maplist({K}/[C]>>p(C, K, 1), L).");
    refused(&format!("{text}\n%- hornlens.toml\ndialect = 'gnu'"), "p(C, A, B)", "no lambda fits");
    refused(&format!(":- set_prolog_flag(autoload, false).\n{text}"), "p(C, A, B)", "no lambda fits");
    gives(
        "$0p(T) :- maplist(user:p, T).",
        "p(T, Depth = 0)",
        "p(T, Depth) :- maplist({Depth}/[T1]>>user:p(T1, Depth), T).",
    );
}

#[test]
fn only_an_argument_that_is_not_used_can_go() {
    gives(
        "$0p([], _).\np([_|T], O) :- p(T, O).\ns :- p([1], fast).",
        "p(List)",
        "p([]).\np([_|T]) :- p(T).\ns :- p([1]).",
    );
    gives("$0p(A, B) :- B is A + 1.\ns :- p(1, _).", "p(A)", "p(A) :- _B is A + 1.\ns :- p(1).");
    refused("$0p(1, a).\ns(L) :- G = p(X, _), bagof(X, G, L).", "p(Arg1)", "is in use");
    refused("$0p(1, _).\ns(D) :- p(1, D.get(b)).", "p(Arg1)", "is in use");
    refused("$0p(A, B) :- B is A + 1.\ns(X) :- p(1, X).", "p(A)", "`B` is in use at main.pl:1 and main.pl:2");
}

#[test]
fn what_cannot_be_followed_and_what_bagof_may_notice_is_told() {
    gives("$0p(A, B) :- A < B.\nstep(p).", "p(B, A)", "p(B, A) :- A < B.\nstep(p).?");
    assert!(
        changed("$0p(A, % in\n  B) :- A < B.", "p(B, A)").unwrap().ends_with("do not move with them at main.pl:1.")
    );
    let grouped = "$0p(A, B, C) :- plus(A, B, C).\ns(A, B, L) :- bagof(C, p(A, B, C), L).";
    assert!(changed(grouped, "p(B, A, C)").unwrap().ends_with("another order at main.pl:2."));
    assert!(changed(grouped, "p(C, A, B)").unwrap().ends_with("bagof(C, p(C, A, B), L)."));
}

#[test]
fn a_signature_that_cannot_be_had_is_refused_with_the_cause() {
    let text = "$0p(A, B) :- A < B.\np(1, 2, 3).";
    refused(text, "p(A, B, C)", "p/3 is already defined");
    refused(text, "p(A, Limit)", "`Limit` would be new, and `B` would go");
    refused(text, "p(A, A)", "`A` is there twice");
    refused(text, "q(A, B)", "must start with p");
    refused(text, "p(A, b)", "`b` is no argument");
    refused(text, "p(A, B", "cannot be read");
    refused("$0attr_unify_hook(A, B) :- A = B.", "attr_unify_hook(B, A)", "hook");
}

#[test]
fn a_cursor_on_an_argument_of_a_head_has_actions() {
    let fixture = Fixture::new("p(A, $0_B) :- print(A).\ns :- p(1, 2).");
    let id = crate::program::ClauseId { file: fixture.id, index: 0 };
    let actions = arguments::actions(fixture.program(), id, fixture.offset());
    assert_eq!(
        Vec::from_iter(actions.iter().map(|action| applied(&fixture, action.change.as_ref().unwrap()))),
        [
            "p(_B, A) :- print(A).\ns :- p(2, 1).",
            "p(A) :- print(A).\ns :- p(1).",
            "p(A, _B, _New) :- print(A).\ns :- p(1, 2, _)."
        ]
    );
}
