//! Going on from a head that matches, to see whether the clause must stop.

use super::{Frame, Progress, ShapeWalker};
use crate::analysis::answer::Answer;
use crate::analysis::effects::Effect;
use crate::analysis::finding::Inside;
use crate::analysis::heads::{Head, unify_args};
use crate::analysis::instance::{BodyStop, Instance, Stopping};
use crate::program::{ClauseId, Goal, GoalKind, Trust};
use crate::term::{Failure, Memo, Term};

impl ShapeWalker<'_> {
    /// Runs the clause, whose `head` matches the call, to the first goal that stops it.
    pub fn attempt(mut self, call: &mut Instance, id: ClauseId, head: &Head) -> Option<BodyStop> {
        let program = self.program;
        let is_plain = program.trust(id) == Trust::Full && !program.clause(id).is_broken();
        let body = program.body(id).filter(|_| is_plain && !program.is_misread(id))?;
        (self.terms, self.calls) = (std::mem::take(&mut call.terms), 1);
        _ = unify_args(&self.terms, &mut self.bindings, &call.args, &head.args);
        let (frame, mark) = (Frame { id, offset: head.offset }, self.bindings.trail().len());
        let stop = self.first_stop(body, frame, &head.args).or_else(|| {
            self.bindings.undo(mark);
            self.has_no_answer(id, &call.args).then_some(BodyStop {
                called: None,
                how: Stopping::CannotSucceed,
                inside: None,
            })
        });
        call.terms = std::mem::take(&mut self.terms);
        stop
    }

    fn first_stop(&mut self, body: &Goal, frame: Frame, head: &[Term]) -> Option<BodyStop> {
        let goals = if let GoalKind::If(parts, _) = &body.kind { &parts[..] } else { body.conjuncts() };
        let (lists, mut cycle) = (self.body_lists(frame, head), None);
        for (goal, lists) in goals.iter().zip(self.threaded(goals, &lists)) {
            if self.effect(goal, frame) != Effect::Pure {
                break;
            }
            let called = self.as_called(goal, frame, &lists);
            let called = Some(self.bindings.resolve(&mut self.terms, called, &mut Memo::default()));
            let (finding, is_dead) = match self.goal(goal, frame, &lists) {
                Progress::On => continue,
                Progress::Cyclic(finding) => (Some(finding), false),
                Progress::Dead(finding) => (finding, true),
            };
            let is_here =
                |inside: &Inside| inside.place.term == goal.term && inside.place.is_in(self.program, frame.id);
            let is_immediate = finding.as_ref().is_some_and(|finding| {
                finding.inside.as_ref().is_some_and(is_here)
                    && finding.miss.is_none_or(|miss| !miss.in_answer && !miss.is_single_sided)
            });
            let inside = finding.and_then(|finding| finding.inside).filter(|inside| !is_here(inside));
            let how = match &goal.kind {
                _ if !is_dead => Stopping::Cycle,
                GoalKind::Terminals => Stopping::Mismatch,
                GoalKind::Call(call) if is_immediate || call.behaviour().always_fails() => Stopping::Fails,
                _ => Stopping::CannotSucceed,
            };
            if is_dead {
                return Some(BodyStop { called, how, inside });
            }
            cycle = cycle.or(Some(BodyStop { called, how, inside }));
        }
        cycle
    }

    fn has_no_answer(&mut self, id: ClauseId, args: &[Term]) -> bool {
        let Some(owner) = self.program.owner(id) else { return false };
        let ordinal = self.program.ordinal(id);
        match self.summary(owner).clause_answer(ordinal) {
            Some(Answer::Never) => true,
            Some(answer) => matches!(self.unify_answer(args, answer), Err((Failure::Clash(_), _))),
            None => false,
        }
    }
}
