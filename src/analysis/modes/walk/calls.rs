//! A call, and what the rows of a predicate of the program make of it.

use smallvec::SmallVec;

use super::ModeWalker;
use crate::analysis::heads::{self, Args};
use crate::analysis::modes::fault::{Ending, FaultKind, TypeSite};
use crate::analysis::modes::mismatch::{Mismatch, Part};
use crate::analysis::modes::profile::{ACTS, ArgumentAnswer, ModeRow, Need, Profile, READS, WRITES, through_call};
use crate::analysis::modes::state::{ALWAYS, ArgumentSet, NEVER, argument, holds};
use crate::analysis::modes::table;
use crate::analysis::modes::types::Type;
use crate::program::{Call, ClauseId, Generated, Meta, ParameterUse, PredId, Target};
use crate::term::{Term, View, atoms};

impl ModeWalker<'_, '_> {
    pub(super) fn call(&mut self, call: &Call, args: &[Term]) -> bool {
        let program = self.program;
        if program.may_be_expanded((self.id.file, call)) {
            return self.unseen(args);
        } else if let Some(succeeds) = self.primitive(call, args) {
            return succeeds;
        } else if let Some(entry) = table::entry(program, self.id.file, call.target) {
            return self.builtin(entry, call, args);
        }
        self.inner_goals(call, args);
        // A library may expand its directives into something else than a call.
        let is_expanded =
            |callee: PredId| program.rule(self.id).head.is_none() && program.library(callee.file).is_some();
        match (program.closed(call.target).filter(|&callee| !is_expanded(callee)), call.target) {
            (Some(callee), _) => self.predicate(callee, args),
            (_, Target::Defined { predicate, alone: true }) if let Some(generated) = program.generated(predicate) => {
                self.generated(generated, args)
            }
            (_, Target::Defined { predicate, alone: true }) if self.profiles.holds_only_facts(predicate) => {
                for &arg in args.iter() {
                    self.expose(arg);
                }
                (self.side_effects, self.path.sure_if) = (self.side_effects | READS, NEVER);
                true
            }
            _ => self.unseen(args),
        }
    }

    /// A call of a predicate that `:- record` or `:- persistent` has made.
    fn generated(&mut self, generated: &Generated, args: &[Term]) -> bool {
        let fits = generated.parameters.iter().enumerate().all(|(n, parameter)| match parameter.usage {
            ParameterUse::Checked => self.must_be(&parameter.ty, args, n),
            ParameterUse::Matched => self.constrain(args[n], &Type::declared(&parameter.ty), TypeSite::Argument(n)),
            _ => true,
        });
        fits && self.unseen(args)
    }

    fn predicate(&mut self, callee: PredId, written: &[Term]) -> bool {
        let (profile, mut args) = (self.profiles.profile(callee), Args::from_slice(written));
        if let Some((template, values)) = profile.formats {
            self.format(&args, template, values);
        }
        // A meta-argument arrives with a module prefix.
        for (arg, _) in
            args.iter_mut().zip(&self.program.predicate(callee).meta).filter(|(_, meta)| **meta != Meta::Data)
        {
            self.expose(*arg);
            *arg = self.state.some(Type::ANY, NEVER);
        }
        let faults = self.faults.len();
        self.needs_of(callee, profile, &args);
        if self.program.owner(self.id) == Some(callee) && self.faults.len() == faults {
            self.recursion(callee, profile, &args);
        }
        (self.side_effects, self.path.sure_if) = (self.side_effects | profile.all.side_effects, NEVER);
        let before: SmallVec<[ArgumentSet; 8]> = args.iter().map(|&arg| self.state.ground_if(arg)).collect();
        for &arg in args.iter() {
            self.expose(arg);
        }
        let is_recursive = self.options.group.is_some_and(|group| group.contains_key(&callee));
        let all = profile
            .all
            .answer
            .iter()
            .flatten()
            .take_while(|_| !is_recursive && profile.all.side_effects & (WRITES | ACTS) == 0);
        if all.enumerate().any(|(n, answer)| self.only_empty(args[n], &answer.ty, n)) {
            return true;
        }
        let outcome = self.take_answers(profile, &args, &before);
        // Such a library changes the terms that it has made, in a later call.
        if profile.is_forgetful || self.program.library(callee.file).is_some_and(|library| library.mutates()) {
            self.forget_arguments(&args);
        }
        match outcome {
            Ok(()) => true,
            Err(Some(_)) if self.runs_for_effects(callee, profile, written) => false,
            Err(Some((mismatch, spot))) if !is_recursive => self.reject(mismatch, spot),
            Err(Some((mismatch, spot))) => {
                if let Some(culprit) = self.culprit_of(&mismatch) {
                    self.report(FaultKind::NoAnswer(Some((culprit, mismatch.wanted, spot))));
                }
                false
            }
            Err(None) => {
                if is_recursive {
                    self.report(FaultKind::NoAnswer(None));
                }
                false
            }
        }
    }

    /// Whether the call may enter a clause that has effects and no answers, as a loop that ends in `fail` has.
    fn runs_for_effects(&self, callee: PredId, profile: &Profile, args: &[Term]) -> bool {
        let is_it = |(clause, row): (ClauseId, &ModeRow)| {
            // One that only throws an error for whatever is left does not count.
            let effects = if heads::is_most_general(self.program, clause) { WRITES } else { WRITES | ACTS };
            row.answer.is_none() && row.side_effects & effects != 0 && clause != self.id && self.may_enter(clause, args)
        };
        let is_unsure = profile.rows.is_empty() && profile.all.side_effects & (WRITES | ACTS) != 0;
        is_unsure || self.program.clauses(callee).zip(&profile.rows).any(is_it)
    }

    /// Takes in the answers of the clauses that fit the call. `Err(None)` if no clause has any. `before` has the
    /// condition under which each argument was ground.
    fn take_answers(
        &mut self,
        profile: &Profile,
        args: &[Term],
        before: &[ArgumentSet],
    ) -> Result<(), Option<(Mismatch, TypeSite)>> {
        let all = profile.all.answer.as_deref().ok_or(None)?;
        let mut fitting: SmallVec<[&[ArgumentAnswer]; 8]> = SmallVec::new();
        let mut is_narrowed = false;
        for (n, &arg) in args.iter().enumerate().filter(|_| profile.rows.len() > 1) {
            if self.is_variable(arg) && self.state.type_of(arg).is_any() {
                continue;
            }
            if fitting.is_empty() {
                fitting.extend(profile.rows.iter().filter_map(|row| row.answer.as_deref()));
            }
            let left: SmallVec<_> =
                fitting.iter().copied().filter(|answer| self.state.fits(arg, &answer[n].ty)).collect();
            if left.is_empty() {
                let (wanted, spot) = match self.state.fits(arg, &all[n].ty) {
                    true if is_narrowed => {
                        (fitting.iter().fold(Type::EMPTY, |all, own| all.join(&own[n].ty)), TypeSite::LaterArgument(n))
                    }
                    // The union of the clauses' types is wider than they are, so a message must list them as they are.
                    true => (fitting.iter().fold(Type::EMPTY, |all, own| all.or(&own[n].ty)), TypeSite::Argument(n)),
                    false => (all[n].ty, TypeSite::Argument(n)),
                };
                let whole = Mismatch { term: arg, found: self.state.type_of(arg), wanted, part: Part::Whole };
                return Err(Some((self.state.constrain(arg, &wanted).err().unwrap_or(whole), spot)));
            }
            is_narrowed |= left.len() < fitting.len();
            fitting = left;
        }
        for (n, &arg) in args.iter().enumerate() {
            let slot = if is_narrowed {
                fitting.iter().fold(ArgumentAnswer::EMPTY, |all, own| all.join(&own[n]))
            } else {
                all[n]
            };
            let spot = if slot.ty == all[n].ty { TypeSite::Argument(n) } else { TypeSite::LaterArgument(n) };
            self.state.constrain(arg, &slot.ty).map_err(|mismatch| (mismatch, spot))?;
            if before[n] != ALWAYS && slot.ground_if != argument(n) {
                self.state.make_ground(arg, through_call(slot.ground_if, |m| before[m]));
            }
        }
        Ok(())
    }

    /// Finds an unbound argument that every clause needs which the call may enter. Clauses after one that surely raises
    /// an error are never tried, and do not count.
    fn needs_of(&mut self, callee: PredId, profile: &Profile, args: &[Term]) {
        let is_input = |&(n, _): &(usize, &Term)| profile.all.inputs & argument(n) != 0;
        for (_, &arg) in args.iter().enumerate().filter(is_input) {
            self.take_as_input(self.state.unbound_if(arg));
        }
        if profile.rows.iter().all(|row| row.needs.is_empty()) {
            return;
        }
        let unbound_if: SmallVec<[ArgumentSet; 8]> =
            (0..args.len().min(31)).map(|n| self.state.unshared_if(args, n)).collect();
        let places = |test: &dyn Fn(ArgumentSet) -> bool| {
            (0..).zip(&unbound_if).filter(|&(_, &given)| test(given)).fold(ALWAYS, |all, (n, _)| all | argument(n))
        };
        let (surely, possibly) = (places(&|given| given == ALWAYS), places(&|given| given != NEVER));
        // First those that are unbound in any case, and then each that is so if an argument of this clause is.
        let others = (0..unbound_if.len()).map(argument).filter(|one| one & possibly & !surely != 0);
        for unbound in [ALWAYS].into_iter().chain(others).map(|one| one | surely).filter(|&unbound| unbound != 0) {
            if let Some((need, is_reached)) = self.common_need(callee, &profile.rows, args, unbound) {
                let needed = args.iter().enumerate().filter(|&(n, _)| n < 31 && need.unbound & argument(n) != 0);
                let variables: Args = needed.map(|(_, &arg)| arg).collect();
                self.need(&variables, need.ending, Some((need.place, is_reached)));
                if unbound == surely {
                    return;
                }
            }
        }
    }

    /// The need that all enterable clauses share if these arguments are `unbound`, with whether its goal is certainly
    /// reached. The need's own `unbound` has all arguments that this rests on.
    fn common_need(
        &self,
        callee: PredId,
        rows: &[ModeRow],
        args: &[Term],
        unbound: ArgumentSet,
    ) -> Option<(Need, bool)> {
        let mut found: Option<Need> = None;
        for (clause, row) in self.program.clauses(callee).zip(rows).filter(|&(clause, _)| self.may_enter(clause, args))
        {
            let need = row.needs.iter().find(|need| holds(need.unbound, unbound))?;
            let is_reached =
                holds(need.reached_if, unbound | self.matched(clause, args)) && need.ending != Ending::Fails;
            let is_first = found.is_none();
            let common = found.get_or_insert(*need);
            common.unbound |= need.unbound | if is_reached { need.reached_if & unbound } else { ALWAYS };
            if common.ending != need.ending {
                return None;
            } else if is_reached {
                return Some((*common, is_first));
            }
        }
        found.map(|need| (need, false))
    }

    /// The arguments of a head that a call surely matches: it has their constant, or their functor where
    /// the head has only variables that stand nowhere else in it.
    fn matched(&self, clause: ClauseId, args: &[Term]) -> ArgumentSet {
        let terms = &self.program.clause(clause).terms;
        let head = self.program.head_args(clause);
        let is_same = |(&own, &arg): (&Term, &Term)| {
            let shape = terms.shape(own).filter(|_| !heads::is_unknown(self.program, clause, own));
            shape.is_some()
                && terms.args(own).len() <= 16
                && shape == self.state.terms.shape(self.state.deref(arg))
                && terms.args(own).iter().all(|&part| terms.occurrences(part, head) == 1)
        };
        let same = head.iter().zip(args).take(31).enumerate().filter(|&(_, pair)| is_same(pair));
        same.fold(ALWAYS, |all, (n, _)| all | argument(n))
    }

    /// Whether nothing at the tops of the arguments keeps the call from matching a head.
    pub(super) fn may_enter(&self, clause: ClauseId, args: &[Term]) -> bool {
        let terms = &self.program.clause(clause).terms;
        let written = self.program.head_args(clause);
        written.iter().zip(args).all(|(&head, &arg)| match self.state.view(arg) {
            _ if heads::is_unknown(self.program, clause, head) => true,
            View::Var(var) => self.state.value(var).ty.admits(terms.view(head)),
            _ => self.state.terms.shape(self.state.deref(arg)) == terms.shape(head),
        })
    }

    /// The built-ins that no row could describe; `None` for any other call.
    fn primitive(&mut self, call: &Call, args: &[Term]) -> Option<bool> {
        let Target::Builtin(builtin) = call.target else { return None };
        Some(match (builtin.key.name, args) {
            (atoms::EQUALS, &[left, right]) => self.equate(left, right),
            (atoms::CALL, [_, extra @ ..]) => self.goal(&call.inner.first()?.goal, extra),
            (name, _) => match (name.as_str(), args) {
                _ if call.behaviour().always_fails() => false,
                ("var", &[term]) => self.var_test(term),
                ("==", &[left, right]) => self.identity_test(left, right),
                (name @ (r"\==" | r"\="), &[left, right]) => self.difference_test(left, right, name == r"\="),
                _ => return None,
            },
        })
    }
}
