//! Each refactoring on short programs, with `$0` for the cursor and `$0…$1` for a selection.

mod document;
mod extract;
mod generalize;
mod inline;
mod manual;
mod merge;

use crate::fixture::Fixture;
use crate::syntax::Edit;

/// The title of each action of a kind, with the text that it leaves or the reason against it.
fn results(kind: &str, text: &str) -> Vec<(String, Result<String, String>)> {
    let fixture = Fixture::new(text);
    let actions = super::at(&fixture.snapshot.analysis, fixture.id, fixture.selection, &|wanted| wanted == kind);
    let apply = |edits: Vec<Edit>| Edit::apply(fixture.file().source.text(), &edits);
    actions.into_iter().map(|action| (action.title, action.edits.map(apply))).collect()
}

#[track_caller]
fn gives_nth(kind: &str, n: usize, before: &str, after: &str) {
    let results = results(kind, before);
    assert_eq!(results.get(n).map(|(_, result)| result.as_deref()), Some(Ok(after)), "{before}");
}

#[track_caller]
fn gives(kind: &str, before: &str, after: &str) {
    gives_nth(kind, 0, before, after);
}

#[track_caller]
fn withheld(kind: &str, text: &str, reason: &str) {
    let results = results(kind, text);
    assert!(matches!(&results[..], [(_, Err(given))] if given.contains(reason)), "{text}\n{results:?}");
}

#[track_caller]
fn absent(kind: &str, text: &str) {
    assert_eq!(results(kind, text), [], "{text}");
}
