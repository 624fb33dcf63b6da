//! What the name of a variable says.

use crate::term::{Term, Terms};

/// `_Options0` has the stem `Options` and the number 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::lints) struct Name<'a> {
    pub stem: &'a str,
    pub number: Option<u32>,
}

impl<'a> Name<'a> {
    pub fn parse(text: &'a str) -> Name<'a> {
        let start = text.bytes().take_while(|&byte| byte == b'_').count();
        let end = text.len() - text.bytes().rev().take_while(u8::is_ascii_digit).count();
        Name { stem: &text[start..end], number: (end < text.len()).then(|| text[end..].parse().ok()).flatten() }
    }

    /// `None` unless the term is a variable.
    pub fn of(terms: &Terms, term: Term) -> Option<Name<'static>> {
        Some(Name::parse(terms.var_name(terms.as_var(term)?).as_str()))
    }

    /// Whether it says more than `X` or `Xs`.
    pub fn is_telling(self) -> bool {
        !matches!(self.stem.as_bytes(), [] | [_] | [_, b's'])
    }

    /// Whether it only says where a value stands, so that it changes with the point of view.
    pub fn is_positional(self) -> bool {
        const WORDS: [&str; 16] = [
            "Left", "Right", "First", "Second", "From", "To", "This", "That", "One", "Other", "Lhs", "Rhs", "LHS",
            "RHS", "Old", "New",
        ];
        WORDS.contains(&self.stem)
    }

    /// Whether it is what people call the rest of a list that starts with `first`.
    pub fn is_tail_after(self, first: Option<Name>) -> bool {
        let is_plural = first.is_some_and(|first| {
            let ending = self.stem.strip_prefix(first.stem).filter(|_| !first.stem.is_empty());
            matches!(ending, Some("s" | "es")) && first.number == self.number
        });
        let is_word = ["Tail", "Rest"].iter().any(|word| self.stem.starts_with(word) || self.stem.ends_with(word));
        is_plural || is_word || (self.stem == "T" && first.is_some_and(|first| matches!(first.stem, "H" | "")))
    }

    pub fn is_item(self) -> bool {
        matches!(self.stem, "Item" | "Elem" | "Element" | "El" | "Elt")
    }

    pub fn may_be_list(self) -> bool {
        matches!(self.stem, "L" | "T" | "R")
            || self.stem.ends_with(['s', 'L', 'T'])
            || ["List", "Tail", "Rest", "Row", "Line", "Set", "More", "Part", "Chunk", "Group"]
                .iter()
                .any(|word| self.stem.contains(word))
    }

    /// Its place in a series `S0, S1, S`.
    pub fn rank(self) -> u32 {
        self.number.unwrap_or(u32::MAX)
    }

    /// Whether the two are of one series, and `later` comes after it.
    pub fn precedes(self, later: Name) -> bool {
        self.stem == later.stem && !self.stem.is_empty() && self.rank() < later.rank()
    }
}
