//! Hash-consing: one representative for all the places that hold the same term.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Shape, Table, Term, Terms};

#[derive(Default)]
pub(super) struct Classes {
    of_term: Table<Term, Term>,
    of_structure: FxHashMap<(Shape, SmallVec<[Term; 4]>), Term>,
}

impl Classes {
    /// The representative of `root`: the same for two terms exactly if they are equal.
    pub(super) fn of(&mut self, terms: &Terms, root: Term) -> Term {
        if let Some(class) = terms.as_var(root).map(|var| terms.var_term(var)).or_else(|| self.of_term.get(root)) {
            return class;
        }
        let mut stack: SmallVec<[Term; 16]> = smallvec::smallvec![root];
        while let Some(&term) = stack.last() {
            if self.of_term.has(term) {
                stack.pop();
                continue;
            }
            let (args, height) = (terms.args(term), stack.len());
            stack.extend(args.iter().rev().copied().filter(|&arg| !self.of_term.has(arg)));
            if stack.len() > height {
                continue;
            }
            let class = match terms.shape(term) {
                Some(shape) => {
                    let args = args.iter().map(|&arg| self.of_term[arg]).collect();
                    *self.of_structure.entry((shape, args)).or_insert(term)
                }
                None => terms.as_var(term).map_or(term, |var| terms.var_term(var)),
            };
            self.of_term.insert(term, class);
        }
        self.of_term[root]
    }
}
