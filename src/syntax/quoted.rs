//! Quoted tokens and their escapes.

use super::System;
use super::chars::{is_layout, is_newline};
use super::lexer::{Kind, Lexer};
use crate::term::Atom;

impl Lexer<'_> {
    pub(super) fn quoted(&mut self, quote: char) -> Kind {
        let start = self.at;
        let earlier = self.error.take();
        self.at += 1;
        let kind = match (self.quoted_text(quote), quote) {
            (None, _) => self.unclosed_quote(start, quote),
            (Some(text), '\'') => Kind::Quoted(text),
            (Some(text), '"') => Kind::DoubleQuoted(text),
            (Some(text), _) if matches!(self.syntax.system(), System::Trealla | System::Gnu) => Kind::Quoted(text),
            (Some(_), _) if self.syntax.is_iso() => self.fault(start, "back-quoted text is not a term in ISO Prolog"),
            (Some(text), _) => Kind::BackQuoted(text),
        };
        self.error = earlier.or(self.error.take());
        kind
    }

    /// Makes a bad token of a quote that is never closed. It reaches to the end of the line, but leaves out a full stop
    /// there, so that the clause still ends.
    fn unclosed_quote(&mut self, start: usize, quote: char) -> Kind {
        let continued_to = if self.multiline { start + 1 } else { self.at };
        self.is_left_open |= self.multiline;
        // Any fault that was found inside the supposed quotes is dropped, since the missing quote explains it.
        (self.at, self.multiline, self.error) = (start + 1, false, None);
        let is_apostrophe = quote == '\'' && self.text[..start].ends_with(char::is_alphabetic);
        let advice = if is_apostrophe { "; an apostrophe is written twice, inside quotes: `'it''s'`" } else { "" };
        self.fault(start, format!("this {quote} is never closed{advice}"));
        self.at = continued_to;
        self.skip_while(|c| !is_newline(c));
        let text = self.text[start..self.at].trim_end();
        self.at = start + text.strip_suffix('.').unwrap_or(text).len();
        Kind::Bad
    }

    /// The text up to the closing quote; `None` if there is none.
    fn quoted_text(&mut self, quote: char) -> Option<Atom> {
        let mut text = String::new();
        loop {
            let plain = self.skip_while(|c| c != quote && c != '\\' && !c.is_ascii_control());
            let (start, next) = (self.at, self.peek()?);
            if next == quote && self.byte(1) != quote as u8 {
                self.at += 1;
                return Some(if text.is_empty() { Atom::new(plain) } else { Atom::new(&(text + plain)) });
            }
            text.push_str(plain);
            if next == '\\' && self.syntax.flags.character_escapes {
                text.extend(self.escape());
            } else if self.take_newline() {
                if !self.multiline {
                    return None;
                }
                text.push('\n');
            } else {
                self.at += if next == quote { 2 } else { 1 };
                if next.is_ascii_control() && self.syntax.is_iso() {
                    self.fault(
                        start,
                        "in ISO Prolog, a tab or control character in quotes needs an escape such as `\\t`",
                    );
                }
                text.push(next);
            }
        }
    }

    /// Reads the escape at a backslash. `None` if it stands for nothing, or is wrong.
    pub(super) fn escape(&mut self) -> Option<char> {
        let (start, swi) = (self.at, !self.syntax.is_iso());
        let has_more = swi || matches!(self.syntax.system(), System::Trealla | System::Sicstus);
        self.at += 1;
        if self.take_newline() {
            self.skip_while(|c| swi && is_layout(c) && !is_newline(c));
            return None;
        }
        let letter = self.peek()?;
        if letter.is_digit(8) {
            return self.numeric_escape(start, 8);
        }
        self.at += letter.len_utf8();
        Some(match letter {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            '\\' | '\'' | '"' | '`' => letter,
            'x' => return self.numeric_escape(start, 16),
            'e' if has_more => '\x1b',
            's' if has_more => ' ',
            'd' if self.syntax.system() == System::Sicstus => '\x7f',
            'c' if swi => {
                self.skip_while(is_layout);
                return None;
            }
            'u' | 'U' if has_more => {
                let length = if letter == 'u' { 4 } else { 8 };
                let digits = self.rest().get(..length).filter(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()));
                self.at += digits.map_or(0, str::len);
                return self.code(start, digits.unwrap_or(""), 16);
            }
            _ => {
                let shown = letter.escape_debug();
                self.fault(start, format!("`\\{shown}` is not an escape; write a backslash as `\\\\`"));
                return None;
            }
        })
    }

    fn numeric_escape(&mut self, start: usize, radix: u32) -> Option<char> {
        let digits = self.skip_while(|c| c.is_digit(radix));
        if !self.take("\\") && self.syntax.is_iso() {
            self.fault(start, "in ISO Prolog, a numeric escape ends with a backslash");
        }
        self.code(start, digits, radix)
    }

    fn code(&mut self, start: usize, digits: &str, radix: u32) -> Option<char> {
        let code = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        if code.is_none() {
            self.fault(start, "this escape is not the code of a character; write a backslash as `\\\\`");
        }
        code
    }
}
