//! What a text says of its own encoding, and the places in it where bytes did not decode.

use std::char::REPLACEMENT_CHARACTER;

use super::lexer::{Kind, Lexer, Token};
use super::{Source, Span, Syntax};
use crate::term::atoms;

/// The names under which SWI-Prolog reads each byte as the character with that code.
const LATIN_1: [&str; 3] = ["iso_latin_1", "ISO-8859-1", "octet"];

/// The other names that SWI-Prolog accepts in `:- encoding`.
const OTHERS: &str = "utf8 UTF-8 ascii text utf16be utf16le unicode_be unicode_le UTF-16BE UTF-16LE wchar_t";

pub(crate) fn is_encoding(name: &str) -> bool {
    LATIN_1.contains(&name) || OTHERS.split(' ').any(|other| other == name)
}

/// Whether the first `:- encoding` directive of a text names Latin-1. The text may have been decoded wrongly, as long
/// as its ASCII characters are right.
pub(crate) fn declares_latin_1(text: &str) -> bool {
    let has = |word: &str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    if !has("encoding") || !LATIN_1.into_iter().any(has) {
        return false;
    }
    let syntax = Syntax::default();
    let mut tokens = Lexer::new(text, Span::new(0, text.len()), &syntax)
        .map(|token| token.kind)
        .filter(|kind| !matches!(kind, Kind::Comment | Kind::Open(_)));
    let mut last_two = [Kind::End; 2];
    while let Some(token) = tokens.next() {
        if last_two == [Kind::End, Kind::Name(atoms::NECK)]
            && matches!(token, Kind::Name(name) if name.as_str() == "encoding")
        {
            return matches!(tokens.next(), Some(Kind::Name(name) | Kind::Quoted(name)) if LATIN_1.contains(&name.as_str()));
        }
        last_two = [last_two[1], token];
    }
    false
}

impl Source {
    /// Whether the text has U+FFFD in the place of bytes of its file. Saving it would destroy them.
    pub fn is_lossy(&self) -> bool {
        self.outline().has_undecoded_bytes() && self.text().contains(REPLACEMENT_CHARACTER)
    }

    /// The tokens of `span` that have U+FFFD in the place of bytes, without comments. `span` must start between tokens.
    pub fn garbled_tokens(&self, span: Span) -> impl Iterator<Item = Token> {
        let is_garbled = |span: Span| self.slice(span).contains(REPLACEMENT_CHARACTER);
        let tokens = (self.outline().has_undecoded_bytes() && is_garbled(span)).then(|| self.tokens(span));
        tokens.into_iter().flatten().filter(move |token| token.kind != Kind::Comment && is_garbled(token.span))
    }

    /// Whether the code in `span` is not all known, because some of its bytes did not decode.
    pub fn is_garbled(&self, span: Span) -> bool {
        self.outline().has_undecoded_bytes() && self.garbled_tokens(span).next().is_some()
    }
}
