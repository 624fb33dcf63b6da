//! The examples of the manual.

use super::super::{DOCUMENT, EXTRACT_PREDICATE, GENERALIZE, INLINE_GOAL, MERGE_CLAUSES};
use super::gives;

#[test]
fn each_example_gives_what_it_shows() {
    let manual = include_str!("../../../../docs/refactorings.md").replace("\r\n", "\n");
    let blocks: Vec<&str> = manual.split("```prolog\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    let places = [
        (EXTRACT_PREDICATE, "sum_list(Xs", "$0sum_list(Xs"),
        (MERGE_CLAUSES, "price(tea", "$0price(tea"),
        (INLINE_GOAL, "area(Shape", "$0area(Shape"),
        (GENERALIZE, "1, small).\ntwice", "$01, small).\ntwice$1"),
        (DOCUMENT, "total([]", "$0total([]"),
    ];
    assert_eq!(blocks.len(), 2 * places.len());
    for (example, (kind, plain, marked)) in blocks.chunks(2).zip(places) {
        gives(kind, &example[0].replace(plain, marked), example[1]);
    }
}
