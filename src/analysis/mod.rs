//! What is known of each variable at each goal, and which clauses a goal can match.
//!
//! The state at a goal is one substitution of which every run-time state is an instance. So if a
//! unification clashes here, it fails in every run; if it is cyclic here, it can succeed only by
//! building a cyclic term. Whatever is not understood adds no bindings, which keeps that true.

mod answer;
mod attempt;
mod builtins;
mod calls;
mod carry;
mod effects;
mod excerpt;
mod explain;
mod finding;
mod heads;
mod index;
mod instance;
mod interpreter;
mod join;
mod summary;

use std::sync::{Arc, Mutex, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

pub(crate) use answer::Answer;
pub(crate) use finding::{Finding, Inside, Miss, Place, Problem, Standing};
pub(crate) use instance::{Instance, Stop, Stopping, Verdict};
pub(crate) use summary::Cache;

use crate::program::{ClauseId, Goal, Key, PredId, Program, Slots, Target};
use crate::term::{Term, Terms, atoms};
use index::HeadIndex;
use interpreter::Interpreter;
use summary::Summary;

/// A program with all that has been worked out about it so far.
pub(crate) struct Analysis {
    pub program: Program,
    cache: Arc<Cache>,
    /// By file, then by predicate.
    summaries: Vec<Slots<Arc<Summary>>>,
    /// The groups that are summed up, callees first. It is held while one is stored.
    groups: Mutex<Vec<Arc<carry::Group>>>,
    indexes: DashMap<PredId, Arc<HeadIndex>, FxBuildHasher>,
}

impl Analysis {
    /// `cache` holds results for earlier states of the program. Those that still hold are reused.
    pub fn new(program: Program, cache: Arc<Cache>) -> Analysis {
        let summaries = (0..program.id_limit()).map(|_| OnceLock::new()).collect();
        Analysis { program, cache, summaries, groups: Mutex::default(), indexes: DashMap::default() }
    }

    /// The goals of a clause that must fail or build a cyclic term.
    pub fn findings(&self, id: ClauseId) -> Arc<[Finding]> {
        match self.program.owner(id) {
            Some(owner) => {
                let ordinal = self.program.predicate(owner).clauses.binary_search(&id.index).unwrap_or_default();
                self.summary(owner).clauses.get(ordinal).map(|clause| clause.findings.clone()).unwrap_or_default()
            }
            None => Interpreter::new(self, None).run(id).findings,
        }
    }

    /// What all answers of a predicate have in common.
    pub fn answer(&self, id: PredId) -> &Answer {
        self.summary(id).answer(&self.program, id)
    }

    /// Whether a term that a clause is given may be changed in place, by the clause or after it.
    pub fn may_change_terms(&self, id: ClauseId) -> bool {
        let effect = self.program.owner(id).map(|owner| self.summary(owner).effect);
        effect.is_some_and(|effect| effect != effects::Effect::Pure) || self.program.may_change_terms(id.file)
    }

    /// The calls of a clause that `wanted` picks, each with the bindings that hold when it runs.
    pub fn instances(&self, id: ClauseId, wanted: &dyn Fn(&Goal) -> bool) -> Vec<Instance> {
        Interpreter::new(self, None).watch(id, wanted)
    }

    /// One term of a clause as a call of `target`. Unless it is a goal of the body, it is taken as it is written.
    pub fn instance(&self, id: ClauseId, callee: Term, key: Key, target: Target) -> Instance {
        let is_it = |goal: &Goal| goal.as_call().is_some_and(|call| call.callee == callee && call.key == key);
        self.instances(id, &is_it).pop().unwrap_or_else(|| {
            let mut terms = Terms::new();
            let offset = heads::rename_apart(&self.program, id, &mut terms).offset;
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
    /// `deref` gives the value of a term.
    pub fn candidates(
        &self,
        id: PredId,
        terms: &Terms,
        args: &[Term],
        deref: impl Fn(Term) -> Term,
    ) -> index::Candidates {
        let count = self.program.predicate(id).clauses.len();
        if count <= index::FEW {
            return index::Candidates::all(count);
        }
        let index = Arc::clone(&self.indexes.entry(id).or_default());
        index.candidates(&self.program, id, terms, args, deref)
    }
}
