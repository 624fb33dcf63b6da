//! Moving code to another column without touching its tokens or comments.

use super::site::Site;
use crate::syntax::chars::is_newline;
use crate::syntax::lexer::{Kind, Lexer};
use crate::syntax::{Edit, Span};

/// The distance between tab stops, as in terminals and in SWI-Prolog's own sources.
const TAB: usize = 8;

/// Code is put on one line only if that line fits the conventional 80 columns.
pub(super) const LINE_WIDTH: usize = 80;

/// The indentation of a new body where the user's code gives none to copy. SWI-Prolog's `listing/1` uses the same.
pub(super) const DEFAULT_INDENT: usize = 4;

pub(super) fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { (column / TAB + 1) * TAB } else { column + 1 })
}

/// The part of `gap` after its last line end, if it has one.
fn indentation(gap: &str) -> Option<&str> {
    gap.rfind(is_newline).map(|end| &gap[end + 1..])
}

/// Removes one `comment` from `all`, and says whether there was one.
fn take(all: &mut Vec<&str>, comment: &str) -> bool {
    all.iter().position(|own| *own == comment).map(|at| all.swap_remove(at)).is_some()
}

impl Site<'_> {
    /// What stands before `offset` on its line.
    pub fn before(&self, offset: u32) -> &str {
        self.source.slice(Span { start: self.source.line_at(offset).start, end: offset })
    }

    pub fn column(&self, offset: u32) -> usize {
        width(self.before(offset))
    }

    /// Blanks up to a column, with tabs if this clause is indented with them.
    pub fn blanks(&self, column: usize) -> String {
        let tabs = if self.source.slice(self.clause.span()).contains("\n\t") { column / TAB } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(column - tabs * TAB)
    }

    /// A line end, and blanks up to a column.
    pub fn break_to(&self, column: usize) -> String {
        self.source.newline().to_owned() + &self.blanks(column)
    }

    /// Each token or comment of `text`, with the layout before it.
    fn pieces<'t>(&self, text: &'t str) -> Vec<(&'t str, Kind, &'t str)> {
        let mut done = 0;
        let tokens = Lexer::new(text, Span::new(0, text.len()), self.syntax);
        let pieces = tokens.map(|token| {
            let gap = &text[std::mem::replace(&mut done, token.span.end as usize)..token.span.start as usize];
            (gap, token.kind, &text[token.span.range()])
        });
        pieces.collect()
    }

    /// `text`, which started in column `from`, laid out to start in column `to` of this clause.
    pub fn moved(&self, text: &str, from: usize, to: usize) -> String {
        let pieces = self.pieces(text);
        let code = pieces.iter().filter(|(_, kind, _)| *kind != Kind::Comment);
        let margin = code.filter_map(|(gap, ..)| indentation(gap)).map(width).fold(from, usize::min);
        let mut out = String::new();
        for (gap, _, token) in pieces {
            match indentation(gap) {
                Some(indent) => {
                    out += &self.source.newline().repeat(gap.matches('\n').count().saturating_sub(1));
                    out += &self.break_to((width(indent) + to).saturating_sub(margin));
                }
                None => out += gap,
            }
            out += token;
        }
        out
    }

    /// `text` on one line, unless it has comments or is laid out as a block.
    pub fn on_one_line(&self, text: &str) -> Option<String> {
        let (mut out, mut previous) = (String::new(), Kind::Comma);
        for (gap, kind, token) in self.pieces(text) {
            match indentation(gap) {
                _ if kind == Kind::Comment => return None,
                Some(_) if previous != Kind::Comma => return None,
                Some(_) => out += " ",
                None => out += gap,
            }
            out += token;
            previous = kind;
        }
        Some(out)
    }

    /// The tokens of `text`, with one space wherever there was layout or a comment.
    pub fn without_comments(&self, text: &str) -> String {
        let code = self.pieces(text).into_iter().filter(|(_, kind, _)| *kind != Kind::Comment);
        code.flat_map(|(gap, _, token)| [if gap.is_empty() { "" } else { " " }, token]).collect()
    }

    pub fn comment_texts(&self, span: Span) -> Vec<&str> {
        self.source.comments(span).map(|comment| self.source.slice(comment)).collect()
    }

    pub fn comments_in<'t>(&self, text: &'t str) -> Vec<&'t str> {
        self.pieces(text)
            .into_iter()
            .filter(|(_, kind, _)| *kind == Kind::Comment)
            .map(|(.., comment)| comment)
            .collect()
    }

    /// Whether `text` has each comment of the clause, at least as often as the clause does.
    pub fn has_comments_in(&self, text: &str) -> bool {
        let mut kept = self.comments_in(text);
        self.comment_texts(self.clause.span()).into_iter().all(|comment| take(&mut kept, comment))
    }

    /// Puts each comment that the edits would remove, and that none of them writes, before the text of its edit.
    pub fn keeping_comments(&self, edits: &[Edit]) -> Vec<Edit> {
        let mut kept = Vec::from_iter(edits.iter().flat_map(|edit| self.comments_in(&edit.text)));
        edits.iter().map(|edit| self.with_lost_comments(edit, &mut kept)).collect()
    }

    fn with_lost_comments(&self, edit: &Edit, kept: &mut Vec<&str>) -> Edit {
        let (mut lost, start) = (String::new(), edit.span.start);
        for comment in self.comment_texts(edit.span).into_iter().filter(|comment| !take(kept, comment)) {
            lost += comment;
            lost += &if comment.starts_with('%') { self.break_to(self.column(start)) } else { " ".into() };
        }
        let is_tight =
            !lost.is_empty() && !self.before(start).ends_with([' ', '\t', '(']) && !self.source.starts_line(start);
        Edit::new(edit.span, format!("{}{lost}{}", if is_tight { " " } else { "" }, edit.text))
    }

    /// The column of the goals of a body that starts on a line of its own.
    pub fn body_column(&self) -> Option<usize> {
        let start = self.clause.outer_span(self.rule.body?).start;
        self.source.starts_line(start).then(|| self.column(start))
    }

    /// The separator of arguments that this clause's head uses: a comma with or without a space.
    pub fn comma(&self) -> &'static str {
        match self.program.head_args(self.id) {
            &[first, second, ..] if self.clause.outer_span(first).end + 1 == self.clause.outer_span(second).start => {
                ","
            }
            _ => ", ",
        }
    }

    /// `name(Arguments)`, with the spacing of this clause's head.
    pub fn call_text(&self, name: &str, arguments: &[String]) -> String {
        if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(self.comma())) }
    }
}
