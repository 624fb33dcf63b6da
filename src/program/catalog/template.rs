//! The templates of `format/2,3`: `"~w has ~*c~n"` takes three values.

use crate::syntax::System;
use crate::term::{Literal, Term, Terms, View, atoms};

#[derive(Debug, Default)]
pub(crate) struct Template {
    /// For each value that it takes, the letter of the directive, or `*` for a count.
    pub takes: Vec<char>,
    /// The first letter that SWI-Prolog has no directive for. It is taken to print one value.
    unknown: Option<char>,
    is_unfinished: bool,
}

/// Why a template cannot be printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TemplateFlaw {
    Count {
        takes: usize,
        given: usize,
    },
    Unknown(char),
    /// It ends inside a directive.
    Unfinished,
    /// It stands where `format/3` takes its output.
    AsOutput,
}

/// The text of an atom, a string, or a list of codes or characters.
fn text(terms: &Terms, term: Term) -> Option<std::borrow::Cow<'static, str>> {
    let character = |item| match terms.view(item) {
        View::Atom(name) => name.as_str().parse().ok(),
        _ => char::from_u32(terms.as_integer(item)?.try_into().ok()?),
    };
    match terms.view(term) {
        View::Atom(atoms::NIL) => Some("".into()),
        View::Atom(text) | View::Literal(Literal::String(text)) => Some(text.as_str().into()),
        View::Compound(atoms::CONS, _) => {
            let (items, tail) = terms.list_items(term);
            terms.as_atom(tail)?;
            items.into_iter().map(character).collect()
        }
        _ => None,
    }
}

impl Template {
    /// `None` if the term is no text.
    pub fn of(terms: &Terms, term: Term) -> Option<Template> {
        let (text, mut template) = (text(terms, term)?, Template::default());
        let mut chars = text.chars();
        while chars.any(|c| c == '~') {
            let mut directive = chars.next();
            if directive == Some('`') {
                directive = chars.nth(1);
            }
            while let Some(c) = directive.filter(|c| c.is_ascii_digit() || matches!(c, '*' | ':')) {
                if c == '*' {
                    template.takes.push(c);
                }
                directive = chars.next();
            }
            match directive {
                None => template.is_unfinished = true,
                Some('n' | 'N' | 't' | '|' | '+' | '~') => {}
                Some('W') => template.takes.extend(['W'; 2]),
                Some(letter) => {
                    template.unknown =
                        template.unknown.or(Some(letter).filter(|&c| !"acdDeEfFgGhHiIkpqrRsw@".contains(c)));
                    template.takes.push(letter);
                }
            }
        }
        Some(template)
    }

    /// Whether its directives are all known, so that [`Template::takes`] is right.
    pub fn is_understood(&self) -> bool {
        self.unknown.is_none() && !self.is_unfinished
    }

    /// What is wrong with printing it with so many values, if that number is known. Other systems
    /// than SWI-Prolog have other directives, and some of them ignore values that are left over.
    pub fn flaw(&self, system: System, given: Option<usize>) -> Option<TemplateFlaw> {
        if !self.is_understood() {
            let flaw = self.unknown.map_or(TemplateFlaw::Unfinished, TemplateFlaw::Unknown);
            return (system == System::Swi).then_some(flaw);
        }
        let (takes, given) = (self.takes.len(), given?);
        let is_strict = matches!(system, System::Swi | System::Scryer | System::Trealla);
        (given < takes || (given > takes && is_strict)).then_some(TemplateFlaw::Count { takes, given })
    }
}
