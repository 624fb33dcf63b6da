//! From the planned gaps to edits, with the comments kept beside what they are about.

use super::Tabs;
use super::blanks::Blanks;
use super::gap::{Break, Indent, Space, TokenColumns, TokenGap};
use super::tokens::Tokens;
use crate::syntax::chars::{is_newline, would_join};
use crate::syntax::lexer::Kind;
use crate::syntax::{Edit, Span};
use crate::term::atoms;

pub(super) struct Rendered {
    pub edits: Vec<Edit>,
    /// The width of a clause on one line, with one column for its full stop.
    pub width: u32,
}

/// How far rendering has come, in the old text or in the new one.
#[derive(Default)]
struct RenderPosition {
    column: u32,
    positions: TokenColumns,
    /// The offset and the column of the first thing on the line.
    line: (u32, u32),
}

struct Renderer<'a> {
    tokens: &'a Tokens<'a>,
    blanks: Blanks<'a>,
    /// How much of the text has been passed.
    done: u32,
    old: RenderPosition,
    new: RenderPosition,
}

/// Lays out a clause whose first token goes in `column`.
pub(super) fn render<'a>(tokens: &'a Tokens, gaps: &[TokenGap], column: u32, blanks: Blanks<'a>) -> Rendered {
    let done = tokens.span.start;
    let [old, new] = [tokens.columns[0], column].map(|column| RenderPosition {
        column,
        line: (done, column),
        ..RenderPosition::default()
    });
    let mut renderer = Renderer { tokens, blanks, done, old, new };
    let (mut comments, mut width) = (&tokens.comments[..], 0);
    for (index, (token, gap)) in tokens.code.iter().zip(gaps).enumerate() {
        let (before, rest) = comments.split_at(comments.iter().take_while(|c| c.start < token.span.start).count());
        (comments, width) = (rest, (renderer.new.column + 1).saturating_sub(column));
        let starts_line = index == 0 || renderer.gap(index, *gap, before);
        renderer.old.positions.push(renderer.old.column, gap.leads || tokens.starts_line(index));
        renderer.new.positions.push(renderer.new.column, gap.leads || starts_line);
        renderer.pass(token.span.end);
    }
    if let Some(&comment) = comments.first() {
        renderer.trailing_comment(comment, Kind::End);
    }
    Rendered { edits: renderer.blanks.edits, width }
}

impl<'a> Renderer<'a> {
    fn up_to(&self, end: u32) -> Span {
        Span { start: self.done, end }
    }

    fn text_to(&self, end: u32) -> &'a str {
        self.tokens.source.slice(self.up_to(end))
    }

    fn old_column_at(&self, end: u32) -> u32 {
        self.blanks.style.advance(self.old.column, self.text_to(end))
    }

    /// Moves on to `end`, which is in `column` of the new text.
    fn arrive(&mut self, end: u32, column: u32, starts_line: bool) {
        (self.old.column, self.new.column) = (self.old_column_at(end), column);
        if self.text_to(end).contains(is_newline) {
            self.old.line = (end, self.old.column);
        }
        if starts_line {
            self.new.line = (end, column);
        }
        self.done = end;
    }

    /// Keeps the text up to `end`.
    fn pass(&mut self, end: u32) {
        let text = self.text_to(end);
        self.arrive(end, self.blanks.style.advance(self.new.column, text), text.contains(is_newline));
    }

    fn spaces(&mut self, end: u32, count: u32) {
        self.blanks.replace(self.up_to(end), &" ".repeat(count as usize));
        self.arrive(end, self.new.column + count, false);
    }

    /// Starts a line at `end`; without a column, as it is indented.
    fn new_line(&mut self, end: u32, column: Option<u32>) {
        let Some(column) = column else { return self.pass(end) };
        self.blanks.break_line(self.up_to(end), column);
        self.arrive(end, column, true);
    }

    /// In a file that is indented with tabs, a level inside a goal may be half a tab. Gives `indent` with half a level
    /// if the token at `start` is written there, and otherwise unchanged.
    fn with_written_half_level(&self, indent: Indent, start: u32) -> Indent {
        let level = self.blanks.style.indent;
        let half = match indent {
            _ if self.blanks.style.tabs != Tabs::FirstLevel => return indent,
            Indent::From(token, step) if step == level => Indent::From(token, step / 2),
            Indent::FromLead(token, step) if step == level => Indent::FromLead(token, step / 2),
            _ => return indent,
        };
        if self.old.positions.resolve(half) == Some(self.old_column_at(start)) { half } else { indent }
    }

    /// Lays out what is before a token. Returns whether that holds a line break.
    fn gap(&mut self, index: usize, gap: TokenGap, comments: &[Span]) -> bool {
        let (start, was_broken) = (self.tokens.code[index].span.start, self.tokens.starts_line(index));
        let indent = if was_broken { self.with_written_half_level(gap.indent, start) } else { gap.indent };
        let indent = self.new.positions.resolve(indent);
        if !comments.is_empty() {
            self.comments(index, gap, indent, comments);
            if self.text_to(start).contains(is_newline) || (gap.line == Break::Always && !was_broken) {
                self.new_line(start, indent);
            } else {
                self.pass(start);
            }
            return was_broken || gap.line == Break::Always;
        }
        // White space would turn the atom `.` into a full stop.
        if self.tokens.code[index - 1].kind == Kind::Name(atoms::DOT) {
            return false;
        }
        // At the end of a line, an editor may trim the space that belongs to `0' `.
        let may_break = was_broken || !self.tokens.text(index - 1).ends_with([' ', '\t']);
        if (gap.line == Break::Always && may_break) || (gap.line == Break::Keep && was_broken) {
            self.new_line(start, indent);
            return true;
        }
        let is_apart = start > self.done;
        let neighbours = self.tokens.text(index - 1).chars().next_back().zip(self.tokens.text(index).chars().next());
        let must_part = is_apart && neighbours.is_some_and(|(last, first)| would_join(last, first));
        match gap.space {
            Space::Exactly(count) => self.spaces(start, count.max(must_part.into())),
            Space::AtMostOne => self.spaces(start, is_apart.into()),
            Space::AtLeastOne if !is_apart || was_broken => self.spaces(start, 1),
            Space::Keep if was_broken => self.spaces(start, 1),
            Space::Keep | Space::AtLeastOne => self.pass(start),
        }
        false
    }

    /// A comment on a line of its own moves with the comment or code that it was aligned with, and
    /// otherwise keeps its column.
    fn comments(&mut self, index: usize, gap: TokenGap, indent: Option<u32>, comments: &[Span]) {
        let (source, next) = (self.tokens.source, self.tokens.code[index].span.start);
        let next_line = source.line_at(next).start;
        let mut above = None;
        for (n, &comment) in comments.iter().enumerate() {
            let was = self.old_column_at(comment.start);
            if !self.text_to(comment.start).contains(is_newline) {
                match gap.space {
                    _ if n > 0 => self.pass(comment.start),
                    Space::Exactly(count) if gap.line == Break::Never && gap.leads => self.spaces(comment.start, count),
                    _ => self.trailing_comment(comment, self.tokens.code[index - 1].kind),
                }
            } else if comment.start >= next_line {
                self.new_line(comment.start, indent);
            } else if source.slice(comment).contains(is_newline) {
                self.blanks.trim_line_ends(self.up_to(comment.start));
                self.pass(comment.start);
            } else {
                let below = indent.map(|indent| (self.tokens.columns[index], indent));
                let lead = Some((self.old.positions.lead(), self.new.positions.lead())).filter(|_| was > 0);
                let partner = [above, below, lead].into_iter().flatten().find(|&(old, _)| old == was);
                self.new_line(comment.start, Some(partner.map_or(was, |(_, new)| new)));
            }
            above = Some((was, self.new.column));
            self.pass(comment.end);
        }
    }

    /// A comment that is padded keeps its distance from the start of its line's code.
    fn trailing_comment(&mut self, comment: Span, after: Kind) {
        let blanks = self.text_to(comment.start);
        let is_padded = blanks.len() > 1 && blanks.bytes().all(|byte| byte == b' ');
        if is_padded && self.old.line.0 == self.new.line.0 && !matches!(after, Kind::Open(_)) {
            let column = self.old_column_at(comment.start) - self.old.line.1 + self.new.line.1;
            self.spaces(comment.start, column.saturating_sub(self.new.column).max(1));
        } else {
            self.pass(comment.start);
        }
    }
}
