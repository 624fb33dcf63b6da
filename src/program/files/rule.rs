//! The parts of a clause.

use crate::program::indicator::{Key, strip_module};
use crate::syntax::Clause;
use crate::term::{Atom, Term, Terms, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neck {
    Fact,
    /// `:-`
    Rule,
    /// `-->`
    Grammar,
    /// `=>`
    Ssu,
    /// `==>`
    SsuGrammar,
    Directive,
}

impl Neck {
    pub fn has_head_and_body(self) -> bool {
        !matches!(self, Neck::Fact | Neck::Directive)
    }

    pub fn is_grammar(self) -> bool {
        matches!(self, Neck::Grammar | Neck::SsuGrammar)
    }

    /// Whether the head is matched without binding the call, and the clause then commits.
    pub fn is_single_sided(self) -> bool {
        matches!(self, Neck::Ssu | Neck::SsuGrammar)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClauseParts {
    pub neck: Neck,
    /// Without its module. None for a directive, and for a head that cannot be called.
    pub head: Option<Term>,
    /// The module written before the head or the whole clause.
    pub module: Option<Atom>,
    /// The module written before the whole clause, in which its body runs.
    pub body_module: Option<Atom>,
    /// What follows a comma in the head: the guard of `=>`, or what a grammar rule pushes back.
    pub guard: Option<Term>,
    pub body: Option<Term>,
    /// Its predicate, as an index into the file's.
    pub predicate: Option<u32>,
    /// The plunit unit that it stands in.
    pub unit: Option<Atom>,
    /// The branch of conditional compilation that it stands in; 0 outside any.
    pub branch: u32,
    /// It is no clause, but the expected answer of the query above it.
    pub is_answer: bool,
}

impl ClauseParts {
    pub fn of(clause: &Clause) -> ClauseParts {
        let terms = &clause.terms;
        let (outer, root) = strip_module(terms, clause.root);
        let (neck, head, body) = match terms.view(root) {
            _ if let Some(goal) = clause.directive() => (Neck::Directive, None, Some(goal)),
            View::Compound(atoms::NECK, &[head, body]) => (Neck::Rule, Some(head), Some(body)),
            View::Compound(atoms::GRAMMAR, &[head, body]) => (Neck::Grammar, Some(head), Some(body)),
            View::Compound(atoms::SSU, &[head, body]) => (Neck::Ssu, Some(head), Some(body)),
            View::Compound(atoms::SSU_GRAMMAR, &[head, body]) => (Neck::SsuGrammar, Some(head), Some(body)),
            _ => (Neck::Fact, Some(root), None),
        };
        let (head, guard) = match head.map(|head| terms.view(head)) {
            Some(View::Compound(atoms::COMMA, &[head, guard])) if neck != Neck::Rule || clause.is_broken() => {
                (Some(head), Some(guard))
            }
            _ => (head, None),
        };
        let (module, head) = head.map_or((Ok(None), None), |head| {
            let (module, head) = strip_module(terms, head);
            (module, Some(head))
        });
        let body_module = outer.ok().flatten();
        ClauseParts {
            neck,
            head: head.filter(|&head| module.is_ok() && outer.is_ok() && terms.callable(head).is_some()),
            module: module.ok().flatten().or(body_module),
            body_module,
            guard,
            body,
            predicate: None,
            unit: None,
            branch: 0,
            is_answer: false,
        }
    }

    /// How many arguments the head shows.
    pub fn written_arity(&self, key: Key) -> usize {
        key.arity as usize - if self.neck.is_grammar() { 2 } else { 0 }
    }

    /// What to call an argument, counted from 0, in a sentence.
    pub fn argument_name(&self, key: Key, argument: usize) -> String {
        match argument.checked_sub(self.written_arity(key)) {
            None => format!("argument {}", argument + 1),
            Some(0) => "the input".into(),
            Some(_) => "the rest of the input".into(),
        }
    }

    pub fn key(&self, terms: &Terms) -> Option<Key> {
        let (name, args) = terms.callable(self.head?)?;
        Some(Key::new(name, args.len() + if self.neck.is_grammar() { 2 } else { 0 }))
    }
}
