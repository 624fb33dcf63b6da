//! Text to clauses. An error stays inside its clause, even where the full stop is missing.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::advice::{missing_full_stop, starts_line};
use super::chars::is_newline;
use super::lexer::{Kind, Lexer, Token};
use super::parser::{Parsed, Scratch, parse};
use super::{Clause, Span, Syntax, SyntaxError};
use crate::term::{Atom, Term, Terms, atoms};

/// How many lines of a broken clause are tried as the start of the next one.
const RESTARTS_TRIED: usize = 16;

#[derive(Default)]
pub(super) struct Reader {
    tokens: Vec<Token>,
    /// The tokens that are not yet read: what followed a clause that had no full stop.
    first: usize,
    lexical_error: Option<SyntaxError>,
    scratch: Scratch,
}

impl Reader {
    /// Tokenizes through the next full stop.
    fn tokenize(&mut self, text: &str, from: u32, syntax: &Syntax, multiline: bool) {
        let mut lexer = Lexer::new(text, Span::new(from as usize, text.len()), syntax);
        lexer.multiline &= multiline;
        self.tokens.clear();
        self.first = 0;
        for token in lexer.by_ref().filter(|token| token.kind != Kind::Comment) {
            self.tokens.push(token);
            if token.kind == Kind::End {
                break;
            }
        }
        if let Some(error) = lexer.error.as_ref().filter(|_| self.tokens.is_empty()) {
            self.tokens.push(Token { kind: Kind::Bad, span: Span::new(error.span.start as usize, text.len()) });
        }
        self.lexical_error = lexer.error;
    }

    fn parse(&mut self, text: &str, end: usize, syntax: &Syntax) -> Parsed {
        parse(text, &self.tokens[self.first..end], syntax, &mut self.scratch)
    }

    /// Reads the clause that comes after `from`; `None` if only layout and comments do. Calls for
    /// one text must go through it in order.
    pub fn read(&mut self, text: &str, from: u32, syntax: &Syntax, needs_full_stop: bool) -> Option<Clause> {
        let is_fresh = self.first == self.tokens.len();
        if is_fresh {
            self.tokenize(text, from, syntax, true);
        }
        self.tokens.last()?;
        let mut end = if is_fresh { self.tokens.len() } else { self.plain_restart(text).unwrap_or(self.tokens.len()) };
        let mut parsed = self.parse(text, end, syntax);
        let spans_lines = |token: &Token| text[token.span.range()].contains(is_newline);
        if is_fresh && (parsed.error.is_some() || self.lexical_error.is_some()) && self.tokens.iter().any(spans_lines) {
            // Quoted text may span lines, but in a broken clause a forgotten quote is more likely.
            let noticed = parsed.error.as_ref().map(|&(_, at)| at);
            if self.lexical_error.is_some() || noticed.is_some_and(|at| at > 0 && spans_lines(&self.tokens[at - 1])) {
                self.tokenize(text, from, syntax, false);
                end = self.tokens.len();
                parsed = self.parse(text, end, syntax);
            }
        }
        if let Some(restart) =
            parsed.error.as_ref().and_then(|&(_, at)| self.restart(text, self.first + at, end, syntax))
        {
            end = restart;
        }
        if parsed.error.is_some() {
            parsed = self.parse(text, end, syntax);
        }
        let (first, last) = (self.tokens[self.first], self.tokens[end - 1]);
        let is_last = end == self.tokens.len();
        let error = (self.lexical_error.take_if(|error| is_last || error.span.start < last.span.end))
            .or(parsed.error.map(|(error, _)| error))
            .or_else(|| {
                (last.kind != Kind::End && (needs_full_stop || !is_last)).then(|| missing_full_stop(last.span))
            });
        self.first = end;
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Some(Clause {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            terms: self.scratch.terms.clone(),
            root: parsed.root,
            has_computed_terms: self.scratch.has_computed_terms,
            extents: self.scratch.extents.clone(),
            span: first.span.to(last.span),
            error: error.map(Box::new),
        })
    }

    fn could_start_clause(&self, text: &str, at: usize) -> bool {
        let token = self.tokens[at];
        let is_start = match token.kind {
            Kind::Name(name) => {
                matches!(name, atoms::NECK | atoms::QUERY) || name.as_str().starts_with(char::is_alphabetic)
            }
            Kind::Quoted(_) => true,
            _ => false,
        };
        is_start && starts_line(text, token)
    }

    /// The next line that starts with a name right after a closing bracket or a word. Once one
    /// full stop was missing, this keeps a long run of such clauses from taking quadratic time.
    fn plain_restart(&self, text: &str) -> Option<usize> {
        (self.first + 1..self.tokens.len()).find(|&at| self.ends_term(at - 1) && self.could_start_clause(text, at))
    }

    fn ends_term(&self, at: usize) -> bool {
        match self.tokens[at].kind {
            Kind::Name(name) => name == atoms::CUT || name.as_str().starts_with(char::is_alphabetic),
            Kind::Comma | Kind::Bar | Kind::Open(_) => false,
            _ => true,
        }
    }

    /// Where the next clause starts inside a broken one, whose error was noticed at token `noticed`.
    fn restart(&mut self, text: &str, noticed: usize, end: usize, syntax: &Syntax) -> Option<usize> {
        let starts = (self.first + 1..end).filter(|&at| self.could_start_clause(text, at));
        let starts: Vec<usize> = starts.take(RESTARTS_TRIED).collect();
        // In a clause whose goals start in the first column, a new line means nothing.
        let gap = |at: usize| &text[self.tokens[at - 1].span.end as usize..self.tokens[at].span.start as usize];
        let is_neck = |at: usize| matches!(self.tokens[at].kind, Kind::Name(atoms::NECK | atoms::GRAMMAR | atoms::SSU));
        let after_blank_line = |at| gap(at).matches('\n').count().max(gap(at).matches('\r').count()) > 1;
        let is_unindented = starts.first().is_some_and(|&at| !self.ends_term(at - 1) && starts.len() > 1);
        let starts_rule = |n: usize| (starts[n]..starts.get(n + 1).copied().unwrap_or(end)).any(is_neck);
        let likely = (0..starts.len()).filter(|&n| !is_unindented || after_blank_line(starts[n]) || starts_rule(n));
        let likely: Vec<usize> = likely.map(|n| starts[n]).collect();
        likely.into_iter().find(|&at| {
            (at >= noticed && self.ends_term(at - 1))
                || parse(text, &self.tokens[at..end], syntax, &mut self.scratch).error.is_none()
        })
    }
}

/// Reads terms into an arena in which a name means the same variable in all of them.
pub(crate) struct TermReader<'a> {
    terms: &'a mut Terms,
    variables: FxHashMap<Atom, Term>,
}

impl<'a> TermReader<'a> {
    pub fn new(terms: &'a mut Terms) -> TermReader<'a> {
        let variables = terms.vars().map(|var| (terms.var_name(var), terms.var_term(var))).collect();
        TermReader { terms, variables }
    }

    /// Copies the term of a clause.
    pub fn adopt(&mut self, clause: &Clause) -> Term {
        self.terms.append_linked(&clause.terms, clause.root, |terms, name| match name {
            atoms::UNDERSCORE => terms.fresh(name),
            _ => *self.variables.entry(name).or_insert_with(|| terms.fresh(name)),
        })
    }

    /// Reads a text that holds one term, with or without a full stop.
    pub fn read_one(&mut self, syntax: &Syntax, text: &str) -> Result<Term, SyntaxError> {
        let mut reader = Reader::default();
        let Some(clause) = reader.read(text, 0, syntax, false) else {
            return Err(SyntaxError::new(Span::new(0, text.len()), "there is no term here"));
        };
        if let Some(error) = clause.error {
            return Err(*error);
        }
        match reader.read(text, clause.span.end, syntax, false) {
            Some(more) => Err(SyntaxError::new(more.span, "only one term is allowed, but this follows its full stop")),
            None => Ok(self.adopt(&clause)),
        }
    }
}
