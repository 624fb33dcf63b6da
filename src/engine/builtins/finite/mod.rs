//! The built-ins of `library(clpfd)`. Each reads its arguments into the store of [constraints](crate::engine::constraints).
//! Labeling, and the constraints that are made of others, are in `../../library/finite.pl`.

mod expression;
mod global;
mod reflection;
mod reification;
mod round;

use expression::Comparison;
use round::in_round;

use super::world::{Flow, Row, World};
use crate::engine::store::{Cell, Tried};

pub(super) const ROWS: &[Row] = &[
    ("#=", 2, |w, a| compare(w, Comparison::Equal, a)),
    ("#\\=", 2, |w, a| compare(w, Comparison::Unequal, a)),
    ("#<", 2, |w, a| compare(w, Comparison::Less, a)),
    ("#>", 2, |w, a| compare(w, Comparison::Greater, a)),
    ("#=<", 2, |w, a| compare(w, Comparison::AtMost, a)),
    ("#>=", 2, |w, a| compare(w, Comparison::AtLeast, a)),
    ("in", 2, |w, a| in_round(w, ("in", a), |round| round.restrict_all(&a[..1], a[1]))),
    ("ins", 2, |w, a| {
        in_round(w, ("ins", a), |round| round.list(a[0]).and_then(|terms| round.restrict_all(&terms, a[1])))
    }),
    ("#\\", 1, |w, a| reification::assert(w, "#\\", a)),
    ("#\\", 2, |w, a| reification::assert(w, "#\\", a)),
    ("#/\\", 2, |w, a| reification::assert(w, "#/\\", a)),
    ("#\\/", 2, |w, a| reification::assert(w, "#\\/", a)),
    ("#==>", 2, |w, a| reification::assert(w, "#==>", a)),
    ("#<==", 2, |w, a| reification::assert(w, "#<==", a)),
    ("#<==>", 2, |w, a| reification::assert(w, "#<==>", a)),
    ("sum", 3, |w, a| in_round(w, ("sum", a), |round| round.scalar_product(None, a[0], a[1], a[2]))),
    ("scalar_product", 4, |w, a| {
        in_round(w, ("scalar_product", a), |round| round.scalar_product(Some(a[0]), a[1], a[2], a[3]))
    }),
    ("all_different", 1, |w, a| in_round(w, ("all_different", a), |round| round.all_different(a[0]).map(drop))),
    ("all_distinct", 1, |w, a| in_round(w, ("all_distinct", a), |round| round.all_distinct(a[0]).map(drop))),
    ("circuit", 1, |w, a| in_round(w, ("circuit", a), |round| round.circuit(a[0]))),
    ("element", 3, |w, a| in_round(w, ("element", a), |round| round.element(a[0], a[1], a[2]))),
    ("tuples_in", 2, |w, a| in_round(w, ("tuples_in", a), |round| round.tuples_in(a[0], a[1]))),
    ("zcompare", 3, |w, a| in_round(w, ("zcompare", a), |round| round.zcompare(a[0], a[1], a[2]))),
    ("fd_var", 1, reflection::fd_var),
    ("fd_inf", 2, |w, a| reflection::measure(w, a, |domain| domain.low().clone())),
    ("fd_sup", 2, |w, a| reflection::measure(w, a, |domain| domain.high().clone())),
    ("fd_size", 2, |w, a| reflection::measure(w, a, |domain| domain.size())),
    ("fd_dom", 2, reflection::fd_dom),
    ("$fd_bound", 3, |w, a| in_round(w, ("=", &a[2..]), |round| round.bound(a[0], a[1], a[2]))),
    ("$fd_begin_labeling", 1, reflection::begin_labeling),
    ("$fd_end_labeling", 0, reflection::end_labeling),
    ("$fd_reason_further", 0, reflection::reason_further),
    ("$fd_select", 4, reflection::select),
    ("$fd_bounds", 3, reflection::bounds),
];

/// The goals that constrain, as opposed to those that search or reflect.
pub(crate) fn is_constraint(name: &str, arity: u32) -> bool {
    let is_native = ROWS.iter().any(|&(own, own_arity, _)| (own, own_arity) == (name, arity));
    let in_library = ["global_cardinality", "chain", "lex_chain", "serialized"];
    (is_native && !name.starts_with('$') && !name.starts_with("fd_")) || in_library.contains(&name)
}

pub(crate) fn is_labeling(name: &str) -> bool {
    matches!(name, "label" | "labeling" | "indomain")
}

fn compare(w: &mut World, comparison: Comparison, a: &[Cell]) -> Tried<Flow> {
    in_round(w, (comparison.name(), a), |round| round.compare(comparison, a[0], a[1]))
}
