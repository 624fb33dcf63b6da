//! What is probably wrong where the parser got stuck.

use super::chars::{is_newline, is_word};
use super::lexer::{Bracket, Kind, Token};
use super::{Span, Syntax, SyntaxError};
use crate::term::{Atom, atoms};

/// How many characters of a token a message quotes: enough for most names, while long quoted text is cut short.
const LONGEST_SHOWN_TOKEN: usize = 30;

/// The tokens of a clause, with the place where parsing went wrong.
pub(super) struct StuckParser<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub at: usize,
    pub syntax: &'a Syntax,
}

fn name(token: Token) -> Option<Atom> {
    match token.kind {
        Kind::Name(name) | Kind::Quoted(name) => Some(name),
        _ => None,
    }
}

pub(super) fn is_neck(token: &Token) -> bool {
    matches!(token.kind, Kind::Name(atoms::NECK | atoms::QUERY | atoms::GRAMMAR | atoms::SSU))
}

pub(super) fn missing_full_stop(text: &str, last: Token) -> SyntaxError {
    let (span, written) = (last.span, &text[last.span.range()]);
    match last.kind {
        _ if written == "*/" => SyntaxError::new(span, "this `*/` closes no comment").repaired_by(span, ""),
        Kind::Name(_) if written.ends_with('.') => {
            SyntaxError::new(span, format!("`{written}` is read as one name: put a space before the full stop"))
                .repaired_by(Span::at(span.end - 1), " ")
        }
        _ => SyntaxError::new(span, "missing full stop: end the clause with `.` after this")
            .repaired_by(Span::at(span.end), "."),
    }
}

pub(super) fn unclosed(bracket: Bracket, open: Span) -> SyntaxError {
    SyntaxError::new(open, format!("this `{}` is never closed with `{}`", bracket.opener(), bracket.closer()))
}

impl StuckParser<'_> {
    fn shown(&self, token: Token) -> String {
        let text = &self.text[token.span.range()];
        let start: String = text.chars().take(LONGEST_SHOWN_TOKEN).take_while(|&c| !is_newline(c)).collect();
        if start.len() < text.len() { format!("`{start}…`") } else { format!("`{start}`") }
    }

    /// Whether no neck has come yet, and no bracket is open.
    fn is_after_head(&self) -> bool {
        let before = &self.tokens[..self.at];
        let count = |wanted: fn(Kind) -> bool| before.iter().filter(|token| wanted(token.kind)).count();
        matches!(before[before.len() - 1].kind, Kind::Close(Bracket::Round))
            && !before.iter().any(is_neck)
            && count(|kind| matches!(kind, Kind::Open(_))) == count(|kind| matches!(kind, Kind::Close(_)))
    }

    /// Two terms stand side by side.
    pub fn missing_operator(&self) -> SyntaxError {
        let (before, token) = (self.tokens[self.at - 1], self.tokens[self.at]);
        let gap = Span { start: before.span.end, end: token.span.start };
        let new_line = self.text[gap.range()].contains(is_newline);
        let next = self.tokens.get(self.at + 1);
        let is_functor =
            next.is_some_and(|next| next.kind == Kind::Open(Bracket::Round) && next.span.start == token.span.end);
        let operand_follows =
            next.is_some_and(|next| !matches!(next.kind, Kind::Close(_) | Kind::Comma | Kind::Bar | Kind::End));
        let (shown, shown_before) = (self.shown(token), self.shown(before));
        let is_word = |token: Token| self.text[token.span.range()].chars().all(is_word);
        let mut error = match (before.kind, token.kind) {
            _ if let Some(error) = self.slip_between(before, token) => error,
            (Kind::Name(_) | Kind::Quoted(_), Kind::Open(Bracket::Round)) if !new_line => {
                SyntaxError::new(token.span, format!("remove the space between {shown_before} and `(`"))
                    .repaired_by(gap, "")
            }
            (Kind::Variable(name), Kind::Open(Bracket::Round)) if gap.is_empty() => SyntaxError::new(
                before.span,
                format!(
                    "{shown_before} is a variable and cannot have arguments: start the name in lower case, or write `call({name}, …)`"
                ),
            ),
            (_, Kind::Name(_)) if is_word(token) && (is_functor || new_line) && self.is_after_head() => {
                SyntaxError::new(before.span, format!("missing full stop or `:-` after this, before {shown}"))
            }
            _ if new_line => {
                SyntaxError::new(before.span, format!("missing comma after this, before {shown} on the next line"))
                    .repaired_by(Span::at(before.span.end), ",")
            }
            (_, Kind::Name(name)) if operand_follows && !is_functor => {
                let message = format!("{shown} is not an operator here: declare it with op/3, or add a missing comma");
                SyntaxError { unknown_operator: Some(name), ..SyntaxError::new(token.span, message) }
            }
            _ => {
                let is_text = is_word(before) && is_word(token) && !is_functor;
                let or_quote = if is_text { "; if they are one name, put it in quotes" } else { "" };
                let message = format!("missing comma or operator between {shown_before} and {shown}{or_quote}");
                SyntaxError::new(token.span, message).repaired_by(Span::at(before.span.end), ",")
            }
        };
        error.suspects =
            [name(token).filter(|_| !(is_functor && new_line)), name(before)].into_iter().flatten().collect();
        error
    }

    /// A term should come here, and does not.
    pub fn missing_term(&self) -> SyntaxError {
        let before = self.at.checked_sub(1).map(|before| self.tokens[before]);
        match (before, self.tokens.get(self.at).copied()) {
            (Some(before), _) if let Some(error) = self.misspelling(before) => error,
            (Some(comma @ Token { kind: Kind::Comma, .. }), None) => {
                SyntaxError::new(comma.span, "the clause stops at this comma: finish it, or write a full stop instead")
                    .repaired_by(comma.span, ".")
            }
            (Some(dot @ Token { kind: Kind::Name(atoms::DOT), .. }), _) => {
                SyntaxError::new(dot.span, "this full stop is inside the clause: remove it").repaired_by(dot.span, "")
            }
            (Some(comma @ Token { kind: Kind::Comma, .. }), _) => {
                SyntaxError::new(comma.span, "nothing follows this comma: remove it, or add what is missing")
                    .repaired_by(comma.span, "")
            }
            (Some(before @ Token { kind: Kind::Name(_) | Kind::Quoted(_) | Kind::Bar, .. }), _) => {
                let error = SyntaxError::new(before.span, format!("a term is missing after {}", self.shown(before)));
                // It may be meant as a postfix operator.
                SyntaxError { suspects: Vec::from_iter(name(before).filter(|_| !is_neck(&before))), ..error }
            }
            (Some(open), Some(close @ Token { kind: Kind::Close(_), .. })) => SyntaxError::new(
                open.span.to(close.span),
                "these parentheses are empty: remove them, or add what is missing",
            ),
            (_, Some(token)) => SyntaxError::new(token.span, format!("a term is missing before {}", self.shown(token))),
            (before, None) => {
                SyntaxError::new(before.map_or(Span::default(), |token| token.span), "a term is missing here")
            }
        }
    }

    /// An operator's operand has too high a priority.
    pub fn priority_clash(&self, outer: (Atom, Span), inner: (Atom, Span)) -> SyntaxError {
        let (name, span) = if outer.1 > inner.1 { outer } else { inner };
        let at = self.tokens.partition_point(|token| token.span.start < span.start);
        if self.tokens.get(at).is_some_and(is_neck) {
            return self.slip_before_neck(at).unwrap_or_else(|| {
                let message =
                    format!("this `{name}` is inside another clause: a full stop is probably missing before it");
                SyntaxError::new(span, message)
            });
        }
        let colon = self.tokens.partition_point(|token| token.span.start < outer.1.start);
        if outer.0 == atoms::COLON && colon > 0 && (StuckParser { at: colon, ..*self }).is_after_head() {
            return SyntaxError::new(outer.1, "`:` does not start a body: write `:-`").repaired_by(outer.1, ":-");
        }
        let (outer, inner) = (outer.0, inner.0);
        let message =
            format!("`{inner}` cannot stand under `{outer}` without parentheses: add them to show the grouping");
        SyntaxError { suspects: vec![outer, inner], ..SyntaxError::new(span, message) }
    }
}
