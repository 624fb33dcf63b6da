//! Keeping the result of one clause when a predicate that it calls is edited.
//!
//! Most calls have only new variables as arguments, and take nothing from their predicate but what all
//! its answers have in common. An edit that leaves that as it is cannot change the clause's result.

use std::hash::Hash;

use super::ShapeWalker;
use crate::analysis::answer::Answer;
use crate::analysis::group_rule::{GroupClause, callees};
use crate::analysis::hash::{Digest, Hasher};
use crate::analysis::summary::{ClauseResult, Drafts, RestsOn, Summaries};
use crate::program::PredId;

/// A hash of what the clause has seen of its callees outside the group. `entered` is by the order of its calls.
fn seen(summaries: &dyn Summaries, drafts: &Drafts, rule: &GroupClause, entered: &[bool]) -> Digest {
    let (program, mut hasher) = (summaries.program(), Hasher::new());
    for (callee, &is_entered) in callees(program, rule.id).zip(entered).filter(|(id, _)| !drafts.contains_key(id)) {
        let summary = summaries.summary(callee);
        if is_entered {
            summary.seen_as.hash(&mut hasher);
            continue;
        }
        let answer = summary.answer(program, callee);
        (summary.effect, summary.compares, std::mem::discriminant(answer)).hash(&mut hasher);
        if let Answer::Shape(terms, _) = answer {
            for term in terms.iter() {
                let var = terms.as_var(term).map(|var| (var, terms.var_name(var)));
                (terms.shape(term), terms.args(term), var).hash(&mut hasher);
            }
        }
    }
    hasher.finish()
}

impl ShapeWalker<'_> {
    /// The result of a clause that does not depend on the drafts. `old` is its result before an edit to other
    /// predicates; only where there is one, so in an editor, does the new one record what it rests on.
    pub(super) fn run_or_keep(
        summaries: &dyn Summaries,
        drafts: &Drafts,
        rule: &GroupClause,
        old: &ClauseResult,
    ) -> ClauseResult {
        if old.rests_on.as_ref().is_some_and(|old| old.seen == seen(summaries, drafts, rule, &old.entered)) {
            return old.clone();
        }
        let mut interpreter = ShapeWalker::new(summaries, Some(drafts));
        let result = interpreter.run(rule.id);
        interpreter.entered.sort();
        let is_entered = |callee: PredId| interpreter.entered.binary_search(&callee).is_ok();
        let entered: Vec<bool> = callees(summaries.program(), rule.id).map(is_entered).collect();
        let rests_on = RestsOn { seen: seen(summaries, drafts, rule, &entered), entered };
        ClauseResult { rests_on: Some(rests_on.into()), ..result }
    }
}
