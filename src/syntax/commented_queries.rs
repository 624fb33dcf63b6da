//! Reading the queries in `%?-` comments as clauses, so that a change to a predicate follows them as it does any goal.
//!
//! ```text
//! %?- parent(X, Y),          ?-  parent(X, Y),
//! %   parent(Y, Z).              parent(Y, Z).
//! ```
//!
//! The comment marks are overwritten in place, so every offset is the same in both texts. Only an edit that adds or
//! removes lines of a query needs translating back.

use super::chars::is_newline;
use super::{Edit, Placed, Source, Span};

const MARK: &str = "%?-";
const UNCOMMENTED_MARK: &str = "?- ";

/// What stands before the text of a line that continues a query: its indentation and its `%`.
fn comment_prefix(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).trim_start_matches('%').len()]
}

fn uncommented(query: &str) -> String {
    let mut lines = query[MARK.len()..].split_inclusive(is_newline);
    let first = format!("{UNCOMMENTED_MARK}{}", lines.next().unwrap_or_default());
    lines.fold(first, |text, line| {
        let prefix = comment_prefix(line);
        text + &prefix.replace('%', " ") + &line[prefix.len()..]
    })
}

/// `query` as a comment again. Its further lines start as the second line of `old` does.
fn commented(query: &str, old: &str) -> String {
    let prefix = old.split(is_newline).skip(1).map(comment_prefix).find(|prefix| !prefix.is_empty()).unwrap_or("%");
    let blanks = prefix.replace('%', " ");
    let mut lines = query.split_inclusive(is_newline);
    let first = lines.next().unwrap_or_default();
    let first = first.strip_prefix(UNCOMMENTED_MARK).map_or(format!("%{first}"), |goal| format!("{MARK}{goal}"));
    lines.fold(first, |text, line| match line {
        "\n" if text.ends_with('\r') => text + line,
        _ => text + prefix + line.strip_prefix(&blanks).unwrap_or(line),
    })
}

impl Source {
    /// This source, with a clause for each of the `queries` that has no syntax error. Each span starts at its `%?-`.
    pub fn with_queries(&self, queries: &[Span]) -> Source {
        let (mut edits, mut clauses) = (Vec::new(), Vec::new());
        for &span in queries {
            let text = uncommented(self.slice(span));
            if let Ok(clause) = self.final_syntax().read_clause(&text) {
                clauses.push(Placed { base: span.start, is_comment: true, ..clause });
                edits.push(Edit::new(span, text));
            }
        }
        self.with_clauses(&Edit::apply(self.text(), &edits), clauses)
    }

    /// Translates an edit of this source into an edit of the text as it is written. An edit inside a query replaces the
    /// whole comment, so a query may have only one.
    pub fn as_written(&self, edit: Edit) -> Edit {
        let query = self.clause_at(edit.span.start).map(|index| &self.clauses[index]).filter(|it| it.is_comment);
        let (Some(query), Some(written)) = (query.map(Placed::span), &self.written) else { return edit };
        let inside =
            Edit { span: Span::new(0, edit.span.range().len()).shifted(edit.span.start - query.start), ..edit };
        Edit::new(query, commented(&Edit::apply(self.slice(query), &[inside]), &written[query.range()]))
    }
}
