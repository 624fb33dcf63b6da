//! A call of the clause's own predicate that must come back to the same call.
//!
//! ```prolog
//! above(X, Y) :- above(X, Z), on(Z, Y).
//! ```
//!
//! Each argument is the head's own, or a new variable. So the call matches this head again, the goals
//! before it succeed again, and it is reached again, unless an earlier clause commits or has effects.

use super::ModeWalker;
use crate::analysis::heads::{self, Args};
use crate::analysis::modes::fault::{Ending, FaultKind};
use crate::analysis::modes::profile::{ACTS, MOST_ROWS, ModeRow, Profile, READS, TESTS, WRITES};
use crate::analysis::modes::state::{ALWAYS, ArgumentSet, argument, holds};
use crate::analysis::view::ProgramView;
use crate::program::{ClauseId, Goal, GoalKind, PredId};
use crate::term::{Term, View};

fn is_cut(goal: &Goal) -> bool {
    matches!(&goal.kind, GoalKind::Cut)
        || matches!(&goal.kind, GoalKind::Braces(inner) if inner.conjuncts().iter().any(is_cut))
}

/// The goals of a clause that are not inside another.
fn goals(program: &ProgramView, id: ClauseId) -> &[Goal] {
    program.body(id).map_or(&[], Goal::conjuncts)
}

/// What an earlier clause does when the call comes round.
enum Earlier {
    Nothing,
    Answers,
    MayEnd,
}

impl ModeWalker<'_, '_> {
    pub(super) fn recursion(&mut self, own: PredId, profile: &Profile, args: &[Term]) {
        // The side effects before the call that cannot end the loop. Output cannot, but a loop without arguments that
        // prints is meant to go on.
        let harmless = if self.has_bound { 0 } else { TESTS } | if args.is_empty() { 0 } else { WRITES };
        if self.side_effects & !harmless != 0
            || self.context.is_detached
            || self.options.is_forgetful
            || args.len() > 30
        {
            return;
        }
        let (mut renewed, mut parts) = (ALWAYS, Args::new());
        for (n, (&arg, &head)) in args.iter().zip(&self.head).enumerate() {
            if !self.state.are_identical(arg, head) {
                // A part of the head's own argument is a new variable whenever that argument was one.
                let unbound_if = self.state.unshared_if(args, n);
                let is_affordable = || self.state.spend(self.program.clause(self.id).terms.len());
                if !holds(unbound_if, argument(n)) || !is_affordable() || self.is_used_before(head) {
                    return;
                }
                if unbound_if != ALWAYS {
                    parts.push(arg);
                }
                renewed |= argument(n);
            }
        }
        let (program, rule) = (self.program, self.program.rule(self.id));
        let is_plain = !rule.neck.is_single_sided() || renewed == ALWAYS;
        if !is_plain || program.predicate(own).flags.tabled || program.ordinal(self.id) > MOST_ROWS {
            return;
        }
        let (mut answers_first, mut rows) = (self.context.is_alternative, profile.rows.iter());
        for earlier in program.clauses(own).take_while(|&earlier| earlier != self.id) {
            match self.earlier(earlier, rows.next().unwrap_or(&profile.all), args, renewed) {
                Earlier::Nothing => {}
                Earlier::Answers => answers_first = true,
                Earlier::MayEnd => return,
            }
        }
        self.state.spend(program.clause(self.id).terms.len());
        let body = || program.body(self.id).into_iter().flat_map(Goal::all);
        let may_commit = self.context.is_committed || body().any(is_cut);
        if (self.context.is_alternative && (renewed != ALWAYS || self.has_bound)) || (answers_first && may_commit) {
            return;
        }
        // Like `repeat/0` or a count, it is there to give answers without end.
        let counts =
            || body().filter_map(|goal| goal.as_call()?.builtin()).any(|(name, _)| matches!(name, "is" | "succ"));
        let is_generator = renewed.count_ones() as usize == args.len() || (renewed != ALWAYS && counts());
        if !parts.is_empty() {
            let is_first = !answers_first && self.side_effects == 0;
            if is_first {
                self.need(&parts, Ending::Loops, None);
            }
        } else if !(answers_first && is_generator && !rule.neck.is_grammar()) {
            self.report(FaultKind::Endless { through: Vec::new(), answers_first });
        }
    }

    /// Whether a variable of this argument of the head is in the body before the current goal.
    fn is_used_before(&self, argument: Term) -> bool {
        let (terms, rule) = (&self.program.clause(self.id).terms, self.program.rule(self.id));
        let (Some(head), Some(goal), Some(argument)) = (rule.head, self.state.goal, self.written(argument)) else {
            return false;
        };
        let (vars, start) = (terms.variables(&[argument]), terms.subterms(&[goal]).min().unwrap_or(goal));
        let mut before = terms.iter().take(start.index()).skip(head.index() + 1);
        before.any(|term| terms.as_var(term).is_some_and(|var| vars.contains(&var)))
    }

    fn earlier(&self, id: ClauseId, row: &ModeRow, args: &[Term], renewed: ArgumentSet) -> Earlier {
        let (program, rule) = (self.program, self.program.rule(id));
        if !self.may_enter(id, args) || self.is_ruled_out(id, renewed) {
            return Earlier::Nothing;
        }
        let has_cut = rule.neck.is_single_sided() || program.body(id).is_some_and(|body| body.all().any(is_cut));
        // A clause without answers may be one that raises an error.
        let answers = if row.answer.is_some() { Earlier::Answers } else { Earlier::MayEnd };
        let is_replayed = renewed == ALWAYS && !self.has_bound && heads::is_most_general(program, self.id);
        if row.side_effects & ACTS != 0 || row.inputs & renewed != 0 || (has_cut && row.side_effects & READS != 0) {
            // Such a clause does nothing if its head does not match.
            if self.commits_on_head(id, renewed) { Earlier::Nothing } else { Earlier::MayEnd }
        } else if !has_cut {
            answers
        } else if self.commits_on_head(id, renewed) || (is_replayed && goals(program, id).iter().any(is_cut)) {
            // It has not committed for this call, so it will not for the next.
            Earlier::Nothing
        } else if is_replayed {
            answers
        } else {
            Earlier::MayEnd
        }
    }

    /// Whether a clause cuts at once, and its head looks only at arguments that are handed on as they are.
    fn commits_on_head(&self, id: ClauseId, renewed: ArgumentSet) -> bool {
        let (terms, rule) = (&self.program.clause(id).terms, self.program.rule(id));
        let head = rule.head.map_or(&[][..], |head| terms.args(head));
        !rule.neck.is_single_sided()
            && goals(self.program, id).first().is_some_and(|first| matches!(first.kind, GoalKind::Cut))
            && head.iter().enumerate().all(|(n, &arg)| renewed & argument(n) == 0 || terms.occurrences(arg, head) == 1)
    }

    /// Whether a comparison on the way rules out an integer in the clause's head, as `N > 0` does `0`.
    fn is_ruled_out(&self, id: ClauseId, renewed: ArgumentSet) -> bool {
        let terms = &self.program.clause(id).terms;
        let head = self.program.head_args(id);
        let before = goals(self.program, self.id).iter().take_while(|goal| Some(goal.term) < self.state.goal);
        let mut comparisons = before.filter_map(|goal| Some((goal.as_call()?.builtin()?.0, goal.as_call()?.callee)));
        comparisons.any(|(name, callee)| {
            let View::Compound(_, &[left, right]) = self.state.view(callee) else { return false };
            let value = |side| {
                let is_it = |&n: &usize| renewed & argument(n) == 0 && self.state.are_identical(self.head[n], side);
                let in_head = || (0..head.len()).filter(is_it).find_map(|n| terms.as_integer(head[n]));
                self.state.terms.as_integer(side).or_else(in_head)
            };
            value(left).zip(value(right)).is_some_and(|(left, right)| match name {
                ">" => left <= right,
                ">=" => left < right,
                "<" => left >= right,
                "=<" => left > right,
                r"=\=" | r"\=" => left == right,
                _ => false,
            })
        })
    }
}
