//! The tokens of one clause, with their places as written.

use super::Style;
use crate::syntax::chars::is_newline;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{Source, Span};

/// The rest of the formatter refers to a token by its index in `code`, which holds no comments.
pub(super) struct Tokens<'a> {
    pub source: &'a Source,
    pub span: Span,
    pub code: Vec<Token>,
    pub comments: Vec<Span>,
    pub columns: Vec<u32>,
    /// Equal for tokens that start on the same line.
    lines: Vec<u32>,
}

impl<'a> Tokens<'a> {
    /// The tokens of `span`, which starts with a token in `column`.
    pub fn new(source: &'a Source, span: Span, mut column: u32, style: Style) -> Tokens<'a> {
        let mut tokens = Tokens { source, span, code: vec![], comments: vec![], columns: vec![], lines: vec![] };
        let (mut line, mut start) = (0, span.start);
        for token in source.tokens(span) {
            if token.kind == Kind::Comment {
                tokens.comments.push(token.span);
                continue;
            }
            let passed = source.slice(Span { start, end: token.span.start });
            (column, start) = (style.advance(column, passed), token.span.start);
            line += u32::from(passed.contains(is_newline));
            tokens.code.push(token);
            tokens.columns.push(column);
            tokens.lines.push(line);
        }
        tokens
    }

    pub fn text(&self, token: usize) -> &'a str {
        self.source.slice(self.code[token].span)
    }

    /// The first token that starts at `offset` or later.
    pub fn at(&self, offset: u32) -> usize {
        self.code.partition_point(|token| token.span.start < offset)
    }

    /// The first and the last token of `span`.
    pub fn ends(&self, span: Span) -> (usize, usize) {
        (self.at(span.start), self.at(span.end) - 1)
    }

    /// The white space and comments before a token that is not the first.
    pub fn before(&self, token: usize) -> &'a str {
        self.source.slice(Span { start: self.code[token - 1].span.end, end: self.code[token].span.start })
    }

    pub fn starts_line(&self, token: usize) -> bool {
        token == 0 || self.before(token).contains(is_newline)
    }

    pub fn follows_comment(&self, token: usize) -> bool {
        self.before(token).contains(['%', '/'])
    }

    /// Whether these two tokens start on different lines.
    pub fn span_lines(&self, (first, last): (usize, usize)) -> bool {
        self.lines[first] != self.lines[last]
    }
}
