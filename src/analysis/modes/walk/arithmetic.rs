//! `is/2`, the comparisons, and whatever else evaluates an argument.

use super::ModeWalker;
use crate::analysis::modes::fault::{Ending, FaultKind, Fixed, TypeSite};
use crate::analysis::modes::functions::{Function, function, is_volatile};
use crate::analysis::modes::mismatch::{Mismatch, Part};
use crate::analysis::modes::profile::READS;
use crate::analysis::modes::state::ALWAYS;
use crate::analysis::modes::table::{BuiltinModes, ParameterRole};
use crate::analysis::modes::types::{Kinds, Type, kind, kinds_of};
use crate::program::Key;
use crate::term::{Literal, Term, View, atoms};

/// How deep an expression is evaluated, so that the stack cannot overflow. What lies deeper may be any number.
pub(super) const DEEPEST: usize = 64;

impl ModeWalker<'_, '_> {
    pub(super) fn arithmetic(&mut self, entry: &BuiltinModes, args: &[Term]) -> bool {
        if self.program.has_functions(self.id.file) {
            return self.unseen(args);
        }
        let mut value = kind::NUMBER;
        for (_, &arg) in
            entry.parameters.iter().zip(args).filter(|(parameter, _)| parameter.role == ParameterRole::Evaluated)
        {
            let Some(kinds) = self.evaluate(arg, DEEPEST) else { return false };
            value = kinds;
        }
        match (entry.parameters[0].role, args) {
            (ParameterRole::Value, &[result, expression]) if self.counts(result, expression) => {
                self.report(FaultKind::Constant { passes: false, reason: Fixed::Counts(result) });
                true
            }
            (ParameterRole::Value, &[result, _]) => {
                self.expose(result);
                self.constrain(result, &Type::of(value), TypeSite::Result)
            }
            (ParameterRole::Evaluated, [_] | [_, _]) => true,
            _ => self.apply(entry, args),
        }
    }

    /// Whether the expression is the variable itself, plus or minus an integer other than 0.
    fn counts(&self, result: Term, expression: Term) -> bool {
        let terms = &self.state.terms;
        let View::Compound(name, &[left, right]) = terms.view(expression) else { return false };
        let is_step = |term| terms.as_integer(term).is_some_and(|step| step != 0);
        let is_it = |term| terms.as_var(term).is_some() && self.state.are_identical(term, result);
        self.written(result).is_some_and(|result| terms.as_var(result).is_some())
            && match name.as_str() {
                "+" => (is_it(left) && is_step(right)) || (is_step(left) && is_it(right)),
                "-" => is_it(left) && is_step(right),
                _ => false,
            }
    }

    /// The kinds of number that an expression can give; `None` if it gives none.
    pub(super) fn evaluate(&mut self, term: Term, depth: usize) -> Option<Kinds> {
        let (name, arity) = match self.state.view(term) {
            _ if depth == 0 || !self.state.spend(1) => {
                self.state.touch(term);
                return Some(kind::NUMBER);
            }
            View::Var(var) => {
                self.need(&[term], Ending::Raises, None);
                let ty = self.state.value(var).ty;
                if self.state.constrain(term, &Type::of(kind::EVALUABLE)).is_err() {
                    return self.no_function(term, term);
                }
                self.state.make_ground(term, ALWAYS);
                return Some(if ty.is_only(kind::NUMBER) { ty.kinds() } else { kind::NUMBER });
            }
            View::Literal(Literal::String(text)) if text.as_str().chars().count() == 1 => return Some(kind::INTEGER),
            View::Literal(Literal::String(_)) => return self.no_function(term, term),
            view @ View::Literal(_) => return Some(kinds_of(view)),
            View::Compound(atoms::CONS, &[_, tail]) if !matches!(self.state.view(tail), View::Compound(..)) => {
                self.state.touch(term);
                return Some(kind::NUMBER);
            }
            View::Atom(name) => (name, 0),
            View::Compound(name, args) => (name, args.len()),
        };
        let whole = self.state.deref(term);
        let Some(function) = function(name, arity) else { return self.no_function(term, whole) };
        self.side_effects |= if arity < 2 && is_volatile(name) { READS } else { 0 };
        let (mut all, mut has_float) = (0, false);
        for n in 0..if function == Function::Special { 0 } else { arity } {
            let operand = self.state.terms.args(whole)[n];
            let kinds = self.evaluate(operand, depth - 1)?;
            if function == Function::OnIntegers && kinds == kind::FLOAT {
                let (found, wanted) = (Type::of(kinds), Type::of(kind::INTEGER));
                self.reject(
                    Mismatch { term: operand, found, wanted, part: Part::Whole },
                    TypeSite::Operand(Key::new(name, arity)),
                );
                return None;
            } else if function == Function::OnIntegers && self.is_variable(operand) {
                _ = self.state.constrain(operand, &Type::of(kind::EVALUABLE & !kind::FLOAT));
            }
            (all, has_float) = (all | kinds, has_float || kinds == kind::FLOAT);
        }
        Some(match function {
            Function::OnIntegers | Function::ToInteger => kind::INTEGER,
            Function::Closed if all == kind::INTEGER => kind::INTEGER,
            Function::Closed | Function::Dividing if has_float => kind::FLOAT,
            Function::ToFloat => kind::FLOAT,
            Function::Special => {
                self.state.touch(whole);
                kind::NUMBER
            }
            _ => kind::NUMBER,
        })
    }

    fn no_function(&mut self, written: Term, value: Term) -> Option<Kinds> {
        let culprit = self.culprit(written, self.state.type_of(value))?;
        self.report(FaultKind::NoFunction(culprit));
        None
    }
}
