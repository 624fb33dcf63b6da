//! A whole text, read clause by clause with the syntax in force at each.

use std::sync::{Arc, OnceLock};

use super::lexer::{Kind, Lexer, Token};
use super::reader::Reader;
use super::tree::Unchanged;
use super::{Clause, Lines, Outline, Placed, Span, Syntax, directive_goals, directives};
use crate::term::Term;

/// Each directive that declares operators copies the table, so a file full of them takes quadratic time and memory.
/// Once this many entries have been copied, later directives do not change the syntax. That allows about 2,700
/// directives that each declare one operator.
const MOST_COPIED_OPERATORS: usize = 4_000_000;

/// A text and its clauses.
#[derive(Debug)]
pub(crate) struct Source {
    outline: Outline,
    pub clauses: Vec<Placed>,
    /// Where reading stopped: at the end of the text, or before `end_of_file`.
    end: u32,
    /// The syntax at the start, and after each change.
    states: Vec<Syntax>,
    copied_operators: usize,
    /// The index of the first directive that was ignored, because too many before it have declared operators.
    pub first_ignored_directive: Option<u32>,
    lines: OnceLock<Lines>,
    /// The text as it is written, where that differs because queries were taken out of their comments.
    pub(super) written: Option<Arc<str>>,
}

impl Source {
    /// Reads a text that imports no operators.
    pub fn alone(text: &str, syntax: Syntax) -> Source {
        Source::read(Outline::new(text), syntax, None, |_, _, _| ())
    }

    /// Reads all clauses. `import` is called for each goal of each directive, to add the operators
    /// that it loads. A clause of `previous` with the same text and operators is not read again.
    pub fn read(
        outline: Outline,
        syntax: Syntax,
        previous: Option<&Source>,
        mut import: impl FnMut(&Clause, Term, &mut Syntax),
    ) -> Source {
        let text = &*outline.text;
        let (clauses, end) = (Vec::with_capacity(outline.known_cuts().map_or(0, <[u32]>::len)), text.len() as u32);
        let mut source = Source {
            outline: outline.clone(),
            clauses,
            end,
            states: vec![syntax],
            copied_operators: 0,
            first_ignored_directive: None,
            lines: OnceLock::new(),
            written: None,
        };
        let mut previous =
            previous.map(|old| ReusableClauses { old, unchanged: Unchanged::between(old.text(), text), next: 0 });
        let (mut reader, mut start) = (Reader::default(), 0);
        // If the cuts are not known yet, read without them up to the first syntax error. They never change how a valid
        // clause is read, and parsing for them would double the time.
        while outline.known_cuts().is_none() {
            let rest = &text[start as usize..];
            let kept = previous.as_mut().and_then(|old| old.clause_of_same_text(start, text, source.final_syntax()));
            match kept.or_else(|| reader.read(rest, 0, rest.len(), source.final_syntax(), true).map(Arc::new)) {
                None => return source,
                Some(clause) if clause.is_broken() => break,
                Some(clause) if clause.ends_the_file() => return Source { end: start, ..source },
                Some(clause) => {
                    let base = start;
                    start += clause.span.end;
                    source.add(base, clause, &mut import);
                }
            }
        }
        // Read the rest in pieces. A piece runs from the end of a clause to the first cut after `reach`, and is usually
        // one clause.
        let (mut reader, mut reach) = (Reader::default(), start);
        for &cut in outline.cuts() {
            if cut <= reach && cut < end {
                continue;
            }
            let piece = Span { start, end: cut };
            let mut kept = previous.as_mut().and_then(|old| old.clause(piece, text.len(), source.final_syntax()));
            while start < cut {
                let (rest, from) = (&text[piece.start as usize..], start - piece.start);
                let read = || reader.read(rest, from, piece.range().len(), source.final_syntax(), true).map(Arc::new);
                let Some(clause) = kept.take().or_else(read) else { break };
                if clause.ends_the_file() {
                    return Source { end: start, ..source };
                }
                start = piece.start + clause.span.end;
                source.add(piece.start, clause, &mut import);
            }
            // Text is left before a cut that lies in a comment, and is tokenized again with the next piece. Making that
            // piece at least twice as long keeps a comment with many cuts from taking quadratic time.
            reach = start + 2 * cut.saturating_sub(start);
        }
        source
    }

    /// This source with the `added` clauses, which count as read with the final syntax. `text` is its own text with
    /// those clauses in the place of comments, so that all offsets stay the same.
    pub(super) fn with_clauses(&self, text: &str, added: Vec<Placed>) -> Source {
        let added = added.into_iter().map(|clause| Placed { state: self.state(), ..clause });
        let mut clauses = Vec::from_iter(self.clauses.iter().cloned().chain(added));
        clauses.sort_by_key(|clause| clause.span().start);
        Source {
            outline: Outline::new(text).with_undecoded_bytes(self.outline.has_undecoded_bytes()),
            clauses,
            states: self.states.clone(),
            lines: OnceLock::new(),
            written: Some(self.outline.text.clone()),
            ..*self
        }
    }

    fn state(&self) -> u32 {
        self.states.len() as u32 - 1
    }

    fn add(&mut self, base: u32, clause: Arc<Clause>, import: &mut impl FnMut(&Clause, Term, &mut Syntax)) {
        let state = self.state();
        if clause.directive().is_some() && self.copied_operators > MOST_COPIED_OPERATORS {
            self.first_ignored_directive.get_or_insert(self.clauses.len() as u32);
        } else if clause.directive().is_some() {
            let mut syntax = self.final_syntax().clone();
            for goal in directive_goals(&clause) {
                directives::apply(&clause.terms, goal, &mut syntax);
                import(&clause, goal, &mut syntax);
            }
            self.copied_operators += syntax.operators_copied_from(self.final_syntax());
            if syntax != *self.final_syntax() {
                self.states.push(syntax);
            }
        }
        self.clauses.push(Placed { base, state, clause, is_comment: false });
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    pub fn text(&self) -> &str {
        &self.outline.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.outline.text[span.range()]
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.text()))
    }

    /// The line that holds `offset`, without its line end.
    pub fn line_at(&self, offset: u32) -> Span {
        self.lines().span(self.text(), self.lines().line_of(offset))
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        (self.lines().line_of(offset) + 1, self.lines().column_of(self.text(), offset) + 1)
    }

    /// The line end that the text uses.
    pub fn newline(&self) -> &'static str {
        match &self.text()[self.line_at(0).end as usize..] {
            rest if rest.starts_with("\r\n") => "\r\n",
            rest if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    pub fn syntax_of(&self, clause: &Placed) -> &Syntax {
        &self.states[clause.state as usize]
    }

    /// The syntax in force at `offset`.
    pub fn syntax_at(&self, offset: u32) -> &Syntax {
        let next = self.clauses.get(self.clauses.partition_point(|clause| clause.span().end <= offset));
        next.map_or(self.final_syntax(), |clause| self.syntax_of(clause))
    }

    pub fn final_syntax(&self) -> &Syntax {
        &self.states[self.states.len() - 1]
    }

    /// The index of the clause that a cursor at `offset` touches.
    pub fn clause_at(&self, offset: u32) -> Option<usize> {
        let index = self.clauses.partition_point(|clause| clause.span().start <= offset).checked_sub(1)?;
        self.clauses[index].span().touches(offset).then_some(index)
    }

    /// The layout and comments between the clause at `index` and the one before it. With the number
    /// of clauses as `index`, what follows the last.
    pub fn gap_before(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(0, |before| self.clauses[before].span().end);
        Span { start, end: self.clauses.get(index).map_or(self.end, |clause| clause.span().start) }
    }

    /// The tokens and comments of `span`, which must start between tokens.
    pub fn tokens(&self, span: Span) -> Lexer<'_> {
        Lexer::new(self.text(), span, self.syntax_at(span.start))
    }

    /// The comments in `span`, which must start between tokens.
    pub fn comments(&self, span: Span) -> impl Iterator<Item = Span> {
        self.tokens(span).filter(|token| token.kind == Kind::Comment).map(|token: Token| token.span)
    }
}

/// Finds the clauses of an earlier reading that need not be read again.
struct ReusableClauses<'a> {
    old: &'a Source,
    unchanged: Unchanged,
    /// Pieces are asked for in order, so the search goes on where it stopped.
    next: usize,
}

impl ReusableClauses<'_> {
    /// The old clause for `span` of the new text: one that is valid, that the edit did not touch, and that reads the
    /// same with `syntax`.
    fn clause(&mut self, span: Span, new_length: usize, syntax: &Syntax) -> Option<Arc<Clause>> {
        let old = self.old;
        let moved = |offset: u32| offset as usize + old.text().len() - new_length;
        let span = if span.end as usize <= self.unchanged.prefix {
            span
        } else if span.start as usize >= new_length - self.unchanged.suffix {
            Span::new(moved(span.start), moved(span.end))
        } else {
            return None;
        };
        self.at(span.start, syntax).filter(|placed| placed.span().end == span.end).map(|placed| placed.clause.clone())
    }

    /// The old clause that follows `start`, if the text is the very same and that clause reads the same with `syntax`.
    fn clause_of_same_text(&mut self, start: u32, text: &str, syntax: &Syntax) -> Option<Arc<Clause>> {
        if !std::ptr::eq(self.old.text(), text) {
            return None;
        }
        self.at(start, syntax).map(|placed| placed.clause.clone())
    }

    fn at(&mut self, base: u32, syntax: &Syntax) -> Option<&Placed> {
        self.next += self.old.clauses[self.next..].iter().take_while(|placed| placed.base < base).count();
        let placed = self.old.clauses.get(self.next).filter(|placed| placed.base == base && !placed.is_broken())?;
        self.old.syntax_of(placed).reads_alike(syntax, &placed.terms).then_some(placed)
    }
}
