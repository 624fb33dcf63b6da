//! Walks one clause left to right, and gives its row and its faults.
//!
//! ```prolog
//! doubled(N, Twice) :- Twice is 2 * N.
//! ```
//!
//! Nothing is known of the arguments, so the row holds for every call: both are numbers in an answer, and
//! the clause needs its first argument bound. A call is judged by rows alone, and is never followed.

mod arithmetic;
mod builtins;
mod calls;
mod control;
mod dicts;
mod formats;
mod goals;
mod recursion;
mod tests_of_terms;

use rustc_hash::FxHashMap;

use super::fault::{Culprit, Ending, Fault, FaultKind, Handling, TypeSite};
use super::mismatch::{Mismatch, Part};
use super::profile::{ACTS, ArgumentAnswer, ModeRow, Need, Profiles, SideEffects};
use super::state::{ALWAYS, ArgumentSet, NEVER, State, argument};
use super::types::{Type, kind};
use crate::analysis::finding::TermRef;
use crate::analysis::heads::{self, Args};
use crate::analysis::view::ProgramView;
use crate::program::{ClauseId, Goal, Meta, PredId, Trust};
use crate::syntax::System;
use crate::term::{Term, View};

/// How many faults of one clause are kept. Nobody reads more, and each costs a message.
const MOST_FAULTS: usize = 100;

/// A point of the walk at which a watcher is shown the state, for hovers and for determinism.
pub(super) enum Moment<'m> {
    /// With the arguments of the goal, if it is a call.
    Before(&'m Goal, &'m [Term]),
    /// The goal has succeeded.
    After(&'m Goal),
    Exit,
}

type Watcher<'a> = &'a mut dyn FnMut(Moment, &State);

/// How a clause is walked.
#[derive(Default)]
pub(super) struct WalkOptions<'a> {
    /// The predicates that are recursive with the clause's own, if it calls any.
    pub group: Option<&'a FxHashMap<PredId, usize>>,
    /// A term may be changed in place, so no type outlasts a goal.
    pub is_forgetful: bool,
    /// Types that the first arguments are taken to have.
    pub assumed: &'a [Type],
    /// What other clauses give already. An argument that gives nothing new may get this type instead of its own.
    pub known: &'a [ArgumentAnswer],
    pub watcher: Option<Watcher<'a>>,
}

pub(super) struct WalkResult {
    pub row: ModeRow,
    pub faults: Vec<Fault>,
    /// It prints a template that it does not spell out.
    pub hands_on_template: bool,
}

/// What holds on the way to the current goal, besides the values of the variables.
#[derive(Clone, Default)]
struct PathFacts {
    needs: Vec<Need>,
    /// No goal so far can have failed, if these arguments were unbound in the call.
    sure_if: ArgumentSet,
}

/// How the current goal is reached.
#[derive(Clone, Copy, Default)]
struct GoalContext {
    handling: Handling,
    /// It may run later, elsewhere, or on a copy.
    is_detached: bool,
    /// Its first answer may be the only one asked for.
    is_committed: bool,
    /// An earlier branch may have given answers.
    is_alternative: bool,
}

struct ModeWalker<'a, 'w> {
    program: &'a ProgramView,
    profiles: &'a dyn Profiles,
    options: WalkOptions<'w>,
    id: ClauseId,
    head: Args,
    state: &'a mut State,
    path: PathFacts,
    context: GoalContext,
    /// Of all goals so far, on any branch.
    side_effects: SideEffects,
    /// Whether one of them may have bound a variable of the call.
    has_bound: bool,
    inputs: ArgumentSet,
    faults: Vec<Fault>,
    hands_on_template: bool,
}

/// Whether the clause is loaded as it is written, on a system that the table covers.
pub(super) fn is_walked(program: &ProgramView, id: ClauseId) -> bool {
    program.trust(id) == Trust::Full && !program.clause(id).is_broken() && program.system(id.file) != System::Xsb
}

/// `state` only lends its memory.
pub(super) fn walk(profiles: &dyn Profiles, id: ClauseId, options: WalkOptions, state: &mut State) -> WalkResult {
    let program = profiles.program();
    let unknown = || {
        let arity = program.owner(id).map_or(0, |owner| program.predicate(owner).key.arity);
        WalkResult { row: ModeRow::unknown(arity as usize), faults: Vec::new(), hands_on_template: false }
    };
    if !is_walked(program, id) {
        return unknown();
    }
    state.terms.clear();
    let head = heads::rename_apart(program, id, &mut state.terms).args;
    state.reset();
    let (path, context, faults) = Default::default();
    let (side_effects, has_bound, inputs, hands_on_template) = Default::default();
    let mut walker = ModeWalker {
        program,
        profiles,
        options,
        id,
        head,
        state,
        path,
        context,
        side_effects,
        has_bound,
        inputs,
        faults,
        hands_on_template,
    };
    let succeeds = walker.enter() && walker.body();
    let answer = succeeds.then(|| walker.answer());
    let ModeWalker { path, inputs, side_effects, faults, hands_on_template, state, .. } = walker;
    match state.spend(0) {
        true => {
            WalkResult { row: ModeRow { answer, needs: path.needs, inputs, side_effects }, faults, hands_on_template }
        }
        false => unknown(),
    }
}

impl ModeWalker<'_, '_> {
    /// Takes in the head.
    fn enter(&mut self) -> bool {
        let (program, clause) = (self.program, self.program.clause(self.id));
        let is_single_sided = program.rule(self.id).neck.is_single_sided();
        let metas = program.owner(self.id).map_or(&[][..], |owner| &program.predicate(owner).meta);
        for (n, &arg) in self.head.iter().enumerate() {
            let is_free = self.state.unbound_if(arg) == ALWAYS;
            let is_meta = metas.get(n).is_some_and(|&meta| meta != Meta::Data);
            let unbound_if = if is_meta || (is_single_sided && !is_free) { NEVER } else { argument(n) };
            self.path.sure_if |= if is_free { ALWAYS } else { unbound_if };
            if is_single_sided && !is_meta && !self.is_variable(arg) && argument(n) != NEVER {
                let place = TermRef::new(program, self.id, arg);
                self.path.needs.push(Need { unbound: argument(n), reached_if: NEVER, ending: Ending::NoRule, place });
                self.inputs |= argument(n);
            }
            self.state.change_free(arg, |value| {
                value.unbound_if |= unbound_if;
                value.ground_if = value.ground_if.min(argument(n));
            });
        }
        // A term that is computed has become a variable, and computing it may bind those in it.
        for term in clause.terms.iter().take_while(|_| program.has_computed_terms(self.id)) {
            if clause.terms.as_var(term).is_none() && self.state.terms.as_var(term).is_some() {
                self.state.touch(term);
                self.state.spend(clause.terms.args(term).len());
                let evaluated_later = usize::from(self.dict_of_call(term).is_some());
                for &inner in clause.terms.args(term)[evaluated_later..].iter() {
                    self.state.touch(inner);
                }
                self.path.sure_if = NEVER;
                self.side_effects |= if clause.terms.args(term).is_empty() { 0 } else { ACTS };
            }
        }
        self.head.iter().zip(self.options.assumed).all(|(&arg, ty)| self.state.constrain(arg, ty).is_ok())
    }

    fn body(&mut self) -> bool {
        let Some(body) = self.program.body(self.id) else { return true };
        let lists = heads::body_lists(self.program, self.id, &self.head, || self.state.fresh());
        self.goal(body, &lists)
    }

    fn answer(&mut self) -> Box<[ArgumentAnswer]> {
        self.show(Moment::Exit);
        let slot = |(n, &arg): (usize, &Term)| match self.options.is_forgetful {
            true => ArgumentAnswer { ty: Type::ANY, ground_if: argument(n) },
            false => {
                let known = self.options.known.get(n).map(|known| known.ty).filter(|ty| self.state.is_within(arg, ty));
                ArgumentAnswer {
                    ty: known.unwrap_or_else(|| self.state.type_of(arg)),
                    ground_if: self.state.ground_if(arg),
                }
            }
        };
        self.head.iter().enumerate().map(slot).collect()
    }

    fn show(&mut self, moment: Moment) {
        if let Some(watcher) = &mut self.options.watcher {
            watcher(moment, self.state);
        }
    }

    /// The term, if it stands in the clause.
    fn written(&self, term: Term) -> Option<Term> {
        Some(term).filter(|term| term.index() < self.program.clause(self.id).terms.len())
    }

    fn report(&mut self, wrong: FaultKind) {
        let handling = self.context.handling;
        let is_first = |goal: &Term| self.faults.last().is_none_or(|last| last.goal != *goal);
        if let Some(goal) = self
            .state
            .goal
            .filter(is_first)
            .filter(|_| handling != Handling::Expected && self.faults.len() < MOST_FAULTS)
        {
            self.faults.push(Fault { goal, handling, wrong });
        }
    }

    /// A term as the one at fault, and whether a test of it has failed.
    fn blame(&self, term: Term, found: Type) -> (Culprit, bool) {
        let (mut cause, mut next, mut is_tested) = (None, Some(term), false);
        while let Some(value) = next.and_then(|term| self.state.terms.as_var(term)).map(|var| self.state.value(var)) {
            (cause, next, is_tested) = (value.cause.or(cause), value.term, is_tested || value.is_tested);
        }
        (Culprit { term: self.written(term), found, cause, part: Part::Whole }, is_tested)
    }

    /// `None` if a failed test may have ruled out all that the term can be, so that this branch never runs.
    fn culprit(&self, term: Term, found: Type) -> Option<Culprit> {
        let (culprit, is_tested) = self.blame(term, found);
        (!is_tested).then_some(culprit)
    }

    fn culprit_of(&self, mismatch: &Mismatch) -> Option<Culprit> {
        Some(Culprit { part: mismatch.part, ..self.culprit(mismatch.term, mismatch.found)? })
    }

    /// Reports a term of the wrong type. The goal cannot succeed, so this returns `false`.
    fn reject(&mut self, mismatch: Mismatch, spot: TypeSite) -> bool {
        if let Some(culprit) = self.culprit_of(&mismatch) {
            self.report(FaultKind::Type { culprit, wanted: mismatch.wanted, spot });
        }
        false
    }

    /// Reports a list that fits a type only if it is empty. Returns whether it has, and nothing should follow from that.
    fn only_empty(&mut self, term: Term, wanted: &Type, argument: usize) -> bool {
        let View::Var(var) = self.state.view(term) else { return false };
        let found = self.state.value(var).ty;
        let list = found.shares_only_empty_list(wanted).then(|| self.culprit(term, found)).flatten();
        let Some(list) = list.filter(|_| self.context.handling == Handling::Plain) else { return false };
        self.report(FaultKind::OnlyEmpty { list, wanted: *wanted, argument });
        true
    }

    fn constrain(&mut self, term: Term, ty: &Type, spot: TypeSite) -> bool {
        if let TypeSite::Argument(n) = spot
            && ty.has(kind::ITEMS)
            && self.only_empty(term, ty, n)
        {
            return true;
        }
        self.state.constrain(term, ty).map_or_else(|mismatch| self.reject(mismatch, spot), |()| true)
    }

    /// Notes that the current goal cannot succeed if all of these variables are unbound. If they certainly are, that is
    /// a fault. If it depends on the call, it becomes a need of the clause.
    ///
    /// `inner` is the goal of another clause where that shows, with whether it is certainly reached.
    fn need(&mut self, variables: &[Term], ending: Ending, inner: Option<(TermRef, bool)>) {
        let unbound = variables.iter().fold(ALWAYS, |all, &var| all | self.state.unbound_if(var));
        let (inside, is_reached) = (inner.map(|(place, _)| place), inner.is_none_or(|(_, is_reached)| is_reached));
        let Some(goal) = self.state.goal.filter(|_| unbound != NEVER) else { return };
        if unbound == ALWAYS {
            let variables = variables.iter().filter_map(|&var| self.written(var)).collect();
            return self.report(FaultKind::Unbound { variables, inside, ending, is_reached });
        }
        // A grammar that loops when it parses is not made right by calling its tree an input.
        self.take_as_input(if ending == Ending::Loops { NEVER } else { unbound });
        let reached_if = if is_reached { self.path.sure_if } else { NEVER };
        if !self.path.needs.iter().any(|need| need.unbound & !unbound == 0) {
            let place = inside.unwrap_or_else(|| TermRef::new(self.program, self.id, goal));
            self.path.needs.push(Need { unbound, reached_if, ending, place });
        }
    }

    /// Marks an argument of the clause as an input, because a goal needs a variable of it. If the variable stands in
    /// several, the first is taken.
    fn take_as_input(&mut self, unbound_if: ArgumentSet) {
        self.inputs |= if unbound_if == NEVER { 0 } else { unbound_if & unbound_if.wrapping_neg() };
    }

    /// Notes that the current goal may bind the term's variables.
    fn expose(&mut self, term: Term) {
        let has_bound = std::cell::Cell::new(self.has_bound);
        self.state.change_free(term, |value| {
            has_bound.set(has_bound.get() || (value.unbound_if != ALWAYS && value.ground_if != ALWAYS));
            value.unbound_if = NEVER;
        });
        self.has_bound = has_bound.get();
    }

    fn is_variable(&self, term: Term) -> bool {
        matches!(self.state.view(term), View::Var(_))
    }
}
