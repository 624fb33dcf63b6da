//! Small copies of terms under bindings, which may be huge or cyclic.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::term::{Atom, Bindings, Term, Terms, Var, View, atoms};

/// Copies the tops of terms into an arena of their own.
pub(super) struct Excerpt<'a> {
    from: &'a Terms,
    bindings: &'a Bindings,
    pub terms: Terms,
    vars: FxHashMap<Var, Term>,
    /// What is left out becomes `...` if this is set, and else a new variable.
    pub for_display: bool,
    /// How deep to go; a list item counts as one level below the list.
    pub depth: usize,
    /// How many more compounds to copy. This bounds the recursion too.
    pub room: usize,
}

impl<'a> Excerpt<'a> {
    /// An excerpt that is a generalization of what it copies. It is small, because answers are copied at every call and
    /// must reach a fixed point in a few rounds.
    pub fn general(from: &'a Terms, bindings: &'a Bindings) -> Excerpt<'a> {
        Excerpt {
            from,
            bindings,
            terms: Terms::new(),
            vars: FxHashMap::default(),
            for_display: false,
            depth: 5,
            room: 32,
        }
    }

    /// An excerpt for a message, with about as much as fits in a hover.
    pub fn for_display(from: &'a Terms, bindings: &'a Bindings) -> Excerpt<'a> {
        Excerpt { for_display: true, depth: 6, room: 200, ..Excerpt::general(from, bindings) }
    }

    pub fn var(&mut self, var: Var) -> Term {
        *self.vars.entry(var).or_insert_with(|| self.terms.fresh(self.from.var_name(var)))
    }

    /// Copies `term` with the values of all bound variables.
    pub fn copy(&mut self, term: Term) -> Term {
        self.copy_keeping(term, &|_| false)
    }

    /// Copies `term`, leaving the variables that `keep` picks as they are, bound or not.
    pub fn copy_keeping(&mut self, term: Term, keep: &dyn Fn(Var) -> bool) -> Term {
        self.copy_at(term, self.depth, keep)
    }

    fn copy_at(&mut self, mut term: Term, depth: usize, keep: &dyn Fn(Var) -> bool) -> Term {
        while let Some((value, _)) =
            self.from.as_var(term).filter(|&var| !keep(var)).and_then(|var| self.bindings.binding(var))
        {
            term = value;
        }
        match self.from.view(term) {
            View::Var(var) => self.var(var),
            View::Atom(name) => self.terms.atom(name),
            View::Literal(literal) => self.terms.literal(literal),
            View::Compound(_, args) if depth == 0 || self.room == 0 || args.len() > 256 => match self.for_display {
                true => self.terms.atom(Atom::new("...")),
                false => self.terms.fresh(atoms::UNDERSCORE),
            },
            View::Compound(name, args) => {
                self.room -= 1;
                let is_tail = |n: usize| name == atoms::CONS && n == 1;
                let copy = |(n, &arg): (usize, &Term)| self.copy_at(arg, depth - usize::from(!is_tail(n)), keep);
                let args: SmallVec<[Term; 8]> = args.iter().enumerate().map(copy).collect();
                self.terms.compound(name, &args)
            }
        }
    }
}
