//! How a predicate is tabled, from its `table` directive.

use super::order::Loading;
use crate::program::{ClauseId, PredId};
use crate::syntax::{System, directive_goals};
use crate::term::{Term, Terms, View, atoms};

/// Whether `engine/library/tables.pl` knows a mode.
fn is_known_mode(terms: &Terms, mode: Term) -> bool {
    let is_predicate = |term| match terms.view(term) {
        View::Compound(atoms::SLASH, &[name, _]) => terms.as_atom(name).is_some(),
        other => matches!(other, View::Atom(_)),
    };
    match terms.callable(mode).map(|(name, args)| (name.as_str(), args)) {
        Some(("index" | "+" | "first" | "-" | "last" | "min" | "max" | "sum", [])) => true,
        Some(("lattice" | "po", &[predicate])) => is_predicate(predicate),
        _ => matches!(terms.view(mode), View::Var(_)),
    }
}

impl Loading<'_> {
    /// The directive that tables a predicate, and its term that names it: a head with modes, or an atom. `None` unless there is
    /// just one, which is certainly run before the clauses are read, and has no option.
    pub(super) fn table_declaration(&self, id: PredId) -> Option<(ClauseId, Term)> {
        let (file, predicate) = (self.program.file(id.file), self.program.predicate(id));
        if !predicate.flags.tabled {
            return None;
        }
        let tables = |index: u32| {
            let clause = &file.source.clauses[index as usize];
            let is_table = |&goal: &Term| clause.terms.callable(goal).is_some_and(|(name, _)| name.as_str() == "table");
            directive_goals(clause).iter().any(is_table)
        };
        let mut all = file.declarations.iter().filter(|own| own.indicator.key == predicate.key && tables(own.clause));
        let only = all.next().filter(|_| all.next().is_none())?;
        let directive = ClauseId { file: id.file, index: only.clause };
        let terms = &self.program.clause(directive).terms;
        let is_plain = file.system() == System::Swi
            && file.holds(self.program.rule(directive).branch) == Some(true)
            && predicate.clauses.first().is_none_or(|&first| only.clause < first)
            && !predicate.flags.dynamic
            && !predicate.flags.multifile
            && !terms.iter().any(|term| matches!(terms.callable(term), Some((name, [_, _])) if name.as_str() == "as"));
        let modes = terms.args(only.indicator.named);
        let has_modes =
            modes.len() == predicate.key.arity as usize && modes.iter().all(|&mode| is_known_mode(terms, mode));
        (is_plain && (has_modes || (modes.is_empty() && !predicate.flags.wrapped)))
            .then_some((directive, only.indicator.named))
    }
}
