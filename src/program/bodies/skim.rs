//! The goals of a body before any name is resolved.
//!
//! The walker needs to know what each name means, and that depends on hooks, loads and the system.
//! What finds those out reads bodies with these two functions, which know control constructs only.

use super::control::Control;
use crate::program::indicator::strip_module;
use crate::term::{Term, Terms};

/// The goals that must all succeed for `body` to succeed, in order.
pub(in crate::program) fn conjuncts(terms: &Terms, body: Term) -> Vec<Term> {
    let (mut found, mut open) = (Vec::new(), vec![body]);
    while let Some(goal) = open.pop() {
        match Control::of(terms, goal) {
            Some(Control::And(first, rest) | Control::IfThen(first, rest, _)) => open.extend([rest, first]),
            _ => found.push(goal),
        }
    }
    found
}

/// The goals of all branches, in order and without module prefixes.
pub(in crate::program) fn goals(terms: &Terms, body: Term) -> Vec<Term> {
    let (mut found, mut open) = (Vec::new(), vec![body]);
    while let Some(goal) = open.pop() {
        let goal = strip_module(terms, goal).1;
        match Control::of(terms, goal) {
            Some(Control::And(first, rest) | Control::Or(first, rest) | Control::IfThen(first, rest, _)) => {
                open.extend([rest, first])
            }
            Some(Control::Not(inner)) => open.push(inner),
            _ => found.push(goal),
        }
    }
    found
}
