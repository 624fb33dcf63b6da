//! Putting the user's text of one term in the place of another, so that it reads as that term.

use super::site::Site;
use crate::syntax::chars::{is_symbol, is_word, would_join};
use crate::syntax::{Edit, Fixity, Form, Operator, Span};
use crate::term::{Term, View, atoms};

/// The priority of an atom that is an operator. It is above every operator's, so the atom gets parentheses as an
/// operand. As an argument it needs none.
const OPERATOR_ATOM: u16 = 1201;

/// The text of a term, without parentheses around it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Text {
    pub text: String,
    pub priority: u16,
}

impl Text {
    /// A variable, or anything else that never needs parentheses.
    pub fn primary(text: impl Into<String>) -> Text {
        Text { text: text.into(), priority: 0 }
    }

    /// The text as the operand of an operator that allows `limit`.
    pub fn operand(&self, limit: u16) -> String {
        if self.priority > limit { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn argument(&self) -> String {
        self.operand(if self.priority == OPERATOR_ATOM { OPERATOR_ATOM } else { 999 })
    }
}

/// `text` on one line, and cut short, for a title.
pub(crate) fn abridged(text: &str) -> String {
    // This many characters keep a title to about one line of a menu or a terminal.
    const LONGEST: usize = 72;
    let words: Vec<&str> = text.split_whitespace().take(LONGEST).collect();
    let line = words.join(" ");
    line.char_indices().nth(LONGEST).map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
}

impl Site<'_> {
    fn operator(&self, term: Term) -> Option<Operator> {
        let fixity = match self.clause.form(term) {
            Form::Prefix => Fixity::Prefix,
            Form::Infix => Fixity::Infix,
            Form::Postfix => Fixity::Postfix,
            _ => return None,
        };
        self.syntax.operator(self.terms.callable(term)?.0, fixity)
    }

    pub fn priority(&self, term: Term) -> u16 {
        match self.terms.as_atom(term) {
            Some(name) if self.syntax.is_operator(name) => OPERATOR_ATOM,
            _ => self.operator(term).map_or(0, |operator| operator.priority),
        }
    }

    pub fn is_parenthesized(&self, term: Term) -> bool {
        self.clause.outer_span(term) != self.clause.span_of(term)
    }

    /// The highest priority that can stand in the place of `term` and its parentheses; `None` for
    /// an argument or a list item.
    pub fn max_priority(&self, term: Term) -> Option<u16> {
        let Some(parent) = self.parent(term) else { return Some(1200) };
        let is_left = self.clause.outer_span(term).start < self.clause.name_span(parent).start;
        match (self.operator(parent), self.terms.view(parent)) {
            (Some(operator), _) => Some(if is_left { operator.left() } else { operator.right() }),
            (None, View::Compound(atoms::CURLY, _)) if self.clause.form(parent) == Form::Brackets => Some(1200),
            // The limit that the writer uses for the value of `Key:Value`.
            (None, View::Compound(atoms::DICT, _)) => Some(599),
            _ => None,
        }
    }

    /// The prefix operator whose operand starts with `term`.
    fn prefix_before(&self, term: Term) -> Option<Term> {
        let start = self.clause.outer_span(term).start;
        let mut outward = std::iter::successors(self.parent(term), |&term| self.parent(term));
        let first = outward.find(|&outer| self.clause.outer_span(outer).start < start)?;
        (self.clause.form(first) == Form::Prefix).then_some(first)
    }

    /// Writes `new` in the place of `term`, with the parentheses and spaces that it needs there.
    pub fn put(&self, term: Term, new: &Text) -> Edit {
        let span = self.clause.span_of(term);
        if let Some(edit) = self.put_tail(term, new) {
            return edit;
        } else if self.is_parenthesized(term) {
            return Edit::new(span, &new.text);
        }
        self.replace_spaced(
            term,
            span,
            self.max_priority(term).map_or_else(|| new.argument(), |limit| new.operand(limit)),
        )
    }

    /// Writes `new` in the place of the tail of a list in brackets. It gives `[a, b]` rather than `[a|[b]]`, and adds
    /// the bar where the text has none. `None` if `term` needs no such care.
    fn put_tail(&self, term: Term, new: &Text) -> Option<Edit> {
        let cell = self.parent(term).filter(|&cell| self.clause.form(cell) != Form::Plain)?;
        let View::Compound(atoms::CONS, &[item, tail]) = self.terms.view(cell) else { return None };
        let is_implied = self.clause.form(term) == Form::Implied;
        // The span of an implied rest has the closing bracket in it.
        let end = self.clause.outer_span(term).end - u32::from(is_implied);
        let text =
            match new.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|_| new.priority == 0) {
                _ if tail != term => return None,
                Some(items) if items.trim().is_empty() => String::new(),
                Some(items) if is_implied && !self.terms.args(term).is_empty() => {
                    return Some(Edit::new(Span { start: self.clause.span_of(term).start, end }, items));
                }
                Some(items) => format!(", {items}"),
                None if is_implied => format!("|{}", new.argument()),
                None => return None,
            };
        Some(Edit::new(Span { start: self.clause.outer_span(item).end, end }, text))
    }

    /// Replaces `span`, which starts with `term`, and adds a space where `text` would join a token beside it.
    pub fn replace_spaced(&self, term: Term, span: Span, mut text: String) -> Edit {
        let whole = self.source.text();
        let before = whole[..span.start as usize].chars().next_back().unwrap_or(' ');
        let after = whole[span.end as usize..].chars().next().unwrap_or(' ');
        let prefix = || self.prefix_before(term).and_then(|prefix| self.terms.callable(prefix));
        // A sign before a number would become a part of it.
        if text.starts_with(|c: char| c.is_ascii_digit())
            && prefix().is_some_and(|(name, _)| matches!(name.as_str(), "-" | "+"))
        {
            text = format!("({text})");
        }
        let (first, last) = (text.chars().next().unwrap_or(' '), text.chars().next_back().unwrap_or(' '));
        let follows_name = is_word(before) || is_symbol(before) || before == '\'';
        // Directly after a name, `(` would start its arguments and `{` a dict.
        let opens = follows_name && (first == '{' || (first == '(' && (is_word(before) || prefix().is_some())));
        let lead = if would_join(before, first) || opens { " " } else { "" };
        let trail = if would_join(last, after) { " " } else { "" };
        Edit::new(span, format!("{lead}{text}{trail}"))
    }

    /// The text of `span` after those of `edits` that lie in it.
    pub fn edited(&self, span: Span, edits: &[Edit]) -> String {
        let inside = edits.iter().filter(|edit| span.covers(edit.span));
        let moved = |edit: &Edit| {
            Edit::new(Span { start: edit.span.start - span.start, end: edit.span.end - span.start }, &edit.text)
        };
        Edit::apply(self.source.slice(span), &inside.map(moved).collect::<Vec<_>>())
    }

    pub fn text(&self, term: Term) -> Text {
        self.text_after(term, &[])
    }

    /// The text of a term after `edits`. It also works for a term with no text of its own, such as the tail of
    /// `[a, b]`.
    pub fn text_after(&self, term: Term, edits: &[Edit]) -> Text {
        let text = || self.edited(self.clause.span_of(term), edits);
        match (self.clause.form(term), self.terms.view(term)) {
            (Form::Implied, View::Compound(..)) if !self.is_quoted_list(term) => Text::primary(format!("[{}", text())),
            (Form::Implied, _) => Text::primary(self.syntax.write(self.terms, term)),
            _ => Text { text: text(), priority: self.priority(term) },
        }
    }
}
