//! Substitutions.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::matching::match_pairs;
use super::rebuild::{Memo, Rewrite};
use super::{Term, Terms, Var};

/// A finite map from variables to terms, applied to all variables at once.
///
/// ```
/// use hornlens::syntax::Syntax;
/// use hornlens::term::{Substitution, Terms};
///
/// let (syntax, mut terms) = (Syntax::default(), Terms::new());
/// let [x, value, term] = ["X", "f(Y)", "g(X, Y)"].map(|text| syntax.read(&mut terms, text).unwrap());
/// let mut substitution = Substitution::new();
/// substitution.bind(&terms, terms.as_var(x).unwrap(), value);
///
/// let applied = substitution.apply(&mut terms, term);
/// assert_eq!(syntax.write(&terms, applied), "g(f(Y),Y)");
/// assert!(substitution.is_idempotent(&terms));
/// let back = substitution.apply_inverse(&mut terms, applied);
/// assert!(terms.equal(back, term));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Substitution(BTreeMap<Var, Term>);

impl Substitution {
    /// The substitution that changes nothing.
    pub fn new() -> Substitution {
        Substitution::default()
    }

    /// No variable may come twice, or be its own value.
    pub(super) fn of(bindings: impl Iterator<Item = (Var, Term)>) -> Substitution {
        Substitution(bindings.collect())
    }

    /// Maps `var` to `value`, in place of any earlier value. `X ← X` removes `X` from the domain.
    pub fn bind(&mut self, terms: &Terms, var: Var, value: Term) {
        if terms.as_var(value) == Some(var) {
            self.0.remove(&var);
        } else {
            self.0.insert(var, value);
        }
    }

    /// The value of `var`, if it is in the domain.
    pub fn get(&self, var: Var) -> Option<Term> {
        self.0.get(&var).copied()
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The bindings, oldest variable first.
    pub fn iter(&self) -> impl Iterator<Item = (Var, Term)> {
        self.0.iter().map(|(&var, &value)| (var, value))
    }

    /// The variables that it changes, oldest first.
    pub fn domain(&self) -> Vec<Var> {
        self.0.keys().copied().collect()
    }

    /// The variables that occur in its values.
    pub fn range(&self, terms: &Terms) -> Vec<Var> {
        terms.variables(&self.0.values().copied().collect::<Vec<_>>())
    }

    /// `term` with every variable of the domain replaced by its value.
    pub fn apply(&self, terms: &mut Terms, term: Term) -> Term {
        self.apply_with(terms, term, &mut Memo::default())
    }

    fn apply_with(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
        terms.rewrite(term, memo, |terms, term| match terms.as_var(term) {
            Some(var) => Rewrite::To(self.get(var).unwrap_or(term)),
            None => Rewrite::Descend,
        })
    }

    /// `term` with each outermost subterm that equals a value replaced by its variable. Of two
    /// variables with equal values, the older is used.
    pub fn apply_inverse(&self, terms: &mut Terms, term: Term) -> Term {
        let mut classes = Classes::default();
        let mut variables = FxHashMap::default();
        for (var, value) in self.iter() {
            variables.entry(classes.of(terms, value)).or_insert(terms.var_term(var));
        }
        terms.rewrite(term, &mut Memo::default(), |terms, term| {
            variables.get(&classes.of(terms, term)).map_or(Rewrite::Descend, |&var| Rewrite::To(var))
        })
    }

    /// The substitution that does what `self` and then `next` do.
    pub fn compose(&self, terms: &mut Terms, next: &Substitution) -> Substitution {
        let (mut result, mut memo) = (next.clone(), Memo::default());
        for (var, value) in self.iter() {
            let value = next.apply_with(terms, value, &mut memo);
            result.bind(terms, var, value);
        }
        result
    }

    /// Whether applying it twice does no more than applying it once: its domain and range share
    /// no variable.
    pub fn is_idempotent(&self, terms: &Terms) -> bool {
        self.range(terms).iter().all(|var| !self.0.contains_key(var))
    }

    /// Whether `other` is `self` composed with some substitution. Each is more general than itself.
    pub fn is_more_general_than(&self, terms: &Terms, other: &Substitution) -> bool {
        let image = |substitution: &Substitution, var| substitution.get(var).unwrap_or(terms.var_term(var));
        let vars = [self.domain(), other.domain(), self.range(terms)].concat();
        let pairs = vars.into_iter().map(|var| (image(self, var), image(other, var)));
        match_pairs(terms, terms, pairs).is_some()
    }
}
