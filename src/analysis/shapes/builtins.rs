//! The built-ins whose bindings the analysis follows. All others add nothing.

use super::{Frame, Progress, ShapeWalker};
use crate::analysis::finding::FailureUse;
use crate::analysis::modes::may_pass_type_test;
use crate::program::{Call, Goal, Runs, Target, Trust, Use};
use crate::term::{Failure, Term, View, atoms};

/// With a longer list, `member/2` adds nothing. Each item is tried and all are anti-unified, and so many have little in
/// common.
const LONGEST_MEMBER_LIST: usize = 64;

impl ShapeWalker<'_> {
    pub(super) fn call(&mut self, goal: &Goal, call: &Call, frame: Frame, extra: &[Term]) -> Progress {
        let program = self.program;
        let trust = program.trust(frame.id);
        if program.may_be_expanded((frame.id.file, call)) {
            return Progress::On;
        }
        let args = self.arguments(call.callee, frame, extra);
        match (self.known_name(call), &args[..]) {
            (Some(("=", 2)), &[left, right]) => self.equate(left, right),
            _ if trust != Trust::Full => Progress::On,
            (Some(name), _) if let Some(flow) = self.builtin(name, goal, call, frame, &args) => flow,
            _ => {
                self.inner_goals(call, frame);
                match program.closed(call.target) {
                    Some(predicate) if !self.is_stale(frame) => self.call_predicate(goal, predicate, args),
                    _ => Progress::On,
                }
            }
        }
    }

    /// Whether what was known has been forgotten since `frame` was the analysed clause.
    fn is_stale(&self, frame: Frame) -> bool {
        self.calls == 0 && self.top.is_some_and(|top| top.offset != frame.offset)
    }

    /// The name of a built-in, or of a predicate of `library(lists)` whose source is at hand.
    fn known_name(&self, call: &Call) -> Option<(&'static str, u32)> {
        match call.target {
            Target::Defined { predicate, .. }
                if self.program.library(predicate.file).is_some_and(|library| library.name == "lists") =>
            {
                Some(self.program.predicate(predicate).key.parts())
            }
            _ => call.builtin(),
        }
    }

    /// Looks into the goals that a call is given, whose bindings may not last.
    fn inner_goals(&mut self, call: &Call, frame: Frame) {
        for inner in &call.inner {
            let failure_use = match inner.usage {
                Use::Stored | Use::Probe => continue,
                Use::Negated => FailureUse::Negated,
                Use::Declared => FailureUse::Delegated,
                Use::Direct | Use::Called => FailureUse::Plain,
            };
            self.aside(failure_use, |this| {
                let extra = this.fresh_args(inner.goal.extra);
                this.goal(&inner.goal, frame, &extra);
            });
        }
    }

    fn builtin(
        &mut self,
        name: (&str, u32),
        goal: &Goal,
        call: &Call,
        frame: Frame,
        args: &[Term],
    ) -> Option<Progress> {
        let inner = |n: usize| call.inner.get(n).map(|inner| &inner.goal);
        let behaviour = call.behaviour();
        Some(match (name, args) {
            _ if behaviour.always_fails() => Progress::Dead(None),
            (("unify_with_occurs_check", 2), &[left, right]) => match self.compare(left, right) {
                Progress::Cyclic(_) => Progress::Dead(None),
                flow => flow,
            },
            (("==", 2), &[left, right]) => match self.compare(left, right) {
                Progress::Dead(_) => Progress::Dead(None),
                _ => Progress::On,
            },
            (_, [_, extra @ ..]) if matches!(behaviour.runs, Some(Runs::Call | Runs::Once)) => {
                self.goal(inner(0)?, frame, extra)
            }
            (_, &[_, input, ref rest @ ..]) if behaviour.runs == Some(Runs::Phrase) => {
                let rest = rest.first().copied().unwrap_or_else(|| self.terms.atom(atoms::NIL));
                // Anything else in place of a list is a type error, not a failure.
                let are_lists = [input, rest].iter().all(|&list| {
                    let view = self.terms.view(self.bindings.deref(&self.terms, list));
                    matches!(view, View::Var(_) | View::Atom(atoms::NIL) | View::Compound(atoms::CONS, _))
                });
                self.goal(inner(0).filter(|_| are_lists)?, frame, &[input, rest])
            }
            _ if behaviour.runs == Some(Runs::ForAll) => {
                let (condition, action) = (inner(0)?, inner(1)?);
                self.aside(FailureUse::Plain, |this| {
                    if !matches!(this.goal(condition, frame, &[]), Progress::Dead(_)) {
                        this.goal(action, frame, &[]);
                    }
                });
                Progress::On
            }
            (("member" | "memberchk", 2), &[item, list]) => self.member(goal, item, list),
            (_, &[term]) if behaviour.is_type_test && !self.may_pass(call, frame, term) => Progress::Dead(None),
            _ => return None,
        })
    }

    /// Unifies two terms that a goal finds equal without ever building a cycle.
    fn compare(&mut self, left: Term, right: Term) -> Progress {
        let is_constant =
            |term| matches!(self.terms.view(self.bindings.deref(&self.terms, term)), View::Atom(_) | View::Literal(_));
        self.note_comparison(!is_constant(left) && !is_constant(right));
        self.equate(left, right)
    }

    /// Whether a type test can succeed for what is known of its argument.
    fn may_pass(&self, test: &Call, frame: Frame, term: Term) -> bool {
        match self.terms.view(self.bindings.deref(&self.terms, term)) {
            View::Var(_) => true,
            view => may_pass_type_test(self.program, frame.id.file, test, view),
        }
    }

    fn member(&mut self, goal: &Goal, item: Term, list: Term) -> Progress {
        let mut items = Vec::new();
        let mut rest = self.bindings.deref(&self.terms, list);
        while let View::Compound(atoms::CONS, &[first, tail]) = self.terms.view(rest)
            && items.len() < LONGEST_MEMBER_LIST
        {
            items.push(first);
            rest = self.bindings.deref(&self.terms, tail);
        }
        if self.terms.as_atom(rest) != Some(atoms::NIL) {
            return Progress::On;
        }
        let mark = self.bindings.trail().len();
        let mut involved = Vec::from_iter(self.terms.as_var(list).map(|var| (var, list)));
        items.retain(|&candidate| {
            let result = self.bindings.unify(&self.terms, [(item, candidate)], |_| ());
            self.bindings.undo(mark);
            let Err(Failure::Clash(clash)) = result else { return true };
            involved.extend(clash.through.into_iter().filter(|&(var, _)| self.bindings.binding(var).is_some()));
            false
        });
        match items[..] {
            [] => {
                let value = |(var, _)| Some((var, self.bindings.binding(var)?.0));
                let mut involved: Vec<_> = involved.into_iter().filter_map(value).collect();
                involved.sort();
                involved.dedup();
                self.explain_no_member(item, list, &involved)
            }
            [only] => self.equate(item, only),
            _ => self.join(goal, items.len(), |this, n| this.equate(item, items[n])),
        }
    }
}
