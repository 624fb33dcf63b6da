//! Unification, with its three outcomes and their reasons.

use super::rebuild::Memo;
use super::{Atom, Bindings, Failure, Substitution, Term, Terms, Var};

/// The result of unifying two terms.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// A most general unifier. It is idempotent and mentions only variables of the problem.
    Unified(Substitution),
    /// There is no unifier, even among infinite terms.
    Clash(Clash),
    /// Only the occurs check fails: Prolog's `=` would build a cyclic term.
    Cyclic(Cycle),
}

/// Two subterms that would have to be equal, and differ in name, arity or value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clash {
    /// The subterm reached from the left term.
    pub left: Term,
    /// The subterm reached from the right term.
    pub right: Term,
    /// The way down to them, outermost first. It leads through the values of bound variables.
    pub path: Vec<Position>,
    /// The bindings followed on that way, innermost first; at most 16.
    pub through: Vec<(Var, Term)>,
}

impl Clash {
    /// The bindings explain a clash to a person, and a chain of variables can be as long as the input.
    pub(super) const MOST_BINDINGS: usize = 16;
}

/// One argument of a compound term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The compound's name.
    pub functor: Atom,
    /// Its number of arguments.
    pub arity: usize,
    /// The argument, counted from 1.
    pub argument: usize,
}

/// Bindings that lead from a variable back to itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cycle {
    /// Each value contains the next variable, and the last contains the first. The first binding
    /// is the one that closed the cycle.
    pub chain: Vec<(Var, Term)>,
}

/// One step of a unification. A variable that is already bound stands for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Two compounds have the same name and arity; their arguments are unified next.
    Decompose(Term, Term),
    /// A variable gets a value.
    Bind(Var, Term),
    /// Both sides are already this term.
    Same(Term),
    /// The two sides cannot be made equal.
    Clash(Term, Term),
    /// The final check finds that the variable occurs in its own value.
    Occurs(Var, Term),
}

/// Unifies two terms, in time nearly linear in their size.
///
/// ```
/// use hornlens::syntax::Syntax;
/// use hornlens::term::{Outcome, Terms, unify};
///
/// let (syntax, mut terms) = (Syntax::default(), Terms::new());
/// let [left, cyclic, clashing] =
///     ["f(X, a)", "f(g(X), a)", "f(g(X), b)"].map(|text| syntax.read(&mut terms, text).unwrap());
/// assert!(matches!(unify(&mut terms, left, cyclic), Outcome::Cyclic(_)));
///
/// // A clash wins over a cycle.
/// let Outcome::Clash(clash) = unify(&mut terms, left, clashing) else { panic!() };
/// assert_eq!(clash.path[0].argument, 2);
/// assert_eq!(syntax.write(&terms, clash.right), "b");
/// ```
pub fn unify(terms: &mut Terms, left: Term, right: Term) -> Outcome {
    unify_under(terms, left, right, &Substitution::new())
}

/// Extends `given`: the unifier also makes each of its variables equal to its value.
pub fn unify_under(terms: &mut Terms, left: Term, right: Term, given: &Substitution) -> Outcome {
    let mut equations: Vec<_> = given.iter().map(|(var, value)| (terms.var_term(var), value)).collect();
    equations.push((left, right));
    solve(terms, equations, |_| ())
}

/// As [`unify`], with the steps taken.
pub fn trace(terms: &mut Terms, left: Term, right: Term) -> (Outcome, Vec<Step>) {
    let mut steps = Vec::new();
    (solve(terms, vec![(left, right)], |step| steps.push(step)), steps)
}

fn solve(terms: &mut Terms, equations: Vec<(Term, Term)>, record: impl FnMut(Step)) -> Outcome {
    let mut bindings = Bindings::default();
    match bindings.unify(terms, equations, record) {
        Err(Failure::Clash(clash)) => Outcome::Clash(clash),
        Err(Failure::Cycle(cycle)) => Outcome::Cyclic(cycle),
        Ok(()) => {
            let mut memo = Memo::default();
            let binding = |&var: &Var| (var, bindings.resolve(terms, terms.var_term(var), &mut memo));
            Outcome::Unified(Substitution::of(bindings.trail().iter().map(binding)))
        }
    }
}
