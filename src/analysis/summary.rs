//! What is known of a predicate as a whole.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::answer::Answer;
use super::effects::Effect;
use super::finding::Finding;
use super::hash::Digest;
use super::heads;
use super::index::Candidates;
use super::modes::{Determinism, Modes, Signature};
use super::view::ProgramView;
use crate::program::{ClauseId, Key, PredId};
use crate::term::{Bindings, Term, Terms};

/// Where the walk over a clause asks about the predicates that it calls.
pub(super) trait Summaries {
    fn program(&self) -> &ProgramView;
    fn summary(&self, id: PredId) -> &Summary;
    /// The clauses of a predicate, as places in its list, whose heads might unify with `args`.
    fn candidates(&self, id: PredId, terms: &Terms, args: &[Term], bindings: &Bindings) -> Candidates;
}

#[derive(Clone, Debug, Default)]
pub(super) struct ClauseResult {
    /// `None` if the clause adds nothing to its head.
    pub answer: Option<Answer>,
    pub findings: Arc<[Finding]>,
    /// See [`Summary::compares`].
    pub compares: bool,
    pub rests_on: Option<Arc<RestsOn>>,
}

/// What the result of a clause depends on in the predicates that it calls.
#[derive(Debug)]
pub(super) struct RestsOn {
    /// For each call, whether it looked at the clauses.
    pub entered: Vec<bool>,
    pub seen: Digest,
}

#[derive(Debug, Default)]
pub(super) struct Summary {
    pub fingerprint: Digest,
    /// A hash of all that the shapes of a caller can depend on.
    pub seen_as: Digest,
    /// The part of the fingerprint that is about the clauses of its own group.
    pub own: Digest,
    /// The [inputs of the predicate as a whole](super::fingerprint::declared), which each caller can see.
    pub declared: Digest,
    /// [`ProgramView::is_opaque`], kept because the fingerprint of each caller asks at every call.
    pub is_opaque: bool,
    pub effect: Effect,
    /// Whether parts of its answers may be equal only because it has tested that, as `==` does.
    pub compares: bool,
    /// One for each clause; empty if all are facts.
    pub clauses: Vec<ClauseResult>,
    pub answer: OnceLock<Answer>,
    /// `None` in a draft.
    pub modes: Option<Arc<KeptModes>>,
    /// Worked out only when it is shown.
    pub signature: OnceLock<Option<Box<(Signature, Determinism)>>>,
}

/// The modes of a predicate, with the hashes that say when they can be reused. They outlast more edits than the rest of
/// its summary, because they depend only on the callees' profiles, not on their clauses.
#[derive(Debug)]
pub(super) struct KeptModes {
    pub modes: Modes,
    /// A hash of what they were worked out from.
    pub key: Digest,
    /// A hash of what a caller sees besides the profile.
    pub outline: Digest,
    /// It changes whenever the profile or the outline does.
    pub version: Digest,
}

/// The summaries of a group while they are being worked out.
pub(super) type Drafts = FxHashMap<PredId, Summary>;

fn head_answer(program: &ProgramView, id: ClauseId, key: Key) -> Answer {
    let mut terms = Terms::new();
    let head = heads::rename_apart(program, id, &mut terms);
    Answer::of(key.name, &terms, &Bindings::default(), &head.args)
}

impl Summary {
    pub fn modes(&self) -> &KeptModes {
        self.modes.as_ref().expect("only a draft has no modes")
    }

    /// What the answers of one clause add to its head, if that can be relied on.
    pub fn clause_answer(&self, ordinal: usize) -> Option<&Answer> {
        self.clauses.get(ordinal)?.answer.as_ref().filter(|_| self.effect != Effect::Mutates)
    }

    /// Widens the predicate's answer, if it is worked out already, after that of one clause has been widened. To work it
    /// out again from all clauses, after each of them, would take quadratic time.
    pub fn take_in_clause(&mut self, program: &ProgramView, id: ClauseId, ordinal: usize) {
        let (Some(answer), Some(owner)) = (self.answer.get_mut(), program.owner(id)) else { return };
        match &self.clauses[ordinal].answer {
            Some(known) => answer.widen(known),
            None => answer.widen(&head_answer(program, id, program.predicate(owner).key)),
        };
    }

    pub fn answer(&self, program: &ProgramView, id: PredId) -> &Answer {
        self.answer.get_or_init(|| {
            if self.effect == Effect::Mutates || !program.is_alone(id) || program.is_opaque(id) {
                return Answer::Anything;
            }
            let mut answer = Answer::Never;
            for (ordinal, clause) in program.clauses(id).enumerate() {
                match self.clauses.get(ordinal).and_then(|clause| clause.answer.as_ref()) {
                    Some(known) => answer.widen(known),
                    None => answer.widen(&head_answer(program, clause, program.predicate(id).key)),
                };
                if matches!(answer, Answer::Anything) {
                    break;
                }
            }
            answer
        })
    }
}
