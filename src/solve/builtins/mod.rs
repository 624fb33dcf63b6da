//! The built-ins that are written in Rust. Those whose names start with `$` serve `../library`.
//!
//! Each does what SWI-Prolog does with a usual call or a usual mistake, and stops the run at
//! anything else. `portable.rs` narrows them for the other systems.

mod arithmetic;
mod characters;
mod control;
mod format;
mod number;
mod output;
mod portable;
mod state;
mod terms;
mod text;
mod texts;
mod world;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub(super) use portable::{Signature, signature};
use world::Row;
pub(super) use world::{Flow, World};

use super::load::Natives;

pub(super) static TABLE: LazyLock<Vec<Row>> = LazyLock::new(|| {
    [control::ROWS, terms::ROWS, arithmetic::ROWS, text::ROWS, characters::ROWS, output::ROWS, state::ROWS].concat()
});

fn find(name: &str, arity: u32) -> Option<u16> {
    static ROWS: LazyLock<FxHashMap<(&str, u32), u16>> =
        LazyLock::new(|| TABLE.iter().map(|&(name, arity, _)| (name, arity)).zip(0..).collect());
    let rows: &FxHashMap<(&str, u32), u16> = &ROWS;
    rows.get(&(name, arity)).copied()
}

pub(super) const NATIVES: Natives = Natives { find, is_portable: portable::is_portable };

/// Whether a built-in may be given a cyclic term.
pub(super) fn takes_cycles(name: &str) -> bool {
    let names = "= \\= dif call var nonvar atom number atomic compound callable integer float string functor arg \
        ground cyclic_term acyclic_term term_variables $ball";
    names.split(' ').any(|own| own == name)
}
