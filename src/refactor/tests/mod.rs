//! Each refactoring on short programs, with `$0` for the cursor and `$0…$1` for a selection.

mod arguments;
mod document;
mod extract;
mod fold;
mod generalize;
mod inline;
mod manual;
mod merge;
mod repeats;
mod search;

use std::path::PathBuf;

use super::Change;
use crate::fixture::Fixture;
use crate::ide::Cursor;
use crate::ide::document::KIND as DOCUMENT;
use crate::syntax::Edit;

/// The title of each action of a kind, with the text that it leaves or the reason against it.
fn results(kind: &str, text: &str) -> Vec<(String, Result<String, String>)> {
    let fixture = Fixture::new(text);
    let analysis = &fixture.snapshot.analysis;
    let actions = match kind {
        DOCUMENT => Vec::from_iter(crate::ide::document::action(Cursor {
            analysis,
            file: fixture.id,
            offset: fixture.offset(),
        })),
        _ => super::at(analysis, fixture.id, fixture.selection, &|wanted| wanted == kind),
    };
    actions.into_iter().map(|action| (action.title, action.change.map(|change| applied(&fixture, &change)))).collect()
}

/// The text after a change. Of several files, those that change, in the notation of a fixture.
fn applied(fixture: &Fixture, change: &Change) -> String {
    let program = fixture.program();
    let mut files = Vec::from_iter(
        change
            .edits
            .iter()
            .map(|(&id, edits)| (program.file(id).path.clone(), Edit::apply(program.file(id).source.text(), edits))),
    );
    files.extend(change.new_file.clone());
    files.sort();
    if let [(_, text)] = &files[..]
        && change.edits.contains_key(&fixture.id)
    {
        return text.clone();
    }
    let named = |(path, text): (PathBuf, String)| format!("%- {}\n{text}", path.file_name().unwrap().display());
    files.into_iter().map(named).collect::<Vec<_>>().join("\n")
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
