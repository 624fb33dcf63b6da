//! The variables and the propagators of a run, the queue of those that are to run, and the trail that takes changes back.

use std::collections::VecDeque;
use std::rc::Rc;

use smallvec::SmallVec;

use super::domain::Domain;
use super::int::Int;
use crate::engine::store::{Heap, Signal, Word};

/// How many words' worth of work it counts as to run a propagator, besides what it pays for its size.
const RUN: usize = 8;

/// About how many bytes a propagator takes besides its entry, with its places in the lists of its variables.
const PROPAGATOR_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub u32);

pub(crate) enum Failure {
    /// The constraints have no solution.
    Conflict,
    Signal(Box<Signal>),
}

impl From<Box<Signal>> for Failure {
    fn from(signal: Box<Signal>) -> Failure {
        Failure::Signal(signal)
    }
}

pub(crate) type Narrowed<T = ()> = Result<T, Failure>;

/// What has happened to a domain. Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Change {
    Value,
    Bound,
    Fixed,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Waiting,
    /// Its constraint holds for all values that are left, or other propagators have taken over.
    Entailed,
}

impl Status {
    pub fn entailed_if(holds: bool) -> Status {
        if holds { Status::Entailed } else { Status::Waiting }
    }
}

/// What the store needs to know of a propagator.
pub(crate) trait Propagate: Sized {
    fn run(&self, store: &mut Store<Self>) -> Narrowed<Status>;

    /// Its variables, and the least change of one after which it runs again.
    fn watched(&self) -> (SmallVec<[Variable; 4]>, Change);

    /// Whether it waits until the cheap ones have done their work.
    fn is_costly(&self) -> bool;

    /// Whether SWI-Prolog may remove values that this one leaves.
    fn is_approximate(&self) -> bool;
}

struct Entry {
    domain: Domain,
    /// The variable that stands for it since they were made equal.
    merged: Option<Variable>,
    /// The Prolog variable; none for the value of a subexpression.
    term: Option<Word>,
    /// The propagators that wait for each kind of [`Change`].
    watchers: [Vec<u32>; 3],
    /// For an infinite domain, whether it has woken its propagators after losing its lowest, its highest, or an inner value.
    has_woken: [bool; 3],
    /// The last round in which its domain was put on the trail.
    saved_in: u64,
    /// The last round whose goal names it, until it changes.
    named_in: u64,
}

struct Posted<P> {
    propagator: Rc<P>,
    /// The number of the goal that it comes from.
    goal: u32,
    is_waiting: bool,
    is_queued: bool,
}

enum Undo {
    Variable,
    Propagator,
    Goal,
    Domain(Variable, Domain, [bool; 3]),
    Watcher(Variable, Change),
    Merge(Variable),
    Term(Variable),
    Retire(u32),
    Stage(Stage),
}

/// What holds on the current branch of the search.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Stage {
    /// Whether a value has been removed that SWI-Prolog may have left.
    pub is_ahead: bool,
    /// Labeling finds the same solutions however much is propagated.
    pub is_labeling: bool,
}

/// All that one goal does to the store is a *round*. Backtracking takes back only whole rounds.
pub(crate) struct Store<P> {
    variables: Vec<Entry>,
    propagators: Vec<Posted<P>>,
    /// The goals that have left a propagator, as terms.
    goals: Vec<Word>,
    trail: Vec<Undo>,
    /// The cheap propagators, and the costly ones.
    queues: [VecDeque<u32>; 2],
    round: u64,
    /// The number of the goal that new propagators come from.
    goal: u32,
    /// How many propagators wait, and how many of those are approximate.
    waiting: (usize, usize),
    stage: Stage,
    /// Whether the running propagator [reasons further](Store::reason_further) than SWI-Prolog, and whether it has changed anything.
    running: (bool, bool),
    /// The work that has not been paid for yet.
    work: usize,
    /// Of the domains, beyond their entries.
    domain_bytes: usize,
    /// Whether the run has ever been [uncertain](Store::is_uncertain).
    pub has_approximated: bool,
    /// Whether a quotient has had a divisor that may be negative. SWI-Prolog can lose solutions there.
    pub has_negative_divisor: bool,
    /// The variables with a term that this round has fixed.
    pub fixed: Vec<Variable>,
    /// The terms that this round has made equal.
    pub equal: Vec<(Word, Word)>,
    /// The goal whose propagator has found the last conflict, unless that was the goal of the round itself.
    pub conflict: Option<Word>,
}

impl<P> Default for Store<P> {
    fn default() -> Store<P> {
        let (variables, propagators, goals, trail, queues, fixed, equal, conflict) = Default::default();
        let (round, goal, waiting, stage, running, work, domain_bytes, has_approximated) = Default::default();
        Store {
            variables,
            propagators,
            goals,
            trail,
            queues,
            round,
            goal,
            waiting,
            stage,
            running,
            work,
            domain_bytes,
            has_approximated,
            has_negative_divisor: false,
            fixed,
            equal,
            conflict,
        }
    }
}

impl<P: Propagate> Store<P> {
    /// The length of the trail.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    pub fn undo_to(&mut self, depth: usize) {
        for queue in &mut self.queues {
            queue.drain(..).for_each(|id| self.propagators[id as usize].is_queued = false);
        }
        while self.trail.len() > depth
            && let Some(undo) = self.trail.pop()
        {
            match undo {
                Undo::Variable => self.domain_bytes -= self.variables.pop().map_or(0, |entry| entry.domain.bytes()),
                Undo::Propagator => {
                    self.set_waiting(self.propagators.len() as u32 - 1, false);
                    self.propagators.pop();
                }
                Undo::Goal => _ = self.goals.pop(),
                Undo::Domain(var, domain, has_woken) => {
                    let entry = &mut self.variables[var.0 as usize];
                    self.domain_bytes -= entry.domain.bytes();
                    (entry.domain, entry.has_woken) = (domain, has_woken);
                }
                Undo::Watcher(var, change) => _ = self.variables[var.0 as usize].watchers[change as usize].pop(),
                Undo::Merge(var) => self.variables[var.0 as usize].merged = None,
                Undo::Term(var) => self.variables[var.0 as usize].term = None,
                Undo::Stage(stage) => self.stage = stage,
                Undo::Retire(id) => self.set_waiting(id, true),
            }
        }
    }

    pub fn begin_round(&mut self) {
        (self.round, self.goal, self.conflict) = (self.round + 1, self.goals.len() as u32, None);
        self.fixed.clear();
        self.equal.clear();
    }

    /// Whether this round has posted a propagator, and so needs its goal.
    pub fn needs_goal(&self) -> bool {
        self.propagators.last().is_some_and(|last| last.goal as usize == self.goals.len())
    }

    pub fn set_goal(&mut self, goal: Word) {
        self.goals.push(goal);
        self.trail.push(Undo::Goal);
    }

    pub fn variable(&mut self, domain: Domain) -> Variable {
        let (merged, term, watchers, has_woken, named_in) = Default::default();
        self.domain_bytes += domain.bytes();
        self.variables.push(Entry { domain, merged, term, watchers, has_woken, saved_in: self.round, named_in });
        self.trail.push(Undo::Variable);
        Variable(self.variables.len() as u32 - 1)
    }

    pub fn constant(&mut self, value: Int) -> Variable {
        self.variable(Domain::only(value))
    }

    /// The variable that stands for all that have been made equal to this one.
    #[inline]
    pub fn root(&self, mut var: Variable) -> Variable {
        while let Some(other) = self.variables[var.0 as usize].merged {
            var = other;
        }
        var
    }

    #[inline]
    fn entry(&self, var: Variable) -> &Entry {
        &self.variables[self.root(var).0 as usize]
    }

    #[inline]
    pub fn domain(&self, var: Variable) -> &Domain {
        &self.entry(var).domain
    }

    #[inline]
    pub fn value(&self, var: Variable) -> Option<&Int> {
        self.domain(var).value()
    }

    pub fn bounds(&self, var: Variable) -> (Int, Int) {
        let domain = self.domain(var);
        (domain.low().clone(), domain.high().clone())
    }

    pub fn term(&self, var: Variable) -> Option<Word> {
        self.entry(var).term
    }

    /// Gives a variable without a term this one.
    pub fn set_term(&mut self, var: Variable, term: Word) {
        self.variables[var.0 as usize].term = Some(term);
        self.trail.push(Undo::Term(var));
    }

    /// Notes that the goal of this round names a variable.
    pub fn name(&mut self, var: Variable) {
        let root = self.root(var);
        self.variables[root.0 as usize].named_in = self.round;
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn set_stage(&mut self, stage: Stage) {
        if stage != self.stage {
            self.trail.push(Undo::Stage(std::mem::replace(&mut self.stage, stage)));
            self.has_approximated |= stage.is_ahead;
        }
    }

    /// Says that the running propagator draws conclusions which SWI-Prolog may not.
    pub fn reason_further(&mut self) {
        self.running.0 = true;
    }

    pub fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_add(work);
    }

    /// Gives a variable a part of its domain, and wakes the propagators that wait for such a change.
    ///
    /// An infinite domain can shrink for ever, as it would for `X #> Y, Y #> X, X #> 0`. So it wakes its propagators only
    /// once for each kind of loss, and once more for each goal that names its variable.
    fn narrow(&mut self, var: Variable, domain: Domain) -> Narrowed {
        if domain.is_empty() {
            return Err(Failure::Conflict);
        }
        self.running.1 = true;
        let (var, bytes) = (self.root(var), domain.bytes());
        let entry = &mut self.variables[var.0 as usize];
        let (low, high) = (domain.low() != entry.domain.low(), domain.high() != entry.domain.high());
        let (is_fixed, is_finite) = (domain.value().is_some(), domain.is_finite());
        let old = std::mem::replace(&mut entry.domain, domain);
        (self.domain_bytes, self.work) = (self.domain_bytes + bytes, self.work + 2 + bytes / 32);
        if std::mem::replace(&mut entry.saved_in, self.round) == self.round {
            self.domain_bytes -= old.bytes();
        } else {
            self.trail.push(Undo::Domain(var, old, entry.has_woken));
        }
        let loss = if low { 0 } else { 2 - usize::from(high) };
        let is_named = std::mem::take(&mut entry.named_in) == self.round;
        if !is_finite && std::mem::replace(&mut entry.has_woken[loss], true) && !is_named {
            return Ok(());
        }
        self.fixed.extend((is_fixed && entry.term.is_some()).then_some(var));
        let change = match (is_fixed, low || high) {
            (true, _) => Change::Fixed,
            (false, true) => Change::Bound,
            (false, false) => Change::Value,
        };
        self.wake(var, change);
        Ok(())
    }

    fn wake(&mut self, var: Variable, change: Change) {
        for watchers in &self.variables[var.0 as usize].watchers[..=change as usize] {
            self.work += watchers.len() / 4;
            for &id in watchers {
                let posted = &mut self.propagators[id as usize];
                if posted.is_waiting && !std::mem::replace(&mut posted.is_queued, true) {
                    self.queues[usize::from(posted.propagator.is_costly())].push_back(id);
                }
            }
        }
    }

    pub fn restrict(&mut self, var: Variable, domain: &Domain) -> Narrowed {
        self.work += self.domain(var).intervals().len() + domain.intervals().len();
        let common = self.domain(var).intersection(domain);
        if common == *self.domain(var) { Ok(()) } else { self.narrow(var, common) }
    }

    #[inline]
    pub fn restrict_between(&mut self, var: Variable, low: Int, high: Int) -> Narrowed {
        let own = self.domain(var);
        if low <= *own.low() && high >= *own.high() { Ok(()) } else { self.restrict(var, &Domain::between(low, high)) }
    }

    pub fn fix(&mut self, var: Variable, value: Int) -> Narrowed {
        self.restrict_between(var, value.clone(), value)
    }

    pub fn remove(&mut self, var: Variable, value: &Int) -> Narrowed {
        self.domain(var).without(value).map_or(Ok(()), |rest| self.narrow(var, rest))
    }

    /// Makes two variables one.
    pub fn merge(&mut self, one: Variable, other: Variable) -> Narrowed {
        let (one, other) = (self.root(one), self.root(other));
        if one == other {
            return Ok(());
        }
        self.restrict(one, &self.domain(other).clone())?;
        self.restrict(other, &self.domain(one).clone())?;
        if self.value(one).is_some() {
            return Ok(());
        }
        // The one with fewer watchers gives way, so that no watcher moves more than a logarithmic number of times.
        let count = |var: Variable| self.entry(var).watchers.iter().map(Vec::len).sum::<usize>();
        let (kept, merged) = if count(one) >= count(other) { (one, other) } else { (other, one) };
        match (self.term(kept), self.term(merged)) {
            (Some(one), Some(other)) => self.equal.push((one, other)),
            (None, Some(term)) => self.set_term(kept, term),
            (_, None) => {}
        }
        for change in [Change::Value, Change::Bound, Change::Fixed] {
            for id in self.entry(merged).watchers[change as usize].clone() {
                self.watch(kept, change, id);
            }
        }
        self.running.1 = true;
        self.wake(merged, Change::Fixed);
        self.variables[merged.0 as usize].merged = Some(kept);
        self.trail.push(Undo::Merge(merged));
        Ok(())
    }

    fn watch(&mut self, var: Variable, change: Change, id: u32) {
        let var = self.root(var);
        self.variables[var.0 as usize].watchers[change as usize].push(id);
        self.trail.push(Undo::Watcher(var, change));
        self.work += 1;
    }

    /// Adds a propagator, which runs at its turn.
    pub fn post(&mut self, propagator: P) {
        let (id, (variables, change)) = (self.propagators.len() as u32, propagator.watched());
        self.has_approximated |= propagator.is_approximate();
        self.queues[usize::from(propagator.is_costly())].push_back(id);
        let propagator = Rc::new(propagator);
        self.propagators.push(Posted { propagator, goal: self.goal, is_waiting: false, is_queued: true });
        self.trail.push(Undo::Propagator);
        self.set_waiting(id, true);
        for var in variables {
            if self.value(var).is_none() {
                self.watch(var, change, id);
            }
        }
    }

    fn set_waiting(&mut self, id: u32, is_waiting: bool) {
        let posted = &mut self.propagators[id as usize];
        if std::mem::replace(&mut posted.is_waiting, is_waiting) != is_waiting {
            let (step, (all, approximate)) = (if is_waiting { 1 } else { -1 }, &mut self.waiting);
            *all = all.wrapping_add_signed(step);
            *approximate = approximate.wrapping_add_signed(step * isize::from(posted.propagator.is_approximate()));
        }
    }

    /// Runs propagators until none has anything left to do. The heap's budget pays for that.
    pub fn propagate(&mut self, heap: &mut Heap) -> Narrowed {
        let own_goal = self.goal;
        while let Some(id) = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front()) {
            let posted = &mut self.propagators[id as usize];
            posted.is_queued = false;
            if !posted.is_waiting {
                continue;
            }
            let propagator = posted.propagator.clone();
            (self.goal, self.running) = (posted.goal, (false, false));
            let status = propagator.run(self);
            if self.running.0 && (self.running.1 || status.is_err()) {
                self.set_stage(Stage { is_ahead: true, ..self.stage });
            }
            self.pay(heap, RUN)?;
            match status {
                Ok(Status::Waiting) => {}
                Ok(Status::Entailed) => {
                    self.set_waiting(id, false);
                    self.trail.push(Undo::Retire(id));
                }
                Err(failure) => {
                    self.conflict = (self.goal != own_goal).then(|| self.goals[self.goal as usize]);
                    return Err(failure);
                }
            }
        }
        self.pay(heap, 0)
    }

    fn pay(&mut self, heap: &mut Heap, more: usize) -> Narrowed {
        heap.of_constraints = self.bytes();
        heap.budget.make_room(&mut self.trail);
        Ok(heap.spend(std::mem::take(&mut self.work).saturating_add(more))?)
    }

    /// Twice what the tables hold, since each may just have moved to grow.
    pub fn bytes(&self) -> usize {
        let tables =
            size_of_val(&self.variables[..]) + size_of_val(&self.propagators[..]) + size_of_val(&self.trail[..]);
        2 * tables + PROPAGATOR_BYTES * self.propagators.len() + self.domain_bytes
    }

    /// Whether a constraint has related several variables, so that their domains are a matter of propagation.
    pub fn has_propagators(&self) -> bool {
        !self.propagators.is_empty()
    }

    pub fn has_waiting(&self) -> bool {
        self.waiting.0 > 0
    }

    /// Whether SWI-Prolog may have other domains by now.
    pub fn is_uncertain(&self) -> bool {
        self.waiting.1 > 0 || self.stage.is_ahead
    }

    /// How many propagators wait for a variable.
    pub fn degree(&self, var: Variable) -> usize {
        self.entry(var).watchers.iter().flatten().filter(|&&id| self.propagators[id as usize].is_waiting).count()
    }

    /// The goals that have a propagator which waits, the oldest first.
    pub fn waiting_goals(&self) -> Vec<Word> {
        let mut goals = Vec::from_iter(self.propagators.iter().filter(|own| own.is_waiting).map(|own| own.goal));
        goals.sort_unstable();
        goals.dedup();
        goals.into_iter().map(|goal| self.goals[goal as usize]).collect()
    }

    /// The variables that have been made or narrowed since the trail had a length, perhaps repeatedly.
    pub fn narrowed_since(&self, depth: usize) -> impl Iterator<Item = Variable> {
        self.trail.iter().skip(depth).filter_map(|undo| match *undo {
            Undo::Domain(var, ..) | Undo::Term(var) => Some(var),
            _ => None,
        })
    }

    /// The terms that the collector must keep, and may move.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Word> {
        self.conflict = None;
        self.variables.iter_mut().filter_map(|entry| entry.term.as_mut()).chain(&mut self.goals)
    }
}
