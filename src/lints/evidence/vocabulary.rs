//! The atoms and functors of a file, and which of them are spelt nearly alike.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::typos::{self, Typo};
use super::words::KNOWN;
use crate::lints::checked::CheckedFile;
use crate::program::{ClauseId, FileId, Program};
use crate::syntax::chars;
use crate::term::{Atom, Term, atoms};

/// A file with more names gets no search for near misses. It is data, and among so many names, many are alike by
/// chance.
const MOST_NAMES: usize = 10_000;

#[derive(Clone, Copy)]
pub(in crate::lints) struct Word {
    pub name: Atom,
    length: u32,
    letters: u32,
    /// How often the file has it, and where first. A word of the standard predicates has neither.
    pub count: u32,
    pub first: Option<(ClauseId, Term)>,
}

/// From short to long.
pub(in crate::lints) struct FileWords(Vec<Word>);

pub(in crate::lints) static STANDARD: LazyLock<FileWords> = LazyLock::new(|| {
    let mut words: Vec<Word> = KNOWN.keys().filter_map(|&name| Word::new(name, 0, None)).collect();
    words.sort_by_key(|word| (word.length, word.name.as_str()));
    FileWords(words)
});

impl Word {
    fn new(name: Atom, count: u32, first: Option<(ClauseId, Term)>) -> Option<Word> {
        let (text, length) = (name.as_str(), name.as_str().len() as u32);
        typos::is_word(text).then(|| Word { name, length, letters: typos::letters(text), count, first })
    }
}

impl FileWords {
    pub fn of(checked: CheckedFile, clauses: &[ClauseId]) -> FileWords {
        let mut counts = FxHashMap::with_capacity_and_hasher(2 * clauses.len().min(MOST_NAMES), Default::default());
        for &id in clauses {
            let terms = &checked.program.clause(id).terms;
            for (term, (name, _)) in terms.iter().filter_map(|term| Some((term, terms.callable(term)?))) {
                if !matches!(name, atoms::COMMA | atoms::CONS | atoms::NIL | atoms::NECK) {
                    counts.entry(name).or_insert((0, (id, term))).0 += 1;
                }
            }
            if counts.len() > MOST_NAMES {
                return FileWords(Vec::new());
            }
        }
        let words = counts.into_iter().filter_map(|(name, (count, first))| Word::new(name, count, Some(first)));
        let mut words: Vec<Word> = words.collect();
        words.sort_unstable_by_key(|word| (word.length, word.first));
        FileWords(words)
    }

    /// The words that occur once, and are not standard.
    pub fn lonely(&self) -> impl Iterator<Item = &Word> {
        self.0.iter().filter(|word| word.count == 1 && !KNOWN.contains_key(&word.name))
    }

    /// The words that `word` may be a slip for.
    pub fn near(&self, word: &Word) -> impl Iterator<Item = (&Word, Typo)> {
        let [start, end] =
            [word.length - 1, word.length + 2].map(|length| self.0.partition_point(|own| own.length < length));
        let without_lowest = |bits: u32| bits & bits.wrapping_sub(1);
        let alike = self.0[start..end]
            .iter()
            .filter(move |other| without_lowest(without_lowest(other.letters ^ word.letters)) == 0);
        alike.filter_map(|other| Some((other, typos::typo(word.name.as_str(), other.name.as_str())?)))
    }
}

/// Where a text has a name as a whole word, comments included.
pub(in crate::lints) fn spellings(text: &str, name: Atom) -> impl Iterator<Item = usize> {
    let name = name.as_str();
    let is_whole = move |&at: &usize| {
        !text[..at].ends_with(chars::is_word) && !text[at + name.len()..].starts_with(chars::is_word)
    };
    memchr::memmem::find_iter(text.as_bytes(), name).filter(is_whole)
}

/// The atoms and compounds of a file that are written with this name.
pub(in crate::lints) fn terms_named(
    program: &Program,
    file: FileId,
    name: Atom,
) -> impl Iterator<Item = (ClauseId, Term)> {
    let source = &program.file(file).source;
    spellings(source.text(), name).filter_map(move |at| {
        let id = ClauseId { file, index: source.clause_at(at as u32)? as u32 };
        let is_it = |&term: &Term| program.clause(id).terms.callable(term).is_some_and(|(own, _)| own == name);
        Some((id, program.clause(id).term_at(at as u32).filter(is_it)?))
    })
}
