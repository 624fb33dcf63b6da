//! From the program's text to what the machine runs.

mod clauses;
mod code;
mod database;
mod grammar;
pub(super) mod library;
mod links;
mod order;
mod vetting;

pub(super) use clauses::{Candidates, List};
pub(super) use code::{Code, Compiler, Fork, Op, is_control};
pub(super) use database::{Database, Definition, Kind, Natives};
pub(super) use links::{Home, HomeId, Site};
pub(super) use order::Loading;
