//! The built-ins that are written in Rust. Those whose names start with `$` serve `../library`.
//!
//! Each does what SWI-Prolog does with a usual call or a usual mistake, and stops the run at
//! anything else. `portable.rs` narrows them for the other systems.

mod arithmetic;
mod assignment;
mod attributes;
mod characters;
mod clauses;
mod control;
mod dicts;
mod expression;
mod finite;
mod format;
mod input;
mod keyboard;
mod number;
mod output;
mod portable;
mod tabling;
mod terms;
mod text;
mod texts;
mod world;

use std::sync::LazyLock;

pub(super) use expression::{compare_values, evaluate};
pub(crate) use finite::{is_constraint, is_labeling};
pub(crate) use keyboard::Input;
pub(crate) use portable::is_portable;
pub(super) use portable::signature;
use rustc_hash::FxHashMap;
use world::Row;
pub(super) use world::{Flow, Purpose};
pub(crate) use world::{TableEvent, World};

use super::database::Natives;

pub(crate) static TABLE: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let of_terms = [terms::ROWS, dicts::ROWS, attributes::ROWS, assignment::ROWS, expression::ROWS, finite::ROWS];
    [
        &[control::ROWS, clauses::ROWS, tabling::ROWS][..],
        &of_terms,
        &[text::ROWS, characters::ROWS, input::ROWS, output::ROWS],
    ]
    .concat()
    .concat()
});

pub(crate) const NATIVES: Natives = |name, arity| {
    static ROWS: LazyLock<FxHashMap<(&str, u32), u16>> =
        LazyLock::new(|| TABLE.iter().map(|&(name, arity, _)| (name, arity)).zip(0..).collect());
    let rows: &FxHashMap<(&str, u32), u16> = &ROWS;
    rows.get(&(name, arity)).copied()
};

/// Whether the built-in of a row may be given a cyclic term.
pub(super) fn takes_cycles(row: u16) -> bool {
    const NAMES: &str = "= \\= dif call var nonvar atom number atomic compound callable integer float string functor $arg \
        ground cyclic_term acyclic_term term_variables $ball setarg nb_setarg b_setval put_attr get_attr del_attr attvar \
        $get_attribute $put_attribute $drop_attribute $watch_difs $unifier_variables $call_in";
    static ROWS: LazyLock<Vec<bool>> =
        LazyLock::new(|| TABLE.iter().map(|&(name, ..)| NAMES.split_whitespace().any(|own| own == name)).collect());
    ROWS[row as usize]
}
