//! Terms as plain trees with the textbook's recursive algorithms: the reference for the library.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use hornlens::term::{Atom, Literal, Substitution, Term, Terms, Var, View};
use proptest::prelude::*;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Tree {
    Var(usize),
    App(&'static str, Vec<Tree>),
}

pub type Map = BTreeMap<usize, Tree>;

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Var(n) => write!(f, "V{n}"),
            Tree::App(name, args) if args.is_empty() => f.write_str(name),
            Tree::App(name, args) => {
                write!(f, "{name}({})", args.iter().map(|arg| format!("{arg:?}")).collect::<Vec<_>>().join(","))
            }
        }
    }
}

impl Tree {
    pub fn apply(&self, map: &Map) -> Tree {
        match self {
            Tree::Var(n) => map.get(n).unwrap_or(self).clone(),
            Tree::App(name, args) => Tree::App(name, args.iter().map(|arg| arg.apply(map)).collect()),
        }
    }

    pub fn contains(&self, part: &Tree) -> bool {
        self == part || matches!(self, Tree::App(_, args) if args.iter().any(|arg| arg.contains(part)))
    }

    /// Extends `map` so that it turns `self` into `subject`.
    pub fn matches(&self, subject: &Tree, map: &mut Map) -> bool {
        match (self, subject) {
            (Tree::Var(n), _) => map.entry(*n).or_insert_with(|| subject.clone()) == subject,
            (Tree::App(f, xs), Tree::App(g, ys)) => {
                f == g && xs.len() == ys.len() && xs.iter().zip(ys).all(|(x, y)| x.matches(y, map))
            }
            _ => false,
        }
    }

    pub fn subsumes(&self, other: &Tree) -> bool {
        self.matches(other, &mut Map::new())
    }

    pub fn is_variant(&self, other: &Tree) -> bool {
        self.subsumes(other) && other.subsumes(self)
    }
}

/// Robinson's algorithm: extends `unifier`, and keeps it idempotent.
pub fn unify(left: &Tree, right: &Tree, unifier: &mut Map) -> bool {
    match (left.apply(unifier), right.apply(unifier)) {
        (left, right) if left == right => true,
        (Tree::Var(n), value) | (value, Tree::Var(n)) => {
            let binding = Map::from([(n, value.clone())]);
            unifier.values_mut().for_each(|old| *old = old.apply(&binding));
            unifier.extend(binding);
            !value.contains(&Tree::Var(n))
        }
        (Tree::App(f, xs), Tree::App(g, ys)) => {
            f == g && xs.len() == ys.len() && xs.iter().zip(&ys).all(|(x, y)| unify(x, y, unifier))
        }
    }
}

/// Whether the two unify as infinite trees. A pair that comes up again is taken to be equal.
pub fn unify_infinite(left: &Tree, right: &Tree, bound: &mut Map, assumed: &mut HashSet<(Tree, Tree)>) -> bool {
    let [left, right] = [left, right].map(|mut side| {
        while let Tree::Var(n) = side
            && let Some(value) = bound.get(n)
        {
            side = value;
        }
        side.clone()
    });
    if left == right || !assumed.insert((left.clone(), right.clone())) {
        return true;
    }
    match (left, right) {
        (Tree::Var(n), value) | (value, Tree::Var(n)) => bound.insert(n, value).is_none(),
        (Tree::App(f, xs), Tree::App(g, ys)) => {
            f == g && xs.len() == ys.len() && xs.iter().zip(&ys).all(|(x, y)| unify_infinite(x, y, bound, assumed))
        }
    }
}

/// Plotkin's anti-unification of two terms. New variables are numbered from `first`.
pub fn generalize(left: &Tree, right: &Tree, first: usize, holes: &mut Vec<(Tree, Tree)>) -> Tree {
    match (left, right) {
        _ if left == right => left.clone(),
        (Tree::App(f, xs), Tree::App(g, ys)) if f == g && xs.len() == ys.len() => {
            Tree::App(f, xs.iter().zip(ys).map(|(x, y)| generalize(x, y, first, holes)).collect())
        }
        _ => {
            let pair = (left.clone(), right.clone());
            let known = holes.iter().position(|hole| *hole == pair);
            holes.extend(known.is_none().then_some(pair));
            Tree::Var(first + known.unwrap_or(holes.len() - 1))
        }
    }
}

/// All terms over `a`, `b`, `f/1`, `g/2` and three variables with at most `size` symbols.
pub fn all_terms(size: usize) -> Vec<Tree> {
    let leaves = (0..3).map(Tree::Var).chain(["a", "b"].map(|name| Tree::App(name, Vec::new())));
    let mut by_size: Vec<Vec<Tree>> = vec![Vec::new(), leaves.collect()];
    for size in 2..=size {
        let mut terms: Vec<Tree> = by_size[size - 1].iter().map(|arg| Tree::App("f", vec![arg.clone()])).collect();
        for first in 1..size - 1 {
            for x in &by_size[first] {
                terms.extend(by_size[size - 1 - first].iter().map(|y| Tree::App("g", vec![x.clone(), y.clone()])));
            }
        }
        by_size.push(terms);
    }
    by_size.concat()
}

pub const VARIABLES: usize = 8;

pub fn tree(depth: u32) -> impl Strategy<Value = Tree> + Clone {
    let constant = prop::sample::select(&["a", "b", "f"][..]).prop_map(|name| Tree::App(name, Vec::new()));
    prop_oneof![3 => (0..VARIABLES).prop_map(Tree::Var), 1 => constant].prop_recursive(depth, 60, 3, |inner| {
        (prop::sample::select(&["f", "f", "g"][..]), prop::collection::vec(inner, 1..4))
            .prop_map(|(name, args)| Tree::App(name, args))
    })
}

pub fn map() -> impl Strategy<Value = Map> + Clone {
    prop::collection::btree_map(0..VARIABLES, tree(2), 0..5)
}

/// Instances of one term. Unrelated terms would nearly always clash at once.
pub fn similar_trees(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Tree>> {
    (tree(5), prop::collection::vec(map(), count))
        .prop_map(|(frame, maps)| maps.iter().map(|map| frame.apply(map)).collect())
}

/// The constants that stand for literals. `f()` stands for a compound without arguments.
fn literals() -> [(&'static str, Literal); 3] {
    [("1", Literal::Integer(1)), ("1.0", Literal::Float(1f64.to_bits())), ("\"a\"", Literal::String(Atom::new("a")))]
}

/// An arena, with the variable that each number stands for.
#[derive(Default)]
pub struct Arena {
    pub terms: Terms,
    vars: Vec<Var>,
    /// If set, equal trees are put once.
    pub shared: Option<HashMap<Tree, Term>>,
}

impl Arena {
    pub fn var(&mut self, n: usize) -> Var {
        while self.vars.len() <= n.max(VARIABLES) {
            let term = self.terms.fresh(Atom::new(&format!("V{}", self.vars.len())));
            self.vars.extend(self.terms.as_var(term));
        }
        self.vars[n]
    }

    pub fn put(&mut self, tree: &Tree) -> Term {
        if let Some(&known) = self.shared.as_ref().and_then(|shared| shared.get(tree)) {
            return known;
        }
        let term = match tree {
            Tree::Var(n) => {
                let var = self.var(*n);
                self.terms.var_term(var)
            }
            Tree::App("f()", _) => self.terms.compound(Atom::new("f"), &[]),
            Tree::App(name, args) if args.is_empty() => match literals().iter().find(|own| own.0 == *name) {
                Some(&(_, literal)) => self.terms.literal(literal),
                None => self.terms.atom(Atom::new(name)),
            },
            Tree::App(name, args) => {
                let args: Vec<Term> = args.iter().map(|arg| self.put(arg)).collect();
                self.terms.compound(Atom::new(name), &args)
            }
        };
        self.shared.iter_mut().for_each(|shared| _ = shared.insert(tree.clone(), term));
        term
    }

    pub fn get(&mut self, term: Term) -> Tree {
        self.var(0);
        match self.terms.view(term) {
            View::Var(var) => {
                self.vars.extend(Some(var).filter(|var| !self.vars.contains(var)));
                Tree::Var(self.vars.iter().position(|&known| known == var).unwrap())
            }
            View::Atom(name) => Tree::App(name.as_str(), Vec::new()),
            View::Compound(_, []) => Tree::App("f()", Vec::new()),
            View::Compound(name, args) => {
                Tree::App(name.as_str(), Vec::from(args).into_iter().map(|arg| self.get(arg)).collect())
            }
            View::Literal(literal) => Tree::App(literals().iter().find(|own| own.1 == literal).unwrap().0, Vec::new()),
        }
    }

    pub fn substitution(&mut self, map: &Map) -> Substitution {
        let mut substitution = Substitution::new();
        for (&n, value) in map {
            let (var, value) = (self.var(n), self.put(value));
            substitution.bind(&self.terms, var, value);
        }
        substitution
    }

    pub fn applied(&mut self, substitution: &Substitution, tree: &Tree) -> Tree {
        let term = self.put(tree);
        let result = substitution.apply(&mut self.terms, term);
        self.get(result)
    }
}
