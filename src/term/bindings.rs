//! The unifier: a store of bindings that can be extended and undone.
//!
//! Terms are first unified as infinite trees. Compounds that meet are merged by union-find, so each
//! is taken apart at most once. One search for a cycle follows, which makes a clash win over a cycle.

use smallvec::SmallVec;

use super::rebuild::{Memo, Rewrite};
use super::{Clash, Cycle, Position, Step, Table, Term, Terms, Var, View, atoms};

/// Why two terms have no finite unifier.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    Clash(Clash),
    Cycle(Cycle),
}

/// Two subterms to unify, and where they came from.
#[derive(Clone, Copy)]
struct Pair {
    left: Term,
    right: Term,
    /// The index in `pairs` of the two compounds that these are arguments of, and the argument's number from 0.
    parent: Option<(u32, u32)>,
}

/// Bindings in triangular form: a value may mention variables that are bound too.
#[derive(Default)]
pub(crate) struct Bindings {
    /// Each bound variable's value and place in the trail.
    values: Table<Var, (Term, u32)>,
    trail: Vec<Var>,
    /// Of two variables, bind the younger to the older, not the left to the right.
    keep_older: bool,
    /// How many subterms have been visited: the measure of work for budgets.
    pub(crate) work: usize,
    // What follows lasts for one unification.
    pairs: Vec<Pair>,
    /// The union-find links between compounds that have been unified with each other.
    merged: Table<Term, Term>,
    /// Links from bound variables straight to the ends of their chains of bindings.
    shortcuts: Table<Term, Term>,
    /// For the search for a cycle: `false` while a term is on the current path, and `true` once all of it is searched.
    finished: Table<Term, bool>,
}

/// Follows `links` from `start` to the end of the chain, and asks `otherwise` where a term has no link. A chain of more
/// than two links is then compressed, so that each of its terms points straight at the end.
fn chain_end(links: &mut Table<Term, Term>, start: Term, otherwise: impl Fn(Term) -> Option<Term>) -> Term {
    let mut passed = SmallVec::<[Term; 4]>::new();
    let mut end = start;
    while let Some(next) = links.get(end).or_else(|| otherwise(end)) {
        passed.push(end);
        end = next;
    }
    if passed.len() > 2 {
        for term in passed {
            links.insert(term, end);
        }
    }
    end
}

impl Bindings {
    /// Bindings that, where two variables are unified, bind the younger and leave the older unbound.
    pub(crate) fn keeping_older() -> Bindings {
        Bindings { keep_older: true, ..Bindings::default() }
    }

    /// As [`Bindings::keeping_older`], in the memory of these.
    pub(crate) fn emptied_keeping_older(mut self) -> Bindings {
        self.undo(0);
        Bindings { keep_older: true, work: 0, ..self }
    }

    /// The bound variables, in the order of their binding.
    pub(crate) fn trail(&self) -> &[Var] {
        &self.trail
    }

    /// Takes back all but the first `mark` bindings.
    pub(crate) fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.values.remove(var);
        }
    }

    /// What `var` is directly bound to, and the binding's place in the trail.
    pub(crate) fn binding(&self, var: Var) -> Option<(Term, usize)> {
        self.values.get(var).map(|(value, place)| (value, place as usize))
    }

    /// The value of `term`, if it is a bound variable.
    fn step(values: &Table<Var, (Term, u32)>, terms: &Terms, term: Term) -> Option<Term> {
        Some(values.get(terms.as_var(term)?)?.0)
    }

    /// Follows bindings until the term is an unbound variable, or is not a variable.
    pub(crate) fn deref(&self, terms: &Terms, mut term: Term) -> Term {
        while let Some(next) = Self::step(&self.values, terms, term) {
            term = next;
        }
        term
    }

    /// `term` with all bindings applied. They must hold no cycle.
    pub(crate) fn resolve(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
        terms.rewrite(term, memo, |terms, term| {
            Self::step(&self.values, terms, term).map_or(Rewrite::Descend, Rewrite::Follow)
        })
    }

    /// Unifies all pairs. After a failure the bindings made so far stay, for the caller to undo.
    pub(crate) fn unify(
        &mut self,
        terms: &Terms,
        equations: impl IntoIterator<Item = (Term, Term)>,
        mut record: impl FnMut(Step),
    ) -> Result<(), Failure> {
        let mark = self.trail.len();
        self.merged.clear();
        self.shortcuts.clear();
        self.pairs.clear();
        self.pairs.extend(equations.into_iter().map(|(left, right)| Pair { left, right, parent: None }));
        let mut pending: SmallVec<[u32; 16]> = (0..self.pairs.len() as u32).rev().collect();
        while let Some(index) = pending.pop() {
            self.work += 1;
            let pair = self.pairs[index as usize];
            let [left, right] = [pair.left, pair.right]
                .map(|side| chain_end(&mut self.shortcuts, side, |term| Self::step(&self.values, terms, term)));
            let (var, value) = match (terms.view(left), terms.view(right)) {
                (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                    let [a, b] = [left, right].map(|side| chain_end(&mut self.merged, side, |_| None));
                    if a == b {
                        record(Step::Same(left));
                        continue;
                    }
                    record(Step::Decompose(left, right));
                    self.merged.insert(a, b);
                    let first = self.pairs.len() as u32;
                    let pairs = (0..).zip(xs.iter().zip(ys));
                    self.pairs.extend(pairs.map(|(n, (&left, &right))| Pair { left, right, parent: Some((index, n)) }));
                    pending.extend((first..self.pairs.len() as u32).rev());
                    continue;
                }
                (a, b) if a == b => {
                    record(Step::Same(left));
                    continue;
                }
                (View::Var(a), View::Var(b)) if self.keeps_left(terms, a, b) => (b, left),
                (View::Var(var), _) => (var, right),
                (_, View::Var(var)) => (var, left),
                _ => {
                    record(Step::Clash(left, right));
                    return Err(Failure::Clash(self.clash(terms, pair, left, right)));
                }
            };
            record(Step::Bind(var, value));
            self.values.insert(var, (value, self.trail.len() as u32));
            self.trail.push(var);
        }
        let Some(cycle) = self.find_cycle(terms, mark) else { return Ok(()) };
        record(Step::Occurs(cycle.chain[0].0, cycle.chain[0].1));
        Err(Failure::Cycle(cycle))
    }

    /// Of two variables that are unified, whether the left one stays unbound. Unless the older is to be kept, a named
    /// variable is kept rather than `_`, so that the result shows the name.
    fn keeps_left(&self, terms: &Terms, left: Var, right: Var) -> bool {
        let is_named = |var| terms.var_name(var) != atoms::UNDERSCORE;
        if self.keep_older { left < right } else { is_named(left) && !is_named(right) }
    }

    /// Describes the clash of `left` and `right`, by going up from their `pair` to the equation that it came from.
    fn clash(&self, terms: &Terms, mut pair: Pair, left: Term, right: Term) -> Clash {
        let (mut path, mut through) = (Vec::new(), Vec::new());
        loop {
            for mut side in [pair.left, pair.right] {
                while let Some((var, (value, _))) = terms.as_var(side).and_then(|var| Some((var, self.binding(var)?))) {
                    if through.len() == Clash::MOST_BINDINGS {
                        break;
                    }
                    through.push((var, value));
                    side = value;
                }
            }
            let Some((parent, argument)) = pair.parent else { break };
            pair = self.pairs[parent as usize];
            if let View::Compound(functor, args) = terms.view(self.deref(terms, pair.left)) {
                path.push(Position { functor, arity: args.len(), argument: argument as usize + 1 });
            }
        }
        path.reverse();
        Clash { left, right, path, through }
    }

    /// Searches depth first from the bindings made since `mark`: any new cycle passes through one.
    fn find_cycle(&mut self, terms: &Terms, mark: usize) -> Option<Cycle> {
        self.finished.clear();
        let mut path = SmallVec::<[(Term, usize); 16]>::new();
        for &var in &self.trail[mark..] {
            let mut next = Some(terms.var_term(var));
            loop {
                if let Some(term) = next {
                    self.work += 1;
                    let term = terms.as_var(term).map_or(term, |var| terms.var_term(var));
                    let target = Self::step(&self.values, terms, term).unwrap_or(term);
                    let is_leaf = terms.args(target).is_empty() && Self::step(&self.values, terms, target).is_none();
                    match self.finished.get(term) {
                        _ if is_leaf => {}
                        Some(true) => {}
                        Some(false) => {
                            let on_cycle = path.iter().map(|&(step, _)| step).skip_while(|&step| step != term);
                            return Some(self.cycle(terms, on_cycle));
                        }
                        None => {
                            self.finished.insert(term, false);
                            path.push((term, 0));
                        }
                    }
                }
                let Some((term, visited)) = path.last_mut() else { break };
                next = match Self::step(&self.values, terms, *term) {
                    Some(value) => (*visited == 0).then_some(value),
                    None => terms.args(*term).get(*visited).copied(),
                };
                *visited += 1;
                if next.is_none() {
                    self.finished.insert(*term, true);
                    path.pop();
                }
            }
        }
        None
    }

    /// The bindings among `steps`, starting with the one made last.
    fn cycle(&self, terms: &Terms, steps: impl Iterator<Item = Term>) -> Cycle {
        let vars = steps.filter_map(|term| terms.as_var(term));
        let mut chain: Vec<(Var, Term)> = vars.map(|var| (var, self.values[var].0)).collect();
        let newest = (0..chain.len()).max_by_key(|&n| self.values[chain[n].0].1).unwrap_or(0);
        chain.rotate_left(newest);
        Cycle { chain }
    }
}
