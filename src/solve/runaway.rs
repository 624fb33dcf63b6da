//! What has used up the budget of a run.

use super::reply::{Recursion, Reply, Runaway};
use super::solver::{Run, Solver};
use super::watch::{Called, Suspect};
use crate::engine::{Budget, Watching};
use crate::term::{Literal, Term, View};

/// How many calls of a recursion are compared with each other.
const SAMPLED: usize = 200;

/// How many of the first are shown. Three are enough to see how the arguments change.
const FIRST_SHOWN: usize = 3;

fn integer_at(call: &Called, goal: Term, place: usize) -> Option<i128> {
    let View::Literal(Literal::Integer(value)) = call.terms.view(*call.terms.args(goal).get(place)?) else {
        return None;
    };
    Some(value.into())
}

/// If an argument counts in even steps towards a number that a head has there, the number of the last call before it is past that.
fn last_before_base_case(calls: &[Called]) -> Option<usize> {
    let ([first, second, ..], Some(last)) = (calls, calls.last()) else { return None };
    (0..first.terms.args(first.goal).len()).find_map(|place| {
        let start = integer_at(first, first.goal, place)?;
        let step = Some(integer_at(second, second.goal, place)? - start).filter(|&step| step != 0)?;
        let is_even = (0..).zip(calls).all(|(n, call)| integer_at(call, call.goal, place) == Some(start + n * step));
        let bases = last.heads.iter().filter_map(|&(head, _)| integer_at(last, head, place)).filter(|_| is_even);
        bases.filter(|base| (base - start) * step.signum() >= 0).map(|base| ((base - start) / step) as usize).max()
    })
}

impl Solver<'_> {
    /// Adds what uses up a budget. Returns whether the run was by then where that of the reply has ended.
    pub(super) fn explain_runaway(&self, run: Run, budget: Budget, reply: &mut Reply) -> bool {
        let watched = self.watch(
            (run, Watching::Steps, budget),
            |watcher| watcher.last_calls = Some(Default::default()),
            |session, _, watcher| {
                reply.cycles = watcher.cycles_with_places();
                let late_call =
                    reply.late_call.as_ref().map(|(name, arity)| (session.machine.world.heap.symbols.of(name), *arity));
                (watcher.suspect(), late_call.is_none_or(|(name, arity)| watcher.has_called_lately(name, arity)))
            },
        );
        let (suspect, is_there) = watched.unwrap_or((None, false));
        reply.last_drawn = None;
        reply.runaway = suspect.and_then(|suspect| match suspect {
            Suspect::Generator(serial) => self.calls(run, &[serial]).pop().map(Runaway::Generates),
            Suspect::Recursion(serials) => {
                let sampled = &serials[..serials.len().min(SAMPLED)];
                let mut calls = self.calls(run, sampled);
                let is_repeat = |&n: &usize| {
                    calls[n].variant.is_some() && calls[..n].iter().any(|earlier| earlier.variant == calls[n].variant)
                };
                let repeat = (0..calls.len()).find(is_repeat);
                reply.last_drawn = repeat.and_then(|n| sampled.get(n + 1)).or(sampled.last()).copied();
                match repeat {
                    Some(n) => Some(Runaway::Repeats(calls.swap_remove(n))),
                    None => (!calls.is_empty()).then(|| Runaway::Deepens(self.recursion(run, calls, &serials))),
                }
            }
        });
        is_there
    }

    /// `first` are the calls with the first of the `serials`.
    fn recursion(&self, run: Run, first: Vec<Called>, serials: &[u32]) -> Recursion {
        let at_base_case = last_before_base_case(&first).and_then(|n| Some((n, serials.get(n..n.checked_add(2)?)?)));
        let later = at_base_case.map_or(Vec::new(), |(n, two)| Vec::from_iter((n..).zip(self.calls(run, two))));
        let shown = later.first().map_or(FIRST_SHOWN, |&(n, _)| n.min(FIRST_SHOWN - 1));
        let passes_base_case = later.len() == 2;
        let calls = first.into_iter().enumerate().take(shown).chain(later).collect();
        Recursion { calls, depth: serials.len(), passes_base_case }
    }
}
