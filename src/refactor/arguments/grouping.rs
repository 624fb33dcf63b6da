//! `bagof/3` and its kin sort their groups by the free variables of the goal, in the order in which these are written.

use super::plan::{ArgumentSlot, Plan};
use crate::program::{Call, Goal, Occurrence};
use crate::refactor::run::is_grouper;
use crate::refactor::site::Site;
use crate::term::{Term, View, atoms};

/// Whether moving the arguments of `found` may change the order of the groups of a call around it.
pub(super) fn is_reordered(site: &Site, found: &Occurrence, plan: &Plan) -> bool {
    let (terms, before) = (site.terms, site.terms.args(found.term));
    let old = |slot: &ArgumentSlot| if let &ArgumentSlot::Old(n) = slot { before.get(n).copied() } else { None };
    let after = Vec::from_iter(plan.slots.iter().filter_map(old));
    let is_changed = |call: &Call| {
        let [templates @ .., goal, _] = terms.args(call.callee) else { return false };
        let (mut bound, mut inner) = (templates.to_vec(), *goal);
        while let View::Compound(atoms::CARET, &[variables, rest]) = terms.view(inner) {
            bound.push(variables);
            inner = rest;
        }
        let (bound, kept) = (terms.variables(&bound), terms.variables(&after));
        let free = |arguments: &[Term]| {
            Vec::from_iter(
                terms.variables(arguments).into_iter().filter(|var| kept.contains(var) && !bound.contains(var)),
            )
        };
        site.clause.span_of(*goal).covers(site.clause.span_of(found.term)) && free(before) != free(&after)
    };
    site.goals().filter_map(Goal::as_call).filter(|call| is_grouper(site.program, call)).any(is_changed)
}
