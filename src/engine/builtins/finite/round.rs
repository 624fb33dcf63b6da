//! What one constraint goal does: it reads its arguments, propagates, and binds the variables that have been fixed.
//!
//! A constrained variable has the number of its [`Variable`] as its attribute `clpfd`. The first argument of `zcompare/3` has
//! it as its attribute `zcompare`, and is bound to `<`, `=` or `>` for -1, 0 or 1.

use std::rc::Rc;

use crate::engine::builtins::world::{Flow, World};
use crate::engine::constraints::{Domain, Failure, Int, Narrowed, Stage, Store, Variable};
use crate::engine::store::{Caveat, Cell, Heap, Signal, Sym, Tried, syms};

const ORDERS: [Sym; 3] = [syms::LESS, syms::EQUALS, syms::GREATER];

pub(super) struct Round<'a> {
    pub heap: &'a mut Heap,
    pub store: &'a mut Store,
    /// Whether an expression has a function that is not linear. SWI-Prolog then takes the whole constraint apart.
    pub has_function: bool,
}

/// Runs a goal, which is given as its name and arguments. `post` adds its constraints.
pub(super) fn in_round(
    w: &mut World,
    (name, args): (&str, &[Cell]),
    post: impl FnOnce(&mut Round) -> Narrowed,
) -> Tried<Flow> {
    let depth = w.constraints().depth();
    let mut round = Round { heap: &mut w.heap, store: &mut w.constraints, has_function: false };
    round.store.begin_round();
    let outcome = post(&mut round).and_then(|()| round.finish(name, args));
    if round.store.has_negative_divisor {
        round.heap.note(Caveat::NegativeDivisor);
    }
    match outcome {
        Ok(()) => {
            if round.store.depth() != depth {
                round.heap.set_constraint_depth(round.store.depth());
            }
            Ok(Flow::Succeed)
        }
        Err(Failure::Conflict) => {
            if round.store.stage() == (Stage { is_ahead: true, is_labeling: false }) {
                round.heap.note(Caveat::Propagation);
            }
            Ok(Flow::Fail)
        }
        Err(Failure::Signal(signal)) => Err(signal),
    }
}

pub(super) fn int_of(heap: &Heap, term: Cell) -> Option<Int> {
    match term {
        Cell::Int(value) => Some(Int::Small(value)),
        Cell::Big(place) => Some(Int::Big(heap.big(place).clone())),
        _ => None,
    }
}

pub(super) fn int_term(heap: &mut Heap, int: Int) -> Cell {
    match int {
        Int::Inf => heap.atom("inf"),
        Int::Small(value) => Cell::Int(value),
        Int::Big(value) => heap.integer(Rc::unwrap_or_clone(value)),
        Int::Sup => heap.atom("sup"),
    }
}

/// The variable of the store that an unbound one has under an attribute.
pub(super) fn variable_of(heap: &Heap, at: u32, attribute: Sym) -> Option<Variable> {
    if let Cell::Int(number) = heap.attribute(at, attribute)? { Some(Variable(number as u32)) } else { None }
}

/// SWI-Prolog leaves the context of these errors unbound. Those of other systems are not known.
pub(super) fn error(heap: &mut Heap, name: &str, kind: &[&str], culprit: Option<Cell>) -> Box<Signal> {
    if culprit == Some(Cell::Unknown) {
        return Signal::unknown_context();
    }
    match *heap.error(name, kind, culprit) {
        Signal::Error(formal, _) if heap.traits.extends_the_standard => {
            let context = heap.fresh();
            Box::new(Signal::Throw(heap.compound(syms::ERROR, &[formal, context])))
        }
        _ => Signal::unusual(),
    }
}

/// The error for an argument that had to be of a kind.
pub(super) fn expected(heap: &mut Heap, kind: &str, culprit: Cell) -> Box<Signal> {
    match culprit {
        Cell::Ref(_) => error(heap, "instantiation_error", &[], None),
        _ => error(heap, "type_error", &[kind], Some(culprit)),
    }
}

pub(super) fn list(heap: &mut Heap, list: Cell) -> Tried<Vec<Cell>> {
    match heap.items(list)? {
        (items, Cell::NIL) => Ok(items),
        (_, tail) => Err(expected(heap, "list", if tail.is_var() { tail } else { list })),
    }
}

/// Turns an error into a stop, where it is not known which one the real system raises.
pub(super) fn unusual(failure: Failure) -> Failure {
    match failure {
        Failure::Signal(signal) if matches!(*signal, Signal::Throw(_)) => Signal::unusual().into(),
        other => other,
    }
}

fn require(holds: bool) -> Narrowed {
    if holds { Ok(()) } else { Err(Failure::Conflict) }
}

impl Round<'_> {
    fn finish(&mut self, name: &str, args: &[Cell]) -> Narrowed {
        if self.store.needs_goal() {
            let goal = self.heap.term(name, args);
            self.store.set_goal(self.heap.word(goal));
        }
        self.store.propagate(self.heap)?;
        while let Some((one, other)) = self.store.equal.pop() {
            let sides = [self.heap.cell(one), self.heap.cell(other)];
            sides.iter().for_each(|&side| self.note_other_goals(side));
            require(self.heap.unify(sides[0], sides[1])?)?;
        }
        for n in 0..self.store.fixed.len() {
            self.bind(self.store.fixed[n])?;
        }
        Ok(())
    }

    /// SWI-Prolog wakes a goal in the midst of propagation, when other variables may not be bound yet.
    fn note_other_goals(&mut self, term: Cell) {
        let is_other = |(module, _)| !matches!(module, syms::CLPFD | syms::ZCOMPARE | syms::DIF);
        if matches!(term, Cell::Ref(at) if self.heap.attributes(at).any(is_other)) {
            self.heap.note(Caveat::OrderOfWaking);
        }
    }

    fn bind(&mut self, var: Variable) -> Narrowed {
        let (Some(term), Some(value)) = (self.store.term(var), self.store.value(var).cloned()) else { return Ok(()) };
        // A variable that is bound already has been woken, and is checked then.
        let Cell::Ref(at) = self.heap.cell(term) else { return Ok(()) };
        let value = match (variable_of(self.heap, at, syms::ZCOMPARE), value) {
            (Some(_), Int::Small(sign @ -1..=1)) => Cell::Atom(ORDERS[(sign + 1) as usize]),
            (_, value) => int_term(self.heap, value),
        };
        let own = variable_of(self.heap, at, syms::CLPFD).map(|own| self.store.root(own));
        let value = self.heap.word(value);
        if own == Some(self.store.root(var)) && self.heap.attributes(at).count() == 1 {
            // There is nothing to wake.
            self.heap.set(at, value);
        } else {
            self.note_other_goals(Cell::Ref(at));
            self.heap.bind_unchecked(at, value);
        }
        Ok(())
    }

    /// The variable of the store for an unbound one. If it has none, it gets one with this domain.
    fn attach(&mut self, at: u32, attribute: Sym, domain: Domain) -> Narrowed<Variable> {
        if let Some(var) = variable_of(self.heap, at, attribute) {
            self.store.name(var);
            return Ok(var);
        } else if self.heap.attributes(at).any(|(module, _)| matches!(module, syms::CLPFD | syms::ZCOMPARE)) {
            return Err(Signal::unusual().into());
        }
        let var = self.store.variable(domain);
        self.heap.set_attribute(at, attribute, Some(Cell::Int(var.0.into())))?;
        self.store.set_term(var, self.heap.value_at(at));
        Ok(var)
    }

    /// For an argument that must be an integer or a variable.
    pub fn variable(&mut self, term: Cell) -> Narrowed<Variable> {
        match self.heap.deref(term) {
            Cell::Ref(at) => self.attach(at, syms::CLPFD, Domain::all()),
            term => self.integer(term).map(|value| self.store.constant(value)),
        }
    }

    /// For the first argument of `zcompare/3`.
    pub fn order(&mut self, term: Cell) -> Narrowed<Variable> {
        match self.heap.deref(term) {
            Cell::Ref(at) => self.attach(at, syms::ZCOMPARE, Domain::between(Int::MINUS_ONE, Int::ONE)),
            Cell::Unknown => Err(Signal::unknown_context().into()),
            term => {
                let place = ORDERS.iter().position(|&order| Cell::Atom(order) == term).ok_or(Failure::Conflict)?;
                Ok(self.store.constant(Int::Small(place as i64 - 1)))
            }
        }
    }

    pub fn integer(&mut self, term: Cell) -> Narrowed<Int> {
        int_of(self.heap, term).ok_or_else(|| expected(self.heap, "integer", term).into())
    }

    pub fn list(&mut self, term: Cell) -> Narrowed<Vec<Cell>> {
        Ok(list(self.heap, term)?)
    }

    pub fn variables(&mut self, list: Cell) -> Narrowed<Vec<Variable>> {
        self.list(list)?.into_iter().map(|term| self.variable(term)).collect()
    }

    /// The variable that had a number under an attribute has been bound to a value.
    pub fn bound(&mut self, attribute: Cell, number: Cell, value: Cell) -> Narrowed {
        let Cell::Int(number) = number else { unreachable!("only this file sets those attributes") };
        let other = if attribute == Cell::Atom(syms::ZCOMPARE) { self.order(value) } else { self.variable(value) }?;
        self.store.merge(Variable(number as u32), other)
    }

    /// Binds a variable without attributes, or else fixes its domain.
    pub fn assign(&mut self, term: Cell, value: Int) -> Narrowed {
        if matches!(term, Cell::Ref(at) if self.heap.attributes(at).next().is_none()) {
            let value = int_term(self.heap, value);
            return require(self.heap.unify(term, value)?);
        }
        self.variable(term).and_then(|var| self.store.fix(var, value))
    }

    /// Reads a domain such as `1..3 \/ 7`.
    pub fn domain(&mut self, whole: Cell) -> Narrowed<Domain> {
        let (mut intervals, mut open) = (Vec::new(), vec![whole]);
        while let Some(part) = open.pop() {
            self.heap.step()?;
            if let Some(sides) = self.heap.parts::<2>(syms::UNION, part) {
                open.extend(sides.into_iter().rev());
                continue;
            }
            let range = self.heap.parts(syms::RANGE, part);
            let bound = |term: Cell, name: &str, infinity: Int| match term {
                Cell::Atom(own) if range.is_some() && &*self.heap.text(own) == name => Some(infinity),
                _ => int_of(self.heap, term),
            };
            let [low, high] = range.unwrap_or([part; 2]);
            match bound(low, "inf", Int::Inf).zip(bound(high, "sup", Int::Sup)) {
                Some(interval) => intervals.push(interval),
                None if self.heap.is_ground(whole)? => {
                    return Err(error(self.heap, "domain_error", &["clpfd_domain"], Some(whole)).into());
                }
                None if low.is_var() || (high.is_var() && low.is_integer()) => {
                    return Err(error(self.heap, "instantiation_error", &[], None).into());
                }
                None => return Err(Signal::unusual().into()),
            }
        }
        Ok(Domain::union_of(intervals))
    }

    pub fn restrict_all(&mut self, terms: &[Cell], domain: Cell) -> Narrowed {
        let open = terms.iter().filter(|term| !term.is_integer());
        let variables = open.map(|&term| self.variable(term)).collect::<Narrowed<Vec<_>>>()?;
        let domain = self.domain(domain)?;
        require(terms.iter().filter_map(|&term| int_of(self.heap, term)).all(|value| domain.contains(&value)))?;
        variables.into_iter().try_for_each(|var| self.store.restrict(var, &domain))
    }
}
