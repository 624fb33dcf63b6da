//! Making terms, each with its extent.

use rustc_hash::FxHashMap;

use super::Parser;
use crate::syntax::extents::Extent;
use crate::syntax::lexer::{Kind, Lexer};
use crate::syntax::state::Quotes;
use crate::syntax::{Form, Span, SyntaxError};
use crate::term::{Atom, Literal, Term, View, atoms};

impl Parser<'_> {
    pub(super) fn extent(&self, term: Term) -> Extent {
        self.scratch.extents[term]
    }

    fn place(&mut self, term: Term, span: Span, name: Span, form: Form) -> Term {
        self.scratch.extents.push(Extent { span, outer: span, name, form });
        term
    }

    fn implied(&mut self, term: Term) -> Term {
        self.scratch.extents[term].form = Form::Implied;
        term
    }

    /// In ISO Prolog, `'[]'` is the empty list and `'.'/2` is a list cell.
    fn standard_name(&self, name: Atom, arity: usize) -> Atom {
        match name {
            _ if !self.syntax.is_iso() => name,
            atoms::DOT if arity == 2 => atoms::CONS,
            _ if name.as_str() == "[]" => atoms::NIL,
            _ => name,
        }
    }

    pub(super) fn atom(&mut self, name: Atom, span: Span) -> Term {
        let term = self.scratch.terms.atom(self.standard_name(name, 0));
        self.place(term, span, span, Form::Plain)
    }

    pub(super) fn literal(&mut self, literal: Literal, span: Span) -> Term {
        let term = self.scratch.terms.literal(literal);
        self.place(term, span, span, Form::Plain)
    }

    pub(super) fn variable(&mut self, name: Atom, span: Span) -> Term {
        let scratch = &mut *self.scratch;
        let term = match scratch.variables.get(name) {
            Some(var) => scratch.terms.occurrence(var),
            None => {
                let term = scratch.terms.fresh(name);
                if let Some(var) = scratch.terms.as_var(term).filter(|_| name != atoms::UNDERSCORE) {
                    scratch.variables.insert(name, var);
                }
                term
            }
        };
        self.place(term, span, span, Form::Plain)
    }

    pub(super) fn compound(&mut self, name: Atom, args: &[Term], span: Span, name_span: Span, form: Form) -> Term {
        self.scratch.has_computed_terms |= matches!(name, atoms::DOT | atoms::DICT | atoms::QUASI);
        let term = self.scratch.terms.compound(self.standard_name(name, args.len()), args);
        self.place(term, span, name_span, form)
    }

    pub(super) fn list(&mut self, items: &[Term], tail: Option<Term>, open: Span, whole: Span) -> Term {
        let mut list = tail.unwrap_or_else(|| {
            let nil = self.atom(atoms::NIL, Span::at(whole.end));
            self.implied(nil)
        });
        for &item in items.iter().rev() {
            let rest = Span { start: self.extent(item).outer.start, end: whole.end };
            list = self.compound(atoms::CONS, &[item, list], rest, Span::at(rest.start), Form::Implied);
        }
        self.scratch.extents[list] = Extent { span: whole, outer: whole, name: open, form: Form::Brackets };
        list
    }

    /// The term that quoted text stands for.
    pub(super) fn text_term(&mut self, text: Atom, quotes: Quotes, span: Span) -> Term {
        match quotes {
            Quotes::String => self.literal(Literal::String(text), span),
            Quotes::Atom => self.atom(text, span),
            Quotes::Codes | Quotes::Chars => self.text_as_list(text.as_str(), quotes == Quotes::Chars, span),
        }
    }

    /// Quoted text as a list of codes or characters. The text may be megabytes long, so to save memory all occurrences
    /// of a character share one term, and all inner parts of the list share one extent.
    fn text_as_list(&mut self, text: &str, has_atoms: bool, span: Span) -> Term {
        self.scratch.has_computed_terms = true;
        let nil = self.atom(atoms::NIL, span);
        if text.is_empty() {
            return nil;
        }
        let (mut list, terms) = (self.implied(nil), &mut self.scratch.terms);
        let mut items = FxHashMap::<char, Term>::default();
        for c in text.chars().rev() {
            let item = *items.entry(c).or_insert_with(|| match has_atoms {
                true => terms.atom(Atom::new(c.encode_utf8(&mut [0; 4]))),
                false => terms.literal(Literal::Integer(c as i64)),
            });
            list = terms.compound(atoms::CONS, &[item, list]);
        }
        let inner = Extent { span, outer: span, name: span, form: Form::Implied };
        self.scratch.extents.push_run(nil.index() + 1..list.index(), inner);
        self.place(list, span, span, Form::Plain)
    }

    /// A dict from its tag, keys and values. Keys are ordered, so that equal dicts are equal terms.
    pub(super) fn dict(&mut self, parts: &[Term], open: Span, close: Span) -> Term {
        let order = |key: Term| match self.scratch.terms.view(key) {
            View::Atom(name) => format!("a{name}"),
            View::Literal(Literal::Integer(value)) => format!("i{value}"),
            _ => format!("v{}", key.index()),
        };
        let mut entries: Vec<(String, &[Term])> = parts[1..].chunks(2).map(|entry| (order(entry[0]), entry)).collect();
        entries.sort();
        if let Some(twice) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let span = self.extent(twice[1].1[0]).span;
            self.fail(|_| SyntaxError::new(span, "this key is already in the dict"));
        }
        let args: Vec<Term> = parts[..1].iter().chain(entries.iter().flat_map(|entry| entry.1)).copied().collect();
        self.compound(atoms::DICT, &args, self.extent(parts[0]).span.to(close), open, Form::Brackets)
    }

    /// A quasi quotation holds its text, and the variables that its syntax part names.
    pub(super) fn quasi_quotation(&mut self, span: Span) -> Term {
        let source = &self.text[span.range()];
        let text = self.literal(Literal::String(Atom::new(source)), span);
        let mut args = vec![self.implied(text)];
        let end = span.start + 2 + source[2..].find("||").unwrap_or(0) as u32;
        for token in Lexer::new(self.text, Span { start: span.start + 2, end }, self.syntax) {
            if let Kind::Variable(name) = token.kind {
                args.push(self.variable(name, token.span));
            }
        }
        self.compound(atoms::QUASI, &args, span, Span { start: span.start, end: span.start + 2 }, Form::Plain)
    }
}
