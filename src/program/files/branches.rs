//! Conditional compilation: which branches of `:- if` are loaded, as far as the text tells.

use crate::program::bodies::control::Control;
use crate::program::catalog::behaviour::{Behaviour, Runs};
use crate::program::indicator::strip_module;
use crate::syntax::System;
use crate::term::{Term, Terms};

/// How deep the connectives of a condition are evaluated. It bounds the recursion; real conditions have two or three.
const DEEPEST: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    /// The directive that opens it.
    pub clause: u32,
    /// Whether it is loaded; `None` if only running can tell.
    pub holds: Option<bool>,
}

/// The branches that are open at some point of a file.
#[derive(Default)]
pub(super) struct Nesting {
    /// For each open branch, its number (counted from 1), and whether it or an earlier branch of the same `:- if` is
    /// taken.
    open: Vec<(u32, Option<bool>)>,
}

fn both(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    if one == Some(false) || other == Some(false) { Some(false) } else { one.and(other) }
}

fn not(value: Option<bool>) -> Option<bool> {
    value.map(|value| !value)
}

fn either(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    not(both(not(one), not(other)))
}

/// The truth of a condition in three-valued logic: `None` if only running it can tell.
fn value(terms: &Terms, condition: Term, system: System, depth: usize) -> Option<bool> {
    let inner = |term| value(terms, term, system, depth.checked_sub(1)?);
    let condition = strip_module(terms, condition).1;
    match Control::of(terms, condition) {
        Some(Control::And(first, rest)) => return both(inner(first), inner(rest)),
        Some(Control::Or(first, rest)) if !Control::is_if_then(terms, first) => {
            return either(inner(first), inner(rest));
        }
        Some(Control::Not(goal)) => return not(inner(goal)),
        _ => {}
    }
    let ((name, args), behaviour) = (terms.callable(condition)?, Behaviour::of_goal(terms, condition));
    match (name.as_str(), args) {
        _ if behaviour.succeeds => Some(true),
        _ if behaviour.always_fails() => Some(false),
        (_, &[goal, _, _]) if behaviour.runs == Some(Runs::Catch) => inner(goal),
        ("current_prolog_flag", &[flag, dialect]) if terms.as_atom(flag)?.as_str() == "dialect" => {
            Some(terms.as_atom(dialect)?.as_str() == system.dialect_flag()?)
        }
        _ => None,
    }
}

impl Nesting {
    /// The innermost open branch; 0 outside any.
    pub fn current(&self) -> u32 {
        self.open.last().map_or(0, |&(number, _)| number)
    }

    /// Takes in `if/1`, `elif/1`, `else/0` or `endif/0`.
    pub fn follow(&mut self, terms: &Terms, goal: Term, clause: u32, system: System, branches: &mut Vec<Branch>) {
        let Some((name, args)) = terms.callable(goal) else { return };
        let earlier = self.open.pop_if(|_| name.as_str() != "if").map_or(Some(false), |(_, is_chosen)| is_chosen);
        if name.as_str() != "endif" {
            let condition = args.first().map_or(Some(true), |&condition| value(terms, condition, system, DEEPEST));
            let outer = self.current().checked_sub(1).map_or(Some(true), |outer| branches[outer as usize].holds);
            branches.push(Branch { clause, holds: both(outer, both(not(earlier), condition)) });
            self.open.push((branches.len() as u32, either(earlier, condition)));
        }
    }
}
