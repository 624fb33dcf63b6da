//! Protocol positions to offsets and back.

use std::cell::Cell;

use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextEdit};

use crate::syntax::{Edit, Source, Span};

/// What the client counts columns in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub fn width(self, text: &str) -> usize {
        if self == Encoding::Utf8 || text.is_ascii() { text.len() } else { text.encode_utf16().count() }
    }

    /// The index of the `char` at a position. A position beyond the end of its line or of the text means that end, and
    /// one inside a character means its start.
    pub fn char_index(self, rope: &Rope, position: Position) -> usize {
        let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
        let end = line.len_chars()
            - line.chars_at(line.len_chars()).reversed().take_while(|&c| c == '\n' || c == '\r').count();
        let column = match self {
            Encoding::Utf8 => line.byte_to_char((position.character as usize).min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char((position.character as usize).min(line.len_utf16_cu())),
        };
        rope.line_to_char(position.line as usize) + column.min(end)
    }
}

/// Converts the positions of one text.
pub(super) struct Positions<'a> {
    source: &'a Source,
    encoding: Encoding,
    /// The last offset converted and its column, so that a walk along one long line stays linear.
    last: Cell<(u32, usize)>,
}

impl<'a> Positions<'a> {
    pub fn new(source: &'a Source, encoding: Encoding) -> Positions<'a> {
        Positions { source, encoding, last: Cell::default() }
    }

    pub fn position(&self, offset: u32) -> Position {
        let number = self.source.lines().line_of(offset);
        let line = self.source.lines().span(self.source.text(), number);
        let offset = offset.min(line.end);
        let width = |start, end| self.encoding.width(self.source.slice(Span { start, end }));
        let column = match self.last.get() {
            (last, column) if line.touches(last) && last <= offset => column + width(last, offset),
            (last, column) if line.touches(last) => column - width(offset, last),
            _ => width(line.start, offset),
        };
        self.last.set((offset, column));
        Position::new(number as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text.clone())).collect()
    }

    /// As [`Encoding::char_index`], in bytes.
    pub fn offset(&self, position: Position) -> u32 {
        let line = self.source.lines().span(self.source.text(), position.line as usize);
        let (text, wanted) = (self.source.slice(line), position.character as usize);
        let mut units = 0;
        let reaches_past = |c: char| {
            units += c.len_utf16();
            units > wanted
        };
        let column = match self.encoding {
            Encoding::Utf8 => text.floor_char_boundary(wanted),
            Encoding::Utf16 => text.find(reaches_past).unwrap_or(text.len()),
        };
        line.start + column as u32
    }

    pub fn span(&self, range: Range) -> Span {
        Span::at(self.offset(range.start)).to(Span::at(self.offset(range.end)))
    }
}
