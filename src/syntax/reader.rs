//! Text to clauses. An error stays inside its clause, even where the full stop is missing.

use std::sync::atomic::{AtomicU64, Ordering};

use super::advice::missing_full_stop;
use super::chars::is_newline;
use super::lexer::{Kind, Lexer, Token};
use super::parser::{Parsed, Scratch, parse};
use super::recovery::Recovery;
use super::{Clause, Placed, Span, Syntax, SyntaxError};
use crate::term::{Atom, Table, Term, Terms, atoms};

/// A clause that is incomplete at its cut is tokenized again without the cut, perhaps to the end of the text. With many
/// broken clauses that would take quadratic time, so it stops once the failed searches add up to this many times the
/// length of the text.
const MOST_SEARCHES: usize = 8;

/// For that bound, a shorter text counts as this long, so that a file of ordinary size does not reach it.
const LEAST_SEARCH_LENGTH: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Reader {
    tokens: Vec<Token>,
    /// The index of the first token that is not parsed yet. Tokens are left over after a clause that had no full stop.
    first: usize,
    lexical_error: Option<SyntaxError>,
    /// How many bytes were searched in vain beyond cuts.
    wasted: usize,
    scratch: Scratch,
}

impl Reader {
    /// Tokenizes through the next full stop. Returns how far it had to look.
    fn tokenize(&mut self, text: &str, from: u32, syntax: &Syntax, multiline: bool) -> usize {
        let mut lexer = Lexer::new(text, Span::new(from as usize, text.len()), syntax);
        lexer.multiline &= multiline;
        self.tokens.clear();
        self.first = 0;
        while let Some(token) = lexer.next() {
            // Doubling would copy the tokens of a huge clause many times. So the vector grows sixteenfold, or by one
            // token for every two bytes that are left if that is less.
            if self.tokens.len() == self.tokens.capacity() {
                self.tokens.reserve((15 * self.tokens.len()).min(lexer.rest().len() / 2));
            }
            // A faulty comment between clauses is a broken clause by itself.
            let stands_alone = token.kind == Kind::Comment && self.tokens.is_empty() && lexer.error.is_some();
            if stands_alone {
                self.tokens.push(Token { kind: Kind::Bad, ..token });
            } else if token.kind != Kind::Comment {
                self.tokens.push(token);
            }
            if stands_alone || token.kind == Kind::End {
                break;
            }
        }
        self.lexical_error = lexer.error;
        if lexer.is_left_open { text.len() } else { lexer.at }
    }

    /// Whether the tokens are all sound and end in a full stop, or there are none.
    fn is_whole(&self) -> bool {
        self.lexical_error.is_none() && self.tokens.last().is_none_or(|token| token.kind == Kind::End)
    }

    fn parse(&mut self, text: &str, end: usize, syntax: &Syntax) -> Parsed {
        parse(text, &self.tokens[self.first..end], syntax, &mut self.scratch)
    }

    /// Tokenizes the next clause up to `cut`, or beyond it if only that gives a valid clause. The cut can be wrong,
    /// because the grammar knows no dialect or flag and has to guess at forgotten quotes.
    fn tokenize_near(&mut self, text: &str, from: u32, cut: usize, syntax: &Syntax) {
        self.tokenize(&text[..cut], from, syntax, true);
        if self.is_whole() || cut == text.len() || self.wasted > MOST_SEARCHES * text.len().max(LEAST_SEARCH_LENGTH) {
            return;
        }
        let searched = self.tokenize(text, from, syntax, true) - from as usize;
        if !self.is_whole() || (!self.tokens.is_empty() && self.parse(text, self.tokens.len(), syntax).error.is_some())
        {
            self.wasted += searched;
            self.tokenize(&text[..cut], from, syntax, true);
        }
    }

    /// Quoted text may span lines, but where a clause breaks right at such text, a forgotten quote
    /// is more likely.
    fn has_runaway_quote(&self, text: &str, parsed: &Parsed) -> bool {
        let spans_lines = |token: &Token| {
            matches!(token.kind, Kind::Quoted(_) | Kind::DoubleQuoted(_) | Kind::BackQuoted(_))
                && text[token.span.range()].contains(is_newline)
        };
        let is_left_open = || self.tokens.iter().any(|token| token.kind == Kind::Bad);
        match (&parsed.error, &self.lexical_error) {
            (None, None) => false,
            (None, Some(_)) => is_left_open() && self.tokens.iter().any(spans_lines),
            (Some(_), Some(_)) => self.tokens.iter().any(spans_lines),
            (&Some((_, at)), None) => self.tokens.iter().skip(at.saturating_sub(1)).take(2).any(spans_lines),
        }
    }

    /// Reads the clause that comes after `from`; `None` if only layout and comments come before `cut`. A clause goes
    /// beyond `cut` only if it is valid. With `needs_end`, a last clause without a full stop is an error. Calls for one
    /// text must go through it in order.
    pub fn read(&mut self, text: &str, from: u32, cut: usize, syntax: &Syntax, needs_end: bool) -> Option<Clause> {
        let is_fresh = self.first == self.tokens.len();
        if is_fresh {
            self.tokenize_near(text, from, cut, syntax);
        }
        self.tokens.last()?;
        let unread = Recovery { text, tokens: &self.tokens[self.first..] };
        let next_line = if is_fresh { None } else { unread.next_line() };
        let mut end = next_line.map_or(self.tokens.len(), |at| self.first + at);
        let mut parsed = self.parse(text, end, syntax);
        if is_fresh && self.has_runaway_quote(text, &parsed) {
            self.tokenize(&text[..cut], from, syntax, false);
            end = self.tokens.len();
            parsed = self.parse(text, end, syntax);
        }
        if let Some((_, noticed)) = parsed.error {
            let broken = Recovery { text, tokens: &self.tokens[self.first..end] };
            let is_clause = |tokens: &[Token]| parse(text, tokens, syntax, &mut self.scratch).error.is_none();
            end = broken.next_clause(noticed, is_clause).map_or(end, |at| self.first + at);
            parsed = self.parse(text, end, syntax);
        }
        let (first, last) = (self.tokens[self.first], self.tokens[end - 1]);
        let is_last = end == self.tokens.len();
        let error = (self.lexical_error.take_if(|error| is_last || error.span.start < last.span.end))
            .or(parsed.error.map(|(error, _)| error))
            .or_else(|| (last.kind != Kind::End && (needs_end || !is_last)).then(|| missing_full_stop(text, last)));
        self.first = end;
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let (terms, extents) = self.scratch.take();
        Some(Clause {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            terms,
            root: parsed.root,
            has_computed_terms: self.scratch.has_computed_terms,
            variant_hash: Default::default(),
            extents,
            span: first.span.to(last.span),
            error: error.map(Box::new),
        })
    }
}

/// Reads terms into an arena in which a name means the same variable in all of them.
pub(crate) struct TermReader<'a> {
    terms: &'a mut Terms,
    variables: Table<Atom, Term>,
}

impl<'a> TermReader<'a> {
    pub fn new(terms: &'a mut Terms) -> TermReader<'a> {
        let mut variables = Table::default();
        for var in terms.vars() {
            variables.insert(terms.var_name(var), terms.var_term(var));
        }
        TermReader { terms, variables }
    }

    /// Copies the term of a clause.
    pub fn adopt(&mut self, clause: &Clause) -> Term {
        self.terms.append_linked(&clause.terms, clause.root, |terms, name| match name {
            atoms::UNDERSCORE => terms.fresh(name),
            _ => self.variables.get_or_insert(name, || terms.fresh(name)),
        })
    }

    pub fn read_one(&mut self, syntax: &Syntax, text: &str) -> Result<Term, SyntaxError> {
        let clause = syntax.read_clause(text)?;
        Ok(self.adopt(&clause))
    }
}

impl Syntax {
    /// Reads a text that holds one term, with or without a full stop.
    pub(crate) fn read_clause(&self, text: &str) -> Result<Placed, SyntaxError> {
        let mut reader = Reader::default();
        let Some(clause) = reader.read(text, 0, text.len(), self, false) else {
            return Err(SyntaxError::new(Span::new(0, text.len()), "there is no term here"));
        };
        if let Some(error) = clause.error {
            return Err(*error);
        }
        match reader.read(text, clause.span.end, text.len(), self, false) {
            Some(more) => Err(SyntaxError::new(more.span, "only one term is allowed, but this follows its full stop")),
            None => Ok(Placed { base: 0, state: 0, clause: clause.into(), is_comment: false }),
        }
    }
}
