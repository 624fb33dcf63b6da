//! Clauses, predicates, modules and built-ins: the program as its text shows it, before anything is inferred.
//!
//! A [`File`] holds what one text says by itself. A [`Program`] is an immutable set of files, with the links between
//! them. Everything else about it is worked out on demand, by methods that the folders add to it, and kept in the
//! caches of `memo.rs`. After an edit, `change.rs` hands the next program the caches that still hold.
//!
//! | Folder | The question that it answers |
//! |---|---|
//! | `catalog` | What do the systems provide, and what does a built-in do? |
//! | `files` | What does one file define, declare and load? |
//! | `modules` | Which files make one program, and which predicate does a name mean? |
//! | `bodies` | What are the goals of a clause? |
//! | `blind_spots` | What may change the program out of sight? |
//! | `systems` | For which Prolog system is a file written? |
//! | `references` | Where is a predicate named? |

mod base;
mod blind_spots;
mod bodies;
mod catalog;
mod change;
mod files;
mod ids;
mod indicator;
mod memo;
mod modules;
mod references;
mod systems;

pub(crate) use base::Program;
pub(crate) use blind_spots::of_file::UncertainFlag;
pub(crate) use blind_spots::spot::{BlindSpot, BlindSpotCause, Trust};
pub(crate) use bodies::control::{Arrow, Control};
pub(crate) use bodies::goal::{Call, Goal, GoalKind, Inner, Use};
pub(crate) use bodies::walker::compiled_lambda;
pub(crate) use catalog::behaviour::{
    Behaviour, Compares, Constrains, Ends, HookScope, LoadKind, Runs, TypedRow, typed_rows,
};
pub(crate) use catalog::choices::{Choice, ChoiceSet, Layout, Other, Takes, is_standard_message};
pub(crate) use catalog::declared_type::DeclaredType;
pub(crate) use catalog::meta::{Extra, Meta};
pub(crate) use catalog::tables::{Builtin, Catalog, Library};
pub(crate) use catalog::template::{Template, TemplateFlaw};
pub(crate) use change::EditImpact;
pub(crate) use files::changed_head;
pub(crate) use files::contents::{DeclaredName, Home, Predicate, PredicateFlags};
pub(crate) use files::context::ReadingContext;
pub(crate) use files::file::{ENTRY_LIST, File, SCRYER_INIT_FILE};
pub(crate) use files::generated::{DeclaredField, Generated, Generator, Parameter, ParameterUse, declared_records};
pub(crate) use files::loads::{Import, Imports, Load, Spec};
pub(crate) use files::misread::Slip;
pub(crate) use files::pldoc::{Documented, Header};
pub(crate) use files::rule::{ClauseParts, Neck};
pub(crate) use ids::{ClauseId, FileId, PredId};
pub(crate) use indicator::{Indicator, Key, strip_module};
pub(crate) use memo::{Graph, Slots};
pub(crate) use modules::assumed_operators::OperatorSuppliers;
pub(crate) use modules::inheritance::Inheritance;
pub(crate) use modules::link::Startup;
pub(crate) use modules::link::{Installed, Link, LinkedFile};
pub(crate) use modules::namesakes::Namesake;
pub(crate) use modules::namespace::Provider;
pub(crate) use modules::target::{Occurrence, OccurrenceRole, Target};
pub(crate) use references::callbacks::{PACK_FILE, is_callback};
pub(crate) use references::mentions;
pub(crate) use references::settings::Setting;
pub(crate) use references::sought::{Sought, occurrences_named};
pub(crate) use systems::other_text::OtherText;
