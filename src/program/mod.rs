//! Clauses, predicates, modules, imports and built-ins: which predicate each name means.
//!
//! A [`File`] holds what one text says by itself. A [`Program`] is an immutable set of files with
//! the links between them; everything else about it is worked out on demand and kept with it.
//!
//! The types that a program keeps are in files that know nothing of [`Program`], such as `sight.rs` and
//! `namespace.rs`. The files that work them out, such as `spots.rs` and `scope.rs`, add methods to it.

mod arrangements;
mod base;
mod behaviour;
mod blind_spot;
mod branches;
mod callbacks;
mod catalog;
mod change;
pub(crate) mod changed_head;
mod choice;
mod contents;
mod context;
mod control;
mod conventions;
mod declarations;
mod expansion;
mod file;
mod fit;
mod fitting;
mod flags;
mod goal;
mod graph;
mod handover;
mod hook;
mod ids;
mod indicator;
mod inheritance;
mod interpreter;
mod joinable;
mod library_effects;
mod link;
mod loads;
mod memo;
pub(crate) mod mentions;
mod meta;
mod misread;
mod namespace;
mod occurrences;
mod other_text;
mod paths;
mod pldoc;
mod products;
mod record;
mod resolve;
mod rule;
mod runtime;
mod scope;
mod sight;
mod skim;
mod sought;
mod spots;
mod target;
mod template;
mod trust;
mod unseen_uses;
mod walker;

pub(crate) use base::Program;
pub(crate) use behaviour::{Behaviour, Ends, HookScope, How, Runs, TypedRow, typed_rows};
pub(crate) use blind_spot::{BlindSpot, Cause, Trust};
pub(crate) use callbacks::{PACK_FILE, is_callback};
pub(crate) use catalog::{Builtin, Catalog, Library};
pub(crate) use change::Change;
pub(crate) use contents::{Flags, Home, Mention, Predicate};
pub(crate) use context::Context;
pub(crate) use control::{Arrow, Control};
pub(crate) use file::File;
pub(crate) use goal::{Call, Goal, Kind, Use};
pub(crate) use ids::{ClauseId, FileId, PredId};
pub(crate) use indicator::{Indicator, Key};
pub(crate) use inheritance::Inheritance;
pub(crate) use link::{Entry, Installed, Link};
pub(crate) use loads::{Imports, Load, Spec};
pub(crate) use memo::{Graph, Slots};
pub(crate) use meta::{Extra, Meta};
pub(crate) use misread::Slip;
pub(crate) use namespace::Provider;
pub(crate) use other_text::OtherText;
pub(crate) use pldoc::Documented;
pub(crate) use rule::{Neck, Rule};
pub(crate) use sight::Doubt;
pub(crate) use sought::{Sought, occurrences_named};
pub(crate) use target::{Occurrence, Role, Target};
pub(crate) use template::{Template, TemplateFlaw};
pub(crate) use walker::compiled_lambda;
