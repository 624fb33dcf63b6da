//! Changes to a text that keep its layout.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::{Source, Span};

/// The shortest diff of two long and very different texts takes quadratic time. After this long the search settles for
/// a longer diff, which is still correct.
const DIFF_TIME: Duration = Duration::from_secs(2);

/// Replaces a span by a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn insert(offset: u32, text: impl Into<String>) -> Edit {
        Edit::new(Span::at(offset), text)
    }

    /// `text` after edits that do not overlap. Insertions at one place keep their order.
    pub fn apply(text: &str, edits: &[Edit]) -> String {
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut out, mut done) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            out.push_str(&text[done..edit.span.start as usize]);
            out.push_str(&edit.text);
            done = edit.span.end as usize;
        }
        out + &text[done..]
    }

    /// The edits of whole lines that make `new` of `old`.
    pub fn between(old: &str, new: &str) -> Vec<Edit> {
        let diff = TextDiff::configure().timeout(DIFF_TIME).diff_lines(old, new);
        let (mut edits, mut offset) = (Vec::<Edit>::new(), 0);
        for change in diff.iter_all_changes() {
            let (line, tag) = (change.value(), change.tag());
            let end = offset + if tag == ChangeTag::Insert { 0 } else { line.len() as u32 };
            if tag != ChangeTag::Equal {
                let mut edit = edits.pop_if(|last| last.span.end == offset).unwrap_or_else(|| Edit::insert(offset, ""));
                edit.span.end = end;
                edit.text += if tag == ChangeTag::Insert { line } else { "" };
                edits.push(edit);
            }
            offset = end;
        }
        edits
    }

    /// The unified diff between two texts of the file `name`.
    pub fn diff(name: &str, old: &str, new: &str) -> String {
        TextDiff::configure().timeout(DIFF_TIME).diff_lines(old, new).unified_diff().header(name, name).to_string()
    }
}

impl Source {
    /// The blanks at the start of the line that holds `offset`.
    pub fn indent_at(&self, offset: u32) -> &str {
        let line = self.slice(self.line_at(offset));
        &line[..line.len() - line.trim_start().len()]
    }

    /// Whether only blanks stand before `offset` on its line.
    pub fn starts_line(&self, offset: u32) -> bool {
        self.slice(Span { start: self.line_at(offset).start, end: offset })
            .trim_start_matches([' ', '\t', '\u{feff}'])
            .is_empty()
    }

    /// Where the line after the one that holds `offset` starts, or the text ends.
    pub fn next_line(&self, offset: u32) -> u32 {
        self.lines().span(self.text(), self.lines().line_of(offset) + 1).start
    }

    /// The end of `span`, or of its line if only blanks and a line comment follow it.
    pub fn end_with_comment(&self, span: Span) -> u32 {
        let rest = Span { start: span.end, end: self.line_at(span.end).end.max(span.end) };
        let text = self.slice(rest).trim_start();
        if text.is_empty() || text.starts_with('%') { rest.end } else { span.end }
    }

    /// Removes `span`, with its lines if nothing else is on them.
    pub fn removal(&self, span: Span) -> Edit {
        let line = self.line_at(span.end);
        let rest = self.slice(Span { start: span.end, end: line.end.max(span.end) });
        let span = match rest.trim_start() {
            "" if self.starts_line(span.start) => {
                Span { start: self.line_at(span.start).start, end: self.next_line(span.end) }
            }
            after => Span { end: span.end + (rest.len() - after.len()) as u32, ..span },
        };
        Edit::new(span, "")
    }

    /// Removes one of the comma-separated `items`, with a comma beside it.
    pub fn item_removal(&self, items: &[Span], index: usize) -> Edit {
        let item = items[index];
        let comma = |from: u32, to: u32| {
            self.tokens(Span { start: from, end: to }).find(|token| token.kind == super::lexer::Kind::Comma)
        };
        let span = match (index.checked_sub(1).map(|before| items[before]), items.get(index + 1)) {
            (_, Some(next)) if self.comments(Span { start: item.end, end: next.start }).next().is_none() => {
                Span { end: next.start, ..item }
            }
            (_, Some(next)) => comma(item.end, next.start).map_or(item, |comma| item.to(comma.span)),
            (Some(before), None) => comma(before.end, item.start).map_or(item, |comma| item.to(comma.span)),
            (None, None) if self.starts_line(item.start) => return self.removal(item),
            (None, None) => item,
        };
        // A comment between the comma and the item stays.
        let comments: String =
            self.comments(span).map(|comment| format!(" {}{}", self.slice(comment), self.newline())).collect();
        Edit::new(span, comments)
    }

    /// Inserts whole lines, given with LF, before the clause that starts at `offset`.
    pub fn lines_before(&self, offset: u32, lines: &str) -> Edit {
        let newline = self.newline();
        let lead = if self.starts_line(offset) { "" } else { newline };
        Edit::insert(offset, format!("{lead}{}{newline}{}", lines.replace('\n', newline), self.indent_at(offset)))
    }

    /// Inserts whole lines, given with LF, after the clause at `span`.
    pub fn lines_after(&self, span: Span, lines: &str) -> Edit {
        let (newline, end) = (self.newline(), self.end_with_comment(span));
        let trail = if end < self.line_at(end).end { newline } else { "" };
        Edit::insert(end, format!("{newline}{}{trail}", lines.replace('\n', newline)))
    }

    /// The comments that belong to the clause at `index`, among those above it that start their lines. If there is
    /// PlDoc, they start with its last block. Otherwise they are the last run of comments on adjacent lines, if at most
    /// one blank line follows it. A `<module>` comment does not count as the clause's PlDoc.
    pub fn comments_above(&self, index: usize) -> Vec<Span> {
        let line = |offset| self.lines().line_of(offset);
        let is_own = |comment: &Span| self.starts_line(comment.start) && !self.slice(*comment).starts_with("#!");
        let mut comments: Vec<Span> = self.comments(self.gap_before(index)).filter(is_own).collect();
        let is_doc =
            |comment: &Span| ["%!", "%% ", "%%\t", "/**"].iter().any(|mark| self.slice(*comment).starts_with(mark));
        let Some(last) = comments.last().copied() else { return comments };
        let run =
            comments.windows(2).rposition(|pair| line(pair[0].end) + 1 < line(pair[1].start)).map_or(0, |gap| gap + 1);
        let first_doc = comments
            .iter()
            .rposition(is_doc)
            .map(|at| at - comments[..at].iter().rev().take_while(|c| is_doc(c)).count());
        let distance = line(self.clauses[index].span().start) - line(last.end);
        comments.split_off(match first_doc {
            Some(doc) if !self.slice(comments[doc]).contains("<module>") => doc,
            // Above a file's first clause, a blank line sets off the file's own heading.
            _ if distance <= if index == 0 { 1 } else { 2 } && !self.slice(last).contains("<module>") => run,
            _ => comments.len(),
        })
    }

    /// Where the clause at `index` starts, with the comments that belong to it.
    pub fn start_with_comments(&self, index: usize) -> u32 {
        self.comments_above(index).first().map_or(self.clauses[index].span().start, |comment| comment.start)
    }
}
