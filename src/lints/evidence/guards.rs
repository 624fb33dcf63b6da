//! The comparisons that start a clause, in a form in which those of two clauses can be compared.
//!
//! ```prolog
//! sign(N, plus) :- N >= 0.
//! sign(X, minus) :- 0 >= X.       % both hold for 0
//! ```
//!
//! A variable is named by its place in the head, and an operator by the orderings for which it succeeds.

use std::cmp::Ordering;

use crate::program::{ClauseId, Compares, Goal, GoalKind, Program};
use crate::term::{Atom, Term, Terms, Var, View};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::lints) enum Operand {
    /// The argument numbers that lead from the head to the variable.
    Place(Vec<usize>),
    Integer(i64),
    Atom(Atom),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::lints) struct Comparison {
    pub compares: Compares,
    pub operands: [Operand; 2],
    /// Whether it succeeds if the left operand is less, equal or greater.
    outcomes: [bool; 3],
}

/// How deep in the head a compared variable may stand. Two levels reach the item of a list, and four a field of it.
const DEEPEST: usize = 4;

fn place_of(terms: &Terms, within: Term, var: Var, depth: usize) -> Option<Vec<usize>> {
    if terms.as_var(within) == Some(var) {
        return Some(Vec::new());
    }
    let mut args = terms.args(within).iter().enumerate().take_while(|_| depth > 0);
    args.find_map(|(n, &arg)| Some([vec![n], place_of(terms, arg, var, depth - 1)?].concat()))
}

impl Comparison {
    pub fn of(program: &Program, id: ClauseId, goal: &Goal) -> Option<Comparison> {
        let (terms, call) = (&program.clause(id).terms, goal.as_call()?);
        let (compares, &[left, right]) = (call.behaviour().compares?, terms.args(call.callee)) else { return None };
        let outcomes = match call.key.name.as_str().trim_start_matches('@') {
            "<" => [true, false, false],
            "=<" => [true, true, false],
            ">" => [false, false, true],
            ">=" => [false, true, true],
            "=:=" | "==" => [false, true, false],
            _ => [true, false, true],
        };
        let operand = |term| match terms.view(term) {
            View::Var(var) => place_of(terms, program.rule(id).head?, var, DEEPEST).map(Operand::Place),
            View::Atom(name) => Some(Operand::Atom(name)),
            _ => terms.as_integer(term).map(Operand::Integer),
        };
        Some(Comparison { compares, operands: [operand(left)?, operand(right)?], outcomes })
    }

    /// That an argument of the head is this operand.
    pub fn equal(argument: usize, other: Operand) -> Comparison {
        Comparison {
            compares: Compares::Numbers,
            operands: [Operand::Place(vec![argument]), other],
            outcomes: [false, true, false],
        }
    }

    pub fn is_same(&self, other: &Comparison) -> bool {
        let mut mirrored = other.clone();
        mirrored.operands.reverse();
        mirrored.outcomes.reverse();
        self == other || *self == mirrored
    }
}

/// The comparisons that start a clause, and the goals after them.
pub(in crate::lints) fn split(program: &Program, id: ClauseId) -> (Vec<Comparison>, &[Goal]) {
    let goals = program.body(id).map_or(&[][..], Goal::conjuncts);
    let guard = Vec::from_iter(goals.iter().map_while(|goal| Comparison::of(program, id, goal)));
    let rest = &goals[guard.len()..];
    (guard, rest)
}

/// Whether the goals do nothing but give results.
pub(in crate::lints) fn only_give_results(goals: &[Goal]) -> bool {
    let gives =
        |goal: &Goal| goal.as_call().is_some_and(|call| call.is_equation() || call.builtin() == Some(("is", 2)));
    goals.iter().all(gives)
}

pub(in crate::lints) fn starts_with_cut(goals: &[Goal]) -> bool {
    goals.first().is_some_and(|goal| matches!(goal.kind, GoalKind::Cut))
}

/// Integers for which all the comparisons hold, each with its place in the head. Only the numbers next to the written
/// ones need trying. `None` also if the comparisons have atoms, or more than two variables.
pub(in crate::lints) fn witness(all: &[Comparison]) -> Option<Vec<(Vec<usize>, i64)>> {
    let (mut places, mut values) = (Vec::new(), vec![0, 1]);
    for operand in all.iter().flat_map(|comparison| &comparison.operands) {
        match operand {
            Operand::Place(place) if !places.contains(place) => places.push(place.clone()),
            Operand::Place(_) => {}
            &Operand::Integer(value) => values.extend([value, value.saturating_add(1), value.saturating_sub(1)]),
            Operand::Atom(_) => return None,
        }
    }
    let holds = |chosen: &[i64; 2]| {
        let value = |operand: &Operand| match operand {
            &Operand::Integer(value) => value,
            _ => chosen[usize::from(*operand != Operand::Place(places[0].clone()))],
        };
        all.iter().all(|Comparison { operands: [left, right], outcomes, .. }| {
            outcomes[(value(left).cmp(&value(right)) as i8 - Ordering::Less as i8) as usize]
        })
    };
    let mut pairs = values.iter().flat_map(|&first| values.iter().map(move |&second| [first, second]));
    let chosen = pairs.find(holds).filter(|_| places.len() <= 2)?;
    Some(places.into_iter().zip(chosen).collect())
}
