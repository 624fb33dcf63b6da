//! What is probably wrong where the parser got stuck.

use super::chars::is_newline;
use super::lexer::{Bracket, Kind, Token};
use super::{Span, SyntaxError};
use crate::term::Atom;

/// Operators of other languages, and their Prolog spelling.
const MISSPELLINGS: &[(&str, &str)] = &[
    ("<=", "=<"),
    ("!==", "\\=="),
    ("!=", "\\="),
    ("<>", "\\="),
    ("/=", "\\="),
    ("/==", "\\=="),
    ("=/=", "=\\="),
    ("&&", ","),
    ("||", ";"),
    ("@<=", "@=<"),
    ("#<=", "#=<"),
];

/// The tokens of a clause, with the place where parsing went wrong.
pub(super) struct Stuck<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub at: usize,
}

fn name(token: Token) -> Option<Atom> {
    match token.kind {
        Kind::Name(name) | Kind::Quoted(name) => Some(name),
        _ => None,
    }
}

/// Whether `token` starts in the first column of a line.
pub(super) fn starts_line(text: &str, token: Token) -> bool {
    text[..token.span.start as usize].ends_with(is_newline)
}

pub(super) fn missing_full_stop(last: Span) -> SyntaxError {
    SyntaxError::new(last, "missing full stop: end the clause with `.` after this").repaired_by(Span::at(last.end), ".")
}

pub(super) fn unclosed(bracket: Bracket, open: Span) -> SyntaxError {
    SyntaxError::new(open, format!("this `{}` is never closed with `{}`", bracket.opener(), bracket.closer()))
}

impl Stuck<'_> {
    fn shown(&self, token: Token) -> String {
        let text = &self.text[token.span.range()];
        let start: String = text.chars().take(30).take_while(|&c| !is_newline(c)).collect();
        if start.len() < text.len() { format!("`{start}…`") } else { format!("`{start}`") }
    }

    fn misspelling(&self, token: Token) -> Option<SyntaxError> {
        let (start, rest) = (token.span.start as usize, &self.text[token.span.start as usize..]);
        let is_whole =
            |wrong: &str| rest.strip_prefix(wrong).is_some_and(|rest| !rest.starts_with(super::chars::is_symbol));
        let &(wrong, right) = MISSPELLINGS.iter().find(|(wrong, _)| is_whole(wrong))?;
        let span = Span::new(start, start + wrong.len());
        Some(
            SyntaxError::new(span, format!("`{wrong}` is not a Prolog operator: write `{right}`"))
                .repaired_by(span, right),
        )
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
        let mut error = match (before.kind, token.kind) {
            _ if let Some(error) = self.misspelling(token) => error,
            _ if shown.starts_with(['`']) && shown[1..].starts_with(['‘', '’', '“', '”'])
                || shown_before[1..].starts_with(['‘', '’', '“', '”']) =>
            {
                SyntaxError::new(before.span.to(token.span), "typographic quotes do not quote text: write ' or \"")
            }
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
            _ if new_line => {
                SyntaxError::new(before.span, format!("missing comma after this, before {shown} on the next line"))
                    .repaired_by(Span::at(before.span.end), ",")
            }
            (_, Kind::Name(_)) if operand_follows && !is_functor => SyntaxError::new(
                token.span,
                format!("{shown} is not an operator here: declare it with op/3, or add a missing comma"),
            ),
            _ => SyntaxError::new(token.span, format!("missing comma or operator between {shown_before} and {shown}"))
                .repaired_by(Span::at(before.span.end), ","),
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
            (Some(comma @ Token { kind: Kind::Comma, .. }), _) => {
                SyntaxError::new(comma.span, "nothing follows this comma: remove it, or add what is missing")
                    .repaired_by(comma.span, "")
            }
            (Some(before @ Token { kind: Kind::Name(_) | Kind::Quoted(_) | Kind::Bar, .. }), _) => {
                SyntaxError::new(before.span, format!("a term is missing after {}", self.shown(before)))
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
}

/// An operator's operand has too high a priority.
pub(super) fn priority_clash(outer: (Atom, Span), inner: (Atom, Span)) -> SyntaxError {
    let is_neck = |name: Atom| matches!(name.as_str(), ":-" | "-->" | "=>" | "?-");
    let later = if outer.1 > inner.1 { outer } else { inner };
    let message = if is_neck(later.0) {
        format!("this `{}` is inside another clause: a full stop is probably missing before it", later.0)
    } else {
        format!("`{}` cannot stand under `{}` without parentheses: add them to show the grouping", inner.0, outer.0)
    };
    SyntaxError { suspects: vec![outer.0, inner.0], ..SyntaxError::new(later.1, message) }
}
