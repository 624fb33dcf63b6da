//! The analysis of shapes: what unification alone proves about a clause.
//!
//! It walks the body from left to right and extends one substitution, as Prolog would. Where Prolog has a choice,
//! between branches or between clauses, it tries each and keeps their anti-unification. Where only one clause of a
//! predicate fits a call, it follows the call into that clause.
//!
//! ```prolog
//! pair(X, X-X).
//! p :- pair(a, P), P = _-b.       % P = a-a after the first goal, so the second clashes
//! ```
//!
//! Destructive assignment could make a binding untrue later. So from a goal that may reach one, the walk forgets what
//! it knew.

mod attempt;
mod builtins;
mod calls;
mod explain;
mod fixpoint;
mod join;
mod reuse;

use std::cell::Cell;
use std::mem::take;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::analysis::answer::Answer;
use crate::analysis::effects::{self, Effect};
use crate::analysis::finding::{FailureUse, Finding};
use crate::analysis::heads::{self, Args};
use crate::analysis::instance::Instance;
use crate::analysis::summary::{ClauseResult, Drafts, Summaries, Summary};
use crate::analysis::view::ProgramView;
use crate::program::{Call, ClauseId, Extra, Goal, GoalKind, PredId, Trust, compiled_lambda};
use crate::term::{Bindings, Literal, Memo, Offset, Term, Terms, View, atoms};

/// How many subterms the analysis of one clause may visit before it stops. Shared terms can grow exponentially; this
/// keeps one clause to a fraction of a second.
const WORK_LIMIT: usize = 5_000_000;

/// Whether a goal can succeed.
enum Progress {
    /// It may succeed, and the walk goes on.
    On,
    /// It can succeed only with a cyclic term, whose bindings were left out.
    Cyclic(Box<Finding>),
    /// It cannot succeed; with the reason, if that is worth reporting.
    Dead(Option<Box<Finding>>),
}

/// One clause, renamed apart in the interpreter's arena.
#[derive(Clone, Copy)]
struct Frame {
    id: ClauseId,
    offset: Offset,
}

/// The goal of the analysed clause that made the bindings from `mark` on.
#[derive(Clone, Copy)]
struct BindingCause {
    mark: usize,
    goal: Term,
    is_setting: bool,
}

/// Picks the goals whose instances are recorded.
type Wanted<'a> = &'a dyn Fn(&Goal) -> bool;

pub(super) struct ShapeWalker<'a> {
    analysis: &'a dyn Summaries,
    program: &'a ProgramView,
    /// The predicates that are recursive with the analysed one.
    drafts: Option<&'a Drafts>,
    terms: Terms,
    bindings: Bindings,
    /// The analysed clause.
    top: Option<Frame>,
    /// How many calls deep the walk is, and how many goals deep in all.
    calls: usize,
    depth: usize,
    /// How many goals of other clauses have been followed.
    followed: usize,
    causes: Vec<BindingCause>,
    /// The predicates whose clauses a call of the analysed clause has looked at.
    entered: SmallVec<[PredId; 8]>,
    failure_use: FailureUse,
    /// The clause can reach a destructive assignment.
    mutates: bool,
    /// A term may have been changed in place, so from here on each goal stands alone.
    forgetful: bool,
    /// Some of the bindings only say what a test has found.
    compares: bool,
    findings: Vec<Finding>,
    watched: Option<(Wanted<'a>, Vec<Instance>)>,
}

thread_local! {
    /// The memory of an earlier run. Most runs are too short to pay for their own.
    static SPARE: Cell<(Terms, Vec<BindingCause>, Bindings)> = Cell::default();
}

impl Drop for ShapeWalker<'_> {
    fn drop(&mut self) {
        if self.terms.len() < 10_000 {
            self.terms.clear();
            self.causes.clear();
            SPARE.set((take(&mut self.terms), take(&mut self.causes), take(&mut self.bindings)));
        }
    }
}

impl<'a> ShapeWalker<'a> {
    pub fn new(analysis: &'a dyn Summaries, drafts: Option<&'a Drafts>) -> ShapeWalker<'a> {
        let (terms, causes, bindings) = SPARE.take();
        ShapeWalker {
            analysis,
            program: analysis.program(),
            drafts,
            terms,
            bindings: bindings.emptied_keeping_older(),
            top: None,
            calls: 0,
            depth: 0,
            followed: 0,
            causes,
            entered: SmallVec::new(),
            failure_use: FailureUse::Plain,
            mutates: false,
            forgetful: false,
            compares: false,
            findings: Vec::new(),
            watched: None,
        }
    }

    fn summary(&self, id: PredId) -> &'a Summary {
        self.drafts.and_then(|drafts| drafts.get(&id)).unwrap_or_else(|| self.analysis.summary(id))
    }

    fn note_comparison(&mut self, compares: bool) {
        self.compares |= compares;
    }

    fn effect(&self, goal: &Goal, frame: Frame) -> Effect {
        let effect = |goal| effects::of_goal(self.program, frame.id.file, goal, &mut |id| self.summary(id).effect);
        goal.all().map(effect).max().unwrap_or_default()
    }

    pub fn run(&mut self, id: ClauseId) -> ClauseResult {
        let program = self.program;
        let Some(body) = program.body(id).filter(|_| program.trust(id) != Trust::Nothing) else {
            return ClauseResult::default();
        };
        let head = heads::rename_apart(program, id, &mut self.terms);
        let frame = Frame { id, offset: head.offset };
        self.top = Some(frame);
        let may_mutate = program.owner(id).is_none_or(|owner| self.summary(owner).effect == Effect::Mutates);
        self.mutates = may_mutate && self.effect(body, frame) == Effect::Mutates;
        let answer = match (self.clause_body(body, frame, &head.args), program.owner(id)) {
            (Progress::Dead(_), _) => Some(Answer::Never),
            (_, Some(owner)) if !self.forgetful && !self.bindings.trail().is_empty() => {
                Some(Answer::of(program.predicate(owner).key.name, &self.terms, &self.bindings, &head.args))
            }
            _ => None,
        };
        let findings = if self.findings.is_empty() || program.clause(id).is_broken() {
            Arc::default()
        } else {
            self.findings.drain(..).collect()
        };
        ClauseResult {
            answer,
            findings,
            compares: self.compares || program.rule(id).neck.is_single_sided(),
            rests_on: None,
        }
    }

    pub fn watch(mut self, id: ClauseId, wanted: Wanted<'a>) -> Vec<Instance> {
        self.watched = Some((wanted, Vec::new()));
        self.run(id);
        // A goal that is never reached is shown as it is written.
        self.bindings.undo(0);
        let frame = Frame { id, offset: heads::rename_apart(self.program, id, &mut self.terms).offset };
        let reached: FxHashSet<Term> = self.watched.iter().flat_map(|(_, seen)| seen).map(|seen| seen.goal).collect();
        for goal in
            self.program.body(id).iter().flat_map(|body| body.all()).filter(|goal| !reached.contains(&goal.term))
        {
            let extra = self.fresh_args(goal.extra);
            self.record(goal, frame, &extra);
        }
        self.watched.take().map(|(_, seen)| seen).unwrap_or_default()
    }

    fn record(&mut self, goal: &Goal, frame: Frame, extra: &[Term]) {
        let Some(call) = goal.as_call().filter(|_| self.watched.as_ref().is_some_and(|(wanted, _)| wanted(goal)))
        else {
            return;
        };
        let (args, unbound) = (self.arguments(call.callee, frame, extra), self.unbound_at(goal, call, frame));
        let written = self.terms.variables(&[frame.offset.term(call.callee)]);
        let bound = written.into_iter().filter(|&var| self.bindings.binding(var).is_some());
        let bound: Vec<Term> = bound.map(|var| self.terms.var_term(var)).collect();
        let mut memo = Memo::default();
        let values: Vec<Term> =
            args.iter().chain(&bound).map(|&term| self.bindings.resolve(&mut self.terms, term, &mut memo)).collect();
        let (mut terms, mut memo) = (Terms::new(), Memo::default());
        // Copying the variables oldest first lets those of the clause keep their names.
        let mut vars = self.terms.variables(&[&values[..], &bound].concat());
        vars.sort();
        let mut copy = |term| terms.copy_from(&self.terms, term, &mut memo);
        for var in vars {
            _ = copy(self.terms.var_term(var));
        }
        let known: Vec<(Term, Term)> =
            bound.iter().zip(&values[args.len()..]).map(|(&var, &value)| (copy(var), copy(value))).collect();
        let args = values[..args.len()].iter().map(|&value| copy(value)).collect();
        let unbound: Vec<Term> = unbound.into_iter().map(copy).collect();
        let metas = if call.target.predicate().is_some() { self.program.meta(call.target) } else { &[] };
        let mut instance = Instance::new(goal.term, terms, args, metas);
        instance.known =
            known.into_iter().filter_map(|(var, value)| Some((instance.terms.as_var(var)?, value))).collect();
        instance.unbound = unbound.into_iter().filter_map(|var| instance.terms.as_var(var)).collect();
        if let Some((_, seen)) = &mut self.watched {
            seen.push(instance);
        }
    }

    /// The variables that first occur in a call of `=>` rules, unless it may run later or again.
    fn unbound_at(&self, goal: &Goal, call: &Call, frame: Frame) -> Vec<Term> {
        let (program, clause) = (self.program, self.program.clause(frame.id));
        let first = call.target.predicate().and_then(|callee| program.clauses(callee).next());
        let is_single_sided = first.is_some_and(|first| program.rule(first).neck.is_single_sided());
        if !is_single_sided || !program.body(frame.id).is_some_and(|body| body.runs_in_place(goal)) {
            return Vec::new();
        }
        let firsts = clause.terms.variables(&[call.callee]).into_iter().map(|var| clause.terms.var_term(var));
        let here = firsts.filter(|&first| clause.span_of(call.callee).covers(clause.span_of(first)));
        here.map(|first| frame.offset.term(first)).collect()
    }

    fn fresh_args(&mut self, extra: Extra) -> Args {
        (0..extra.count()).map(|_| self.terms.fresh(atoms::UNDERSCORE)).collect()
    }

    fn arguments(&self, callee: Term, frame: Frame, extra: &[Term]) -> Args {
        let written = self.program.clause(frame.id).terms.args(callee).iter().map(|&arg| frame.offset.term(arg));
        written.chain(extra.iter().copied()).collect()
    }

    /// Runs the body of a clause whose head has the arguments `head`.
    fn clause_body(&mut self, body: &Goal, frame: Frame, head: &[Term]) -> Progress {
        let lists = self.body_lists(frame, head);
        self.goal(body, frame, &lists)
    }

    fn body_lists(&mut self, frame: Frame, head: &[Term]) -> Args {
        heads::body_lists(self.program, frame.id, head, || self.terms.fresh(atoms::UNDERSCORE))
    }

    fn undo(&mut self, mark: usize) {
        self.bindings.undo(mark);
        if self.calls == 0 {
            self.causes.truncate(self.causes.partition_point(|cause| cause.mark < mark));
        }
    }

    /// Walks a goal only for what can be reported in it, and then undoes its bindings.
    fn aside(&mut self, failure_use: FailureUse, run: impl FnOnce(&mut Self)) {
        if self.calls == 0 {
            let (mark, outer, compares) = (self.bindings.trail().len(), self.failure_use, self.compares);
            self.failure_use = if outer == FailureUse::Plain { failure_use } else { outer };
            run(self);
            (self.failure_use, self.compares) = (outer, compares);
            self.undo(mark);
        }
    }

    /// Whether running `goal` may destructively change a term that the substitution has, now or after backtracking.
    fn endangers(&self, goal: &Goal, frame: Frame, extra: &[Term]) -> bool {
        let is_known_compound = |term: Term| {
            self.terms.as_var(term).is_some() && !self.terms.args(self.bindings.deref(&self.terms, term)).is_empty()
        };
        let knows_a_compound = || self.bindings.trail().iter().any(|&var| is_known_compound(self.terms.var_term(var)));
        let is_given_one = || {
            // The lists of a grammar rule are no place for a destructive assignment.
            let extra = if goal.extra == Extra::Lists { &[] } else { extra };
            let roots: Args = extra.iter().copied().chain([frame.offset.term(goal.term)]).collect();
            self.terms.subterms(&roots).any(is_known_compound)
        };
        match &goal.kind {
            GoalKind::Call(call) if call.is_equation() => false,
            // Backtracking to this goal could come after an assignment that it does not undo.
            GoalKind::Call(_) | GoalKind::Unknown | GoalKind::Or(_) if self.mutates && knows_a_compound() => true,
            GoalKind::Call(_) | GoalKind::Unknown if self.mutates || !self.bindings.trail().is_empty() => {
                match self.effect(goal, frame) {
                    Effect::Pure => false,
                    Effect::Unseen => {
                        is_given_one() || (self.program.has_mutation(frame.id.file) && knows_a_compound())
                    }
                    Effect::Mutates => true,
                }
            }
            _ => false,
        }
    }

    fn goal(&mut self, goal: &Goal, mut frame: Frame, extra: &[Term]) -> Progress {
        if self.bindings.work + self.terms.len() > WORK_LIMIT {
            return Progress::On;
        }
        if self.calls > 0 {
            self.followed += 1;
            let mut flow = self.step(goal, frame, extra);
            self.locate(&mut flow, goal, frame, extra);
            return flow;
        }
        frame = self.top.unwrap_or(frame);
        let endangers = !self.forgetful && self.endangers(goal, frame, extra);
        if endangers && goal.as_call().is_none() {
            frame = self.forget(frame);
        }
        let fresh = if self.forgetful { self.fresh_args(goal.extra) } else { Args::new() };
        let extra = if self.forgetful { &fresh } else { extra };
        let mark = self.bindings.trail().len();
        let is_leaf = matches!(goal.kind, GoalKind::Call(_) | GoalKind::Terminals);
        if is_leaf {
            self.record(goal, frame, extra);
            self.causes.push(BindingCause { mark, goal: goal.term, is_setting: false });
        }
        // The call itself still starts from what is known, unless goals inside it run later.
        let flow = match goal.as_call() {
            Some(call) if endangers && !call.inner.is_empty() => {
                let (frame, extra) = (self.forget(frame), self.fresh_args(goal.extra));
                self.step(goal, frame, &extra)
            }
            _ => self.step(goal, frame, extra),
        };
        if endangers && !self.forgetful {
            self.forget(frame);
        }
        if self.forgetful {
            self.undo(mark);
        }
        self.report(goal, flow)
    }

    /// Goes on with a new copy of the clause, about which nothing is known.
    fn forget(&mut self, frame: Frame) -> Frame {
        let frame = Frame { offset: heads::rename_apart(self.program, frame.id, &mut self.terms).offset, ..frame };
        (self.forgetful, self.top) = (true, Some(frame));
        frame
    }

    fn report(&mut self, goal: &Goal, flow: Progress) -> Progress {
        let (finding, flow) = match flow {
            Progress::Cyclic(finding) => (finding, Progress::On),
            // With another value of the setting, the goals that follow would run.
            Progress::Dead(Some(finding)) if finding.failure_use == FailureUse::Setting => (finding, Progress::On),
            Progress::Dead(Some(finding)) => (finding, Progress::Dead(None)),
            _ => return flow,
        };
        let failure_use = if finding.failure_use == FailureUse::Plain { self.failure_use } else { finding.failure_use };
        self.findings.push(Finding { goal: goal.term, failure_use, ..*finding });
        flow
    }

    fn step(&mut self, goal: &Goal, frame: Frame, extra: &[Term]) -> Progress {
        self.depth += 1;
        let flow = match &goal.kind {
            GoalKind::And(goals) => self.sequence(goals, frame, extra),
            GoalKind::If(parts, _) => self.sequence(&parts[..], frame, extra),
            GoalKind::Or(branches) => self.join(goal, branches.len(), |this, n| this.goal(&branches[n], frame, extra)),
            GoalKind::Not(inner) => {
                self.aside(FailureUse::Negated, |this| {
                    let mut lists = this.fresh_args(inner.extra);
                    for (list, &input) in lists.iter_mut().zip(extra).take(1) {
                        *list = input;
                    }
                    this.goal(inner, frame, &lists);
                });
                self.consume(goal, &[], extra)
            }
            GoalKind::Braces(inner) => match self.goal(inner, frame, &[]) {
                Progress::On => self.consume(goal, &[], extra),
                flow => flow,
            },
            GoalKind::Lambda(body) => {
                self.aside(FailureUse::Plain, |this| this.lambda(goal, body, frame));
                Progress::On
            }
            GoalKind::Cut => self.consume(goal, &[], extra),
            GoalKind::Terminals => self.terminals(goal, frame, extra),
            GoalKind::Call(call) => self.call(goal, call, frame, extra),
            GoalKind::Unknown => Progress::On,
        };
        self.depth -= 1;
        flow
    }

    /// Runs the body of a lambda. If that may be compiled, it gets its own copy of the variables.
    fn lambda(&mut self, goal: &Goal, body: &Goal, frame: Frame) {
        let (outer, sharing) = (self.top, compiled_lambda(&self.program.clause(frame.id).terms, goal.term));
        if let Some(free) = sharing.filter(|_| !self.bindings.trail().is_empty()) {
            let offset = heads::rename_apart(self.program, frame.id, &mut self.terms).offset;
            _ = self.bindings.unify(&self.terms, free.map(|free| (offset.term(free), frame.offset.term(free))), |_| ());
            self.top = Some(Frame { offset, ..frame });
        }
        let extra = self.fresh_args(body.extra);
        self.goal(body, frame, &extra);
        if !self.forgetful {
            self.top = outer;
        }
    }

    fn threaded<'g>(&mut self, goals: &'g [Goal], extra: &[Term]) -> heads::Threaded<'g> {
        heads::threaded(goals, extra, || self.terms.fresh(atoms::UNDERSCORE))
    }

    fn sequence(&mut self, goals: &[Goal], frame: Frame, extra: &[Term]) -> Progress {
        let mut result = Progress::On;
        for (goal, lists) in goals.iter().zip(self.threaded(goals, extra)) {
            match self.goal(goal, frame, &lists) {
                dead @ Progress::Dead(_) => return dead,
                cyclic @ Progress::Cyclic(_) if matches!(result, Progress::On) => result = cyclic,
                _ => {}
            }
        }
        result
    }

    fn terminals(&mut self, goal: &Goal, frame: Frame, lists: &[Term]) -> Progress {
        let (items, tail) = self.terms.list_items(frame.offset.term(goal.term));
        match self.terms.view(tail) {
            View::Atom(atoms::NIL) => self.consume(goal, &items, lists),
            View::Literal(Literal::String(text)) if items.is_empty() => {
                let codes: Vec<Term> =
                    text.as_str().chars().map(|c| self.terms.literal(Literal::Integer(c as i64))).collect();
                self.consume(goal, &codes, lists)
            }
            _ => Progress::On,
        }
    }

    /// In a grammar body, says that `goal` takes exactly `items` off the input.
    fn consume(&mut self, goal: &Goal, items: &[Term], lists: &[Term]) -> Progress {
        let (Extra::Lists, &[input, rest]) = (goal.extra, lists) else { return Progress::On };
        let list = self.terms.list(items, rest);
        self.equate(input, list)
    }
}
