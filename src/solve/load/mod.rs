//! From the program's text to what the machine runs.

mod clauses;
mod code;
mod compiler;
mod database;
mod grammar;
pub(super) mod library;
mod links;
mod order;
mod rules;
mod unknown;
mod vetting;

pub(super) use clauses::{Candidates, List};
pub(super) use code::{Code, Fork, Op};
pub(super) use compiler::{Compiler, is_control};
pub(super) use database::{Database, Definition, Kind, Natives};
pub(super) use links::{Home, HomeId, Site};
pub(super) use order::Loading;
