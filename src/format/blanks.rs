//! Columns, and the smallest edits that change white space. No edit touches a line end that stays.

use unicode_width::UnicodeWidthStr;

use super::{Style, Tabs};
use crate::syntax::chars::is_newline;
use crate::syntax::{Edit, Source, Span};

impl Style {
    /// The column after `text`, which starts in `column`.
    pub(super) fn advance(self, column: u32, text: &str) -> u32 {
        let (column, line) = text.rfind(is_newline).map_or((column, text), |end| (0, &text[end + 1..]));
        let mut widths = line.split('\t').map(|part| if part.is_ascii() { part.len() } else { part.width() } as u32);
        let first = column + widths.next().unwrap_or(0);
        widths.fold(first, |column, width| (column / self.tab_width + 1) * self.tab_width + width)
    }

    fn indentation(self, column: u32) -> String {
        let tabs = match self.tabs {
            Tabs::Never | Tabs::Kept => 0,
            Tabs::FirstLevel => (column / self.tab_width).min(1),
            Tabs::Always => column / self.tab_width,
        };
        "\t".repeat(tabs as usize) + &" ".repeat((column - tabs * self.tab_width) as usize)
    }
}

/// Collects edits to spans of white space.
pub(super) struct Blanks<'a> {
    source: &'a Source,
    pub style: Style,
    pub edits: Vec<Edit>,
}

impl<'a> Blanks<'a> {
    pub fn new(source: &'a Source, style: Style) -> Blanks<'a> {
        Blanks { source, style, edits: Vec::new() }
    }

    pub fn replace(&mut self, span: Span, new: &str) {
        let old = self.source.slice(span).as_bytes();
        let is_shared = |(a, b): &(&u8, u8)| *a == b && matches!(b, b' ' | b'\t');
        if old != new.as_bytes() {
            let prefix = old.iter().zip(new.bytes()).take_while(is_shared).count();
            let suffix = old[prefix..].iter().rev().zip(new[prefix..].bytes().rev()).take_while(is_shared).count();
            let changed = Span { start: span.start + prefix as u32, end: span.end - suffix as u32 };
            self.edits.push(Edit::new(changed, &new[prefix..new.len() - suffix]));
        }
    }

    /// Removes the blanks before each line end in `span`, and returns what follows the last.
    pub fn trim_line_ends(&mut self, span: Span) -> Span {
        let (text, mut start) = (self.source.slice(span), 0);
        for (end, _) in text.match_indices(is_newline) {
            let kept = start + text[start..end].trim_end_matches([' ', '\t']).len();
            self.replace(Span::new(kept, end).shifted(span.start), "");
            start = end + 1;
        }
        Span::new(start, text.len()).shifted(span.start)
    }

    /// Makes `span`, the indentation of a line, `column` columns wide.
    pub fn indent(&mut self, span: Span, column: u32) {
        let old = self.source.slice(span);
        let may_stay = matches!(self.style.tabs, Tabs::Kept | Tabs::FirstLevel)
            && old.contains('\t')
            && old.trim_start_matches('\t').bytes().all(|byte| byte == b' ');
        if !may_stay || self.style.advance(0, old) != column {
            self.replace(span, &self.style.indentation(column));
        }
    }

    /// Makes what follows `span` start a line in `column`. Blank lines stay.
    pub fn break_line(&mut self, span: Span, column: u32) {
        let last_line = self.trim_line_ends(span);
        if last_line == span {
            self.replace(span, &format!("{}{}", self.source.newline(), self.style.indentation(column)));
        } else {
            self.indent(last_line, column);
        }
    }
}
