//! Making exceptions of errors, and finding the `catch/3` that takes one.

use super::observer::Observer;
use super::state::{Machine, Watching};
use crate::engine::compile::{Instruction, fixed};
use crate::engine::store::{Blame, Cell, Signal, Tried, syms};
use crate::engine::traits::ErrorContext;

impl Machine<'_> {
    /// Makes an exception of the error of a built-in, which the instruction `at` has called.
    #[cold]
    pub(super) fn with_context(
        &mut self,
        signal: Signal,
        (name, arity): (&str, u32),
        at: u32,
        is_users: bool,
    ) -> Box<Signal> {
        let is_inlined = name == "is" && self.code.rule_at(at).is_some_and(|rule| rule.clause.adds_constant());
        let (heap, Signal::Error(formal, blame)) = (&mut self.world.heap, &signal) else { return Box::new(signal) };
        let (is_internal, is_throw, name) = (name.starts_with('$'), name == "throw", heap.symbols.of(name));
        let (goal, style) = (heap.indicator(name, arity), heap.traits.error_context);
        let culprit = match *blame {
            Blame::Unknown => None,
            // The library's own calls are not those that another system makes.
            _ if style != ErrorContext::Qualified && !is_users => return Signal::unusual(),
            _ if style != ErrorContext::Qualified => {
                Some(goal).filter(|_| style == ErrorContext::Indicator && !is_throw)
            }
            Blame::Named(name, arity) => Some(heap.indicator(name, arity)),
            Blame::Bare => Some(goal),
            Blame::Goal if is_internal || is_inlined => None,
            Blame::Goal => {
                let system = heap.atom("system");
                Some(heap.compound(syms::COLON, &[system, goal]))
            }
        };
        let context = match culprit {
            Some(culprit) if style == ErrorContext::Qualified => {
                let more = heap.fresh();
                heap.term("context", &[culprit, more])
            }
            culprit => culprit.unwrap_or(Cell::Unknown),
        };
        Box::new(Signal::Throw(heap.compound(syms::ERROR, &[*formal, context])))
    }

    /// Cuts back to the choice of the innermost `catch/3` that is running and may take an exception. Its second clause then
    /// finds the ball. A stop, or an exception that nothing catches, is given back.
    #[cold]
    pub(super) fn unwind(&mut self, signal: Signal, observer: &mut dyn Observer) -> Tried<()> {
        let ball = match signal {
            Signal::Throw(ball) => ball,
            Signal::Error(formal, _) => self.world.heap.compound(syms::ERROR, &[formal, Cell::Unknown]),
            stop => return Err(Box::new(stop)),
        };
        self.world.heap.require_finite(&[ball])?;
        self.world.depend_on_propagation();
        self.world.depend_on_order_of_evaluation();
        if self.watching != Watching::Nothing {
            observer.thrown(self, ball);
        }
        let (mut frame, mut continuation) = (self.frame, self.continuation);
        while continuation != fixed::ANSWER {
            self.world.heap.spend(1)?;
            if let Instruction::LeaveCatch { catcher, cut } = self.code.instructions[continuation as usize] {
                let (catcher, place) = (self.slot_in(frame, catcher), self.slot_in(frame, cut).int_value() as usize);
                let heap = &mut self.world.heap;
                if !heap.traits.catches_before_undoing || heap.unifies(heap.cell(catcher), ball)? {
                    self.world.ball = Some(heap.store(&[ball])?);
                    self.cut_to(place + 1);
                    return self.world.tables.abandon_above(place + 1);
                }
            }
            (frame, continuation) = self.caller_of(frame);
        }
        self.world.tables.abandon_above(0).and(Err(Box::new(Signal::Throw(ball))))
    }
}
