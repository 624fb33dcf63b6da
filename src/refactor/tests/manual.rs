//! The examples of the manual.

use super::super::{EXTRACT_PREDICATE, GENERALIZE, INLINE_GOAL, MERGE_CLAUSES};
use super::{DOCUMENT, arguments, fold, gives, search};

fn blocks(page: &str) -> Vec<String> {
    let page = page.replace("\r\n", "\n");
    page.split("```prolog\n").skip(1).filter_map(|rest| rest.split("```").next()).map(String::from).collect()
}

#[test]
fn the_examples_of_folding_and_rewriting_give_what_they_show() {
    let [before, after] = &blocks(include_str!("../../../docs/repeats.md"))[..] else { panic!() };
    assert_eq!(fold::folds(before)[0].1.as_ref(), Ok(after));
    let [before, after, old, new] = &blocks(include_str!("../../../docs/rewriting.md"))[..] else { panic!() };
    search::replaces(before, "append(A, [X], B)", "add_last(X, A, B)", after, 0);
    let changed = arguments::changed(&old.replace("\narea", "\n$0area"), "area(Size, Shape, Unit = cm)");
    assert_eq!(changed.as_ref(), Ok(new));
}

#[test]
fn each_example_gives_what_it_shows() {
    let blocks = blocks(include_str!("../../../docs/refactorings.md"));
    let places = [
        (EXTRACT_PREDICATE, "sum_list(Xs", "$0sum_list(Xs"),
        (MERGE_CLAUSES, "price(tea", "$0price(tea"),
        (INLINE_GOAL, "area(Shape", "$0area(Shape"),
        (GENERALIZE, "1, small).\ntwice", "$01, small).\ntwice$1"),
        (DOCUMENT, "total([]", "$0total([]"),
    ];
    assert_eq!(blocks.len(), 2 * places.len());
    for (example, (kind, plain, marked)) in blocks.chunks(2).zip(places) {
        gives(kind, &example[0].replace(plain, marked), &example[1]);
    }
}
