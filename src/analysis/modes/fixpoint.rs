//! The profiles of a group of mutually recursive predicates, from "no clause succeeds" to a fixed point.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fault::{Fault, FaultKind, Handling};
use super::profile::{ACTS, MOST_ROWS, ModeRow, Profile, Profiles, SideEffects, WRITES};
use super::state::State;
use super::types::Type;
use super::walk::{WalkOptions, walk};
use super::{cycles, wrappers};
use crate::analysis::group_rule::GroupClause;
use crate::analysis::view::ProgramView;
use crate::program::{ClauseId, PredId};
use crate::term::Term;

/// After this many rounds without a fixed point, recursive clauses are taken to give anything. Late rounds are mostly
/// spent on passing a change round a large group.
const ROUNDS: usize = 12;

/// In this many rounds, types may grow to their full depth. Recursive data is folded by then. A type that still grows
/// would take another round for each level, so it is cut down to its root and the level below.
const DEEP_ROUNDS: usize = 3;

/// A group of mutually recursive predicates.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct RecursiveGroup<'a> {
    pub group: &'a [PredId],
    pub places: &'a FxHashMap<PredId, usize>,
    pub rules: &'a [GroupClause],
    /// For each rule, its first goal of which the analysis of shapes has something to say.
    pub first_findings: &'a [Option<Term>],
    pub is_forgetful: bool,
}

/// What is known of the instantiation and the types of one predicate.
#[derive(Debug, Default)]
pub(in crate::analysis) struct Modes {
    pub profile: Profile,
    /// By the place of the clause in its predicate, in order.
    faults: Vec<(usize, Arc<[Fault]>)>,
}

impl Modes {
    pub fn faults(&self, ordinal: usize) -> Option<&Arc<[Fault]>> {
        Some(&self.faults[self.faults.binary_search_by_key(&ordinal, |&(own, _)| own).ok()?].1)
    }
}

/// The profiles of a group while they are being worked out.
struct DraftProfiles<'a> {
    outside: &'a dyn Profiles,
    group: &'a [PredId],
    places: &'a FxHashMap<PredId, usize>,
    profiles: Vec<Profile>,
}

impl Profiles for DraftProfiles<'_> {
    fn program(&self) -> &ProgramView {
        self.outside.program()
    }

    fn profile(&self, id: PredId) -> &Profile {
        self.places.get(&id).map_or_else(|| self.outside.profile(id), |&at| &self.profiles[at])
    }

    fn holds_only_facts(&self, id: PredId) -> bool {
        !self.places.contains_key(&id) && self.outside.holds_only_facts(id)
    }
}

impl DraftProfiles<'_> {
    fn place(&self, clause: ClauseId) -> usize {
        self.program().owner(clause).map_or(0, |owner| self.places[&owner])
    }

    /// Returns whether that changes the profile. `round` is that of the search for a fixed point, if the clause takes
    /// part in one.
    fn add(&mut self, clause: ClauseId, row: ModeRow, round: Option<usize>) -> bool {
        let cut = |ty: Type| if round >= Some(DEEP_ROUNDS) { ty.cut(1) } else { ty };
        let at = self.place(clause);
        let profile = &mut self.profiles[at];
        let changed = profile.all.widen(&row, |ty| if round.is_some() { cut(ty.folded()) } else { ty });
        let ordinal = (!profile.rows.is_empty()).then(|| self.outside.program().ordinal(clause));
        let Some(own) = ordinal.map(|ordinal| &mut profile.rows[ordinal]) else { return changed };
        let needs_more = !own.needs.iter().map(|need| need.unbound).eq(row.needs.iter().map(|need| need.unbound));
        if *own == ModeRow::default() {
            *own = row;
            return *own != ModeRow::default();
        }
        let changed = own.widen(&row, cut) || needs_more || changed;
        own.needs = row.needs;
        changed
    }

    /// Lets a clause give anything, so that what only follows from its fault is not reported too.
    fn excuse(&mut self, clause: ClauseId) {
        let arity = self.program().predicate(self.group[self.place(clause)]).key.arity;
        self.add(clause, ModeRow::unknown(arity as usize), None);
    }
}

fn is_serious(fault: &Fault) -> bool {
    fault.handling <= Handling::Guard
        && !matches!(
            fault.wrong,
            FaultKind::Template(_) | FaultKind::Value { .. } | FaultKind::Endless { answers_first: true, .. }
        )
}

/// Forgets the types of a predicate that is one fact of constants. It may be a setting, which is meant to be changed.
fn blur_setting(program: &ProgramView, id: PredId, profile: &mut Profile) {
    if program.is_setting(id) {
        profile.rows.clear();
        for slot in profile.all.answer.iter_mut().flatten() {
            slot.ty = Type::ANY;
        }
    }
}

/// The results are in the order of the group.
pub(in crate::analysis) fn solve(outside: &dyn Profiles, work: RecursiveGroup) -> Vec<Modes> {
    let RecursiveGroup { group, places, rules, first_findings, is_forgetful } = work;
    let (program, mut state) = (outside.program(), State::lent());
    let empty = |&id: &PredId| {
        let count = program.predicate(id).clauses.len();
        Profile {
            rows: vec![ModeRow::default(); if count <= MOST_ROWS { count } else { 0 }],
            is_forgetful,
            ..Profile::default()
        }
    };
    let mut drafts = DraftProfiles { outside, group, places, profiles: group.iter().map(empty).collect() };
    // Nothing asks for the answers of a predicate that may have other clauses.
    let closed = group.iter().filter(|&&id| !program.is_opaque(id));
    for fact in closed.flat_map(|&id| program.clauses(id)).filter(|&id| program.rule(id).body.is_none()) {
        let table = Some(&drafts.profiles[drafts.place(fact)]).filter(|profile| profile.rows.is_empty());
        let known = table.and_then(|profile| profile.all.answer.as_deref()).unwrap_or_default();
        let row = walk(&drafts, fact, WalkOptions { known, ..WalkOptions::default() }, &mut state).row;
        drafts.add(fact, row, None);
    }
    let mut faults: Vec<Vec<Fault>> = rules.iter().map(|_| Vec::new()).collect();
    let (mut side_effects, mut hands_on_template) = (vec![0; rules.len()], vec![false; group.len()]);
    // When each profile last changed and each rule was last walked, counted in walks.
    let (mut changed_at, mut walked_at, mut time) = (vec![1; group.len()], vec![0; rules.len()], 1);
    let mut order: Vec<usize> = (0..rules.len()).collect();
    order.sort_by_key(|&n| !rules[n].callees.is_empty());
    // No type outlasts a goal there, so one round is enough.
    for rule in rules.iter().filter(|_| is_forgetful) {
        drafts.excuse(rule.id);
    }
    for round in 0..=if is_forgetful { 0 } else { ROUNDS } {
        let start = time;
        if round == ROUNDS {
            for rule in rules.iter().filter(|rule| !rule.callees.is_empty()) {
                drafts.excuse(rule.id);
            }
            changed_at.fill(time + 1);
        }
        for &n in &order {
            let (GroupClause { id, callees, .. }, first_finding) = (&rules[n], first_findings[n]);
            let is_stale = |&at: &usize| changed_at[at] >= walked_at[n];
            if round > 0 && !callees.iter().any(is_stale) {
                continue;
            }
            let options =
                WalkOptions { group: (!callees.is_empty()).then_some(places), is_forgetful, ..WalkOptions::default() };
            let (mut outcome, at) = (walk(&drafts, *id, options, &mut state), drafts.place(*id));
            outcome.faults.retain(|fault| first_finding.is_none_or(|first| fault.goal < first));
            (time, walked_at[n], side_effects[n]) = (time + 1, time + 1, outcome.row.side_effects);
            hands_on_template[at] |= outcome.hands_on_template;
            let is_excused = first_finding.is_some() || (callees.is_empty() && outcome.faults.iter().any(is_serious));
            if is_excused || round == ROUNDS {
                outcome.row = ModeRow::unknown(program.predicate(group[at]).key.arity as usize);
            } else if outcome.row.answer.is_some() {
                outcome.faults.retain(|fault| !matches!(fault.wrong, FaultKind::NoAnswer(_)));
            }
            if drafts.add(*id, outcome.row, (!callees.is_empty()).then_some(round)) {
                changed_at[at] = time;
            }
            faults[n] = outcome.faults;
        }
        if time == start {
            break;
        }
    }
    if rules.iter().any(|rule| !rule.callees.is_empty()) {
        judge_recursion(&drafts, work, &side_effects, &mut faults);
    }
    let mut all: Vec<Modes> = group.iter().map(|_| Modes::default()).collect();
    for (rule, faults) in rules.iter().zip(faults).filter(|(_, faults)| !faults.is_empty()) {
        if faults.iter().any(is_serious) {
            drafts.excuse(rule.id);
        }
        all[drafts.place(rule.id)].faults.push((rule.ordinal, faults.into()));
    }
    for at in (0..group.len()).filter(|&at| hands_on_template[at]) {
        drafts.profiles[at].formats = wrappers::formats(&drafts, group[at]);
    }
    for ((modes, mut profile), &id) in all.iter_mut().zip(drafts.profiles).zip(group) {
        blur_setting(program, id, &mut profile);
        modes.profile = profile;
    }
    state.give_back();
    all
}

/// Adds the faults of predicates that call each other without end. A clause without answers is then reported only if no
/// other fault of the group explains that.
fn judge_recursion(
    drafts: &DraftProfiles,
    work: RecursiveGroup,
    side_effects: &[SideEffects],
    faults: &mut [Vec<Fault>],
) {
    let is_unanswered = |fault: &Fault| matches!(fault.wrong, FaultKind::NoAnswer(_));
    for (clause, fault) in cycles::find(drafts, work.group, work.places) {
        let Some(n) =
            work.rules.iter().position(|rule| rule.id == clause).filter(|&n| work.first_findings[n].is_none())
        else {
            continue;
        };
        faults[n].retain(|own| own.goal != fault.goal || !is_unanswered(own));
        if faults[n].iter().all(|own| own.goal != fault.goal) {
            faults[n].insert(0, fault);
        }
    }
    let explains =
        |fault: &Fault| is_serious(fault) && !is_unanswered(fault) && !matches!(fault.wrong, FaultKind::Unbound { .. });
    // A table ends a recursion without answers, and that may be its point.
    let is_tabled = drafts.group.iter().any(|&id| drafts.program().predicate(id).flags.tabled);
    let mut is_explained = is_tabled || faults.iter().flatten().any(explains);
    for (faults, side_effects) in faults.iter_mut().zip(side_effects) {
        let has_effects = side_effects & (WRITES | ACTS) != 0;
        faults.retain_mut(|fault| match &fault.wrong {
            FaultKind::NoAnswer(_) if is_explained || fault.handling > Handling::Plain => false,
            FaultKind::NoAnswer(None) => !has_effects && !std::mem::replace(&mut is_explained, true),
            // A clause with effects need not be meant to succeed, but its call can still be of the wrong type.
            FaultKind::NoAnswer(Some((culprit, wanted, spot))) if has_effects => {
                let is_wrong = culprit.found.differs_in_kind(wanted) && !wanted.is_list();
                fault.wrong = FaultKind::Type { culprit: culprit.clone(), wanted: *wanted, spot: *spot };
                is_wrong
            }
            _ => true,
        });
    }
}

/// The faults of a clause that belongs to no predicate.
pub(in crate::analysis) fn of_directive(profiles: &dyn Profiles, id: ClauseId, is_forgetful: bool) -> Vec<Fault> {
    let mut state = State::lent();
    let faults = walk(profiles, id, WalkOptions { is_forgetful, ..WalkOptions::default() }, &mut state).faults;
    state.give_back();
    faults
}
