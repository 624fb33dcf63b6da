//! Unification as a Prolog system does it: into cyclic terms if need be, and waking `dif/2`.
//!
//! It only decides. Why two terms clash is asked of `term::unify`, and a test holds the two together.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::{Cell, Var};
use super::heap::{Dif, Heap, OccursCheck};
use super::signal::{Signal, Tried};
use super::stored::Stored;
use super::symbols::syms;

/// One unification.
struct Unifier<'a> {
    heap: &'a mut Heap,
    check: OccursCheck,
    /// The lists of `dif/2` goals of the variables that it has bound.
    woken: SmallVec<[u32; 2]>,
    /// Once there are cycles, the pairs of compounds that have been taken apart.
    met: Option<FxHashSet<(u32, u32)>>,
}

type Pairs = SmallVec<[(Cell, Cell); 8]>;

impl Unifier<'_> {
    #[inline]
    fn bind(&mut self, at: u32, value: Cell) -> Tried<bool> {
        let (var, heap) = (self.heap.var(at), &mut *self.heap);
        if var.is_held {
            if matches!(value, Cell::Compound(..)) && heap.any_variable(value, |other| other == at)? {
                if self.check == OccursCheck::Fails {
                    return Ok(false);
                }
                heap.has_cycles = true;
                heap.cycle.get_or_insert((at, var, value));
            }
            heap.held(value);
        }
        if (at as usize) < heap.boundary {
            heap.trail.push((at, var));
        }
        heap.cells[at as usize] = value;
        if var.waiting != 0 {
            self.woken.push(var.waiting);
        }
        Ok(true)
    }

    /// Binds a variable to an older one, which takes over its name if it has none.
    #[inline]
    fn join(&mut self, older: u32, younger: u32) -> Tried<bool> {
        let Var { name, level, .. } = self.heap.var(younger);
        self.bind(younger, Cell::Ref(older))?;
        let kept = self.heap.var(older);
        if ({ kept.name }) == syms::UNDERSCORE && name != syms::UNDERSCORE && level > 0 {
            self.heap.trail.extend(((older as usize) < self.heap.boundary).then_some((older, kept)));
            self.heap.cells[older as usize] = Cell::Unbound(Var { name, level, ..kept });
        }
        Ok(true)
    }

    /// Unifies the tops of two dereferenced terms, and leaves their arguments in `pairs`.
    #[inline]
    fn tops(&mut self, left: Cell, right: Cell, pairs: &mut Pairs) -> Tried<bool> {
        match (left, right) {
            (Cell::Ref(a), Cell::Ref(b)) if a == b => Ok(true),
            (Cell::Ref(a), Cell::Ref(b)) => self.join(a.min(b), a.max(b)),
            (Cell::Ref(at), value) | (value, Cell::Ref(at)) => self.bind(at, value),
            (Cell::Compound(f, arity, a), Cell::Compound(g, other, b)) if (f, arity) == (g, other) => {
                if self.heap.has_cycles && !self.heap.is_swi() {
                    return Err(Signal::foreign_cycle());
                } else if a != b && (!self.heap.has_cycles || self.met.get_or_insert_default().insert((a, b))) {
                    self.heap.spend(arity as usize)?;
                    pairs.extend((0..arity).rev().map(|n| (Cell::Ref(a + n), Cell::Ref(b + n))));
                }
                Ok(true)
            }
            (Cell::Unknown, _) | (_, Cell::Unknown) => Err(Signal::unknown_context()),
            _ => Ok(left == right),
        }
    }

    /// The left of a pair may be a part of `stored`, whose variables start at `env`.
    #[inline]
    fn all(&mut self, pairs: &mut Pairs, stored: &[Cell], env: u32) -> Tried<bool> {
        while let Some((left, right)) = pairs.pop() {
            let is_alike = match (left, self.heap.deref(right)) {
                (Cell::Slot(n), right) => self.tops(self.heap.at(env + n), right, pairs)?,
                (Cell::Shape(f, arity, a), Cell::Compound(g, other, b)) if (f, arity) == (g, other) => {
                    self.heap.spend(arity as usize)?;
                    pairs.extend((0..arity).rev().map(|n| (stored[(a + n) as usize], Cell::Ref(b + n))));
                    true
                }
                (Cell::Shape(..), Cell::Ref(at)) => {
                    let value = self.heap.build_part(stored, left, env)?;
                    self.bind(at, value)?
                }
                (left, right) => self.tops(self.heap.deref(left), right, pairs)?,
            };
            if !is_alike {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn wake(&mut self) -> Tried<bool> {
        while let Some(link) = self.woken.pop() {
            let (index, rest) = self.heap.waiting[link as usize];
            self.woken.extend((rest != 0).then_some(rest));
            let Dif { sides: [left, right], token } = self.heap.difs[index as usize];
            if self.heap.at(token).is_var() && !(self.bind(token, Cell::NIL)? && self.heap.dif(left, right)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Heap {
    fn unifier(&mut self, check: OccursCheck) -> Unifier<'_> {
        Unifier { heap: self, check, woken: SmallVec::new(), met: None }
    }

    pub fn unify(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        self.unify_checking(left, right, self.occurs_check)
    }

    /// Whether the terms would unify. Nothing is bound.
    pub fn unifies(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        self.trial(|heap, _| heap.unify(left, right))
    }

    pub fn unify_checking(&mut self, left: Cell, right: Cell, check: OccursCheck) -> Tried<bool> {
        let mut unifier = self.unifier(check);
        Ok(unifier.all(&mut smallvec::smallvec![(left, right)], &[], 0)? && unifier.wake()?)
    }

    /// Unifies parts of a stored term with terms of the heap, and builds only what a variable is bound to.
    #[inline]
    pub fn unify_stored(&mut self, stored: &Stored, env: u32, parts: &[Cell], terms: &[Cell]) -> Tried<bool> {
        let (mut unifier, mut pairs) = (self.unifier(self.occurs_check), Pairs::new());
        for (&part, &term) in parts.iter().zip(terms) {
            pairs.push((part, term));
            if !unifier.all(&mut pairs, &stored.cells, env)? {
                return Ok(false);
            }
        }
        unifier.wake()
    }

    /// Makes sure that the terms never become equal; `false` if they are.
    pub fn dif(&mut self, left: Cell, right: Cell) -> Tried<bool> {
        self.step()?;
        // They can become equal only by way of the first binding, so it is enough to wait for that.
        let first = self.trial(|heap, mark| {
            let unifies = heap.unifier(heap.occurs_check).all(&mut smallvec::smallvec![(left, right)], &[], 0)?;
            let first = heap.trail.get(mark.trail as usize).map(|&(at, _)| [Cell::Ref(at), heap.cells[at as usize]]);
            Ok(unifies.then_some(first))
        })?;
        let Some(first) = first else { return Ok(true) };
        let Some(watched) = first else { return Ok(false) };
        let token = self.cells.len() as u32;
        self.fresh();
        self.difs.push(Dif { sides: [left, right], token });
        for cell in watched {
            let Cell::Ref(at) = cell else { continue };
            let mut var = self.var(at);
            self.trail.push((at, var));
            self.waiting.push((self.difs.len() as u32 - 1, var.waiting));
            var.waiting = self.waiting.len() as u32 - 1;
            self.cells[at as usize] = Cell::Unbound(var);
        }
        Ok(true)
    }

    /// The sides of the undecided `dif/2` goals that share a variable with `term`.
    pub fn difs_on(&mut self, term: Cell) -> Tried<Vec<[Cell; 2]>> {
        let mut found = Vec::new();
        let own: FxHashSet<Cell> =
            if self.difs.is_empty() { [].into_iter().collect() } else { self.variables(term)?.into_iter().collect() };
        for index in (0..self.difs.len()).take_while(|_| !own.is_empty()) {
            let (Dif { sides, token }, is_own) = (self.difs[index], |at| own.contains(&Cell::Ref(at)));
            self.spend(1)?;
            if self.at(token).is_var()
                && (self.any_variable(sides[0], is_own)? || self.any_variable(sides[1], is_own)?)
            {
                found.push(sides);
            }
        }
        Ok(found)
    }

    /// Stops the run where a built-in would copy or notice a `dif/2` goal.
    pub fn require_unconstrained(&mut self, term: Cell) -> Tried<()> {
        match self.difs_on(term)?.is_empty() {
            true => Ok(()),
            false => Err(Signal::stop("a variable here is still constrained by dif/2")),
        }
    }
}
