//! A clause at its place in the program, with what the refactorings ask about it.

use std::cell::OnceCell;

use crate::program::{ClauseId, ClauseParts, File, FileId, Goal, Program};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{Form, Placed, Source, Span, Syntax};
use crate::term::{Term, Terms, Var, View, atoms};

/// One clause, with its file, its syntax and the program around it. Other files of this folder add methods to it. The
/// tables over all its terms are computed when they are first needed.
pub(super) struct Site<'a> {
    pub program: &'a Program,
    pub id: ClauseId,
    pub file: &'a File,
    pub source: &'a Source,
    pub syntax: &'a Syntax,
    pub clause: &'a Placed,
    pub terms: &'a Terms,
    pub rule: ClauseParts,
    parents: OnceCell<Vec<Option<Term>>>,
    occurrences: OnceCell<Vec<Vec<Term>>>,
    pub(super) code: OnceCell<Vec<bool>>,
    pub(super) rigid_spans: OnceCell<Vec<Span>>,
}

impl<'a> Site<'a> {
    pub fn new(program: &'a Program, id: ClauseId) -> Site<'a> {
        let (file, clause) = (&**program.file(id.file), program.clause(id));
        Site {
            program,
            id,
            file,
            source: &file.source,
            syntax: file.source.syntax_of(clause),
            clause,
            terms: &clause.terms,
            rule: program.rule(id),
            parents: OnceCell::new(),
            occurrences: OnceCell::new(),
            code: OnceCell::new(),
            rigid_spans: OnceCell::new(),
        }
    }

    pub fn nth(program: &'a Program, file: FileId, index: usize) -> Site<'a> {
        Site::new(program, ClauseId { file, index: index as u32 })
    }

    pub fn index(&self) -> usize {
        self.id.index as usize
    }

    pub fn body(&self) -> Option<&'a Goal> {
        self.program.body(self.id)
    }

    /// The body and all goals inside it.
    pub fn goals(&self) -> impl Iterator<Item = &'a Goal> + use<'a> {
        self.body().into_iter().flat_map(Goal::all)
    }

    pub fn parent(&self, term: Term) -> Option<Term> {
        let find = || {
            let mut parents = vec![None; self.terms.len()];
            for term in self.terms.iter() {
                for arg in self.terms.args(term).iter() {
                    parents[arg.index()] = Some(term);
                }
            }
            parents
        };
        self.parents.get_or_init(find)[term.index()]
    }

    /// The occurrences of a variable, in the order of the text.
    pub fn occurrences(&self, var: Var) -> &[Term] {
        let find = || {
            let mut places = vec![Vec::new(); self.terms.vars().len()];
            for term in self.terms.iter() {
                if let Some(var) = self.terms.as_var(term) {
                    places[var.index()].push(term);
                }
            }
            places
        };
        &self.occurrences.get_or_init(find)[var.index()]
    }

    /// Whether `term` is a list that is written as quoted text.
    pub fn is_quoted_list(&self, term: Term) -> bool {
        matches!(self.terms.view(term), View::Compound(atoms::CONS, &[item, _]) if self.clause.form(item) == Form::Implied)
    }

    /// Whether `term` is a character of quoted text, or the rest of it.
    pub fn is_inside_quotes(&self, term: Term) -> bool {
        self.parent(term).is_some_and(|parent| self.is_quoted_list(parent))
    }

    /// Whether the text of `span` closes the brackets that it opens, and no others.
    pub fn is_balanced(&self, span: Span) -> bool {
        let depth = self.source.tokens(span).try_fold(0usize, |depth, token| match token.kind {
            Kind::Open(_) => Some(depth + 1),
            Kind::Close(_) => depth.checked_sub(1),
            _ => Some(depth),
        });
        depth == Some(0)
    }

    /// `range` without what a selection of whole lines has at its ends: layout, comments, the
    /// operators between goals, and brackets whose partners lie outside.
    pub fn trimmed(&self, range: Span) -> Option<Span> {
        let tokens = self.source.tokens(self.clause.span()).take_while(|token| token.span.start < range.end);
        let inside: Vec<Token> = tokens.filter(|token| token.span.overlaps(range)).collect();
        let (mut is_loose, mut open) = (vec![false; inside.len()], Vec::new());
        for (n, token) in inside.iter().enumerate() {
            is_loose[n] = match token.kind {
                Kind::Open(_) => {
                    open.push(n);
                    true
                }
                Kind::Close(_) => open.pop().map(|partner| is_loose[partner] = false).is_none(),
                Kind::Name(name) => {
                    matches!(
                        name,
                        atoms::SEMICOLON | atoms::ARROW | atoms::SOFT_ARROW | atoms::NECK | atoms::GRAMMAR | atoms::SSU
                    )
                }
                kind => matches!(kind, Kind::Comment | Kind::Comma | Kind::Bar | Kind::End),
            };
        }
        inside.iter().zip(is_loose).filter(|(_, is_loose)| !is_loose).map(|(token, _)| token.span).reduce(Span::to)
    }
}

/// The clauses that share text with `range`, or the one that a cursor touches.
pub(super) fn touched(source: &Source, range: Span) -> std::ops::Range<usize> {
    if range.is_empty() {
        return source.clause_at(range.start).map_or(0..0, |index| index..index + 1);
    }
    let first = source.clauses.partition_point(|clause| clause.span().end <= range.start);
    first..source.clauses.partition_point(|clause| clause.span().start < range.end).max(first)
}
