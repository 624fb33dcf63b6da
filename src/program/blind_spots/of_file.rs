//! Which blind spots reach a file, and what they leave of its names.
//!
//! ```prolog
//! :- use_module(helper).                  % loaded before the hook exists, so checked in full
//! user:term_expansion(old(X), new(X)).
//! old(1).                                 % rewritten: `new/1` exists, and `old/1` may not
//! ```

use rustc_hash::FxHashMap;

use super::spot::{BlindSpot, BlindSpotCause, NameSet, Trust, has_name};
use crate::program::indicator::Key;
use crate::term::Atom;

/// A flag, and the value that it may have instead; `None` stands for any.
pub(crate) type UncertainFlag = (Atom, Option<Atom>);

/// The blind spots that reach one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BlindSpots {
    pub(in crate::program) spots: Vec<BlindSpot>,
    /// The clauses that a hook may rewrite, in order, each with the index of that hook's spot.
    pub(super) rewritten: Vec<(u32, usize)>,
    /// The predicates of those clauses, likewise.
    pub(super) rewritten_predicates: FxHashMap<Key, usize>,
    /// The indexes of the spots that lower the [`Trust`] of clauses which they do not rewrite outright.
    pub(super) lowering: Vec<usize>,
    /// It, or a file that it loads, changes terms in place, so any closure might.
    pub has_mutation: bool,
    /// It, or a file that it loads or inherits from, declares arithmetic functions.
    pub has_functions: bool,
    /// The flags under which it may be read otherwise.
    pub uncertain_flags: Vec<UncertainFlag>,
}

impl BlindSpots {
    pub fn spots(&self) -> &[BlindSpot] {
        &self.spots
    }

    /// A spot that may define the predicate. One that names it is preferred to one that may define any.
    pub fn source_of(&self, key: Key) -> Option<&BlindSpot> {
        BlindSpots::best(self.spots.iter(), |spot| &spot.defines, key)
    }

    /// As [`BlindSpots::source_of`], for a predicate that the module must have itself. Foreign code can
    /// put one into any module.
    pub fn own_source_of(&self, key: Key) -> Option<&BlindSpot> {
        BlindSpots::best(
            self.spots.iter().filter(|spot| !spot.is_inherited || spot.cause == BlindSpotCause::ForeignCode),
            |spot| &spot.defines,
            key,
        )
    }

    fn best<'a>(
        mut spots: impl Iterator<Item = &'a BlindSpot> + Clone,
        names: fn(&BlindSpot) -> &NameSet,
        key: Key,
    ) -> Option<&'a BlindSpot> {
        spots.clone().find(|spot| names(spot).lists(key)).or_else(|| spots.find(|spot| names(spot).has(key)))
    }

    /// A spot that may give a predicate of the file other clauses than the written ones.
    pub fn opener_of(&self, key: Key) -> Option<&BlindSpot> {
        BlindSpots::best(self.spots.iter(), |spot| &spot.opens, key)
            .or_else(|| Some(&self.spots[*self.rewritten_predicates.get(&key)?]))
    }

    /// Whether a hook or a library may have given the predicate other clauses by the time that the file is loaded. An
    /// import that is not found does not count: it is no reason to doubt what the system says of an unrelated clause.
    pub fn may_load_otherwise(&self, key: Key) -> bool {
        let expands = |spot: &&BlindSpot| matches!(spot.cause, BlindSpotCause::Hook | BlindSpotCause::Library(_));
        self.rewritten_predicates.contains_key(&key)
            || self.spots.iter().filter(expands).any(|spot| spot.opens.has(key))
    }

    /// Leaves of each [vague](BlindSpot::is_vague) spot only the names that it may define.
    pub(super) fn ignore_vague(&mut self) {
        self.rewritten.retain(|&(_, spot)| !self.spots[spot].takes_rules);
        self.rewritten_predicates.retain(|_, &mut spot| !self.spots[spot].takes_rules);
        for spot in &mut self.spots {
            spot.trust = Trust::Full;
            if spot.opens_vaguely() {
                spot.opens = NameSet::default();
            }
        }
    }

    /// A spot that may replace the goals with this name and arity.
    pub fn expander_of(&self, key: Key) -> Option<&BlindSpot> {
        self.spots.iter().find(|spot| has_name(&spot.goals, key))
    }

    pub fn may_expand_goal(&self, key: Key) -> bool {
        self.expander_of(key).is_some()
    }

    /// A spot that may declare operators.
    pub fn source_of_operators(&self) -> Option<&BlindSpot> {
        self.spots.iter().find(|spot| spot.has_operators)
    }

    /// Whether a hook or a library may turn the file's text into calls that it does not show.
    pub fn may_add_calls(&self) -> bool {
        !self.rewritten.is_empty()
            || self.spots.iter().any(|spot| spot.has_notation || spot.trust != Trust::Full || spot.may_define_any())
    }

    /// Whether a term may lose its meaning when it is moved out of the goal that it is written in.
    pub fn reads_arguments(&self) -> bool {
        self.reader_of_arguments().is_some()
    }

    pub fn reader_of_arguments(&self) -> Option<&BlindSpot> {
        self.spots.iter().find(|spot| spot.reads_arguments || spot.trust != Trust::Full)
    }

    /// Whether the two are the same, apart from the numbers of the rewritten clauses, which edits shift.
    pub(in crate::program) fn is_like(&self, other: &BlindSpots) -> bool {
        *self == BlindSpots { rewritten: self.rewritten.clone(), ..other.clone() }
    }
}
