//! The arena that holds terms.

use super::table::Numbered;
use super::{Atom, atoms};

/// A term in a [`Terms`] arena. It means nothing in another arena.
///
/// `==` compares places in the arena; [`Terms::equal`] compares the terms themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

/// A variable of a [`Terms`] arena. Variables are ordered by age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

impl Term {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Numbered for Term {
    fn number(self) -> usize {
        self.index()
    }
}

impl Numbered for Var {
    fn number(self) -> usize {
        self.index()
    }
}

/// A number or a string. Two literals unify only if they are equal: `1` and `1.0` differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Literal {
    /// An integer that fits in 64 bits.
    Integer(i64),
    /// Any other integer, as decimal digits with an optional `-`.
    BigInteger(Atom),
    /// A fraction in lowest terms, as `1r3`.
    Rational(Atom),
    /// A float, as [`f64::to_bits`] gives it.
    Float(u64),
    /// An SWI-Prolog string.
    String(Atom),
}

/// What a term is at its top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View<'a> {
    /// A variable.
    Var(Var),
    /// An atom, or the empty list.
    Atom(Atom),
    /// A number or a string.
    Literal(Literal),
    /// A name and its arguments.
    Compound(Atom, &'a [Term]),
}

/// The principal functor of a term that is not a variable. Terms of different shapes cannot unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Atom(Atom),
    Literal(Literal),
    Compound(Atom, u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Node {
    Var(Var),
    Atom(Atom),
    Literal(Literal),
    Compound { name: Atom, first: u32, arity: u32 },
}

/// An arena of terms. It only grows, and a term's arguments are older than the term.
///
/// ```
/// use hornlens::term::{Atom, Terms, View};
///
/// let mut terms = Terms::new();
/// let x = terms.fresh(Atom::new("X"));
/// let pair = terms.compound(Atom::new("-"), &[x, x]);
/// assert_eq!(terms.view(pair), View::Compound(Atom::new("-"), &[x, x]));
/// assert_eq!(terms.variables(&[pair]).len(), 1);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Terms {
    nodes: Vec<Node>,
    args: Vec<Term>,
    /// Each variable's name and first occurrence.
    vars: Vec<(Atom, Term)>,
}

/// Where the terms of another arena went when they were appended to this one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offset {
    nodes: u32,
    vars: u32,
}

impl Offset {
    pub(crate) fn term(self, term: Term) -> Term {
        Term(term.0 + self.nodes)
    }

    pub(crate) fn var(self, var: Var) -> Var {
        Var(var.0 + self.vars)
    }

    /// The inverse of [`Offset::term`], for an appended arena of `len` terms.
    pub(crate) fn original(self, term: Term, len: usize) -> Option<Term> {
        term.0.checked_sub(self.nodes).map(Term).filter(|term| term.index() < len)
    }
}

impl Terms {
    /// An empty arena.
    pub fn new() -> Terms {
        Terms::default()
    }

    fn push(&mut self, node: Node) -> Term {
        self.nodes.push(node);
        Term(self.nodes.len() as u32 - 1)
    }

    /// A new variable. The name is only a label: another variable may have it too.
    pub fn fresh(&mut self, name: Atom) -> Term {
        let term = self.push(Node::Var(Var(self.vars.len() as u32)));
        self.vars.push((name, term));
        term
    }

    /// An atom.
    pub fn atom(&mut self, name: Atom) -> Term {
        self.push(Node::Atom(name))
    }

    /// A number or a string.
    pub fn literal(&mut self, literal: Literal) -> Term {
        self.push(Node::Literal(literal))
    }

    /// A compound term.
    pub fn compound(&mut self, name: Atom, args: &[Term]) -> Term {
        let first = self.args.len() as u32;
        self.args.extend_from_slice(args);
        self.push(Node::Compound { name, first, arity: args.len() as u32 })
    }

    /// A compound like `term`, with what `new` makes of each argument. Any other term stays as it is.
    pub(super) fn with_args(&mut self, term: Term, new: impl Fn(Term) -> Term) -> Term {
        let Node::Compound { name, first, arity } = self.nodes[term.index()] else { return term };
        let start = self.args.len();
        self.args.extend_from_within(first as usize..(first + arity) as usize);
        for arg in self.args[start..].iter_mut() {
            *arg = new(*arg);
        }
        self.push(Node::Compound { name, first: start as u32, arity })
    }

    /// The list of `items` followed by `tail`.
    pub fn list(&mut self, items: &[Term], tail: Term) -> Term {
        items.iter().rev().fold(tail, |rest, &item| self.compound(atoms::CONS, &[item, rest]))
    }

    /// What `term` is at its top.
    pub fn view(&self, term: Term) -> View<'_> {
        match self.nodes[term.index()] {
            Node::Var(var) => View::Var(var),
            Node::Atom(name) => View::Atom(name),
            Node::Literal(literal) => View::Literal(literal),
            Node::Compound { name, first, arity } => {
                View::Compound(name, &self.args[first as usize..(first + arity) as usize])
            }
        }
    }

    /// A variable as a term.
    pub fn var_term(&self, var: Var) -> Term {
        self.vars[var.index()].1
    }

    /// A variable's name; `_` if it has none.
    pub fn var_name(&self, var: Var) -> Atom {
        self.vars[var.index()].0
    }

    /// The variable that `term` is, if it is one.
    pub fn as_var(&self, term: Term) -> Option<Var> {
        match self.nodes[term.index()] {
            Node::Var(var) => Some(var),
            _ => None,
        }
    }

    pub(crate) fn as_atom(&self, term: Term) -> Option<Atom> {
        match self.nodes[term.index()] {
            Node::Atom(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn as_integer(&self, term: Term) -> Option<i64> {
        match self.nodes[term.index()] {
            Node::Literal(Literal::Integer(value)) => Some(value),
            _ => None,
        }
    }

    /// The name and arguments of an atom or a compound.
    pub(crate) fn callable(&self, term: Term) -> Option<(Atom, &[Term])> {
        match self.view(term) {
            View::Atom(name) => Some((name, &[])),
            View::Compound(name, args) => Some((name, args)),
            _ => None,
        }
    }

    /// The arguments of a compound; none for any other term.
    pub(crate) fn args(&self, term: Term) -> &[Term] {
        self.callable(term).map_or(&[], |(_, args)| args)
    }

    /// `None` for a variable.
    pub(crate) fn shape(&self, term: Term) -> Option<Shape> {
        match self.nodes[term.index()] {
            Node::Var(_) => None,
            Node::Atom(name) => Some(Shape::Atom(name)),
            Node::Literal(literal) => Some(Shape::Literal(literal)),
            Node::Compound { name, arity, .. } => Some(Shape::Compound(name, arity)),
        }
    }

    /// A second place in the arena for `var`, so that each occurrence can have its own span.
    pub(crate) fn occurrence(&mut self, var: Var) -> Term {
        self.push(Node::Var(var))
    }

    /// Overwrites `term` with a new anonymous variable, in place, so that every compound that holds it changes too.
    pub(crate) fn blank(&mut self, term: Term) {
        self.nodes[term.index()] = Node::Var(Var(self.vars.len() as u32));
        self.vars.push((atoms::UNDERSCORE, term));
    }

    pub(crate) fn set_var_name(&mut self, var: Var, name: Atom) {
        self.vars[var.index()].0 = name;
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Every term, each after its arguments.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = Term> + use<> {
        (0..self.nodes.len() as u32).map(Term)
    }

    /// Every variable, oldest first.
    pub(crate) fn vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.vars.len() as u32).map(Var)
    }

    /// Makes room for this many more terms, so that a large arena is not copied as it grows.
    pub(crate) fn reserve(&mut self, terms: usize) {
        self.nodes.reserve(terms);
        self.args.reserve(terms);
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.args.clear();
        self.vars.clear();
    }

    /// Appends all of `other`, with new variables.
    pub(crate) fn append(&mut self, other: &Terms) -> Offset {
        let offset = Offset { nodes: self.nodes.len() as u32, vars: self.vars.len() as u32 };
        let args = self.args.len() as u32;
        self.nodes.extend(other.nodes.iter().map(|node| match *node {
            Node::Var(var) => Node::Var(offset.var(var)),
            Node::Compound { name, first, arity } => Node::Compound { name, first: first + args, arity },
            constant => constant,
        }));
        self.args.extend(other.args.iter().map(|&arg| offset.term(arg)));
        self.vars.extend(other.vars.iter().map(|&(name, term)| (name, offset.term(term))));
        offset
    }
}
