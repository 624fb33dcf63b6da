//! What is known of each variable of one clause, at one point of it.
//!
//! A variable either stands for a term of the clause, or is *free* and has a type. A free variable is surely unbound
//! from its first occurrence until it is handed to something that may bind it.
//!
//! Whether a variable of the head is unbound or ground depends on the call. So the walk does not record "unbound" or
//! "ground", but the *condition* for each: the set of the clause's arguments that must be unbound, or ground, in the
//! call. One walk then gives a result that holds for every call.
//!
//! ```prolog
//! p(N) :- Pair = A-B,     % `Pair` stands for `A-B`; `A` and `B` are unbound in any call
//!         q(A),           % `A` may be anything now, and `B` is still unbound
//!         N > 0.          % `N` is unbound here if argument 1 was, and the goal then raises an error
//! ```

use smallvec::SmallVec;

use super::mismatch::{Mismatch, Part};
use super::types::Type;
use crate::term::{Term, Terms, Var, View, atoms};

/// A set of the clause's arguments, with bit `n` for argument `n`. As a condition, it is met by a call in which all of
/// these arguments are unbound (for `unbound_if`) or ground (for `ground_if`). So `|` joins two conditions with "and".
pub(super) type ArgumentSet = u32;

/// The empty condition, which every call meets.
pub(super) const ALWAYS: ArgumentSet = 0;
/// The condition that no call is known to meet.
pub(super) const NEVER: ArgumentSet = ArgumentSet::MAX;

/// The set of just argument `n`. Arguments beyond the 31st have no bit, so nothing is known that depends on them.
pub(super) fn argument(n: usize) -> ArgumentSet {
    if n < 31 { 1 << n } else { NEVER }
}

/// Whether a call in which the `given` arguments are unbound, or ground, meets the condition.
pub(super) fn holds(condition: ArgumentSet, given: ArgumentSet) -> bool {
    condition != NEVER && condition & !given == 0
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    /// The term that the variable stands for. If there is one, the type and the conditions are those of the term, and
    /// the next three fields are not used.
    pub term: Option<Term>,
    pub ty: Type,
    /// The condition under which it is unbound, and neither shared with another variable nor constrained.
    pub unbound_if: ArgumentSet,
    /// The condition under which it is ground.
    pub ground_if: ArgumentSet,
    /// The goal that made it what it is.
    pub cause: Option<Term>,
    /// The walk is in a branch where a test of it has failed. That may rule out its whole type, so the branch may never
    /// run.
    pub is_tested: bool,
}

impl Value {
    const UNKNOWN: Value =
        Value { term: None, ty: Type::ANY, unbound_if: NEVER, ground_if: NEVER, cause: None, is_tested: false };
    const FRESH: Value = Value { unbound_if: ALWAYS, ..Value::UNKNOWN };
}

/// The values of all variables, to go back to.
pub(super) type SavedValues = Vec<Value>;

#[derive(Default)]
pub(super) struct State {
    /// The clause at its own places, and then the terms that the walk makes up.
    pub terms: Terms,
    values: SavedValues,
    /// The goal that is being run.
    pub goal: Option<Term>,
    /// How many subterms have been visited. Past `WORK_LIMIT`, walks stop early, and all results are void.
    work: std::cell::Cell<usize>,
}

/// How many subterms the walk over one clause may visit. It keeps one generated clause to a fraction of a second.
const WORK_LIMIT: usize = 2_000_000;

type Stack = SmallVec<[Term; 16]>;

thread_local! {
    static SPARE: std::cell::Cell<State> = std::cell::Cell::default();
}

impl State {
    /// An empty state that reuses the allocations of this thread's last walk. Most walks are so short that allocating
    /// would take much of their time.
    pub fn lent() -> State {
        SPARE.take()
    }

    pub fn give_back(self) {
        if self.terms.len() < 10_000 {
            SPARE.set(self);
        }
    }

    /// Starts on the clause that is in `terms`, with all variables unbound.
    pub fn reset(&mut self) {
        self.values.clear();
        self.values.resize(self.terms.vars().len(), Value::FRESH);
        (self.goal, self.work) = (None, 0.into());
    }

    pub fn spend(&self, work: usize) -> bool {
        self.work.set(self.work.get() + work);
        self.work.get() <= WORK_LIMIT
    }

    pub fn fresh(&mut self) -> Term {
        self.values.push(Value::FRESH);
        self.terms.fresh(atoms::UNDERSCORE)
    }

    /// A new variable that may be any term of a type.
    pub fn some(&mut self, ty: Type, ground_if: ArgumentSet) -> Term {
        self.values.push(Value { ty, ground_if, cause: self.goal, ..Value::UNKNOWN });
        self.terms.fresh(atoms::UNDERSCORE)
    }

    pub fn value(&self, var: Var) -> &Value {
        &self.values[var.index()]
    }

    pub fn value_mut(&mut self, var: Var) -> &mut Value {
        &mut self.values[var.index()]
    }

    pub fn save(&self) -> SavedValues {
        self.spend(self.values.len());
        self.values.clone()
    }

    /// Goes back to saved values, and returns the present ones.
    pub fn restore(&mut self, mut saved: SavedValues) -> SavedValues {
        saved.resize(self.values.len(), Value::FRESH);
        std::mem::replace(&mut self.values, saved)
    }

    pub fn deref(&self, mut term: Term) -> Term {
        while let Some(next) = self.terms.as_var(term).and_then(|var| self.value(var).term) {
            self.spend(1);
            term = next;
        }
        term
    }

    pub fn view(&self, term: Term) -> View<'_> {
        self.terms.view(self.deref(term))
    }

    /// Calls `visit` for each occurrence of a free variable in a term.
    #[inline]
    pub fn each_free(&self, term: Term, mut visit: impl FnMut(Var, Term)) {
        let (mut stack, mut next) = (Stack::new(), Some(term));
        while let Some(term) = next.map(|term| self.deref(term)) {
            match self.terms.view(term) {
                View::Var(var) => visit(var, term),
                View::Compound(_, args) if self.spend(args.len()) => stack.extend(args.iter().rev().copied()),
                _ => {}
            }
            next = stack.pop();
        }
    }

    #[inline]
    pub fn change_free(&mut self, term: Term, change: impl Fn(&mut Value)) {
        if let View::Var(var) = self.view(term) {
            return change(self.value_mut(var));
        }
        let mut vars = SmallVec::<[Var; 16]>::new();
        self.each_free(term, |var, _| vars.push(var));
        for var in vars {
            change(self.value_mut(var));
        }
    }

    /// Notes that the term's variables may no longer be unbound, because code that is not followed can bind, share or
    /// constrain them.
    pub fn touch(&mut self, term: Term) {
        self.change_free(term, |value| value.unbound_if = NEVER);
    }

    pub fn make_ground(&mut self, term: Term, given: ArgumentSet) {
        if given != NEVER {
            self.change_free(term, |value| value.ground_if = value.ground_if.min(given));
        }
    }

    pub fn ground_if(&self, term: Term) -> ArgumentSet {
        let mut given = ALWAYS;
        self.each_free(term, |var, _| given |= self.value(var).ground_if);
        given
    }

    pub fn unbound_if(&self, term: Term) -> ArgumentSet {
        if let View::Var(var) = self.view(term) { self.value(var).unbound_if } else { NEVER }
    }

    /// As [`State::unbound_if`] for argument `n` of a call, provided that its variable occurs in no other argument.
    pub fn unshared_if(&self, args: &[Term], n: usize) -> ArgumentSet {
        let View::Var(own) = self.view(args[n]) else { return NEVER };
        let mut count = 0;
        if self.value(own).unbound_if != NEVER && self.spend(args.len()) {
            for &arg in args.iter() {
                self.each_free(arg, |var, _| count += usize::from(var == own));
            }
        }
        if count == 1 { self.value(own).unbound_if } else { NEVER }
    }

    /// `Err(None)` if the terms clash as they are written, which is for the analysis of shapes to report.
    pub fn unify(&mut self, left: Term, right: Term) -> Result<(), Option<Mismatch>> {
        let mut pairs = SmallVec::<[(Term, Term); 8]>::from_iter([(left, right)]);
        while let Some((left, right)) = pairs.pop().filter(|_| self.spend(1)) {
            // Of two variables, the one that is surely unbound is bound to the other, or else the younger to the older.
            let rank = |var: Var| (self.value(var).unbound_if != ALWAYS, std::cmp::Reverse(var));
            match (self.view(left), self.view(right)) {
                (View::Var(a), View::Var(b)) if a == b => {}
                (View::Var(a), View::Var(b)) if rank(b) < rank(a) => self.bind(b, right, left)?,
                (View::Var(var), _) => self.bind(var, left, right)?,
                (_, View::Var(var)) => self.bind(var, right, left)?,
                (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() => {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()).rev())
                }
                (a, b) if a == b => {}
                _ => return Err(None),
            }
        }
        Ok(())
    }

    fn bind(&mut self, var: Var, written: Term, term: Term) -> Result<(), Mismatch> {
        let (old, mut is_cyclic) = (*self.value(var), false);
        self.each_free(term, |inner, _| is_cyclic |= inner == var);
        if is_cyclic {
            self.touch(term);
            return Ok(());
        }
        if let Err(inner) = self.constrain(term, &old.ty) {
            let whole = Mismatch { term: written, found: old.ty, wanted: self.type_of(term), part: Part::Whole };
            // If a failed test may have ruled out the variable's type, blaming the variable keeps that quiet.
            return Err(if inner.part == Part::Whole || old.is_tested { whole } else { inner });
        }
        self.change_free(term, |value| {
            value.unbound_if |= old.unbound_if;
            value.ground_if = value.ground_if.min(old.ground_if);
            value.is_tested |= old.is_tested;
        });
        *self.value_mut(var) = Value { term: Some(term), cause: self.goal, ..old };
        Ok(())
    }

    /// Turns variables that stand for terms into free variables of those terms' types. The variables inside the terms
    /// are no longer followed, and so no longer known to be unbound.
    pub fn release(&mut self, vars: &[Var]) {
        let terms = vars.iter().filter_map(|&var| Some((var, self.value(var).term?)));
        for (var, term) in terms.collect::<SmallVec<[_; 8]>>() {
            let (ty, ground_if) = (self.type_of(term), self.ground_if(term));
            self.touch(term);
            *self.value_mut(var) = Value { term: None, ty, ground_if, unbound_if: NEVER, ..*self.value(var) };
        }
    }

    /// Forgets the types of the variables in these terms, and keeps only whether each is unbound.
    pub fn forget(&mut self, roots: &[Term]) {
        let (mut vars, mut open) = (SmallVec::<[Var; 16]>::new(), Stack::from_slice(roots));
        while let Some(term) = open.pop().filter(|_| self.spend(1)) {
            match self.terms.view(term) {
                View::Var(var) => {
                    vars.push(var);
                    open.extend(self.value(var).term);
                }
                _ => open.extend_from_slice(self.terms.args(term)),
            }
        }
        self.release(&vars);
        for var in vars {
            *self.value_mut(var) = Value { unbound_if: self.value(var).unbound_if, ..Value::UNKNOWN };
        }
    }

    /// Keeps what holds both now and with the `other` values.
    pub fn join(&mut self, mut other: SavedValues) {
        other.resize(self.values.len(), Value::FRESH);
        let differs = |var: &Var| self.value(*var).term != other[var.index()].term;
        let differing: SmallVec<[Var; 8]> = self.terms.vars().filter(differs).collect();
        for _ in 0..2 {
            self.release(&differing);
            std::mem::swap(&mut self.values, &mut other);
        }
        for (own, other) in self.values.iter_mut().zip(&other) {
            if own.ty != other.ty {
                (own.ty, own.cause) = (own.ty.join(&other.ty), self.goal);
            }
            own.unbound_if |= other.unbound_if;
            own.ground_if |= other.ground_if;
            own.is_tested |= other.is_tested;
        }
    }

    /// Whether two terms are the same, as `==` finds.
    pub fn are_identical(&self, left: Term, right: Term) -> bool {
        let mut pairs = SmallVec::<[(Term, Term); 8]>::from_iter([(left, right)]);
        while let Some((left, right)) = pairs.pop() {
            match (self.view(left), self.view(right)) {
                (View::Compound(f, xs), View::Compound(g, ys)) if f == g && xs.len() == ys.len() && self.spend(1) => {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()))
                }
                (a, b) if a == b => {}
                _ => return false,
            }
        }
        true
    }

    /// The items of a list, and what follows them.
    pub fn items(&self, mut list: Term) -> (SmallVec<[Term; 8]>, Term) {
        let mut items = SmallVec::new();
        while let (View::Compound(atoms::CONS, &[item, tail]), true) = (self.view(list), self.spend(1)) {
            items.push(item);
            list = tail;
        }
        (items, list)
    }
}
