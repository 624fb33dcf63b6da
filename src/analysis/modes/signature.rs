//! One way to call a predicate: which arguments go in, which come out, and of what types.

use super::profile::{ArgumentAnswer, Profiles};
use super::state::{ALWAYS, ArgumentSet, NEVER, argument, holds};
use super::types::Type;
use crate::analysis::heads::is_unknown;
use crate::analysis::view::ProgramView;
use crate::program::{ClauseId, Meta, PredId};
use crate::term::Shape;

/// How large the type of one argument may be, so that a signature fits on a line or two. What is proved of determinism
/// holds for the types as they are shown.
const LARGEST_SHOWN: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mode {
    /// Ground, and of its type.
    In,
    /// Unbound in the call, and bound in an answer.
    Out,
    Either,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(super) inputs: ArgumentSet,
    pub(super) outputs: ArgumentSet,
    /// Without the two lists of a nonterminal.
    pub types: Vec<Type>,
}

/// What the head of a clause has at the top of an argument; `None` if that may be anything.
pub(super) fn key(program: &ProgramView, id: ClauseId, n: usize) -> Option<Shape> {
    let terms = &program.clause(id).terms;
    terms.shape(*terms.args(program.rule(id).head?).get(n).filter(|&&arg| !is_unknown(program, id, arg))?)
}

impl Signature {
    /// `None` for a predicate that never succeeds.
    pub(super) fn of(profiles: &dyn Profiles, id: PredId) -> Option<Signature> {
        let (program, profile) = (profiles.program(), profiles.profile(id));
        let (predicate, all) = (program.predicate(id), profile.all.answer.as_deref()?);
        let slots = &all[..all.len().saturating_sub(if predicate.flags.nonterminal { 2 } else { 0 })];
        let places = || (0..slots.len().min(31)).map(|n| (n, argument(n)));
        let written = places().fold(ALWAYS, |all, (_, bit)| all | bit);
        let is_switch =
            predicate.clauses.len() > 1 && program.clauses(id).all(|clause| key(program, clause, 0).is_some());
        let walks_list = slots.first().is_some_and(|first| first.ty.is_list()) && predicate.clauses.len() > 1;
        let goals = places().filter(|&(n, _)| predicate.meta.get(n).is_some_and(|&meta| meta != Meta::Data));
        let mut inputs = goals.fold(profile.all.inputs, |all, (_, bit)| all | bit) & written;
        // The first argument chooses the clause, unless the others already do and it is built from them.
        let is_built = inputs != 0 && holds(slots[0].ground_if, inputs & !1) && slots[0].ground_if != ALWAYS;
        inputs |= if (is_switch || walks_list) && !is_built { written & 1 } else { 0 };
        for (n, bit) in places() {
            let sources = slots[n].ground_if;
            let follows = sources != NEVER && sources & bit == 0 && sources & inputs != 0;
            inputs |= if follows && inputs & bit == 0 { sources & written } else { 0 };
        }
        let is_made = |&(n, bit): &(usize, ArgumentSet)| {
            inputs & bit == 0 && (holds(slots[n].ground_if, inputs) || !slots[n].ty.is_any())
        };
        let outputs = places().filter(is_made).fold(ALWAYS, |all, (_, bit)| all | bit);
        let ty = |(n, slot): (usize, &ArgumentAnswer)| {
            if predicate.meta.get(n).is_some_and(|&meta| meta != Meta::Data) {
                Type::ANY
            } else {
                slot.ty.no_larger_than(LARGEST_SHOWN)
            }
        };
        Some(Signature { inputs, outputs, types: slots.iter().enumerate().map(ty).collect() })
    }

    pub fn mode(&self, n: usize) -> Mode {
        match argument(n) {
            bit if holds(bit, self.inputs) => Mode::In,
            bit if holds(bit, self.outputs) => Mode::Out,
            _ => Mode::Either,
        }
    }
}
