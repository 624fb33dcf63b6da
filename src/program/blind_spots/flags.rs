//! The flags whose value is not certain where a clause is read or run.
//!
//! ```prolog
//! :- if(current_prolog_flag(dialect, swi)).
//! :- set_prolog_flag(double_quotes, codes).
//! :- endif.
//! greeting("hi").     % a list, or a string
//! ```
//!
//! A clause is read in one way only. Where another is possible, the terms that it would change
//! count as unknown.

use super::of_file::UncertainFlag;
use crate::program::base::Program;
use crate::program::catalog::behaviour::LoadKind;
use crate::program::ids::{ClauseId, FileId};
use crate::syntax::Form;
use crate::term::{Atom, Literal, Term, View, atoms};

fn changes_terms(flag: Atom) -> bool {
    matches!(flag.as_str(), "double_quotes" | "back_quotes" | "character_escapes" | "rational_syntax")
}

impl Program {
    /// The flags of one namespace whose value is uncertain: those set under `:- if` or by a goal, and those that a
    /// consulted file sets, since systems differ in whether these outlast the file.
    pub(super) fn uncertain_flags(&self, members: &[FileId]) -> Vec<UncertainFlag> {
        let mut uncertain_flags = Vec::new();
        for &member in members {
            let file = self.file(member);
            let is_consulted =
                || file.module.is_none() && self.loaders(member).any(|(_, by)| by.how != LoadKind::Include);
            let lasting = file.flags.iter().filter(|_| is_consulted()).map(|&(_, flag, value)| (flag, Some(value)));
            for doubt in file.doubtful_flags.iter().map(|&flag| (flag, None)).chain(lasting) {
                if changes_terms(doubt.0) && !uncertain_flags.contains(&doubt) {
                    uncertain_flags.push(doubt);
                }
            }
        }
        uncertain_flags
    }

    /// Whether some term of a clause may be something else at run time than it looks.
    pub fn has_computed_terms(&self, id: ClauseId) -> bool {
        self.clause(id).has_computed_terms || !self.blind_spots(id.file).uncertain_flags.is_empty()
    }

    /// Whether a flag that is in doubt would make this text another term.
    pub fn may_read_otherwise(&self, id: ClauseId, term: Term) -> bool {
        self.blind_spots(id.file).uncertain_flags.iter().any(|&(flag, value)| {
            let (source, clause) = (&self.file(id.file).source, self.clause(id));
            let (text, is_plain) = (source.slice(clause.span_of(term)), clause.form(term) == Form::Plain);
            let is_affected = match (flag.as_str(), clause.terms.view(term)) {
                ("double_quotes", _) => is_plain && text.starts_with('"'),
                ("back_quotes", _) => is_plain && text.starts_with('`'),
                ("character_escapes", _) => is_plain && text.starts_with(['"', '`', '\'']) && text.contains('\\'),
                (_, View::Compound(atoms::SLASH, parts)) => parts.iter().all(|&n| clause.terms.as_integer(n).is_some()),
                (_, View::Literal(literal)) => !matches!(literal, Literal::String(_)) && text.contains('/'),
                _ => false,
            };
            let differs = |value: Atom| {
                let mut other = source.syntax_of(clause).clone();
                other.set_flag(flag.as_str(), value.as_str());
                other != *source.syntax_of(clause)
            };
            is_affected && value.is_none_or(differs)
        })
    }

    /// The value of the flag `occurs_check`, if the files of this namespace certainly set it, and all to the same
    /// value.
    pub fn occurs_check(&self, id: FileId) -> Option<&'static str> {
        let files = || self.scope(id).members.iter().map(|&member| self.file(member));
        let is_it = |flag: &Atom| flag.as_str() == "occurs_check";
        let mut values = files().flat_map(|file| &file.flags).filter(|(_, flag, _)| is_it(flag)).map(|set| set.2);
        let first = values.next()?;
        let is_sure = values.all(|value| value == first) && !files().any(|file| file.doubtful_flags.iter().any(is_it));
        is_sure.then(|| first.as_str())
    }
}
