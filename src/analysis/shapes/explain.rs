//! From a failed unification to a finding: the terms at fault and the goals that bound them.

use super::{Frame, Progress, ShapeWalker};
use crate::analysis::excerpt::Excerpt;
use crate::analysis::finding::{FailureUse, Finding, Inside, Miss, Problem, TermRef};
use crate::program::{Extra, Goal};
use crate::term::{Atom, Failure, Term, Var, atoms};

impl ShapeWalker<'_> {
    /// The term of the analysed clause that `term` is a copy of.
    fn in_top_clause(&self, term: Term) -> Option<Term> {
        let top = self.top?;
        top.offset.original(term, self.program.clause(top.id).terms.len())
    }

    /// Whether the user knows the variable by name from the analysed clause.
    fn is_users(&self, var: Var) -> bool {
        self.terms.var_name(var) != atoms::UNDERSCORE && self.in_top_clause(self.terms.var_term(var)).is_some()
    }

    /// An excerpt in which the variables of the analysed clause come first, and so keep their names.
    fn excerpt(&self) -> Excerpt<'_> {
        let mut excerpt = Excerpt::for_display(&self.terms, &self.bindings);
        if let Some(top) = self.top {
            for var in self.program.clause(top.id).terms.vars().take(1000) {
                _ = excerpt.var(top.offset.var(var));
            }
        }
        excerpt
    }

    /// `involved` are the bindings that take part, and `culprit` the term at fault.
    fn finding(
        &self,
        mut excerpt: Excerpt,
        problem: Problem,
        involved: &[(Var, Term)],
        culprit: Option<Term>,
    ) -> Box<Finding> {
        let mut failure_use = FailureUse::Plain;
        let mut bindings = Vec::new();
        for &(var, value) in involved.iter().take(16) {
            let made_at = self.bindings.binding(var).map_or(usize::MAX, |(_, at)| at);
            let index = self.causes.partition_point(|cause| cause.mark <= made_at);
            // The last cause is the failing goal itself.
            let Some(cause) =
                index.checked_sub(1).filter(|_| index < self.causes.len()).map(|index| self.causes[index])
            else {
                continue;
            };
            if cause.is_setting && !matches!(problem, Problem::Cycle { .. }) {
                failure_use = FailureUse::Setting;
            }
            if self.is_users(var) {
                bindings.push((cause.goal, excerpt.var(var), excerpt.copy_keeping(value, &|var| self.is_users(var))));
            }
        }
        bindings.sort();
        let goal = self.causes.last().map_or_else(|| excerpt.terms.atom(Atom::NIL), |cause| cause.goal);
        let culprit = culprit.and_then(|term| self.in_top_clause(term));
        Box::new(Finding {
            goal,
            failure_use,
            terms: excerpt.terms,
            problem,
            miss: None,
            inside: None,
            bindings,
            culprit,
        })
    }

    /// Describes a failure whose bindings are still in place.
    pub(super) fn explain(&self, failure: &Failure, miss: Option<Miss>) -> Progress {
        let mut excerpt = self.excerpt();
        let mut finding = match failure {
            Failure::Clash(clash) => {
                let problem = Problem::Clash { ours: excerpt.copy(clash.left), theirs: excerpt.copy(clash.right) };
                self.finding(excerpt, problem, &clash.through, Some(clash.left))
            }
            Failure::Cycle(cycle) => {
                let chain = &cycle.chain;
                let (start, value) = chain.iter().copied().find(|&(var, _)| self.is_users(var)).unwrap_or(chain[0]);
                let on_chain = |var| chain.iter().take(1000).any(|&(other, _)| other == var);
                let is_new = |var| {
                    self.bindings.binding(var).zip(self.causes.last()).is_some_and(|((_, at), cause)| at >= cause.mark)
                };
                let steps: Vec<_> = chain
                    .iter()
                    .filter(|&&(var, _)| var != start && self.is_users(var) && is_new(var))
                    .take(3)
                    .collect();
                let keep = |var| {
                    var == start || (self.is_users(var) && (!on_chain(var) || steps.iter().any(|step| step.0 == var)))
                };
                let value = excerpt.copy_keeping(value, &keep);
                let through =
                    steps.iter().map(|&&(var, value)| (excerpt.var(var), excerpt.copy_keeping(value, &keep))).collect();
                let problem = Problem::Cycle { variable: excerpt.var(start), value, through };
                self.finding(excerpt, problem, chain, None)
            }
        };
        finding.miss = miss;
        if matches!(failure, Failure::Cycle(_)) { Progress::Cyclic(finding) } else { Progress::Dead(Some(finding)) }
    }

    /// A goal with the arguments that it gets as a closure. Its variables may be bound.
    pub(super) fn as_called(&mut self, goal: &Goal, frame: Frame, extra: &[Term]) -> Term {
        match (goal.as_call(), goal.extra) {
            (Some(call), Extra::Arguments(_)) => {
                let args = self.arguments(call.callee, frame, extra);
                self.terms.compound(call.key.name, &args)
            }
            _ => frame.offset.term(goal.term),
        }
    }

    /// Says where in a called predicate a problem arises, unless that is known to be further in.
    pub(super) fn locate(&mut self, flow: &mut Progress, goal: &Goal, frame: Frame, extra: &[Term]) {
        if let Progress::Cyclic(finding) | Progress::Dead(Some(finding)) = flow
            && finding.inside.is_none()
        {
            let called = self.as_called(goal, frame, extra);
            let mut excerpt = self.excerpt();
            let called = excerpt.copy(called);
            let place = TermRef::new(self.program, frame.id, goal.term);
            finding.inside = Some(Inside { place, terms: excerpt.terms, called });
        }
    }

    pub(super) fn explain_no_member(&self, item: Term, list: Term, involved: &[(Var, Term)]) -> Progress {
        let mut excerpt = self.excerpt();
        let problem = Problem::NoMember { item: excerpt.copy(item), list: excerpt.copy(list) };
        Progress::Dead(Some(self.finding(excerpt, problem, involved, None)))
    }

    /// Unifies two terms, as `=` does.
    pub(super) fn equate(&mut self, left: Term, right: Term) -> Progress {
        let mark = self.bindings.trail().len();
        let Err(failure) = self.bindings.unify(&self.terms, [(left, right)], |_| ()) else { return Progress::On };
        let flow = self.explain(&failure, None);
        self.bindings.undo(mark);
        flow
    }
}
