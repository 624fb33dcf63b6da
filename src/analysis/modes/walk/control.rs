//! Conjunctions, branches and negation, and the lists of a grammar body.

use smallvec::SmallVec;

use super::arithmetic::DEEPEST;
use super::{GoalContext, ModeWalker, Moment, PathFacts};
use crate::analysis::heads::{self, Args};
use crate::analysis::modes::fault::{Ending, Handling, TypeSite};
use crate::analysis::modes::profile::{ACTS, Need, TESTS};
use crate::analysis::modes::state::{ALWAYS, NEVER, SavedValues, holds};
use crate::program::{Call, Extra, Goal, GoalKind};
use crate::term::{Literal, Term, View, atoms};

/// What several branches have in common.
#[derive(Default)]
pub(super) struct Joined {
    values: Option<SavedValues>,
    needs: Option<Vec<Need>>,
}

impl GoalContext {
    pub(super) fn under(self, handling: Handling) -> GoalContext {
        GoalContext { handling: self.handling.max(handling), ..self }
    }

    pub(super) fn committed(self) -> GoalContext {
        GoalContext { is_committed: true, ..self }
    }

    pub(super) fn detached(self) -> GoalContext {
        GoalContext { is_detached: true, ..self }
    }
}

impl ModeWalker<'_, '_> {
    /// Returns whether the goal can succeed. `extra` are the arguments that it gets besides its own.
    pub(super) fn goal(&mut self, goal: &Goal, extra: &[Term]) -> bool {
        if !self.state.spend(1) {
            return true;
        }
        match &goal.kind {
            GoalKind::And(goals) if goals.is_empty() => self.consume(goal, &[], extra),
            GoalKind::And(goals) => {
                let lists = heads::threaded(goals, extra, || self.state.fresh());
                goals.iter().zip(lists).all(|(goal, lists)| self.goal(goal, &lists))
            }
            GoalKind::If(..) => self.branches(goal, std::slice::from_ref(goal), extra),
            GoalKind::Or(branches) => self.branches(goal, branches, extra),
            GoalKind::Not(inner) => {
                let lists: Args =
                    extra.iter().take(inner.extra.count() / 2).flat_map(|&input| [input, self.state.fresh()]).collect();
                self.negation(inner, &lists) && self.consume(goal, &[], extra)
            }
            GoalKind::Braces(inner) => self.goal(inner, &[]) && self.consume(goal, &[], extra),
            GoalKind::Cut => {
                self.side_effects |= TESTS;
                self.consume(goal, &[], extra)
            }
            GoalKind::Lambda(_) | GoalKind::Terminals | GoalKind::Call(_) | GoalKind::Unknown => self.leaf(goal, extra),
        }
    }

    fn leaf(&mut self, goal: &Goal, extra: &[Term]) -> bool {
        let (terms, outer) = (&self.program.clause(self.id).terms, self.state.goal.replace(goal.term));
        let mut args = Args::from_slice(goal.as_call().map_or(&[], |call| terms.args(call.callee)));
        args.extend_from_slice(extra);
        self.show(Moment::Before(goal, &args));
        let succeeds = match &goal.kind {
            _ if !self.dict_calls(goal) => false,
            GoalKind::Call(call) => self.call(call, &args),
            GoalKind::Terminals => self.terminals(goal, extra),
            GoalKind::Lambda(body) => self.lambda(goal, body, extra),
            _ => {
                self.need(&[goal.term], Ending::Raises, None);
                args.push(goal.term);
                self.unseen(&args)
            }
        };
        if self.options.is_forgetful {
            args.push(goal.term);
            self.state.forget(&args);
        }
        if succeeds {
            self.show(Moment::After(goal));
        }
        self.state.goal = outer;
        succeeds
    }

    /// A goal that may do anything with these terms, even change them in place.
    pub(super) fn unseen(&mut self, args: &[Term]) -> bool {
        for &arg in args.iter() {
            self.expose(arg);
        }
        self.forget_arguments(args);
        (self.side_effects, self.path.sure_if) = (self.side_effects | ACTS, NEVER);
        true
    }

    /// Forgets what the arguments of the compounds in these variables are, because they may be changed in place.
    pub(super) fn forget_arguments(&mut self, args: &[Term]) {
        let is_compound =
            |&&arg: &&Term| matches!(self.state.view(arg), View::Compound(name, _) if name != atoms::CONS);
        let named = args.iter().filter(is_compound).filter_map(|&arg| self.state.terms.as_var(arg));
        self.state.release(&named.collect::<SmallVec<[_; 4]>>());
        for &arg in args.iter() {
            self.state.change_free(arg, |value| value.ty = value.ty.without_arguments());
        }
    }

    pub(super) fn within<T>(&mut self, context: GoalContext, run: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = run(self);
        self.context = outer;
        result
    }

    /// Walks a goal whose failure leads to another branch. Returns whether it can succeed, the needs that it reaches
    /// before it can fail, and whether it cannot fail at all.
    fn attempt(&mut self, run: impl FnOnce(&mut Self) -> bool) -> (bool, Vec<Need>, bool) {
        let (outer, known) = (std::mem::replace(&mut self.path.sure_if, ALWAYS), self.path.needs.len());
        let succeeds = run(self);
        let new = self.path.needs.get_mut(known..).unwrap_or_default();
        let certain = new.iter().filter(|need| need.ending != Ending::Fails && need.reached_if != NEVER);
        let certain = certain.map(|need| Need { unbound: need.unbound | need.reached_if, reached_if: outer, ..*need });
        let certain = certain.collect();
        for need in new.iter_mut() {
            need.reached_if |= outer;
        }
        let is_sure = succeeds && self.path.sure_if == ALWAYS;
        self.path.sure_if |= outer;
        (succeeds, certain, is_sure)
    }

    /// Walks a goal that runs at once but leaves no bindings, as under `\+` or in `findall/3`.
    pub(super) fn aside(&mut self, context: GoalContext, run: impl FnOnce(&mut Self) -> bool) {
        let (values, path, has_bound) = (self.state.save(), self.path.clone(), self.has_bound);
        let (_, certain, _) = self.within(context, |this| this.attempt(run));
        self.state.restore(values);
        (self.path, self.has_bound) = (path, has_bound);
        self.path.needs.extend(certain.into_iter().filter(|_| !context.is_detached));
    }

    pub(super) fn negation(&mut self, inner: &Goal, extra: &[Term]) -> bool {
        self.aside(self.context.under(Handling::Negated).committed(), |this| this.goal(inner, extra));
        self.mark_tested(inner);
        (self.side_effects, self.path.sure_if) = (self.side_effects | TESTS, NEVER);
        true
    }

    /// Notes that a goal has failed, as a condition has in the else branch. Types cannot say what that rules out. But a
    /// comparison that has failed did not raise an error, so it had numbers.
    fn mark_tested(&mut self, goal: &Goal) {
        let (program, file) = (self.program, self.id.file);
        let compares = |call: &&Call| {
            let is_plain = !program.has_functions(file)
                && !self.options.is_forgetful
                && !program.may_be_expanded((file, call))
                && goal.extra == Extra::None;
            is_plain && call.compares()
        };
        let first = goal.conjuncts().first().and_then(Goal::as_call).filter(compares);
        if first.is_none() || goal.as_call().is_none() {
            self.doubt(goal.term);
        }
        let operands = first.map_or(&[][..], |call| self.program.clause(self.id).terms.args(call.callee));
        // Without a current goal, nothing is reported again.
        let outer = self.state.goal.take();
        for &operand in operands.iter() {
            _ = self.evaluate(operand, DEEPEST);
        }
        self.state.goal = outer;
    }

    /// Notes that a test of the term has failed. Only a part of each variable's type is left then, or none, so a fault
    /// that rests on that type may be in a branch that never runs.
    pub(super) fn doubt(&mut self, term: Term) {
        let terms = &self.state.terms;
        let vars: SmallVec<[_; 16]> = terms.subterms(&[term]).filter_map(|term| terms.as_var(term)).collect();
        self.state.spend(vars.len());
        for var in vars {
            let value = self.state.value_mut(var);
            value.is_tested |= value.term.is_some() || !value.ty.is_any();
            // What follows does not run for every call in which it is unbound.
            value.unbound_if = if value.unbound_if == ALWAYS { ALWAYS } else { NEVER };
            let term = self.state.terms.var_term(var);
            self.state.change_free(term, |value| value.is_tested |= !value.ty.is_any());
        }
    }

    /// Adds the present state as the end of a branch, and goes on with `next`.
    pub(super) fn end_branch(&mut self, succeeds: bool, joined: &mut Joined, next: (SavedValues, PathFacts)) {
        if let Some(values) = joined.values.take_if(|_| succeeds) {
            self.state.join(values);
        }
        let (values, PathFacts { mut needs, .. }) =
            (self.state.restore(next.0), std::mem::replace(&mut self.path, next.1));
        joined.values = if succeeds { Some(values) } else { joined.values.take() };
        if let Some(earlier) = joined.needs.take() {
            let has_like = |need: &Need, others: &[Need]| others.iter().any(|other| holds(other.unbound, need.unbound));
            let is_shared = |need: &Need| needs.contains(need);
            let kept = earlier.iter().filter(|need| has_like(need, &needs));
            needs = kept
                .map(|need| Need { reached_if: if is_shared(need) { need.reached_if } else { NEVER }, ..*need })
                .collect();
        }
        joined.needs = Some(needs);
    }

    /// Goes on with what the branches have in common.
    pub(super) fn end_branches(&mut self, joined: Joined) -> bool {
        self.path = PathFacts { needs: joined.needs.unwrap_or_default(), sure_if: NEVER };
        joined.values.map(|values| self.state.restore(values)).is_some()
    }

    fn branches(&mut self, whole: &Goal, branches: &[Goal], extra: &[Term]) -> bool {
        let (mut joined, mut context, outer) = (Joined::default(), self.context, self.state.goal.replace(whole.term));
        for (n, branch) in branches.iter().enumerate() {
            let is_last = n + 1 == branches.len();
            let mut next = if is_last { Default::default() } else { (self.state.save(), self.path.clone()) };
            let guarded = if branches.len() == 1 { context } else { context.under(Handling::Guard) };
            let (succeeds, certain, is_final) = match &branch.kind {
                GoalKind::If(parts, _) => {
                    self.side_effects |= TESTS;
                    let lists: SmallVec<[Args; 2]> =
                        heads::threaded(&parts[..], extra, || self.state.fresh()).collect();
                    let condition = |this: &mut Self| this.goal(&parts[0], &lists[0]);
                    let (holds, certain, is_sure) = self.within(guarded.committed(), |this| this.attempt(condition));
                    (holds && self.within(context, |this| this.goal(&parts[1], &lists[1])), certain, is_sure)
                }
                _ => {
                    let is_else = is_last && n > 0 && matches!(branches[n - 1].kind, GoalKind::If(..));
                    let run = |this: &mut Self| this.attempt(|this| this.goal(branch, extra));
                    let (succeeds, certain, _) = self.within(if is_else { context } else { guarded }, run);
                    context.is_alternative = true;
                    (succeeds, certain, false)
                }
            };
            next.1.needs.extend(certain);
            next.1.sure_if = NEVER;
            self.end_branch(succeeds, &mut joined, next);
            match &branch.kind {
                _ if is_final || is_last || !self.state.spend(0) => break,
                GoalKind::If(parts, _) => self.mark_tested(&parts[0]),
                // What stands before a cut is a condition too.
                _ => {
                    let goals = branch.conjuncts();
                    let cut = goals.iter().position(|goal| matches!(goal.kind, GoalKind::Cut));
                    for goal in goals[..cut.unwrap_or(0)].iter() {
                        self.doubt(goal.term);
                    }
                }
            }
        }
        self.state.goal = outer;
        self.end_branches(joined)
    }

    /// Unifies two terms, as `=` does.
    pub(super) fn equate(&mut self, left: Term, right: Term) -> bool {
        let sure_if = self.state.unbound_if(left).min(self.state.unbound_if(right));
        self.path.sure_if |= sure_if;
        self.has_bound |= sure_if != ALWAYS;
        match self.state.unify(left, right) {
            Ok(()) => true,
            Err(mismatch) => mismatch.is_some_and(|mismatch| self.reject(mismatch, TypeSite::OtherSide)),
        }
    }

    fn terminals(&mut self, goal: &Goal, lists: &[Term]) -> bool {
        let (items, tail) = self.state.items(goal.term);
        match self.state.view(tail) {
            View::Atom(atoms::NIL) => self.consume(goal, &items, lists),
            View::Literal(Literal::String(text)) if items.is_empty() => {
                let code = |c| self.state.terms.literal(Literal::Integer(c as i64));
                let codes: Args = text.as_str().chars().map(code).collect();
                self.consume(goal, &codes, lists)
            }
            _ => self.unseen(&[lists, &[goal.term]].concat()),
        }
    }

    /// In a grammar body, says that `goal` takes exactly `items` off the input.
    fn consume(&mut self, goal: &Goal, items: &[Term], lists: &[Term]) -> bool {
        let (Extra::Lists, &[input, rest]) = (goal.extra, lists) else { return true };
        let (list, outer) = (self.state.terms.list(items, rest), self.state.goal.replace(goal.term));
        let succeeds = self.equate(input, list);
        self.state.goal = outer;
        succeeds
    }
}
