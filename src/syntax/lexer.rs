//! The tokens of a clause. Dialects and flags disagree about numbers, escapes and quotes, so the
//! text that the grammar has cut out is tokenized here, under the syntax in force.

use super::chars::{digit_value, is_layout, is_newline, is_solo, is_symbol, is_word, starts_atom, starts_variable};
use super::{Span, Syntax, SyntaxError, System};
use crate::term::{Atom, Literal, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub(super) fn opener(self) -> &'static str {
        ["(", "[", "{"][self as usize]
    }

    pub(super) fn closer(self) -> &'static str {
        [")", "]", "}"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An atom without quotes.
    Name(Atom),
    Quoted(Atom),
    Variable(Atom),
    /// Without its sign.
    Number(Literal),
    DoubleQuoted(Atom),
    BackQuoted(Atom),
    QuasiQuotation,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Bar,
    /// The full stop.
    End,
    /// A line or block comment, or a first line that starts with `#!`.
    Comment,
    /// Text that is no token.
    Bad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Iterates over the tokens and comments of a text.
pub(crate) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) syntax: &'a Syntax,
    /// Whether quoted text may hold a line end.
    pub(super) multiline: bool,
    /// Whether the search for the end of a quote or comment has run to the end of the text. Block comments then stop
    /// nesting, so that each later one does not repeat that search.
    pub(super) is_left_open: bool,
    /// The first fault since this was last taken.
    pub(super) error: Option<SyntaxError>,
}

/// How many bytes after a `{|` are searched for the `||` of a quasi quotation. Only the name of a syntax and its
/// arguments stand there, and without a bound each stray `{|` would search the rest of the text.
/// `grammar/src/scanner.c` has the same bound.
const LONGEST_QUASI_SYNTAX: usize = 1000;

/// DOS editors end a file with it.
const CTRL_Z: char = '\u{1a}';

impl<'a> Lexer<'a> {
    /// A lexer for `span` of `text`. Its tokens have offsets into `text`.
    pub fn new(text: &'a str, span: Span, syntax: &'a Syntax) -> Lexer<'a> {
        let text = &text[..span.end as usize];
        Lexer { text, at: span.start as usize, syntax, multiline: !syntax.is_iso(), is_left_open: false, error: None }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<char> {
        let &byte = self.text.as_bytes().get(self.at)?;
        if byte.is_ascii() { Some(byte.into()) } else { self.rest().chars().next() }
    }

    pub(super) fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        let bytes = &self.text.as_bytes()[self.at..];
        let ascii = bytes.iter().position(|&byte| !byte.is_ascii() || !wanted(byte.into())).unwrap_or(bytes.len());
        self.at += ascii;
        if bytes.get(ascii).is_some_and(|byte| !byte.is_ascii()) {
            self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
        }
    }

    #[inline]
    pub(super) fn skip_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.skip(wanted);
        &self.text[start..self.at]
    }

    pub(super) fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// Records a fault in the text from `start` to here.
    pub(super) fn fault(&mut self, start: usize, message: impl Into<String>) -> Kind {
        self.error.get_or_insert_with(|| SyntaxError::new(Span::new(start, self.at), message));
        Kind::Bad
    }

    pub(super) fn line_comment(&mut self) -> Kind {
        let rest = self.rest().as_bytes();
        self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        Kind::Comment
    }

    /// SWI-Prolog nests block comments; ISO does not.
    pub(super) fn block_comment(&mut self) -> Kind {
        let (start, bytes) = (self.at, self.text.as_bytes());
        let nests = !self.syntax.is_iso() && !self.is_left_open;
        let (mut depth, mut first_close) = (1, None);
        self.at += 2;
        while let Some(star) = memchr::memchr(b'*', &bytes[self.at..]).map(|found| self.at + found) {
            depth += usize::from(nests && bytes[star - 1] == b'/');
            self.at = star + 1;
            if self.take("/") {
                depth -= 1;
                first_close.get_or_insert(self.at);
                if depth == 0 {
                    return Kind::Comment;
                }
            }
        }
        self.at = start + 2;
        let advice = first_close.map_or(" with `*/`", |_| ": in SWI-Prolog, each `/*` inside it needs its own `*/`");
        self.fault(start, format!("this comment is never closed{advice}"));
        (self.at, self.is_left_open) = (first_close.unwrap_or(self.text.len()), true);
        Kind::Comment
    }

    fn quasi_quotation(&mut self) -> Option<Kind> {
        let (start, rest) = (self.at, self.rest().as_bytes());
        let text = memchr::memmem::find(&rest[2..rest.len().min(LONGEST_QUASI_SYNTAX)], b"||")? + 4;
        let Some(end) = memchr::memmem::find(&rest[text..], b"|}") else {
            self.at += 2;
            self.fault(start, "this quasi quotation is never closed with `|}`");
            (self.at, self.is_left_open) = (self.text.len(), true);
            return Some(Kind::Bad);
        };
        self.at += text + end + 2;
        Some(Kind::QuasiQuotation)
    }

    /// XSB passes a file through a preprocessor like C's.
    fn is_preprocessor_line(&self) -> bool {
        self.syntax.system() == System::Xsb
            && self.byte(1).is_ascii_lowercase()
            && self.text[..self.at].chars().next_back().is_none_or(is_newline)
    }

    fn word(&mut self, first: char) -> Kind {
        let name = Atom::new(self.skip_while(is_word));
        let flags = self.syntax.flags;
        let capital_is_atom = flags.var_prefix || (flags.variable_functors && self.byte(0) == b'(');
        if first == '_' || (starts_variable(first) && !capital_is_atom) {
            Kind::Variable(name)
        } else {
            Kind::Name(name)
        }
    }

    fn kind(&mut self, first: char) -> Kind {
        let start = self.at;
        let single = match first {
            'a'..='z' | 'A'..='Z' | '_' => return self.word(first),
            '0'..='9' => return self.number(),
            '\'' | '"' | '`' => return self.quoted(first),
            '%' => return self.line_comment(),
            '#' if self.byte(1) == b'!' && self.text[..start].chars().all(|c| c == '\u{feff}') => {
                return self.line_comment();
            }
            '#' if self.is_preprocessor_line() => return self.line_comment(),
            '/' if self.byte(1) == b'*' => return self.block_comment(),
            '.' if self.rest()[1..].chars().next().is_none_or(|c| is_layout(c) || c == '%' || c == CTRL_Z) => Kind::End,
            '{' if self.byte(1) == b'|' && !self.syntax.is_iso() => match self.quasi_quotation() {
                Some(kind) => return kind,
                None => {
                    let message = "`{|` starts a quasi quotation, which needs the form `{|Syntax||Text|}`";
                    self.error.get_or_insert_with(|| SyntaxError::new(Span::new(start, start + 2), message));
                    Kind::Open(Bracket::Curly)
                }
            },
            '(' => Kind::Open(Bracket::Round),
            '[' => Kind::Open(Bracket::Square),
            '{' => Kind::Open(Bracket::Curly),
            ')' => Kind::Close(Bracket::Round),
            ']' => Kind::Close(Bracket::Square),
            '}' => Kind::Close(Bracket::Curly),
            ',' => Kind::Comma,
            '|' if self.syntax.system() == System::Trealla && self.take("||") => return Kind::Name(atoms::BARS),
            '|' => Kind::Bar,
            c if !self.syntax.is_iso() && digit_value(c).is_some() => return self.number_in_other_script(),
            c if starts_atom(c) || starts_variable(c) => return self.word(first),
            c if is_symbol(c) => return Kind::Name(Atom::new(self.skip_while(is_symbol))),
            c if is_solo(c) => Kind::Name(Atom::new(&self.rest()[..c.len_utf8()])),
            c => {
                self.at += c.len_utf8();
                return self.fault(start, format!("the character U+{:04X} is allowed only inside quotes", c as u32));
            }
        };
        self.at += first.len_utf8();
        single
    }

    /// Skips one line end, if one comes next.
    pub(super) fn take_newline(&mut self) -> bool {
        self.peek().is_some_and(is_newline) && (self.take("\r\n") || self.take("\n") || self.take("\r"))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        self.skip(is_layout);
        let start = self.at;
        let first = self.peek()?;
        let kind = if first == CTRL_Z {
            self.skip(|c| c == CTRL_Z || is_layout(c));
            self.peek()?;
            self.at = start + self.text[start..self.at].trim_end_matches(is_layout).len();
            self.fault(start, "a Ctrl-Z is allowed only at the end of the file")
        } else {
            self.kind(first)
        };
        Some(Token { kind, span: Span::new(start, self.at) })
    }
}
