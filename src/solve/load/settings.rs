//! `setting/2` of `library(settings)`, which gives the declared defaults as long as nothing has changed a setting.

use super::order::Loading;
use crate::program::Setting;
use crate::syntax::Placed;
use crate::term::{Atom, View, atoms};

impl Loading<'_> {
    /// A clause for `setting/2` in a module, to be compiled as one of the engine's library. It has the settings whose
    /// defaults are plain data. Others are computed, or come from the environment.
    pub(super) fn setting_clause(&self, module: Atom) -> Option<Placed> {
        let syntax = self.program.file(self.root).source.final_syntax();
        let is_declared = |setting: &Setting| {
            let (file, rule) = (self.program.file(setting.clause.file), self.program.rule(setting.clause));
            setting.module == module && self.is_loaded(setting.clause.file) && file.holds(rule.branch) == Some(true)
        };
        let entries = self.program.declared_settings().filter(is_declared).map(|setting| {
            let terms = &self.program.clause(setting.clause).terms;
            let &[_, ty, default, _] = terms.args(setting.goal) else { return None };
            let is_constant = !matches!(terms.view(default), View::Var(_) | View::Compound(..));
            let is_plain = is_constant
                || (terms.is_ground(default) && matches!(terms.view(default), View::Compound(atoms::CONS, _)));
            let [name, ty, default] = [setting.term, ty, default].map(|term| syntax.write(terms, term));
            is_plain.then(|| format!("setting(({name}), ({ty}), ({default}))"))
        });
        let entries = Vec::from_iter(entries.flatten()).join(", ");
        syntax.read_clause(&format!("setting(Name, Value) :- default_setting_([{entries}], Name, Value)")).ok()
    }
}
