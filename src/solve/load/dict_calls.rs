//! Functional notation on dicts, turned into goals as SWI-Prolog does when it compiles a clause.
//!
//! ```text
//! area(R, A) :- A is R.w * R.h.        area(R, A) :- '.'(R, w, W), '.'(R, h, H), A is W * H.
//! ```
//!
//! Each `Dict.Key` is evaluated just before the innermost goal that holds it. An argument that a meta-predicate calls as it is
//! counts as a goal, and a closure does not.

use rustc_hash::FxHashMap;

use crate::engine::{Neck, Signal, Tried, Written};
use crate::program::{Key, Meta};
use crate::term::{Atom, Term, Terms, View, atoms};

/// How deep control constructs and meta-calls may nest.
const DEEPEST: usize = 150;

/// Gives the meta-arguments of a predicate, with the module prefix that its call has.
pub(super) type MetaOf<'a> = &'a dyn Fn(Option<Atom>, Key) -> Vec<Meta>;

pub(super) struct Expansion<'a> {
    /// The terms of the clause, and after them the new ones.
    pub terms: Terms,
    /// The written term that each new one stands for.
    origins: FxHashMap<Term, Term>,
    meta_of: MetaOf<'a>,
    depth: usize,
}

fn is_dict_call(terms: &Terms, term: Term) -> bool {
    matches!(terms.view(term), View::Compound(atoms::DOT, [_, _]))
}

pub(super) fn has_dict_calls(terms: &Terms) -> bool {
    terms.iter().any(|term| is_dict_call(terms, term))
}

/// For the head `Dict.name(Arguments) := Value`: the dict, `name(Arguments)` and the value.
pub(super) fn function_head(terms: &Terms, head: Term) -> Option<[Term; 3]> {
    let (_, &[call, value]) = terms.callable(head).filter(|(neck, _)| neck.as_str() == ":=")? else { return None };
    if let View::Compound(atoms::DOT, &[dict, named]) = terms.view(call) { Some([dict, named, value]) } else { None }
}

impl<'a> Expansion<'a> {
    pub fn new(terms: &Terms, meta_of: MetaOf<'a>) -> Expansion<'a> {
        Expansion { terms: terms.clone(), origins: FxHashMap::default(), meta_of, depth: 0 }
    }

    pub fn origin(&self, term: Term) -> Term {
        self.origins.get(&term).copied().unwrap_or(term)
    }

    fn compound(&mut self, origin: Term, name: Atom, args: &[Term]) -> Term {
        let term = self.terms.compound(name, args);
        self.origins.insert(term, self.origin(origin));
        term
    }

    fn conjunction(&mut self, goals: Vec<Term>) -> Option<Term> {
        goals.into_iter().rev().reduce(|rest, first| self.compound(first, atoms::COMMA, &[first, rest]))
    }

    /// The term with a variable for each dict call in it. The goals that bind those are added to `calls`.
    fn lift(&mut self, root: Term, calls: &mut Vec<Term>) -> Term {
        // A term is read after its arguments, and after what stands to its left.
        let mut parts = Vec::from_iter(self.terms.subterms(&[root]));
        parts.sort_unstable_by_key(|term| term.index());
        let mut lifted = FxHashMap::default();
        for part in parts {
            let View::Compound(name, old) = self.terms.view(part) else { continue };
            let args = Vec::from_iter(old.iter().map(|arg| *lifted.get(arg).unwrap_or(arg)));
            if is_dict_call(&self.terms, part) {
                let value = self.terms.fresh(Atom::new("_"));
                calls.push(self.compound(part, atoms::DOT, &[args[0], args[1], value]));
                lifted.insert(part, value);
            } else if args != old {
                lifted.insert(part, self.compound(part, name, &args));
            }
        }
        *lifted.get(&root).unwrap_or(&root)
    }

    /// Expands each part of a conjunction, one level deeper.
    fn each_conjunct(&mut self, mut body: Term, expand: &dyn Fn(&mut Self, Term) -> Tried<Term>) -> Tried<Term> {
        if self.depth == DEEPEST {
            return Err(Signal::stop("its control constructs are nested too deeply"));
        }
        self.depth += 1;
        let mut goals = Vec::new();
        while let View::Compound(atoms::COMMA, &[first, rest]) = self.terms.view(body) {
            goals.push(self.each_conjunct(first, expand)?);
            body = rest;
        }
        goals.push(expand(self, body)?);
        self.depth -= 1;
        Ok(self.conjunction(goals).expect("there is a last goal"))
    }

    pub fn body(&mut self, body: Term) -> Tried<Term> {
        self.each_conjunct(body, &|this, goal| this.goal(None, goal))
    }

    fn goal(&mut self, module: Option<Atom>, goal: Term) -> Tried<Term> {
        let mut calls = Vec::new();
        let lifted = match self.terms.view(goal) {
            View::Compound(atoms::COLON, &[prefix, inner]) if let Some(module) = self.terms.as_atom(prefix) => {
                let inner = self.each_conjunct(inner, &|this, goal| this.goal(Some(module), goal))?;
                self.with_prefix(prefix, inner)
            }
            View::Compound(name, old) if !is_dict_call(&self.terms, goal) => {
                let (mut args, is_control) = (old.to_vec(), is_control(name, old.len()));
                let meta = if is_control {
                    vec![Meta::Closure(0); 2]
                } else {
                    (self.meta_of)(module, Key::new(name, old.len()))
                };
                for (place, arg) in args.iter_mut().enumerate() {
                    *arg = match meta.get(place) {
                        Some(Meta::Closure(0)) => self.body(*arg)?,
                        Some(Meta::Existential) => self.existential(*arg)?,
                        _ => self.lift(*arg, &mut calls),
                    };
                }
                self.compound(goal, name, &args)
            }
            _ => self.lift(goal, &mut calls),
        };
        calls.push(lifted);
        Ok(self.conjunction(calls).expect("the goal is among them"))
    }

    /// A prefix before a conjunction of dict calls and their goal is needed only for the goal.
    fn with_prefix(&mut self, prefix: Term, mut goals: Term) -> Term {
        let mut all = Vec::new();
        while let View::Compound(atoms::COMMA, &[first, rest]) = self.terms.view(goals)
            && matches!(self.terms.view(first), View::Compound(atoms::DOT, [_, _, _]))
        {
            all.push(first);
            goals = rest;
        }
        all.push(self.compound(goals, atoms::COLON, &[prefix, goals]));
        self.conjunction(all).expect("the goal is among them")
    }

    /// The goal of `bagof/3`, which must not group by the new variables.
    fn existential(&mut self, whole: Term) -> Tried<Term> {
        let (mut bound, mut goal, before) = (Vec::new(), whole, self.terms.vars().len());
        while let View::Compound(atoms::CARET, &[variables, inner]) = self.terms.view(goal) {
            bound.push(variables);
            goal = inner;
        }
        let goal = self.body(goal)?;
        bound.extend(self.terms.vars().skip(before).map(|var| self.terms.var_term(var)));
        Ok(bound.into_iter().rev().fold(goal, |goal, variables| self.compound(whole, atoms::CARET, &[variables, goal])))
    }

    fn grammar_body(&mut self, body: Term) -> Tried<Term> {
        self.each_conjunct(body, &|this, part| {
            let (name, args) = match this.terms.view(part) {
                View::Compound(atoms::CURLY, &[goal]) => (atoms::CURLY, vec![this.body(goal)?]),
                View::Compound(name, args) if is_control(name, args.len()) => {
                    let args = args.to_vec();
                    (name, args.into_iter().map(|arg| this.grammar_body(arg)).collect::<Tried<_>>()?)
                }
                _ => {
                    let mut calls = Vec::new();
                    let lifted = this.lift(part, &mut calls);
                    return Ok(this.after_calls(calls, lifted, Neck::Grammar));
                }
            };
            Ok(this.compound(part, name, &args))
        })
    }

    fn after_calls(&mut self, calls: Vec<Term>, body: Term, neck: Neck) -> Term {
        let Some(calls) = self.conjunction(calls) else { return body };
        let calls = if neck == Neck::Grammar { self.compound(calls, atoms::CURLY, &[calls]) } else { calls };
        self.compound(body, atoms::COMMA, &[calls, body])
    }

    /// Gives the head, the body and the guard. The calls in a head come before the body, and those in the value of a function after it.
    pub fn rule(
        &mut self,
        Written { neck, head, body, guard, .. }: Written,
    ) -> Tried<(Term, Option<Term>, Option<Term>)> {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let lifted = match function_head(&self.terms, head) {
            Some([dict, named, value]) => {
                let (name, args) = self.terms.callable(named).ok_or_else(Signal::unusual)?;
                let args = [args, &[dict]].concat();
                let mut args = Vec::from_iter(args.into_iter().map(|arg| self.lift(arg, &mut before)));
                args.push(self.lift(value, &mut after));
                self.compound(head, name, &args)
            }
            None => self.lift(head, &mut before),
        };
        let (body, guard) = match (neck, body.unwrap_or_else(|| self.terms.atom(atoms::TRUE))) {
            (Neck::Grammar, body) => (self.grammar_body(body)?, guard),
            (_, body) => (self.body(body)?, guard.map(|guard| self.body(guard)).transpose()?),
        };
        after.insert(0, self.after_calls(before, body, neck));
        Ok((lifted, self.conjunction(after), guard))
    }
}

fn is_control(name: Atom, arity: usize) -> bool {
    matches!((name, arity), (atoms::SEMICOLON | atoms::BAR | atoms::ARROW | atoms::SOFT_ARROW, 2) | (atoms::NOT, 1))
}
