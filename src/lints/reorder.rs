//! Fixes that put the goals of a conjunction in another order.

use super::faults::ReportedFault;
use crate::program::{Goal, GoalKind};
use crate::syntax::{Edit, Span};
use crate::term::{Term, Var};

impl<'a> ReportedFault<'a> {
    /// For each conjunction around the goal, innermost first: its goals from the one that holds it up to a cut.
    pub(super) fn runs_on(&self) -> Vec<&'a [Goal]> {
        let around = self.checked.program.body(self.id).into_iter().flat_map(Goal::all);
        let holds = |goal: &Goal| self.clause.span_of(goal.term).covers(self.span());
        let from_it = |goal: &'a Goal| {
            let GoalKind::And(goals) = &goal.kind else { return None };
            let goals = &goals[goals.iter().position(holds)?..];
            goals.split(|goal| matches!(goal.kind, GoalKind::Cut)).next()
        };
        let mut runs: Vec<&[Goal]> = around.filter(|goal| holds(goal)).filter_map(from_it).collect();
        runs.reverse();
        runs
    }

    pub(super) fn has_variable(&self, term: Term, var: Var) -> bool {
        self.clause.terms.subterms(&[term]).any(|term| self.clause.terms.as_var(term) == Some(var))
    }

    /// Moves the last of the goals before the others, or else the first after them.
    pub(super) fn rotation(&self, goals: &[Goal], moves_last: bool) -> Vec<Edit> {
        let source = &self.checked.file.source;
        // A comment that ends a goal's line goes with it, where every goal has a line to itself.
        let spans = goals.iter().map(|goal| self.clause.outer_span(goal.term));
        let comments = spans.clone().map(|span| {
            let line = source.line_at(span.end);
            let comment = source.comments(Span { start: span.end, end: line.end }).next();
            let end = comment.map_or(line.end, |comment| comment.start);
            let between = source.slice(Span { start: span.end, end }).trim_end();
            let is_plain = matches!(between, "," | ".") && comment.is_none_or(|own| source.slice(own).starts_with('%'));
            is_plain.then_some(Span { start: span.end + 1, end: line.end })
        });
        let comments: Vec<_> = comments.collect::<Option<_>>().unwrap_or_default();
        let rotated = |spans: Vec<_>| {
            let mut texts: Vec<&str> = spans.iter().map(|&span| source.slice(span)).collect();
            let by = if moves_last { texts.len().saturating_sub(1) } else { texts.len().min(1) };
            texts.rotate_left(by);
            spans
                .into_iter()
                .zip(texts)
                .filter(|&(span, text)| source.slice(span) != text)
                .map(|(span, text)| Edit::new(span, text))
        };
        rotated(spans.collect()).chain(rotated(comments)).collect()
    }
}
