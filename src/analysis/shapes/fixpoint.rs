//! The answers of a group of mutually recursive predicates, from "no clause succeeds" to a fixed point.

use std::sync::OnceLock;

use super::ShapeWalker;
use crate::analysis::answer::Answer;
use crate::analysis::effects::Effect;
use crate::analysis::group_rule::GroupClause;
use crate::analysis::summary::{ClauseResult, Drafts, Summaries, Summary};
use crate::program::PredId;

/// After this many rounds without a fixed point, recursive calls are taken to give anything. Each round generalizes an
/// answer, and answers are only five levels deep, so most have settled by then.
const ROUNDS: usize = 5;

impl ShapeWalker<'_> {
    /// `old` has the summaries of the group before an edit to other predicates, or is empty.
    pub fn sum_up(
        summaries: &dyn Summaries,
        group: &[PredId],
        rules: &[GroupClause],
        effect: Effect,
        old: &[&Summary],
    ) -> Drafts {
        let program = summaries.program();
        let mut drafts: Drafts = group.iter().map(|&id| (id, Summary { effect, ..Summary::default() })).collect();
        for rule in rules {
            drafts.entry(rule.owner).and_modify(|draft| {
                draft.clauses.resize(program.predicate(rule.owner).clauses.len(), ClauseResult::default());
                draft.clauses[rule.ordinal].answer = Some(Answer::Never);
            });
        }
        // No call takes the answers of a predicate that may change terms, so its clauses stand alone too.
        if effect == Effect::Mutates || rules.iter().all(|rule| rule.callees.is_empty()) {
            let run = |rule: &GroupClause| match old.get(rule.place) {
                Some(old) => ShapeWalker::run_or_keep(summaries, &drafts, rule, &old.clauses[rule.ordinal]),
                None => ShapeWalker::new(summaries, Some(&drafts)).run(rule.id),
            };
            let results: Vec<ClauseResult> = rules.iter().map(run).collect();
            let compares = results.iter().any(|result| result.compares);
            for (rule, result) in rules.iter().zip(results) {
                drafts.entry(rule.owner).and_modify(|draft| draft.clauses[rule.ordinal] = result);
            }
            for draft in drafts.values_mut() {
                (draft.compares, draft.answer) = (compares, OnceLock::new());
            }
            return drafts;
        }
        // When each draft last changed and each rule last ran, counted in runs.
        let (mut changed_at, mut ran_at, mut time) = (vec![0; group.len()], vec![0; rules.len()], 0);
        let recursive = || rules.iter().filter(|rule| !rule.callees.is_empty());
        for round in 0..=ROUNDS + 1 {
            let start = time;
            let is_stale = |n: usize, changed_at: &[usize], ran_at: &[usize]| {
                rules[n].callees.iter().any(|&at| changed_at[at] >= ran_at[n])
            };
            if round > ROUNDS && (0..rules.len()).any(|n| is_stale(n, &changed_at, &ran_at)) {
                for rule in recursive() {
                    drafts.entry(rule.owner).and_modify(|draft| {
                        (draft.clauses[rule.ordinal].answer, draft.answer) = (None, OnceLock::new())
                    });
                }
                changed_at.fill(usize::MAX);
            }
            for (n, rule) in rules.iter().enumerate() {
                let is_due = if round == 0 { rule.callees.is_empty() } else { is_stale(n, &changed_at, &ran_at) };
                if !is_due {
                    continue;
                }
                let result = ShapeWalker::new(summaries, Some(&drafts)).run(rule.id);
                (time, ran_at[n]) = (time + 1, time + 1);
                let mut note_change =
                    |places: std::ops::Range<usize>| changed_at[places].iter_mut().for_each(|at| *at = time.max(*at));
                // The group's predicates call each other, so this would reach them all, one in each round.
                if result.compares && !drafts[&rule.owner].compares {
                    for draft in drafts.values_mut() {
                        draft.compares = true;
                    }
                    note_change(0..group.len());
                }
                let Some(draft) = drafts.get_mut(&rule.owner) else { continue };
                let old = &mut draft.clauses[rule.ordinal];
                old.findings = result.findings;
                let widened = match (&mut old.answer, &result.answer) {
                    (Some(old), Some(new)) => old.widen(new),
                    (old, _) => old.take().is_some(),
                };
                if widened {
                    draft.take_in_clause(program, rule.id, rule.ordinal);
                    note_change(rule.place..rule.place + 1);
                }
            }
            if round > 0 && time == start {
                break;
            }
        }
        drafts
    }
}
