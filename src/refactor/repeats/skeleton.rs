//! The *skeleton* of code is a hash that leaves out what the places of a repeat may differ in. This file computes it,
//! and groups clauses and predicates by it.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;
use rustc_hash::FxHasher;

use super::groups::{CandidateGroup, by_hash};
use super::place::{FEWEST_GOALS, RepeatKind, RepeatPlace};
use crate::program::{ClauseId, Goal, Home, Key, PredId, Program};
use crate::refactor::likeness::{fixed_arguments, is_recursive, starting_values};
use crate::refactor::run::goal_count;
use crate::refactor::site::Site;
use crate::refactor::step::shared_variables;
use crate::term::{Table, Term, Terms};

/// In a predicate of more goals than this, no goal is tried as a closure. Each try hashes the whole predicate again,
/// which is quadratic, and the loops that differ in one goal are short.
const MOST_GOALS: usize = 24;

/// Hashes the calls of a goal and the control around them, without their arguments. Goals that are `alike` get the same
/// hash.
pub(super) fn of_goal(goal: &Goal, hasher: &mut FxHasher) {
    for goal in goal.all() {
        (std::mem::discriminant(&goal.kind), goal.extra, goal.children().count()).hash(hasher);
        goal.as_call().map(|call| (call.key, call.module)).hash(hasher);
    }
}

/// Hashes terms so that variants, which differ only in the names of their variables, get the same hash.
pub(super) fn of_variant(terms: &Terms, roots: &[Term], hasher: &mut FxHasher) {
    let (mut numbers, mut count) = (Table::default(), 0u32..);
    for term in terms.subterms(roots) {
        terms.shape(term).hash(hasher);
        terms.as_var(term).map(|var| numbers.get_or_insert(var, || count.next().unwrap_or(0))).hash(hasher);
    }
}

/// The goal that a skeleton leaves out, because predicates that differ in it could pass it as a closure.
#[derive(Clone, Copy, PartialEq)]
enum Applied {
    None,
    /// Each call of a predicate.
    Closure(Key),
    /// One goal of arithmetic.
    Step(ClauseId, Term),
}

/// Hashes a clause without its predicate's name, the constants in its body, and the goal that is `applied`. For a loop,
/// it also leaves out the values that the recursion starts from.
fn of_clause(site: &Site, applied: Applied, is_loop: bool, hasher: &mut FxHasher) {
    let (terms, is_code) = (site.terms, site.code());
    let calls = Vec::from_iter(site.goals().filter_map(Goal::as_call));
    let mut nameless = Vec::from_iter(site.rule.head.map(|head| (head, 0)));
    nameless.extend(calls.iter().filter(|call| is_recursive(site, call)).map(|call| (call.callee, 0)));
    let closures = calls.iter().filter(|call| applied == Applied::Closure(call.key));
    nameless.extend(closures.map(|call| (call.callee, fixed_arguments(site, call))));
    let starts = Vec::from_iter(starting_values(site).filter(|_| is_loop));
    let mut is_ground = Vec::with_capacity(terms.len());
    for term in terms.iter() {
        is_ground.push(terms.as_var(term).is_none() && terms.args(term).iter().all(|arg| is_ground[arg.index()]));
    }
    let mut stack = vec![(site.clause.root, false)];
    while let Some((term, is_in_body)) = stack.pop() {
        if applied == Applied::Step(site.id, term) {
            Vec::from_iter(shared_variables(site, term).iter().map(|&place| terms.as_var(place))).hash(hasher);
            continue;
        }
        let is_in_body = is_in_body || site.rule.body == Some(term) || starts.contains(&term);
        let skipped = nameless.iter().find(|&&(own, _)| own == term).map(|&(_, skipped)| skipped);
        let args = &terms.args(term)[skipped.unwrap_or(0)..];
        match skipped {
            Some(_) => args.len().hash(hasher),
            None if is_in_body && is_ground[term.index()] && (!is_code[term.index()] || site.is_terminals(term)) => {
                usize::MAX.hash(hasher);
                continue;
            }
            None => (terms.shape(term), terms.as_var(term)).hash(hasher),
        }
        stack.extend(args.iter().rev().map(|&arg| (arg, is_in_body)));
    }
}

fn hashed(write: impl FnOnce(&mut FxHasher)) -> u64 {
    let mut hasher = FxHasher::default();
    write(&mut hasher);
    hasher.finish()
}

/// One entry for each skeleton of a predicate, that is, for each choice of the goal to leave out. An entry has the
/// skeleton, a hash that only exact copies share, and the place.
fn of_predicate(program: &Program, id: PredId, clauses: &[ClauseId]) -> Vec<(u64, (u64, RepeatPlace))> {
    let predicate = program.predicate(id);
    let sites = Vec::from_iter(clauses.iter().map(|&id| Site::new(program, id)));
    let count: usize = sites.iter().map(|site| goal_count(site.body().map_or(&[], std::slice::from_ref))).sum();
    let is_together =
        clauses.len() == predicate.clauses.len() && clauses.windows(2).all(|pair| pair[0].index + 1 == pair[1].index);
    let fewest_goals = if sites.len() > 1 { 1 } else { 2 };
    if count < fewest_goals
        || !is_together
        || predicate.home != Home::File
        || predicate.flags.multifile
        || predicate.flags.conditional
        || program.is_hook(id)
    {
        return Vec::new();
    }
    let calls = || {
        sites.iter().flat_map(|site| site.goals().filter_map(Goal::as_call).filter(|call| !is_recursive(site, call)))
    };
    let is_loop = sites.iter().any(|site| site.goals().filter_map(Goal::as_call).any(|call| is_recursive(site, call)));
    let mut applied = vec![Applied::None];
    if count <= MOST_GOALS {
        for call in calls().filter(|call| call.inner.is_empty()) {
            if !applied.contains(&Applied::Closure(call.key)) {
                applied.push(Applied::Closure(call.key));
            }
        }
        if is_loop {
            for site in &sites {
                let arithmetic = site.goals().filter_map(Goal::as_call).filter(|call| call.evaluates());
                applied.extend(arithmetic.map(|call| Applied::Step(site.id, call.callee)));
            }
        }
    }
    let exact = hashed(|hasher| {
        for site in sites.iter() {
            site.clause.variant_hash().hash(hasher);
        }
        for call in calls() {
            call.target.predicate().filter(|own| program.is_opaque(*own)).hash(hasher);
        }
    });
    let place = RepeatPlace { id: clauses[0], span: sites[0].clause.span().to(sites[sites.len() - 1].clause.span()) };
    let skeleton = |applied| hashed(|hasher| sites.iter().for_each(|site| of_clause(site, applied, is_loop, hasher)));
    applied.into_iter().map(|applied| (skeleton(applied), (exact, place))).collect()
}

/// The predicates that have the same skeleton, and the clauses that have the same name and the same calls.
pub(super) fn groups(program: &Program, clauses: &[ClauseId]) -> Vec<CandidateGroup> {
    let owned = clauses.par_chunk_by(|&one, &other| program.owner(one) == program.owner(other));
    let predicates =
        owned.flat_map_iter(|own| program.owner(own[0]).map_or(Vec::new(), |id| of_predicate(program, id, own)));
    let rules = clauses.par_iter().filter_map(|&id| {
        let (clause, body) = (
            program.clause(id),
            program.body(id).filter(|&body| goal_count(std::slice::from_ref(body)) >= FEWEST_GOALS)?,
        );
        let skeleton = hashed(|hasher| {
            program.rule(id).key(&clause.terms).hash(hasher);
            of_goal(body, hasher)
        });
        Some((skeleton, (clause.variant_hash(), RepeatPlace { id, span: clause.span() })))
    });
    let kinds = [(RepeatKind::Predicates, predicates.collect()), (RepeatKind::Clauses, rules.collect())];
    kinds
        .into_iter()
        .flat_map(|(kind, all)| by_hash(all).map(move |members| CandidateGroup { kind, members }))
        .collect()
}
