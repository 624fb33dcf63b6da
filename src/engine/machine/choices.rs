//! The choice that an answer has left.

use super::state::{Alternative, Machine};
use crate::engine::builtins::Purpose;
use crate::engine::compile::Site;
use crate::engine::database::Kind;

#[derive(Clone, Copy, Debug)]
pub(crate) enum OpenChoice {
    /// This clause is still to be tried.
    Clause(Site),
    /// This clause has a branch that is still to be tried.
    Branch(Site),
}

impl Machine<'_> {
    /// The newest choice in the user's clauses. Those of the library are not the real system's.
    pub fn open_choice(&self) -> Option<OpenChoice> {
        let procedures = &self.world.database.procedures;
        let is_users = |id: u32| procedures[id as usize].kind != Kind::Library;
        let open = |alternative| match alternative {
            Alternative::Selected { procedure, clauses } if is_users(procedure) => {
                let next = procedures[procedure as usize].clauses().nth(clauses.trailing_zeros() as usize);
                next.map(|clause| OpenChoice::Clause(clause.site))
            }
            Alternative::Listed { procedure, cursor, purpose: Purpose::Call, .. } if is_users(procedure) => {
                procedures[procedure as usize].clauses.rest(cursor).next().map(|clause| OpenChoice::Clause(clause.site))
            }
            Alternative::Branch(otherwise) => {
                self.code.rule_at(otherwise).map(|rule| OpenChoice::Branch(rule.clause.site))
            }
            _ => None,
        };
        let has_site = |&(OpenChoice::Clause(site) | OpenChoice::Branch(site)): &OpenChoice| site != Site::NONE;
        self.choices.iter().rev().filter_map(|choice| open(choice.alternative)).find(has_site)
    }
}
