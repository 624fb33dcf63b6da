//! Dicts: `Dict.key` and its kin, and the built-ins that read or add keys.
//!
//! ```prolog
//! ids(Ids) :- findall(Row.id, row(Row), Ids).     % is compiled as
//! ids(Ids) :- .(Row, id, Id), findall(Id, row(Row), Ids).
//! ```
//!
//! SWI-Prolog evaluates such a *call* just before the goal that it stands in. Inside a goal argument, that is the inner
//! goal if the compiler knows the meta-predicate, and else the outer one. The walk takes the later of the two: if the
//! call is evaluated earlier, it either raises an error or gives the same. In the walk's terms, the call has become a
//! variable for its result.

use super::ModeWalker;
use crate::analysis::modes::fault::{Ending, FaultKind, TypeSite};
use crate::analysis::modes::types::{Dict, Type, kind};
use crate::program::{Goal, GoalKind, Runs, Target};
use crate::syntax::System;
use crate::term::{Term, View, atoms};

impl ModeWalker<'_, '_> {
    /// For a call on a dict in the body, the variable or the other call that stands before its dot.
    pub(super) fn dict_of_call(&self, term: Term) -> Option<Term> {
        let (rule, terms) = (self.program.rule(self.id), &self.program.clause(self.id).terms);
        let View::Compound(atoms::DOT, &[dict, _]) = terms.view(term) else { return None };
        let is_in_body = Some(term) > rule.guard.or(rule.head) && self.program.system(self.id.file) == System::Swi;
        (is_in_body && self.state.terms.as_var(dict).is_some()).then_some(dict)
    }

    /// Evaluates the calls on dicts that stand before a goal. Returns whether they can succeed.
    pub(super) fn dict_calls(&mut self, goal: &Goal) -> bool {
        let (program, clause) = (self.program, self.program.clause(self.id));
        if !clause.has_computed_terms {
            return true;
        }
        // A predicate that cannot be seen may take any argument as a goal.
        let (is_known, runs) = match &goal.kind {
            GoalKind::Call(call) if program.may_be_expanded((self.id.file, call)) => (false, None),
            GoalKind::Call(call) => {
                let is_plain = call.target.predicate().is_none_or(|callee| !program.predicate(callee).flags.wrapped);
                (is_plain && !matches!(call.target, Target::Unknown | Target::Undefined), call.behaviour().runs)
            }
            _ => (matches!(goal.kind, GoalKind::Terminals), None),
        };
        let mut calls = Vec::from_iter(clause.terms.subterms(&[goal.term]).take_while(|_| self.state.spend(1)));
        calls.retain(|&term| self.dict_of_call(term).is_some());
        // A term comes after its arguments, and so does its evaluation.
        calls.sort();
        calls.into_iter().all(|call| {
            let &[dict, function] = clause.terms.args(call) else { return true };
            let is_inner = goal.children().any(|inner| clause.span_of(inner.term).covers(clause.span_of(call)));
            if is_known && !is_inner {
                return self.dict_call(dict, function, call);
            } else if !(is_inner && runs.is_some_and(Runs::is_in_place)) {
                self.expose(dict);
            }
            true
        })
    }

    fn dict_call(&mut self, dict: Term, function: Term, result: Term) -> bool {
        self.need(&[dict], Ending::Raises, None);
        self.expose(dict);
        // A list of pairs will do for a dict.
        if !self.constrain(dict, &Type::of(kind::DICT | kind::LIST), TypeSite::Dict) {
            return false;
        }
        let new = match self.state.terms.view(function) {
            View::Atom(_) => return self.look_up(dict, function, result, true),
            View::Compound(name, args) => match (name.as_str(), args) {
                ("get", &[key]) => return self.look_up(dict, key, result, false),
                ("put", &[new]) => self.state.type_of(new),
                ("put", &[key, value]) if let View::Atom(key) = self.state.view(key) => {
                    Dict::with([(key, self.state.type_of(value))].into_iter(), true).into_type()
                }
                _ => return true,
            },
            _ => return true,
        };
        self.constrain(result, &self.put(dict, new), TypeSite::Dict)
    }

    /// The dict must have the key. If it does not, the goal `raises` an error, or else fails.
    pub(super) fn look_up(&mut self, dict: Term, place: Term, value: Term, raises: bool) -> bool {
        let View::Atom(key) = self.state.view(place) else { return true };
        let found = self.state.type_of(dict);
        let with_key = Dict::with([(key, Type::ANY)].into_iter(), false).into_type();
        if self.state.constrain(dict, &with_key.or(&Type::of(kind::LIST))).is_err() {
            if let Some((dict, place)) = self.culprit(dict, found).zip(self.written(place)) {
                self.report(FaultKind::NoKey { dict, key, place, raises });
            }
            return false;
        }
        let known = found.dict().filter(|_| found.is_only(kind::DICT)).map_or(Type::ANY, |dict| dict.field(key).value);
        self.constrain(value, &known, TypeSite::OtherSide)
    }

    /// The type of a dict once it has the entries of a `new` one too.
    pub(super) fn put(&self, dict: Term, new: Type) -> Type {
        let only_dicts = |ty: Type| ty.dict().filter(|_| ty.is_only(kind::DICT)).cloned().unwrap_or(Dict::ANY);
        only_dicts(self.state.type_of(dict)).put(&only_dicts(new)).into_type()
    }

    /// As `Wanted :< Dict`.
    pub(super) fn select(&mut self, wanted: Term, dict: Term) -> bool {
        let View::Compound(atoms::DICT, [_, entries @ ..]) = self.state.view(wanted) else { return true };
        let entries = entries.to_vec();
        !self.state.fits(dict, &Type::of(kind::DICT))
            || entries.chunks(2).all(|entry| self.look_up(dict, entry[0], entry[1], false))
    }
}
