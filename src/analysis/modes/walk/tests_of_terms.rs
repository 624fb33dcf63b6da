//! Type tests and comparisons of terms, whose result may be fixed.

use super::ModeWalker;
use crate::analysis::modes::fault::{Culprit, Ending, FaultKind, Fixed};
use crate::analysis::modes::profile::TESTS;
use crate::analysis::modes::state::{ALWAYS, NEVER};
use crate::analysis::modes::table::BuiltinModes;
use crate::analysis::modes::types::Type;
use crate::term::{Literal, Term, View, atoms};

impl ModeWalker<'_, '_> {
    fn fixed(&mut self, passes: bool, reason: Fixed) {
        self.report(FaultKind::Constant { passes, reason });
    }

    /// Whether the term is a variable of the clause that is surely unbound.
    fn is_unbound(&self, term: Term) -> bool {
        self.written(term).is_some() && self.state.unbound_if(term) == ALWAYS
    }

    /// Reports a test of a term that is no variable as it is written, or whose type makes the test fail.
    fn decided(&mut self, term: Term, passes: bool) -> bool {
        if self.written(term).is_some_and(|term| self.state.terms.as_atom(term).is_some_and(|name| name != atoms::NIL))
        {
            self.fixed(passes, Fixed::Atom(term));
        } else if !passes
            && self.state.terms.as_var(term).is_some()
            && let Some(culprit) = self.culprit(term, self.state.type_of(term))
        {
            self.fixed(false, Fixed::Type(culprit));
        }
        passes
    }

    fn tested(&mut self) {
        (self.side_effects, self.path.sure_if) = (self.side_effects | TESTS, NEVER);
    }

    pub(super) fn type_test(&mut self, entry: &BuiltinModes, term: Term) -> bool {
        let wanted = &entry.parameters[0].accepted;
        if self.is_unbound(term) {
            self.fixed(false, Fixed::Unbound(term));
            self.tested();
            return false;
        }
        // Only where the type is exact does a term within it pass for certain.
        let is_exact =
            matches!(entry.name, "nonvar" | "integer" | "float" | "number" | "atomic" | "is_list" | "string");
        let sure_if = if is_exact && self.state.type_of(term).is_within(wanted) { self.path.sure_if } else { NEVER };
        self.take_as_input(self.state.unbound_if(term));
        self.tested();
        self.path.sure_if = sure_if;
        let passes = self.state.constrain(term, wanted).is_ok();
        if entry.name == "ground" {
            self.state.touch(term);
            self.state.make_ground(term, ALWAYS);
        }
        self.decided(term, passes)
    }

    pub(super) fn var_test(&mut self, term: Term) -> bool {
        let unbound_if = self.state.unbound_if(term);
        (self.side_effects, self.path.sure_if) = (self.side_effects | TESTS, self.path.sure_if | unbound_if);
        if self.is_unbound(term) {
            self.fixed(true, Fixed::Unbound(term));
        }
        self.decided(term, self.state.type_of(term).is_any())
    }

    /// The side that is an unbound variable which the other side does not hold.
    fn unbound_side(&self, sides: [Term; 2]) -> Option<Term> {
        (0..2).find(|&n| self.is_unbound(sides[n]) && self.state.unshared_if(&sides, n) == ALWAYS).map(|n| sides[n])
    }

    /// Of two sides that have no term in common: one that is written as text, and the other, if that is a variable which
    /// could be that text in other quotes.
    fn in_other_quotes(&self, sides: [Term; 2], types: &[Type; 2]) -> Option<(Term, Culprit)> {
        (0..2).find_map(|n| {
            let (text, other) = (self.written(sides[n])?, types[1 - n]);
            let is_it = match self.state.terms.view(text) {
                View::Atom(name) => name != atoms::NIL && other.takes_only_strings(),
                View::Literal(Literal::String(text)) => other.admits(View::Atom(text)),
                _ => false,
            };
            self.state.terms.as_var(sides[1 - n]).filter(|_| is_it)?;
            Some((text, self.blame(sides[1 - n], other).0))
        })
    }

    pub(super) fn identity_test(&mut self, left: Term, right: Term) -> bool {
        self.tested();
        if let Some(side) = self.unbound_side([left, right]) {
            self.fixed(false, Fixed::Unbound(side));
            return false;
        }
        let types: [Type; 2] = [left, right].map(|side| self.state.type_of(side));
        if !types[0].overlaps(&types[1]) {
            let side = if self.state.terms.as_var(left).is_some() { left } else { right };
            if let Some((text, culprit)) = self.in_other_quotes([left, right], &types) {
                self.fixed(false, Fixed::Quotes(text, culprit));
            }
            return types[0].differs_in_kind(&types[1])
                && self.state.terms.as_var(side).is_some()
                && self.decided(side, false);
        }
        if !self.state.are_identical(left, right) {
            for (side, other) in [(left, right), (right, left)] {
                self.take_as_input(self.state.unbound_if(side));
                self.state.touch(side);
                self.state.make_ground(side, self.state.ground_if(other));
            }
        }
        self.state.constrain(left, &types[1]).and(self.state.constrain(right, &types[0])).is_ok()
    }

    /// `\==`, or `\=` if it `unifies`.
    pub(super) fn difference_test(&mut self, left: Term, right: Term, unifies: bool) -> bool {
        let sides = [left, right];
        if let Some(side) = self.unbound_side(sides) {
            self.fixed(!unifies, Fixed::Unbound(side));
            self.tested();
            return !unifies;
        }
        if sides.iter().any(|&side| matches!(self.state.terms.view(side), View::Atom(_) | View::Literal(_))) {
            let types = sides.map(|side| self.state.type_of(side));
            if let Some((text, culprit)) = self.in_other_quotes(sides, &types).filter(|_| !types[0].overlaps(&types[1]))
            {
                self.fixed(true, Fixed::Quotes(text, culprit));
            }
        }
        for n in (0..2).filter(|&n| unifies && self.state.unshared_if(&sides, n) != NEVER).collect::<Vec<_>>() {
            self.need(&[sides[n]], Ending::Fails, None);
        }
        self.tested();
        for side in sides {
            self.doubt(side);
        }
        true
    }
}
