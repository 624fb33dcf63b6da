use crate::fixture::Fixture;
use crate::ide::{folding, inlay_hints, selection_ranges, semantic_tokens, symbols};
use crate::syntax::{Edit, Span};

const TEXT: &str = ":- module(m, [walk/1]).\n:- dynamic seen/1.\n% Walks.\n% Slowly.\nwalk([]).\nwalk([H|T]) :-\n    (   seen(H)\n    ->  !\n    ;   lists:last($0T, H + 1)\n    ).\nword --> \"w\".\n";

fn whole(fixture: &Fixture) -> Span {
    Span::new(0, fixture.file().source.text().len())
}

#[test]
fn the_outline_and_the_search_name_predicates() {
    let fixture = Fixture::new(TEXT);
    let outline: Vec<_> = symbols::outline(fixture.file())
        .into_iter()
        .map(|symbol| format!("{} {}", symbol.name, symbol.detail))
        .collect();
    assert_eq!(outline, ["m module", "seen/1 dynamic", "walk/1 exported", "word//0 "]);
    let found =
        |query| symbols::search(fixture.program(), query).into_iter().map(|(name, ..)| name).collect::<Vec<_>>();
    assert_eq!(
        (found("w"), found("wlk"), found("walk/2")),
        (vec!["walk/1".to_owned(), "word//0".into()], vec!["walk/1".to_owned()], vec![])
    );
}

#[test]
fn comments_predicates_clauses_and_groups_fold() {
    let folds: Vec<_> = folding::all(Fixture::new(TEXT).file())
        .iter()
        .map(|fold| (fold.first_line, fold.last_line, fold.is_comment))
        .collect();
    assert_eq!(folds, [(2, 3, true), (4, 9, false), (5, 9, false), (6, 8, false)]);
}

#[test]
fn a_selection_grows_term_by_term() {
    let fixture = Fixture::new(TEXT);
    let spans = selection_ranges::at(fixture.file(), fixture.offset());
    let texts: Vec<&str> = spans.iter().map(|&span| fixture.file().source.slice(span)).collect();
    assert_eq!(texts[..3], ["T", "last(T, H + 1)", "lists:last(T, H + 1)"]);
    assert!(texts[texts.len() - 1].starts_with("walk([]).") && spans.windows(2).all(|pair| pair[1].covers(pair[0])));
}

#[test]
fn tokens_tell_calls_from_data() {
    let fixture = Fixture::new("% c\np(X) :- q(p(X)), !, lists:last(\"s\", 1 + a).\nq(_).");
    let tokens = semantic_tokens::within(fixture.program(), fixture.id, Span::new(0, 48));
    let shown: Vec<_> =
        tokens.iter().map(|&(span, class)| format!("{} {class:?}", fixture.file().source.slice(span))).collect();
    assert_eq!(
        shown.join(", "),
        "% c Comment, p Head, X Variable, :- Keyword, q Predicate, X Variable, ! Keyword, lists Module, : Operator, \
         last Builtin, \"s\" Text, 1 Number, + Operator"
    );
}

#[test]
fn hints_count_clauses_outside_queries() {
    let expected = "n(0).\nn(s(_)).\nn(z).\np(X) :- n(X), X = s(_), n(X)‹1 of 3›.\n?- n(0).\n";
    let text: String = expected.split(['‹', '›']).step_by(2).collect();
    let fixture = Fixture::new(&text);
    let hints = inlay_hints::within(&fixture.snapshot.analysis, fixture.id, whole(&fixture));
    let edits: Vec<Edit> =
        hints.into_iter().map(|hint| Edit::insert(hint.offset, format!("‹{}›", hint.label))).collect();
    assert_eq!(Edit::apply(&text, &edits), expected);
}
