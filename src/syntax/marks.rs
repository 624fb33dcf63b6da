//! The comments that are addressed to Hornlens, such as `% hornlens: format off`.

use super::{Source, Span};

pub(crate) const PREFIX: &str = "hornlens:";

/// A comment that starts with `hornlens:`.
pub(crate) struct Mark<'a> {
    pub comment: Span,
    /// The first word after the prefix, such as `format`.
    pub verb: &'a str,
    /// The words after the verb. A suppression without any applies to every code.
    pub codes: Vec<&'a str>,
    /// Where the clause that it precedes or stands in starts, and where it ends.
    pub clause: Span,
}

pub(crate) fn all(source: &Source) -> Vec<Mark<'_>> {
    let mut found = Vec::new();
    let mut done = 0;
    for at in memchr::memmem::find_iter(source.text().as_bytes(), PREFIX).map(|at| at as u32) {
        if at < done {
            continue;
        }
        let index = source.clauses.partition_point(|clause| clause.span().end <= at);
        let (gap, next) = (source.gap_before(index), source.clauses.get(index).map(|clause| clause.span()));
        let region = gap.to(next.unwrap_or(gap));
        done = region.end;
        for comment in source.comments(region) {
            let text = source.slice(comment).trim_end_matches("*/").trim_start_matches(['%', '/', '*']).trim_start();
            // What follows `--` or a line end is a reason, for people.
            let Some(text) = text.strip_prefix(PREFIX).and_then(|text| text.lines().next()?.split(" --").next()) else {
                continue;
            };
            let mut words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
            // A comment after a full stop, on the same line, belongs to the clause that ends there.
            let is_trailing = index > 0 && comment.start < gap.end && source.line_at(gap.start).touches(comment.start);
            let clause = if is_trailing { source.clauses[index - 1].span() } else { next.unwrap_or_default() };
            found.push(Mark { comment, verb: words.next().unwrap_or(""), codes: words.collect(), clause });
        }
    }
    found
}
