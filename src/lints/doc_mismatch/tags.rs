//! An `@arg` or `@param` that names no argument of the headers above it.

use super::LINT;
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::program::{Header, Key};
use crate::syntax::{Edit, Span, chars};

/// `headers` stand before the clause with the index `next`.
pub(super) fn check(checked: CheckedFile, next: usize, headers: &[(Key, &Header)], out: &mut Vec<Diagnostic>) {
    let source = &checked.file.source;
    let comments = Span { start: headers[0].1.name.start, ..source.gap_before(next) };
    // A header inside a clause is no PlDoc.
    let Some(text) = source.text().get(comments.range()).filter(|text| text.contains('@')) else { return };
    let tagged = |at: usize| {
        let rest = ["@arg", "@param"].iter().find_map(|tag| text[at..].strip_prefix(tag))?;
        let name = rest.trim_start_matches([' ', '\t']);
        let (start, length) = (text.len() - name.len(), name.find(|c| !chars::is_word(c)).unwrap_or(name.len()));
        let is_prose = matches!(&name[..length], "A" | "An" | "The");
        let starts_line = text[..at].trim_end_matches([' ', '\t']).ends_with(['%', '*', '\n']);
        (starts_line && !is_prose && name.len() < rest.len() && chars::is_variable(&name[..length]))
            .then(|| Span::new(start, start + length).shifted(comments.start))
    };
    let tags = Vec::from_iter(text.match_indices('@').filter_map(|(at, _)| tagged(at)));
    // A header that is written with operators is not among `headers`, but its line starts alike.
    let signatures = headers.iter().map(|(_, header)| source.slice(header.signature));
    let signatures = signatures.chain(text.lines().filter(|line| line.starts_with("%!") || line.starts_with("%%")));
    let words = Vec::from_iter(signatures.flat_map(|line| line.split(|c| !chars::is_word(c))));
    let (_, header) = headers[headers.len() - 1];
    let arguments = (0..header.arguments.len()).filter_map(|n| header.argument(source, n)).map(|own| own.name);
    let untagged = Vec::from_iter(
        arguments.filter(|name| chars::is_variable(name) && tags.iter().all(|&tag| source.slice(tag) != *name)),
    );
    for &tag in tags.iter().filter(|&&tag| !words.contains(&source.slice(tag))) {
        let diagnostic = LINT.at(tag, format!("the header has no argument `{}`.", source.slice(tag))).related(
            checked.id,
            header.signature,
            "the header",
        );
        out.push(untagged.iter().fold(diagnostic, |all, &name| {
            all.possible_fix(format!("Change to `{name}`"), vec![Edit::new(tag, name)])
        }));
    }
}
