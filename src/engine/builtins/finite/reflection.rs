//! Looking at domains: for the program, for labeling, and for those who show an answer or a search tree.

use super::round::{error, expected, in_round, int_of, int_term, list, variable_of};
use crate::engine::builtins::world::{Flow, World};
use crate::engine::constraints::{Domain, Int, Stage};
use crate::engine::store::{Caveat, Cell, Heap, Mark, Signal, Tag, Tried, syms};

/// As `fd_dom/2` gives it: `1 \/ 3..5`.
fn domain_term(heap: &mut Heap, domain: &Domain) -> Tried<Cell> {
    heap.spend(8 * domain.intervals().len())?;
    let mut union = None;
    for (low, high) in domain.intervals() {
        let bounds = [int_term(heap, low.clone()), int_term(heap, high.clone())];
        let is_lone = low == high && domain.intervals().len() > 1;
        let part = if is_lone { bounds[0] } else { heap.compound(syms::RANGE, &bounds) };
        union = Some(union.map_or(part, |union| heap.compound(syms::UNION, &[union, part])));
    }
    Ok(union.expect("a variable has a value left"))
}

impl World<'_> {
    /// Of an argument that must be an integer or a variable.
    fn domain(&mut self, term: Cell) -> Tried<Domain> {
        match term {
            Cell::Ref(at) if variable_of(&self.heap, at, syms::ZCOMPARE).is_some() => Err(Signal::unusual()),
            Cell::Ref(at) => {
                let var = variable_of(&self.heap, at, syms::CLPFD);
                Ok(var.map_or_else(Domain::all, |var| self.constraints().domain(var).clone()))
            }
            _ => int_of(&self.heap, term).map(Domain::only).ok_or_else(|| expected(&mut self.heap, "integer", term)),
        }
    }

    /// Notes that the run depends on how far the domains are narrowed, unless no constraint is left to narrow them.
    pub fn depend_on_propagation(&mut self) {
        if self.constraints().has_waiting() || self.constraints.is_uncertain() {
            self.heap.note(Caveat::Propagation);
        }
    }

    /// Notes that a domain is shown or read. Only one that comes from constraints on its variable alone is the same everywhere.
    pub fn depend_on_domain(&mut self) {
        if self.constraints().has_propagators() || self.constraints.is_uncertain() {
            self.heap.note(Caveat::Propagation);
        }
    }

    /// A cut is about to remove the choice that has this mark. If the real system finds a conflict in what has been constrained
    /// since, it takes that choice instead.
    #[cold]
    pub(in crate::engine) fn note_commitment(&mut self, mark: Mark) {
        if self.constraints().is_uncertain() && self.heap.has_constrained_since(mark) {
            self.heap.note(Caveat::Propagation);
        }
    }

    /// The type of a term is about to be tested. If it is a constrained variable, the real system may have fixed it.
    #[cold]
    pub(in crate::engine) fn note_test(&mut self, term: Cell) {
        let is_constrained = matches!(term, Cell::Ref(at) if variable_of(&self.heap, at, syms::CLPFD).is_some());
        if is_constrained && self.constraints().is_uncertain() {
            self.heap.note(Caveat::Propagation);
        }
    }

    /// The goal `Variable in Domain` for the unbound variable at an address, if it is constrained to integers.
    pub fn domain_goal(&mut self, at: u32) -> Tried<Option<Cell>> {
        if variable_of(&self.heap, at, syms::CLPFD).is_none() {
            return Ok(None);
        }
        let domain = self.domain(Cell::Ref(at))?;
        let domain = domain_term(&mut self.heap, &domain)?;
        Ok(Some(self.heap.term("in", &[Cell::Ref(at), domain])))
    }

    /// The constraints that are not known to hold yet, as they were posted.
    pub fn waiting_constraints(&mut self) -> Vec<Cell> {
        self.constraints().waiting_goals().into_iter().map(|goal| self.heap.cell(goal)).collect()
    }

    /// A moment in the life of the constraints, for [`World::narrowed_since`].
    pub fn constraint_depth(&self) -> usize {
        self.heap.constraint_depth()
    }

    /// The addresses of the unbound variables whose domains have changed since then, the oldest first.
    pub fn narrowed_since(&mut self, depth: usize) -> Vec<u32> {
        let mut narrowed = Vec::from_iter(self.constraints().narrowed_since(depth));
        narrowed.iter_mut().for_each(|var| *var = self.constraints.root(*var));
        narrowed.sort_unstable();
        narrowed.dedup();
        let terms =
            narrowed.into_iter().filter_map(|var| self.constraints.term(var)).map(|term| self.heap.follow(term));
        terms.filter(|term| term.is(Tag::Ref)).map(|term| term.address()).collect()
    }

    /// The earlier constraint that the goal which has just failed has run into.
    pub fn take_conflict(&mut self) -> Option<Cell> {
        self.constraints.conflict.take().map(|goal| self.heap.cell(goal))
    }
}

fn reflected(w: &mut World, term: Cell) -> Tried<Domain> {
    let domain = w.domain(term)?;
    if term.is_var() {
        w.depend_on_domain()
    } else {
        w.depend_on_propagation()
    }
    Ok(domain)
}

pub(super) fn fd_var(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    w.depend_on_propagation();
    Ok(matches!(a[0], Cell::Ref(at) if variable_of(&w.heap, at, syms::CLPFD).is_some()).into())
}

pub(super) fn fd_dom(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let domain = reflected(w, a[0])?;
    let domain = domain_term(&mut w.heap, &domain)?;
    w.unify(a[1], domain)
}

pub(super) fn measure(w: &mut World, a: &[Cell], of_domain: fn(&Domain) -> Int) -> Tried<Flow> {
    let measure = of_domain(&reflected(w, a[0])?);
    let measure = int_term(&mut w.heap, measure);
    w.unify(a[1], measure)
}

/// Raises the error of `labeling/2` unless each item of a list has a finite domain.
pub(super) fn begin_labeling(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    for term in list(&mut w.heap, a[0])? {
        if !w.domain(term)?.is_finite() {
            return Err(error(&mut w.heap, "instantiation_error", &[], None));
        }
    }
    in_round(w, ("labeling", a), |round| {
        round.store.set_stage(Stage { is_labeling: true, ..round.store.stage() });
        Ok(())
    })
}

/// For a constraint of the library that SWI-Prolog propagates in quite another way.
pub(super) fn reason_further(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    in_round(w, ("true", a), |round| {
        round.store.set_stage(Stage { is_ahead: true, ..round.store.stage() });
        Ok(())
    })
}

/// Once labeling has left no constraint, it no longer matters how much was propagated before.
pub(super) fn end_labeling(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    in_round(w, ("labeling", a), |round| {
        let is_ahead = round.store.stage().is_ahead && round.store.has_waiting();
        round.store.set_stage(Stage { is_ahead, is_labeling: false });
        Ok(())
    })
}

/// `'$fd_bounds'(Term, Low, High)`.
pub(super) fn bounds(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let domain = w.domain(a[0])?;
    let [low, high] = [domain.low(), domain.high()].map(|bound| int_term(&mut w.heap, bound.clone()));
    Ok((w.heap.unify(a[1], low)? && w.heap.unify(a[2], high)?).into())
}

/// `'$fd_select'(Selection, Variables, Chosen, Rest)`: the variable to label next, and the list from its first variable on.
/// It fails if all are bound.
pub(super) fn select(w: &mut World, a: &[Cell]) -> Tried<Flow> {
    let (selection, mut rest) = (w.plain_text(a[0])?, a[1]);
    let mut chosen = loop {
        w.heap.spend(1)?;
        match w.heap.parts(syms::CONS, rest) {
            Some([first @ Cell::Ref(_), _]) => break first,
            Some([_, more]) => rest = more,
            None => return Ok(Flow::Fail),
        }
    };
    if &*selection != "leftmost" {
        let (items, _) = w.heap.items(rest)?;
        let open = items.into_iter().filter_map(|item| if let Cell::Ref(at) = item { Some(at) } else { None });
        let open = Vec::from_iter(open.filter_map(|at| Some((at, variable_of(&w.heap, at, syms::CLPFD)?))));
        if open.len() > 1 {
            w.depend_on_propagation();
        }
        w.heap.spend(4 * open.len())?;
        let store = w.constraints();
        let best = open.into_iter().min_by_key(|&(_, var)| match &*selection {
            "min" => (store.domain(var).low().clone(), 0),
            "max" => (-store.domain(var).high(), 0),
            "ffc" => (store.domain(var).size(), -(store.degree(var) as isize)),
            _ => (store.domain(var).size(), 0),
        });
        chosen = best.map_or(chosen, |(at, _)| Cell::Ref(at));
    }
    Ok((w.heap.unify(a[2], chosen)? && w.heap.unify(a[3], rest)?).into())
}
