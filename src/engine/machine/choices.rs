//! The choice that an answer has left.

use std::rc::Rc;

use super::state::{Alternative, Machine};
use crate::engine::builtins::Purpose;
use crate::engine::compile::{Clause, Site, Step};
use crate::engine::database::Kind;
use crate::engine::store::{Cell, syms};

#[derive(Clone, Copy, Debug)]
pub(crate) enum OpenChoice {
    /// This clause is still to be tried.
    Clause(Site),
    /// This clause has a branch that is still to be tried.
    Branch(Site),
}

/// Whether no index of a real system sees more of a clause than the engine's. SWI-Prolog also looks into compounds, and at the
/// equations and terminals that a body starts with.
fn is_indexed_alike(clause: &Clause) -> bool {
    let is_shallow = |&part: &Cell| clause.stored.args(part).iter().all(|inner| matches!(inner, Cell::Slot(_)));
    let starts_with_equation = matches!(clause.steps[0], Step::Call { goal: Cell::Shape(syms::EQUALS, 2, _), .. });
    clause.head().iter().all(is_shallow) && !starts_with_equation
}

impl Machine<'_> {
    /// The newest choice in the user's clauses that a real system leaves too. Those of the library are not the real system's.
    pub fn open_choice(&self) -> Option<OpenChoice> {
        let procedures = &self.world.database.procedures;
        let is_users = |id: u32| procedures[id as usize].kind != Kind::Library;
        let open_clause = |clause: &Rc<Clause>| {
            (!self.indexes_plainly && is_indexed_alike(clause)).then_some(OpenChoice::Clause(clause.site))
        };
        let open = |alternative| match alternative {
            Alternative::Selected { procedure, clauses } if is_users(procedure) => {
                let next = procedures[procedure as usize].clauses().nth(clauses.trailing_zeros() as usize);
                next.and_then(open_clause)
            }
            Alternative::Listed { procedure, cursor, purpose: Purpose::Call, .. } if is_users(procedure) => {
                procedures[procedure as usize].clauses.rest(cursor).next().and_then(open_clause)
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
