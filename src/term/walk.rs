//! Reading terms without changing them.

use rustc_hash::FxHashSet;

use super::{Term, Terms, Var, View, atoms};

/// A work list that hands out an item only a bounded number of times, so that sharing costs
/// nothing. Small jobs, which are most, do without the set.
pub(super) struct Work<T> {
    stack: smallvec::SmallVec<[T; 16]>,
    seen: FxHashSet<T>,
    served: usize,
}

impl<T: Copy + Eq + std::hash::Hash> Work<T> {
    const SMALL: usize = 256;

    pub(super) fn new(items: impl DoubleEndedIterator<Item = T>) -> Self {
        Work { stack: items.rev().collect(), seen: FxHashSet::default(), served: 0 }
    }

    /// Adds items that come next, in this order.
    pub(super) fn extend(&mut self, items: impl DoubleEndedIterator<Item = T>) {
        self.stack.extend(items.rev());
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        loop {
            let item = self.stack.pop()?;
            self.served += 1;
            if self.served < Self::SMALL || self.seen.insert(item) {
                return Some(item);
            }
        }
    }
}

impl Terms {
    /// The subterms of `roots`, left to right, each before its arguments. A shared subterm comes
    /// at least once.
    pub(crate) fn subterms(&self, roots: &[Term]) -> impl Iterator<Item = Term> + use<'_> {
        let mut work = Work::new(roots.iter().copied());
        std::iter::from_fn(move || {
            let term = work.pop()?;
            work.extend(self.args(term).iter().copied());
            Some(term)
        })
    }

    /// The variables of `roots`, in order of first occurrence.
    pub fn variables(&self, roots: &[Term]) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let vars = self.subterms(roots).filter_map(|term| self.as_var(term));
        vars.filter(|&var| seen.insert(var)).collect()
    }

    pub(crate) fn is_ground(&self, term: Term) -> bool {
        self.subterms(&[term]).all(|term| self.as_var(term).is_none())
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

    /// Whether `roots`, written out without sharing, have more than `limit` subterms.
    pub(crate) fn larger_than(&self, roots: &[Term], limit: usize) -> bool {
        let mut stack = roots.to_vec();
        for _ in 0..=limit {
            let Some(term) = stack.pop() else { return false };
            stack.extend(self.args(term).iter().take(limit));
        }
        true
    }
}
