//! Moving code to another column without touching its tokens or comments.

use super::site::Site;
use crate::syntax::Span;
use crate::syntax::chars::is_newline;
use crate::syntax::lexer::{Kind, Lexer};

const TAB: usize = 8;

/// Code is put on one line only if that line stays this short.
pub(super) const LINE_WIDTH: usize = 80;

pub(super) fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { (column / TAB + 1) * TAB } else { column + 1 })
}

/// The part of `gap` after its last line end, if it has one.
fn indentation(gap: &str) -> Option<&str> {
    gap.rfind(is_newline).map(|end| &gap[end + 1..])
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

    /// The column of the goals of a body that starts on a line of its own.
    pub fn body_column(&self) -> Option<usize> {
        let start = self.clause.outer_span(self.rule.body?).start;
        self.source.starts_line(start).then(|| self.column(start))
    }

    /// `name(Arguments)`, with the spacing of this clause's head.
    pub fn call_text(&self, name: &str, arguments: &[String]) -> String {
        let is_tight = self.rule.head.is_some_and(|head| match self.terms.args(head) {
            &[first, second, ..] => self.clause.outer_span(first).end + 1 == self.clause.outer_span(second).start,
            _ => false,
        });
        match arguments {
            [] => name.into(),
            _ => format!("{name}({})", arguments.join(if is_tight { "," } else { ", " })),
        }
    }
}
