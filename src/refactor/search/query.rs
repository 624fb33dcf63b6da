//! The pattern and the template. They are read with the operators and flags of each clause that is searched.

use std::sync::Arc;

use crate::program::{File, FileId, Program, ReadingContext};
use crate::refactor::site::Site;
use crate::syntax::lexer::{Kind, Lexer};
use crate::syntax::{Outline, Span, Syntax};
use crate::term::{Atom, Term, Terms, Var, View, atoms};

/// What is wrong with a pattern or a template.
#[derive(Debug)]
pub(crate) struct Refusal {
    /// `pattern` or `template`.
    pub part: &'static str,
    pub span: Span,
    pub message: String,
}

/// A pattern or a template, read as a program of one clause so that it has a [`Site`].
pub(super) struct Snippet(Program);

/// The operands of commas that nest to the right.
pub(super) fn conjuncts(terms: &Terms, mut term: Term) -> Vec<Term> {
    let mut found = Vec::new();
    while let View::Compound(atoms::COMMA, &[first, rest]) = terms.view(term) {
        found.push(first);
        term = rest;
    }
    found.push(term);
    found
}

impl Snippet {
    fn read(syntax: &Syntax, part: &'static str, text: &str) -> Result<Snippet, Refusal> {
        let refusal = |span, message| Refusal { part, span, message };
        syntax.read(&mut Terms::new(), text).map_err(|error| refusal(error.span, error.message))?;
        let stop = Lexer::new(text, Span::new(0, text.len()), syntax).find(|token| token.kind == Kind::End);
        // In parentheses it is no directive that the reader would obey.
        let clause = format!("({}\n).", &text[..stop.map_or(text.len(), |stop| stop.span.start as usize)]);
        let file = File::read(part.into(), Outline::new(&clause), ReadingContext::new(syntax.clone()), None);
        match &file.source.clauses[..] {
            [clause] if !clause.is_broken() => Ok(Snippet(Program::alone(Arc::new(file)))),
            _ => Err(refusal(Span::new(0, text.len()), "this is not a term".into())),
        }
    }

    pub fn site(&self) -> Site<'_> {
        Site::nth(&self.0, FileId(0), 0)
    }

    pub fn named_variables(&self) -> impl Iterator<Item = (Atom, Var)> {
        let terms = self.site().terms;
        terms.vars().map(|var| (terms.var_name(var), var)).filter(|&(name, _)| name != atoms::UNDERSCORE)
    }

    /// `Err` if this template has a variable that is not in the pattern and occurs only once, as a misspelt one does.
    fn check_against(&self, pattern: &Snippet) -> Result<(), Refusal> {
        let site = self.site();
        let is_new =
            |name: Atom| !name.as_str().starts_with('_') && pattern.named_variables().all(|(own, _)| own != name);
        let lone = self.named_variables().find(|&(name, var)| is_new(name) && site.occurrences(var).len() == 1);
        let Some((name, var)) = lone else { return Ok(()) };
        let span = site.clause.span_of(site.occurrences(var)[0]);
        let message = format!("`{name}` is not in the pattern; write `_` for a new variable that is used once");
        // The offsets leave out the parenthesis that `read` put before the text.
        Err(Refusal { part: "template", span: Span { start: span.start - 1, end: span.end - 1 }, message })
    }
}

/// The texts of the pattern and the template, each with its reading under the syntax that was last asked for.
#[derive(Clone)]
pub(super) struct Queries<'a> {
    pattern: &'a str,
    template: Option<&'a str>,
    /// The pattern as the first syntax that can read it does. A file that lacks an operator of the pattern may still
    /// have its terms, written as `#=(A, B)`.
    fallback: Arc<Snippet>,
    last_pattern: Option<(&'a Syntax, Arc<Snippet>)>,
    last_template: Option<(&'a Syntax, Option<Arc<Snippet>>)>,
}

impl<'a> Queries<'a> {
    /// `Err` if one of the texts reads in none of `syntaxes`.
    pub fn new(
        syntaxes: impl Iterator<Item = &'a Syntax>,
        pattern: &'a str,
        template: Option<&'a str>,
    ) -> Result<Self, Refusal> {
        let mut syntaxes: Vec<&Syntax> = syntaxes.collect();
        syntaxes.dedup();
        let (usual, read) = (Syntax::default(), Snippet::read);
        let anywhere = |part, text| {
            let found = syntaxes.iter().find_map(|syntax| read(syntax, part, text).ok());
            found.map_or_else(|| read(syntaxes.first().unwrap_or(&&usual), part, text), Ok)
        };
        let fallback = Arc::new(anywhere("pattern", pattern)?);
        if let Some(template) = template {
            anywhere("template", template)?.check_against(&fallback)?;
        }
        Ok(Queries { pattern, template, fallback, last_pattern: None, last_template: None })
    }

    pub fn pattern(&mut self, syntax: &'a Syntax) -> Arc<Snippet> {
        self.last_pattern.take_if(|(last, _)| *last != syntax);
        let read = || Snippet::read(syntax, "pattern", self.pattern).map_or_else(|_| self.fallback.clone(), Arc::new);
        self.last_pattern.get_or_insert_with(|| (syntax, read())).1.clone()
    }

    /// The template as `syntax` reads it. `None` if there is no template, and `Some(None)` if it cannot be read.
    pub fn template(&mut self, syntax: &'a Syntax) -> Option<Option<Arc<Snippet>>> {
        let text = self.template?;
        self.last_template.take_if(|(last, _)| *last != syntax);
        let read = || {
            if text == self.pattern {
                self.last_pattern.as_ref().map(|(_, pattern)| pattern.clone())
            } else {
                Snippet::read(syntax, "template", text).ok().map(Arc::new)
            }
        };
        Some(self.last_template.get_or_insert_with(|| (syntax, read())).1.clone())
    }
}
