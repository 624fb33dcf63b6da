//! What callers know of a predicate: the types of its answers, what it needs bound, and what it does besides.

use super::fault::Ending;
use super::state::{ALWAYS, ArgumentSet, NEVER, argument};
use super::types::Type;
use crate::analysis::finding::TermRef;
use crate::analysis::view::ProgramView;
use crate::program::PredId;

/// Where the walk over a clause asks about the predicates that it calls.
pub(in crate::analysis) trait Profiles {
    fn program(&self) -> &ProgramView;
    fn profile(&self, id: PredId) -> &Profile;
    /// Whether a predicate that may have other clauses than the written ones can only have facts.
    fn holds_only_facts(&self, id: PredId) -> bool;
}

/// The side effects that running a goal may have, as a set of the bits below. With none, it is a pure relation.
pub(super) type SideEffects = u8;

/// It may succeed for a term and then fail for an instance of it, as `var/1` and a cut may.
pub(super) const TESTS: SideEffects = 1;
/// Its outcome depends on the database, the clock or chance.
pub(super) const READS: SideEffects = 2;
/// It produces output.
pub(super) const WRITES: SideEffects = 4;
/// Anything else, and whatever is not known.
pub(super) const ACTS: SideEffects = 8;

/// A goal that keeps its clause from succeeding if some of the clause's arguments are unbound in the call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Need {
    /// Those arguments.
    pub unbound: ArgumentSet,
    /// The goal is certainly reached if these arguments are unbound too, because nothing before it can fail then.
    pub reached_if: ArgumentSet,
    pub ending: Ending,
    pub place: TermRef,
}

/// One argument of an answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ArgumentAnswer {
    pub ty: Type,
    pub ground_if: ArgumentSet,
}

impl ArgumentAnswer {
    pub const EMPTY: ArgumentAnswer = ArgumentAnswer { ty: Type::EMPTY, ground_if: ALWAYS };

    pub fn join(&self, other: &ArgumentAnswer) -> ArgumentAnswer {
        ArgumentAnswer { ty: self.ty.join(&other.ty), ground_if: self.ground_if | other.ground_if }
    }
}

/// What holds of one clause, or of several.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ModeRow {
    /// `None` if it never succeeds.
    pub answer: Option<Box<[ArgumentAnswer]>>,
    pub needs: Vec<Need>,
    /// The arguments that some goal of it takes as input.
    pub inputs: ArgumentSet,
    pub side_effects: SideEffects,
}

impl ModeRow {
    /// Of a clause that may do anything.
    pub fn unknown(arity: usize) -> ModeRow {
        let answer = (0..arity).map(|n| ArgumentAnswer { ty: Type::ANY, ground_if: argument(n) }).collect();
        ModeRow { answer: Some(answer), needs: Vec::new(), inputs: 0, side_effects: ACTS }
    }

    /// Widens the row to cover `other` too, except for its needs. Each type that grows is then `simplified`. Returns
    /// whether the row has changed.
    pub fn widen(&mut self, other: &ModeRow, simplified: impl Fn(Type) -> Type) -> bool {
        let mut changed = other.inputs & !self.inputs != 0 || other.side_effects & !self.side_effects != 0;
        (self.inputs, self.side_effects) = (self.inputs | other.inputs, self.side_effects | other.side_effects);
        match (&mut self.answer, &other.answer) {
            (_, None) => {}
            (None, some) => (self.answer, changed) = (some.clone(), true),
            (Some(own), Some(others)) => {
                for (own, other) in own.iter_mut().zip(others) {
                    let mut joined = own.join(other);
                    if joined.ty != own.ty {
                        joined.ty = simplified(joined.ty);
                    }
                    changed |= std::mem::replace(own, joined) != joined;
                }
            }
        }
        changed
    }
}

/// Where a predicate that hands a template on to `format/2,3` gets the values for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TemplateValues {
    Argument(usize),
    /// It supplies so many itself.
    Count(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::analysis) struct Profile {
    /// One for each clause; none if there are more than `MOST_ROWS`.
    pub(super) rows: Vec<ModeRow>,
    /// All clauses together. It has no needs.
    pub(super) all: ModeRow,
    /// The argument that is a template for `format/2,3`, and its values.
    pub(super) formats: Option<(usize, TemplateValues)>,
    /// Its clauses may change a term in place.
    pub(super) is_forgetful: bool,
}

impl Profile {
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn answer_type(&self, n: usize) -> Option<Type> {
        Some(self.all.answer.as_ref()?.get(n)?.ty)
    }

    /// Whether the clause at this place in the predicate may do more than give answers.
    pub fn may_have_effects(&self, ordinal: usize) -> bool {
        self.rows.get(ordinal).unwrap_or(&self.all).side_effects & (WRITES | ACTS) != 0
    }
}

/// A predicate with more clauses has only the row for all of them together. Each call is compared with every row, and a
/// predicate so large is a table.
pub(super) const MOST_ROWS: usize = 32;

/// Translates a condition on the callee's arguments into one on the caller's. `each` gives the caller's condition for
/// one argument of the call.
pub(super) fn through_call(mut given: ArgumentSet, each: impl Fn(usize) -> ArgumentSet) -> ArgumentSet {
    let mut all = if given == NEVER { return NEVER } else { ALWAYS };
    while given != 0 {
        all |= each(given.trailing_zeros() as usize);
        given &= given - 1;
    }
    all
}
