//! Grouping operators with their operands.

use super::{Operand, Parser, PendingOperator};
use crate::syntax::{Fixity, Operator, Span, Specifier, SyntaxError};
use crate::term::{Atom, Term, atoms};

/// The priority that ISO gives an atom that is an operator.
pub(super) const OPERATOR_ATOM: u16 = 1201;

/// Above every operator.
const ABOVE_ALL_OPERATORS: u16 = 1202;

impl Parser<'_> {
    fn last_pending(&self) -> Option<PendingOperator> {
        self.scratch.pending[self.frame().pending..].last().copied()
    }

    /// Takes `name` as an infix or postfix operator, if it can be one here.
    pub(super) fn infix_or_postfix(&mut self, name: Atom, span: Span) -> bool {
        let [_, infix, postfix] = self.syntax.definitions(name);
        for operator in [infix, postfix].into_iter().flatten() {
            self.reinterpret_last_operator(operator.left());
            if !self.after_term {
                continue;
            }
            let pending = PendingOperator { name, span, operator };
            if !self.reject_second_neck(pending) {
                self.reduce_for(operator);
            }
            if operator.specifier.fixity() == Fixity::Infix {
                self.scratch.pending.push(pending);
                self.after_term = false;
            } else {
                self.apply(pending);
            }
            return true;
        }
        false
    }

    /// Reports an error if `next` is a second neck (`:-`, `-->` or `=>`) in one term, and returns whether it is. The
    /// caller then leaves it inside the body, so that the clause keeps its head.
    fn reject_second_neck(&mut self, next: PendingOperator) -> bool {
        let is_neck = |pending: &PendingOperator| {
            matches!(pending.name, atoms::NECK | atoms::GRAMMAR | atoms::SSU)
                && (pending.operator.priority, pending.operator.specifier) == (1200, Specifier::Xfx)
        };
        let first = self.scratch.pending.get(self.frame().pending).copied();
        let Some(first) = first.filter(|first| is_neck(first) && is_neck(&next)) else { return false };
        self.fail(|stuck| stuck.priority_clash((first.name, first.span), (next.name, next.span)));
        true
    }

    /// If the last thing read is an operator that gets no right operand, reads it in another way: a prefix operator as
    /// an atom, and an infix one as postfix if it can be that. `priority` is the highest that the next operator allows
    /// on its left. SWI-Prolog does this only if the last operator's right operand would have to be below `priority`.
    pub(super) fn reinterpret_last_operator(&mut self, priority: u16) {
        let Some(last) = self.last_pending().filter(|_| !self.after_term) else { return };
        if last.operator.right() >= priority && !last.operator.optional && !self.syntax.is_iso() {
            return;
        }
        if last.operator.specifier.fixity() == Fixity::Prefix {
            self.scratch.pending.pop();
            self.push_atom(last.name, last.span);
        } else if let Some(operator) = self.syntax.operator(last.name, Fixity::Postfix) {
            self.scratch.pending.pop();
            // SWI-Prolog has accepted the left operand already, and does not look at it again.
            if let Some(operand) = self.scratch.operands.last_mut() {
                operand.priority = 0;
            }
            self.apply(PendingOperator { operator, ..last });
        }
    }

    /// Applies the pending operators that belong in the left operand of `next`.
    pub(super) fn reduce_for(&mut self, next: Operator) {
        while let Some(last) = self.last_pending() {
            // Where both groupings fit, ISO nests to the right and SWI-Prolog to the left.
            let fits_right = next.priority <= last.operator.right();
            if fits_right && (self.syntax.is_iso() || last.operator.priority > next.left()) {
                break;
            }
            self.scratch.pending.pop();
            self.apply(last);
        }
    }

    fn apply(&mut self, PendingOperator { name, span, operator }: PendingOperator) {
        let fixity = operator.specifier.fixity();
        let limits: &[u16] = match fixity {
            Fixity::Prefix => &[operator.right()],
            Fixity::Infix => &[operator.left(), operator.right()],
            Fixity::Postfix => &[operator.left()],
        };
        let first = self.scratch.operands.len() - limits.len();
        let mut args = smallvec::SmallVec::<[Term; 2]>::new();
        let mut whole = span;
        for (n, &limit) in limits.iter().enumerate() {
            let operand = self.scratch.operands[first + n];
            if operand.priority > limit {
                let inner = self.head_of(operand.term);
                self.fail(|stuck| match operand.priority {
                    OPERATOR_ATOM => SyntaxError::new(
                        inner.1,
                        format!("in ISO Prolog, the operator `{0}` needs parentheses here: `({0})`", inner.0),
                    ),
                    _ => stuck.priority_clash((name, span), inner),
                });
            }
            whole = whole.to(self.extent(operand.term).outer);
            args.push(operand.term);
        }
        self.scratch.operands.truncate(first);
        let term = self.compound(name, &args, whole, span, Self::form_of(fixity));
        self.push(term, operator.priority);
    }

    fn head_of(&self, term: Term) -> (Atom, Span) {
        (self.scratch.terms.callable(term).map_or(atoms::UNDERSCORE, |(name, _)| name), self.extent(term).name)
    }

    /// Makes what came before into a term; `_` stands in for one that is missing.
    pub(super) fn require_term(&mut self) {
        self.reinterpret_last_operator(ABOVE_ALL_OPERATORS);
        if !self.after_term {
            self.fail(|stuck| stuck.missing_term());
            let end = match self.at {
                0 => self.tokens.first().map_or(0, |token| token.span.start),
                at => self.tokens[at - 1].span.end,
            };
            let missing = self.variable(atoms::UNDERSCORE, Span::at(end));
            self.push(missing, 0);
        }
    }

    /// Finishes the term that the innermost group has read since its start or its last separator.
    pub(super) fn finish_term(&mut self, is_argument: bool) -> Term {
        self.require_term();
        while let Some(last) = self.last_pending() {
            self.scratch.pending.pop();
            self.apply(last);
        }
        let Some(Operand { term, priority }) = self.scratch.operands.pop() else {
            unreachable!("require_term leaves an operand")
        };
        if is_argument && self.syntax.is_iso() && (1000..OPERATOR_ATOM).contains(&priority) {
            let (name, span) = self.head_of(term);
            self.fail(|_| {
                SyntaxError::new(span, format!("in ISO Prolog, an argument with `{name}` needs parentheses around it"))
            });
        }
        self.after_term = false;
        term
    }
}
