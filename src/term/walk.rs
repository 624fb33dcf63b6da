//! Reading terms without changing them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Atom, Table, Term, Terms, Var, View, atoms};

/// A walk starts to record the subterms that it has seen only after this many steps. Most walks are shorter, and so
/// need no set. Longer ones need it, because sharing can make a term exponentially larger than its arena.
const SMALL: usize = 256;

/// A stack of pairs of terms to compare. After the first [`SMALL`] pairs it skips repeated ones, so that shared
/// subterms are not compared again and again.
pub(super) struct Work {
    stack: SmallVec<[(Term, Term); 16]>,
    seen: FxHashSet<(Term, Term)>,
    served: usize,
}

impl Work {
    pub(super) fn new(pairs: impl DoubleEndedIterator<Item = (Term, Term)>) -> Work {
        Work { stack: pairs.rev().collect(), seen: FxHashSet::default(), served: 0 }
    }

    /// Adds pairs that come next, in this order.
    pub(super) fn extend(&mut self, pairs: impl DoubleEndedIterator<Item = (Term, Term)>) {
        self.stack.extend(pairs.rev());
    }

    pub(super) fn pop(&mut self) -> Option<(Term, Term)> {
        loop {
            let pair = self.stack.pop()?;
            self.served += 1;
            if self.served < SMALL || self.seen.insert(pair) {
                return Some(pair);
            }
        }
    }
}

impl Terms {
    /// The subterms of `roots`, left to right, each before its arguments. A shared subterm comes
    /// at least once.
    pub(crate) fn subterms(&self, roots: &[Term]) -> impl Iterator<Item = Term> + use<'_> {
        let mut stack: SmallVec<[Term; 16]> = roots.iter().rev().copied().collect();
        let (mut seen, mut served) = (Table::default(), 0);
        std::iter::from_fn(move || {
            loop {
                let term = stack.pop()?;
                served += 1;
                if served < SMALL || seen.insert(term, ()).is_none() {
                    for &arg in self.args(term).iter().rev() {
                        stack.push(arg);
                    }
                    return Some(term);
                }
            }
        })
    }

    /// The variables of `roots`, in order of first occurrence.
    pub fn variables(&self, roots: &[Term]) -> Vec<Var> {
        let mut seen = Table::default();
        let vars = self.subterms(roots).filter_map(|term| self.as_var(term));
        vars.filter(|&var| seen.insert(var, ()).is_none()).collect()
    }

    pub(crate) fn is_ground(&self, term: Term) -> bool {
        self.subterms(&[term]).all(|term| self.as_var(term).is_none())
    }

    /// How often the variable `term` occurs in `roots`; 0 if `term` is not a variable.
    pub(crate) fn occurrences(&self, term: Term, roots: &[Term]) -> usize {
        self.as_var(term).map_or(0, |var| self.subterms(roots).filter(|&other| self.as_var(other) == Some(var)).count())
    }

    /// Whether the arguments of a term are distinct variables.
    pub(crate) fn is_most_general(&self, term: Term) -> bool {
        let args = self.args(term);
        args.iter().all(|&arg| self.as_var(arg).is_some()) && self.variables(args).len() == args.len()
    }

    /// Whether the two are the same term, as Prolog's `==`.
    pub fn equal(&self, left: Term, right: Term) -> bool {
        let mut work = Work::new([(left, right)].into_iter());
        while let Some((left, right)) = work.pop() {
            match (self.view(left), self.view(right)) {
                _ if left == right => {}
                (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                    work.extend(xs.iter().copied().zip(ys.iter().copied()));
                }
                (left, right) if left == right => {}
                _ => return false,
            }
        }
        true
    }

    /// Whether `part` is `whole` or one of its subterms.
    pub fn occurs_in(&self, part: Term, whole: Term) -> bool {
        let mut classes = super::classes::Classes::default();
        let part = classes.of(self, part);
        self.subterms(&[whole]).any(|term| classes.of(self, term) == part)
    }

    /// The items of a list, and what follows them: `[]` for a proper list.
    pub(crate) fn list_items(&self, mut list: Term) -> (Vec<Term>, Term) {
        let mut items = Vec::new();
        while let View::Compound(atoms::CONS, &[item, rest]) = self.view(list) {
            items.push(item);
            list = rest;
        }
        (items, list)
    }

    /// The items of a list and then the term itself, for an argument that may be a list or one item.
    pub(crate) fn items_and_whole(&self, term: Term) -> impl Iterator<Item = Term> + use<> {
        self.list_items(term).0.into_iter().chain([term])
    }

    /// Whether any of the terms is an atom or a compound of this name.
    pub(crate) fn mentions(&self, name: Atom) -> bool {
        self.iter().any(|term| self.callable(term).is_some_and(|(own, _)| own == name))
    }

    /// Whether `roots`, written out without sharing, have more than `limit` subterms.
    pub(crate) fn larger_than(&self, roots: &[Term], limit: usize) -> bool {
        let (mut sizes, mut total) = (Table::default(), 0);
        // Each open compound, the count before it, and its arguments still to count.
        let mut open = vec![(None, 0, roots.iter())];
        while let Some((parent, before, rest)) = open.last_mut().filter(|_| total <= limit) {
            match rest.next() {
                Some(&term) if self.args(term).is_empty() => total += 1,
                Some(&term) if let Some(size) = sizes.get(term) => total += size,
                Some(&term) => {
                    open.push((Some(term), total, self.args(term).iter()));
                    total += 1;
                }
                None => {
                    for &term in parent.iter() {
                        sizes.insert(term, total - *before);
                    }
                    open.pop();
                }
            }
        }
        total > limit
    }
}
