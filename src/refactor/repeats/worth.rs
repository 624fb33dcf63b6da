//! Whether somebody would fold some places, and how much that would save.
//!
//! Code is measured in terms. The weights here are judgements of what makes code easier to read. They decide which
//! repeats are listed and in what order, never whether a fold is safe.

use super::place::{FEWEST_GOALS, Repeat, RepeatKind, RepeatPlace, SiteCache};
use crate::program::{Goal, PredId, Program};
use crate::refactor::extract;
use crate::refactor::likeness::{Likeness, is_recursive, sites_of};
use crate::refactor::pattern::{CommonPattern, PatternInput};
use crate::refactor::portable::twins;
use crate::refactor::run::{alike, goal_count};
use crate::refactor::site::Site;

/// What a goal counts beyond its terms, for the line that it takes: as much as a call with two arguments.
const TERMS_PER_LINE: usize = 3;

/// With more arguments, the call of a shared predicate is no easier to read than the goals that it replaces.
const MOST_ARGUMENTS: usize = 7;
/// Places with more differences than this only look alike, however long they are.
const MOST_DIFFERENCES: usize = 4;
/// How many shared terms each difference needs, which is about two short goals. With fewer, a pattern is mostly holes.
const TERMS_PER_DIFFERENCE: usize = 6;
/// The cost of each further file, which must import the shared predicate: about one `use_module/2` directive.
const TERMS_PER_IMPORT: usize = 12;
/// How many goals a repeat needs for each name that means different predicates in its places. With fewer, the places
/// read the same but do different things.
const GOALS_PER_UNLIKE_NAME: usize = 4;

/// The penalty at which a saving counts half. Each difference adds 1 to the penalty, as one more thing to name.
const HALVING_PENALTY: usize = 4;
/// What a closure adds besides being a difference. It costs speed and clarity, so one alone more than halves the
/// saving.
const CLOSURE_PENALTY: usize = 4;
/// A name that means different predicates weighs the most, because the code cannot be folded as it is.
const UNLIKE_NAME_PENALTY: usize = 8;

/// Goals that take a term apart or test it, and make no predicate by themselves.
const TRIVIAL_GOALS: &[&str] = &["=", "==", "\\==", "\\=", "true", "fail", "false", "var", "nonvar", "nl"];

/// The sizes from which the saving of a repeat is computed.
struct Measure {
    goal_count: usize,
    /// The terms that all places have.
    shared: usize,
    /// The parts that are not the same in all.
    differences: usize,
    /// Those of them that are goals.
    closures: usize,
    /// The names that mean other predicates in some places.
    unlike: usize,
    /// Whether it is a table of rules with one goal each, or a loop with no goal of its own.
    is_thin: bool,
    /// The size of what stays at each place after folding, such as the call of the shared predicate.
    left: usize,
}

impl Measure {
    /// The weighted number of terms that folding saves; `None` if the places differ too much or nothing is saved.
    fn saving(&self, places: &[RepeatPlace]) -> Option<usize> {
        let most = MOST_DIFFERENCES.min(self.shared / TERMS_PER_DIFFERENCE);
        let is_alike = self.differences <= most && GOALS_PER_UNLIKE_NAME * self.unlike <= self.goal_count;
        let saving = ((places.len() - 1) * (self.shared + TERMS_PER_LINE * self.goal_count))
            .checked_sub(places.len() * self.left)?;
        let files = places.chunk_by(|one, other| one.id.file == other.id.file).count();
        // The imports lower a repeat's rank. But a copy is worth knowing of even where they undo the gain, so a quarter
        // of the saving always stays. Thin code counts half.
        let net =
            saving.saturating_sub(TERMS_PER_IMPORT * (files - 1)).max(saving / 4) / (1 + usize::from(self.is_thin));
        let penalty = self.differences + CLOSURE_PENALTY * self.closures + UNLIKE_NAME_PENALTY * self.unlike;
        (is_alike && saving > 0).then(|| net * HALVING_PENALTY / (HALVING_PENALTY + penalty))
    }
}

fn substantial_goals(goals: &[Goal]) -> usize {
    goal_count(goals)
        - goals.iter().flat_map(Goal::calls).filter(|call| TRIVIAL_GOALS.contains(&call.key.name.as_str())).count()
}

/// How many of the names that the first place calls mean another predicate in some other place.
fn unlike(program: &Program, goals: &[&[Goal]]) -> usize {
    let mut keys = Vec::new();
    for other in &goals[1..] {
        let pairs = goals[0].iter().flat_map(Goal::calls).zip(other.iter().flat_map(Goal::calls));
        for (own, other) in pairs {
            if !keys.contains(&own.key) && twins(program, own.target, other.target).is_none() {
                keys.push(own.key);
            }
        }
    }
    keys.len()
}

/// Whether the places make the same calls, and enough of them. This is quicker to ask than for their pattern.
fn are_candidates(goals: &[&[Goal]]) -> bool {
    let is_alike = |other: &&[Goal]| {
        other.len() == goals[0].len() && other.iter().zip(goals[0]).all(|(one, other)| alike(one, other))
    };
    let substantial = substantial_goals(goals[0]);
    // That is three substantial goals, or two among at least four goals.
    substantial >= 2 && goal_count(goals[0]) + substantial >= 6 && goals.iter().all(is_alike)
}

fn measure(
    program: &Program,
    goals: &[&[Goal]],
    inputs: &[PatternInput],
    pattern: &CommonPattern,
    arguments: usize,
) -> Option<Measure> {
    let goal_count = goal_count(goals[0]);
    // A hole where all places have variables, but not as a mere renaming, means that the data flows differently. It
    // counts twice.
    let is_flow =
        |values: &[_]| inputs.iter().zip(values).all(|((site, _), &value)| site.terms.as_var(value).is_some());
    let holes = pattern.holes.iter().filter(|hole| !hole.is_renaming);
    let differences = holes.map(|hole| 1 + usize::from(is_flow(&hole.values))).sum();
    (arguments <= MOST_ARGUMENTS.min(goal_count + 1)).then(|| Measure {
        goal_count,
        shared: pattern.size(),
        differences,
        closures: 0,
        is_thin: false,
        unlike: unlike(program, goals),
        left: 1 + TERMS_PER_LINE + arguments,
    })
}

fn of_goals(sites: &SiteCache, places: &[RepeatPlace]) -> Option<Measure> {
    let (program, runs) = (sites.program, sites.runs(places)?);
    let goals = Some(Vec::from_iter(runs.iter().map(|run| run.goals))).filter(|goals| are_candidates(goals))?;
    let inputs: Vec<PatternInput> = runs.iter().map(|run| (&*run.site, run.roots())).collect();
    let pattern = CommonPattern::of(&inputs).ok()?;
    let arguments = pattern.holes.iter().filter(|hole| extract::is_passed(runs.iter(), hole)).count();
    measure(program, &goals, &inputs, &pattern, arguments)
}

/// The heads stay, so only the bodies count.
fn of_clauses(program: &Program, places: &[RepeatPlace]) -> Option<Measure> {
    let sites = Vec::from_iter(places.iter().map(|place| Site::new(program, place.id)));
    let inputs: Vec<PatternInput> = sites.iter().map(|site| (site, vec![site.clause.root])).collect();
    let bodies: Vec<&[Goal]> = sites.iter().map(|site| site.body().map(std::slice::from_ref)).collect::<Option<_>>()?;
    are_candidates(&bodies).then_some(())?;
    let (pattern, head) = (CommonPattern::of(&inputs).ok()?, sites[0].rule.head?);
    let measure = measure(program, &bodies, &inputs, &pattern, sites[0].terms.variables(&[head]).len())?;
    Some(Measure { shared: measure.shared.saturating_sub(sites[0].terms.subterms(&[head]).count()), ..measure })
}

fn of_predicates(program: &Program, places: &[RepeatPlace]) -> Option<Measure> {
    let ids: Vec<PredId> = places.iter().map(|place| program.owner(place.id)).collect::<Option<_>>()?;
    let (sites, key) = (sites_of(program, ids[0]), program.predicate(ids[0]).key);
    let calls: usize = sites.iter().map(|site| goal_count(site.body().map_or(&[], std::slice::from_ref))).sum();
    let all_calls = || sites.iter().flat_map(|site| site.goals().filter_map(move |goal| Some((site, goal.as_call()?))));
    let recursive = all_calls().filter(|(site, call)| is_recursive(site, call)).count();
    let are_namesakes = ids.iter().all(|&id| program.predicate(id).key == key);
    let is_worth = |differences: usize| {
        (differences == 0 && are_namesakes && calls > 1)
            || recursive > 0
            || calls.saturating_sub(differences) >= FEWEST_GOALS
    };
    is_worth(0).then_some(())?;
    let likeness = Likeness::of(program, &ids)?;
    let is_table = sites.len() > 1
        && sites.iter().all(|site| substantial_goals(site.body().map_or(&[], std::slice::from_ref)) < 2);
    let (differences, closures) =
        (likeness.parameters.len(), likeness.parameters.iter().filter(|own| own.added.is_some()).count());
    let is_copy = differences == 0 && are_namesakes;
    // An exact copy with the same name is removed. Any other predicate keeps one clause, which calls the shared one.
    let left = if is_copy { 0 } else { 2 + TERMS_PER_LINE + 2 * key.arity as usize + differences };
    is_worth(differences).then_some(Measure {
        goal_count: calls + sites.len(),
        shared: likeness.shared,
        differences,
        closures,
        is_thin: is_table || (closures > 0 && all_calls().count() <= closures + recursive),
        unlike: likeness.unlike.len(),
        left,
    })
}

/// The repeat of `places`, if it is worth folding.
pub(super) fn repeat(sites: &SiteCache, kind: RepeatKind, mut places: Vec<RepeatPlace>) -> Option<Repeat> {
    let program = sites.program;
    places.sort_by_key(|place| (program.rank(place.id.file), place.span));
    // Of the branches of `:- if`, only one is loaded.
    places.dedup_by(|next, last| {
        let [one, other] = [next.id, last.id].map(|id| program.rule(id).branch);
        next.id.file == last.id.file && one != other && one.min(other) > 0
    });
    if places.len() < 2 {
        return None;
    }
    let measure = match kind {
        RepeatKind::Goals => of_goals(sites, &places),
        RepeatKind::Clauses => of_clauses(program, &places),
        RepeatKind::Predicates => of_predicates(program, &places),
    }?;
    Some(Repeat { kind, saving: measure.saving(&places)?, differences: measure.differences + measure.unlike, places })
}
