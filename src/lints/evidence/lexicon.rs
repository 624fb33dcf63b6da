//! Which of two spellings is a real word. The words are those that the standard libraries use in the names of their
//! predicates and arguments and in their descriptions, which is a fair sample of a programmer's English.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::vocabulary::spellings;
use super::words::KNOWN;
use crate::lints::checked::CheckedFile;
use crate::program::Catalog;
use crate::syntax::System;
use crate::term::Atom;

/// The words of `read_term`, of `MaxDepth` or of a sentence, in lower case.
fn words(text: &str) -> impl Iterator<Item = String> {
    let is_same_word = |before: &u8, after: &u8| before.is_ascii_alphabetic() && after.is_ascii_lowercase();
    let runs = text.as_bytes().chunk_by(is_same_word).filter(|run| run[0].is_ascii_alphabetic());
    runs.map(|run| String::from_utf8_lossy(run).to_lowercase())
}

static LEXICON: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
    let mut texts = Vec::from_iter(KNOWN.keys().map(|name| name.as_str()));
    for builtin in Catalog::of(System::Swi).predicates() {
        texts.push(builtin.name);
        texts.extend(builtin.argument_names().into_iter().flatten());
        texts.extend(builtin.summary().map(|(_, description)| description));
    }
    texts.into_iter().flat_map(words).collect()
});

/// Whether something outside the file speaks for `name` against its `rival`: the words in which the two differ are
/// real ones in `name`, or another file of the project has it.
pub(in crate::lints) fn is_attested(checked: CheckedFile, name: Atom, rival: Atom) -> bool {
    let shared = Vec::from_iter(words(rival.as_str()));
    let mut others = checked.program.files().filter(|&(id, _)| id != checked.id);
    words(name.as_str()).all(|word| shared.contains(&word) || LEXICON.contains(&word))
        || others.any(|(_, file)| spellings(file.source.text(), name).next().is_some())
}
