//! Faults that can be named exactly: habits from other languages, and missing spaces.

use super::advice::StuckParser;
use super::chars::is_symbol;
use super::lexer::{Bracket, Kind, Token};
use super::{Fixity, Span, SyntaxError};
use crate::term::{Atom, atoms};

/// Operators of other languages, and their Prolog spelling.
const MISSPELLINGS: &[(&str, &str)] = &[
    ("<=", "=<"),
    ("=>", ">="),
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

const TYPOGRAPHIC_QUOTES: [char; 4] = ['‘', '’', '“', '”'];

impl StuckParser<'_> {
    fn written(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    pub(super) fn misspelling(&self, token: Token) -> Option<SyntaxError> {
        let (start, rest) = (token.span.start as usize, &self.text[token.span.start as usize..]);
        let is_whole = |wrong: &str| rest.strip_prefix(wrong).is_some_and(|rest| !rest.starts_with(is_symbol));
        let &(wrong, right) = MISSPELLINGS.iter().find(|(wrong, _)| is_whole(wrong))?;
        let span = Span::new(start, start + wrong.len());
        let message = match wrong {
            "=>" => format!("`=>` does not compare: write `{right}`"),
            _ => format!("`{wrong}` is not a Prolog operator: write `{right}`"),
        };
        // After `=>`, only a comparison can be meant by a variable or a number.
        let next = self.tokens[self.tokens.partition_point(|next| next.span.start <= token.span.start)..].first();
        (wrong != "=>" || next.is_some_and(|next| matches!(next.kind, Kind::Variable(_) | Kind::Number(_))))
            .then(|| SyntaxError::new(span, message).repaired_by(span, right))
    }

    /// An infix and a prefix operator that have run together, as in `X=-1`.
    fn joined_operators(&self, token: Token) -> Option<SyntaxError> {
        let written = self.written(token);
        let is_operator = |name, fixity| self.syntax.operator(Atom::new(name), fixity).is_some();
        let (infix, prefix) = ["\\+", "-"].into_iter().find_map(|prefix| {
            // The usual infix operators, such as `=:=`, have at most three characters.
            let infix = written.strip_suffix(prefix).filter(|infix| infix.len() <= 3)?;
            is_operator(infix, Fixity::Infix).then_some((infix, prefix))
        })?;
        let message = format!("`{written}` is read as one name: put a space between `{infix}` and `{prefix}`");
        Some(SyntaxError::new(token.span, message).repaired_by(Span::at(token.span.start + infix.len() as u32), " "))
    }

    /// Why two terms stand side by side, if the reason is a known one.
    pub(super) fn slip_between(&self, before: Token, token: Token) -> Option<SyntaxError> {
        let at_before = |message: &str| SyntaxError::new(before.span, message);
        let touch = before.span.end == token.span.start;
        let has_quote = |token: &Token| self.written(*token).starts_with(TYPOGRAPHIC_QUOTES);
        Some(match (self.written(before), token.kind) {
            _ if let Some(error) = self.misspelling(token).or_else(|| self.joined_operators(token)) => error,
            _ if let Some(quote) = [before, token].into_iter().find(has_quote) => {
                SyntaxError::new(quote.span, "typographic quotes do not quote text: write ' or \"")
            }
            ("//" | "#" | "--", _) if self.at == 1 => {
                at_before("a Prolog comment starts with `%`").repaired_by(before.span, "%")
            }
            ("*/", _) => at_before("this `*/` closes no comment").repaired_by(before.span, ""),
            ("not", Kind::Name(_) | Kind::Variable(_)) => {
                at_before("`not` is not an operator: write `\\+`").repaired_by(before.span, "\\+")
            }
            ("if", _) => at_before("Prolog has no `if`: write `( Condition -> Then ; Else )`"),
            (".", Kind::Number(_)) if touch => {
                at_before("a number needs a digit before its point").repaired_by(Span::at(before.span.start), "0")
            }
            (_, Kind::Name(atoms::DOT)) => full_stop_without_space(token),
            _ => return None,
        })
    }

    /// Why the neck at token `neck` is inside another clause, if the reason is a known one.
    pub(super) fn slip_before_neck(&self, neck: usize) -> Option<SyntaxError> {
        let is_full_stop = |pair: &&[Token]| {
            matches!(pair[0].kind, Kind::Close(Bracket::Round) | Kind::Name(_))
                && pair[1].kind == Kind::Name(atoms::DOT)
        };
        let dot = || self.tokens[..neck].windows(2).rfind(is_full_stop);
        self.misspelling(self.tokens[neck]).or_else(|| Some(full_stop_without_space(dot()?[1])))
    }
}

fn full_stop_without_space(dot: Token) -> SyntaxError {
    SyntaxError::new(dot.span, "a full stop ends a clause only before a space or a new line")
        .repaired_by(Span::at(dot.span.end), " ")
}
