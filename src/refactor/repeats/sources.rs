//! The code in which repeats are sought. Nobody folds tests, generated code, or clauses that are data.

use crate::program::{ClauseId, File, FileId, Program};
use crate::refactor::safety::LARGEST_CLAUSE;
use crate::refactor::site::Site;
use crate::syntax::Span;

/// How many bytes at the start of a file are searched for a comment that says it is generated. That leaves room for a
/// licence before it.
const HEADING: usize = 4000;

/// A predicate with more clauses than this is taken for a table, and its facts are skipped. In a smaller one they may
/// be the base cases of its rules.
const MOST_CLAUSES_OF_CODE: usize = 64;

/// Whether a comment before the file's first rule says that a program wrote it.
fn is_generated(file: &File) -> bool {
    const SIGNS: [&str; 7] = [
        "do not edit",
        "don't edit",
        "@generated",
        "generated file",
        "automatically generated",
        "auto-generated",
        "file is generated",
    ];
    let (source, first) = (&file.source, file.rules.iter().position(|rule| rule.head.is_some()));
    let end = first.map_or(source.text().len(), |first| {
        source.start_with_comments(first).max(source.clauses[0].span().start) as usize
    });
    let comments = source.comments(Span::new(0, end)).take_while(|comment| (comment.start as usize) < HEADING);
    comments
        .map(|comment| source.slice(comment).to_lowercase())
        .any(|text| SIGNS.iter().any(|sign| text.contains(sign)))
}

/// Whether a file holds tests, judging by its name or that of its folder.
fn is_test(file: &File) -> bool {
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let folder =
        file.path.parent().and_then(|folder| folder.file_name()).unwrap_or_default().to_string_lossy().to_lowercase();
    let is_sign = |word: &str| matches!(word, "test" | "tests");
    let mut words = stem.split(['_', '-', '.']);
    file.path.extension().is_some_and(|extension| extension == "plt")
        || is_sign(&folder)
        || words.next().zip(words.next_back()).is_some_and(|(first, last)| is_sign(first) || is_sign(last))
}

pub(crate) fn is_left_out(file: &File) -> bool {
    is_test(file) || is_generated(file)
}

/// The facts and rules of a file that can be part of a repeat.
pub(super) fn clauses(program: &Program, id: FileId) -> Vec<ClauseId> {
    let file = program.file(id);
    if is_left_out(file) || program.other_text(id).is_some() {
        return Vec::new();
    }
    let is_code = |&id: &ClauseId| {
        let Some(predicate) = program.owner(id).map(|owner| program.predicate(owner)) else { return false };
        let is_table = predicate.clauses.len() > MOST_CLAUSES_OF_CODE && program.rule(id).body.is_none();
        let is_test = program.rule(id).unit.is_some()
            || matches!(predicate.key.parts(), ("test", 1 | 2) if predicate.clauses.len() > 1);
        !is_table && !is_test && !predicate.flags.dynamic && Site::new(program, id).is_readable().is_ok()
    };
    (0..file.rules.len() as u32).map(|index| ClauseId { file: id, index }).filter(is_code).collect()
}

/// How many rules of a file are left out for their size alone.
pub(crate) fn oversized_clauses(file: &File) -> usize {
    if is_left_out(file) {
        return 0;
    }
    let clauses = file.source.clauses.iter().zip(&file.rules);
    clauses.filter(|(clause, rule)| rule.body.is_some() && clause.span().range().len() > LARGEST_CLAUSE).count()
}
