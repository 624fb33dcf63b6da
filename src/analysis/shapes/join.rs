//! Alternatives: each starts from the same state, and their results are anti-unified.

use super::{BindingCause, Progress, ShapeWalker, WORK_LIMIT};
use crate::program::Goal;
use crate::term::{Memo, Term, Terms, Var, atoms, generalize};

/// A quick test that spares most anti-unifications: each place of the tuples has terms of different
/// shapes, and no two places have the same terms.
fn have_nothing_in_common(terms: &Terms, tuples: &[Term]) -> bool {
    let (first, rows) = (terms.args(tuples[0]), || tuples.iter().map(|&tuple| terms.args(tuple)));
    let differs = |n: usize| rows().any(|row| terms.shape(row[n]) != terms.shape(first[n]));
    let is_alone = |n: usize| (0..n).all(|m| rows().any(|row| !terms.equal(row[m], row[n])));
    first.len() <= 8 && (0..first.len()).all(|n| differs(n) && is_alone(n))
}

impl ShapeWalker<'_> {
    /// Runs `count` alternatives from the same state, and keeps what their results have in common.
    pub(super) fn join(
        &mut self,
        goal: &Goal,
        count: usize,
        mut run: impl FnMut(&mut Self, usize) -> Progress,
    ) -> Progress {
        let (mark, old_vars) = (self.bindings.trail().len(), self.terms.vars().len());
        let mut results: Vec<Vec<(Var, Term)>> = Vec::new();
        let (mut cycle, mut reason) = (None, None);
        let (mut is_plain, mut is_explained) = (false, true);
        for n in 0..count {
            let flow = run(self, n);
            let is_live = !matches!(flow, Progress::Dead(_));
            match flow {
                Progress::On => is_plain = true,
                Progress::Cyclic(finding) => cycle = cycle.or(Some(finding)),
                Progress::Dead(finding) => {
                    is_explained &= finding.is_some();
                    reason = reason.or(finding);
                }
            }
            // Once one alternative binds nothing, they have nothing in common.
            if is_live && results.last().is_none_or(|last| !last.is_empty()) {
                let trail = self.bindings.trail();
                let bound: Vec<Var> = trail[mark..].iter().copied().filter(|var| var.index() < old_vars).collect();
                let mut memo = Memo::default();
                let value = |var| {
                    let term = self.terms.var_term(var);
                    (var, self.bindings.resolve(&mut self.terms, term, &mut memo))
                };
                results.push(bound.into_iter().map(value).collect());
                self.bindings.work += memo.len();
            }
            self.undo(mark);
        }
        if results.is_empty() {
            return Progress::Dead(reason.filter(|_| is_explained));
        }
        if !self.forgetful && results.iter().all(|result| !result.is_empty()) {
            self.keep_common(goal, &results);
        }
        cycle.filter(|_| !is_plain).map_or(Progress::On, Progress::Cyclic)
    }

    fn keep_common(&mut self, goal: &Goal, results: &[Vec<(Var, Term)>]) {
        let mut vars: Vec<Var> = results.iter().flatten().map(|&(var, _)| var).collect();
        vars.sort();
        vars.dedup();
        self.bindings.work += vars.len() * results.len();
        if self.bindings.work > WORK_LIMIT {
            return;
        }
        let before: Vec<Term> = vars.iter().map(|&var| self.terms.var_term(var)).collect();
        let mut tuples = Vec::new();
        for result in results {
            let mut values = before.clone();
            for (var, value) in result.iter() {
                values[vars.partition_point(|other| other < var)] = *value;
            }
            tuples.push(self.terms.compound(atoms::COMMA, &values));
        }
        if have_nothing_in_common(&self.terms, &tuples) {
            return;
        }
        let Some(common) = generalize(&mut self.terms, &tuples) else { return };
        let mark = self.bindings.trail().len();
        if self.calls == 0 {
            self.causes.push(BindingCause { mark, goal: goal.term, is_setting: false });
        }
        let values = self.terms.args(common.general).iter().copied();
        if self.bindings.unify(&self.terms, before.into_iter().zip(values), |_| ()).is_err() {
            self.bindings.undo(mark);
        }
    }
}
