//! What lints and editor features ask of the analysis.

use std::sync::Arc;

use super::answer::Answer;
use super::effects;
use super::finding::Finding;
use super::hash::Digest;
use super::heads::{self, Head};
use super::instance::{BodyStop, HeadMatch, Instance};
use super::modes::{self, Determinism, Expected, Fault, Given, Signature, Type, VariableAt};
use super::shapes::ShapeWalker;
use super::store::Analysis;
use super::summary::Summaries;
use crate::program::{Call, ClauseId, FileId, Goal, Key, PredId, Target};
use crate::term::{Bindings, Term, Terms, atoms};

impl Analysis {
    /// Whether anything is wrong with a clause for certain.
    pub fn has_proofs(&self, id: ClauseId) -> bool {
        !self.findings(id).is_empty() || !self.faults(id).is_empty()
    }

    /// What instantiation and types prove of the goals of a clause.
    pub fn faults(&self, id: ClauseId) -> Arc<[Fault]> {
        if let Some(owner) = self.program.owner(id) {
            return self.summary(owner).modes().modes.faults(self.program.ordinal(id)).cloned().unwrap_or_default();
        }
        let mut faults = modes::of_directive(self, id, self.is_forgetful(id));
        if !faults.is_empty() {
            let first = self.findings(id).iter().map(|finding| finding.goal).min();
            faults.retain(|fault| first.is_none_or(|first| fault.goal < first));
        }
        faults.into()
    }

    /// A hash of all that the modes of a predicate are worked out from: its clauses, where their calls lead, and the modes of
    /// the callees.
    pub fn modes_digest(&self, id: PredId) -> Digest {
        self.summary(id).modes().key
    }

    /// What the variable at `term` is there.
    pub fn variable(&self, id: ClauseId, term: Term) -> VariableAt {
        modes::occurrence(self, id, term, self.is_forgetful(id))
    }

    /// The arguments of the calls of a clause that `wanted` picks, if those of its head have the `assumed` types.
    pub fn arguments(&self, id: ClauseId, assumed: &[Type], wanted: &dyn Fn(&Goal) -> bool) -> Vec<(Term, Vec<Given>)> {
        modes::arguments(self, id, assumed, wanted, self.is_forgetful(id))
    }

    /// The type that an argument has in every answer of a predicate; `None` unless all its clauses are known.
    pub fn answer_type(&self, id: PredId, n: usize) -> Option<Type> {
        self.summary(self.program.closed(self.program.target_of(id))?).modes().modes.profile.answer_type(n)
    }

    /// What a call in `file` does with its argument `n`, whatever that is.
    pub fn expected(&self, file: FileId, call: &Call, n: usize) -> Expected {
        modes::expected(self, file, call, n)
    }

    /// Whether a call in `file` may be what gives a variable in its argument `n` a value.
    pub fn may_bind(&self, file: FileId, call: &Call, n: usize) -> bool {
        modes::may_bind(&self.view, file, call, n)
    }

    /// Whether running a clause may write something, change the database, or do what is not known.
    pub fn may_have_effects(&self, id: ClauseId) -> bool {
        let owner = self.program.owner(id).filter(|_| self.program.rule(id).body.is_some());
        owner.is_some_and(|owner| self.summary(owner).modes().modes.profile.may_have_effects(self.program.ordinal(id)))
    }

    /// `false` if the callee has no answer to any call.
    pub fn may_succeed(&self, call: &Call) -> bool {
        modes::may_succeed(self, call)
    }

    /// The arguments of a call that are a template for `format/2` and its values, by the clauses that are in sight.
    pub fn template_and_values(&self, file: FileId, call: &Call) -> Option<(usize, usize)> {
        modes::template_and_values(self, file, call)
    }

    /// The two arguments of a goal that the callee takes only in each other's place.
    pub fn fitting_swap(&self, id: ClauseId, goal: &Goal) -> Option<(usize, usize)> {
        modes::fitting_swap(self, id, goal, self.is_forgetful(id))
    }

    /// `None` unless all clauses of the predicate are known, and one may succeed.
    pub fn signature(&self, id: PredId) -> Option<&(Signature, Determinism)> {
        self.program.closed(self.program.target_of(id))?;
        self.summary(id).signature.get_or_init(|| modes::infer(self, id).map(Box::new)).as_deref()
    }

    fn is_forgetful(&self, id: ClauseId) -> bool {
        let (program, mut of) = (&self.view, |id| self.summary(id).effect);
        let goals = program.body(id).into_iter().flat_map(Goal::all);
        let effect = goals.map(|goal| effects::of_goal(program, id.file, goal, &mut of)).max();
        effect.is_some_and(|effect| effect.may_change_terms(program, id.file))
    }

    /// The goals of a clause that must fail or build a cyclic term.
    pub fn findings(&self, id: ClauseId) -> Arc<[Finding]> {
        match self.program.owner(id) {
            Some(owner) => {
                let ordinal = self.program.ordinal(id);
                self.summary(owner).clauses.get(ordinal).map(|clause| clause.findings.clone()).unwrap_or_default()
            }
            None => ShapeWalker::new(self, None).run(id).findings,
        }
    }

    /// What all answers of a predicate have in common.
    pub fn answer(&self, id: PredId) -> &Answer {
        self.summary(id).answer(&self.view, id)
    }

    /// Whether a term that a clause is given may be changed in place, by the clause or after it.
    pub fn may_change_terms(&self, id: ClauseId) -> bool {
        let effect = self.program.owner(id).map(|owner| self.summary(owner).effect);
        effect.is_some_and(|effect| effect != effects::Effect::Pure) || self.program.may_change_terms(id.file)
    }

    /// The calls of a clause that `wanted` picks, each with the bindings that hold when it runs.
    pub fn instances(&self, id: ClauseId, wanted: &dyn Fn(&Goal) -> bool) -> Vec<Instance> {
        ShapeWalker::new(self, None).watch(id, wanted)
    }

    /// One term of a clause as a call of `target`. Unless it is a goal of the body, it is taken as it is written.
    pub fn instance(&self, id: ClauseId, callee: Term, key: Key, target: Target) -> Instance {
        let is_it = |goal: &Goal| goal.as_call().is_some_and(|call| call.callee == callee && call.key == key);
        self.instances(id, &is_it).pop().unwrap_or_else(|| {
            let mut terms = Terms::new();
            let offset = heads::rename_apart(&self.view, id, &mut terms).offset;
            let mut args = terms.args(offset.term(callee)).to_vec();
            args.resize_with(key.arity as usize, || terms.fresh(atoms::UNDERSCORE));
            Instance::new(
                callee,
                terms,
                args,
                if target.predicate().is_some() { self.program.meta(target) } else { &[] },
            )
        })
    }

    /// The clauses of a predicate, as places in its list, whose heads might unify with `args`.
    pub fn plausible(&self, id: PredId, terms: &Terms, args: &[Term]) -> super::index::Candidates {
        self.candidates(id, terms, args, &Bindings::default())
    }
}

impl Instance {
    /// The clauses of a predicate whose heads can match the call, if only into a cyclic term.
    pub fn matching(&self, analysis: &Analysis, id: PredId) -> Vec<ClauseId> {
        self.matching_among(&analysis.view, id, &analysis.plausible(id, &self.terms, &self.args))
    }

    /// Unifies the call with the head of a clause. The results are in the instance's arena.
    pub fn try_clause(&mut self, analysis: &Analysis, id: ClauseId) -> (Head, HeadMatch) {
        self.unify_with_head(&analysis.view, id)
    }

    /// Why the clause, whose `head` matches the call, gives it no answer. This follows the same
    /// bindings as the diagnostics do.
    pub fn stop(&mut self, analysis: &Analysis, id: ClauseId, head: &Head) -> Option<BodyStop> {
        ShapeWalker::new(analysis, None).attempt(self, id, head)
    }
}
