//! The settings of `library(settings)`: where each is declared, and where it is used.
//!
//! ```prolog
//! :- setting(port, integer, 8080, "The port to listen on").
//! serve :- setting(port, Port), http_server([port(Port)]).
//! ```

use crate::program::base::Program;
use crate::program::bodies::goal::{Call, Goal};
use crate::program::catalog::behaviour::Behaviour;
use crate::program::ids::{ClauseId, FileId};
use crate::program::indicator::strip_module;
use crate::syntax::System;
use crate::term::{Atom, Term};

/// A place that names a setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Setting {
    pub module: Atom,
    pub name: Atom,
    pub clause: ClauseId,
    /// The directive's goal, or the call.
    pub goal: Term,
    /// The atom that is its name.
    pub term: Term,
}

impl Setting {
    pub fn is_same(&self, other: &Setting) -> bool {
        (self.module, self.name) == (other.module, other.name)
    }
}

impl Program {
    fn setting_in(&self, clause: ClauseId, goal: Term, module: Option<Atom>) -> Option<Setting> {
        let terms = &self.clause(clause).terms;
        let (prefix, term) = strip_module(terms, *terms.args(goal).first()?);
        let module = prefix.ok()?.or(module).unwrap_or_else(|| self.scope(clause.file).module_name());
        Some(Setting { module, name: terms.as_atom(term)?, clause, goal, term })
    }

    /// The settings that the program's files declare.
    pub fn declared_settings(&self) -> impl Iterator<Item = Setting> {
        self.files().flat_map(move |(file, contents)| {
            let declarations = contents.setting_declarations.iter();
            declarations.filter_map(move |&(index, goal)| self.setting_in(ClauseId { file, index }, goal, None))
        })
    }

    /// The setting that a call reads, changes or declares.
    pub fn setting_of(&self, id: ClauseId, call: &Call) -> Option<Setting> {
        let is_of_library = call.target.predicate().is_none_or(|callee| self.file(callee.file).library.is_some());
        let names_one = Behaviour::of(call.key).names_setting && self.file(id.file).system() == System::Swi;
        self.setting_in(id, call.callee, call.module).filter(|_| names_one && is_of_library)
    }

    pub fn settings_in_clause(&self, id: ClauseId) -> impl Iterator<Item = Setting> {
        let calls = self.body(id).into_iter().flat_map(Goal::calls);
        calls.filter(|call| Behaviour::of(call.key).names_setting).filter_map(move |call| self.setting_of(id, call))
    }

    /// The places in a file that name the same setting.
    pub fn uses_of_setting(&self, file: FileId, setting: Setting) -> impl Iterator<Item = Setting> {
        let clauses = (0..self.file(file).rules.len() as u32).map(move |index| ClauseId { file, index });
        let naming = clauses.filter(move |&id| self.clause(id).terms.mentions(setting.name));
        naming.flat_map(|id| self.settings_in_clause(id)).filter(move |other| other.is_same(&setting))
    }
}
