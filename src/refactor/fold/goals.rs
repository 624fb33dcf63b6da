//! Folding runs of goals: into a predicate whose body one of them is, or else into a new one.

use super::draft::Draft;
use super::home::{self, FoldHome};
use super::loading::is_defined_in_time;
use crate::program::{ClauseId, Extra, Goal, GoalKind, Key, Meta, Neck, PredId, PredicateFlags};
use crate::refactor::extract::{Extraction, ReplaceableRun};
use crate::refactor::portable::{runs_anywhere, shares_variables, twins};
use crate::refactor::run::Run;
use crate::refactor::{Action, Change, FOLD, naming, placement};
use crate::syntax::quote_atom;
use crate::term::{Atom, Term};

/// The `meta_predicate` argument for each parameter. It is a meta-argument if the goals only call it, always with the
/// same number of extra arguments.
fn metas(extraction: &Extraction) -> Vec<Meta> {
    let run = &extraction.places[0].run;
    let meta = |&hole: &usize| {
        let hole = &extraction.pattern.holes[hole];
        let called =
            |&place: &Term| run.site.goals().find(|goal| goal.term == place && matches!(goal.kind, GoalKind::Unknown));
        let extras: Vec<Extra> = hole.places.iter().map(|place| Some(called(place)?.extra)).collect::<Option<_>>()?;
        (hole.is_renaming && extras.iter().all(|&extra| extra == extras[0])).then(|| Meta::called_with(extras[0]))
    };
    let lists = vec![Meta::Data; run.goals[0].extra.count()];
    extraction.parameters.iter().map(|hole| meta(hole).unwrap_or(Meta::Data)).chain(lists).collect()
}

/// `Err` if the model's goals, run in the home, would not do what some place does. Otherwise it gives the other places'
/// copies of the model's helpers, which may become unused.
fn check(extraction: &Extraction, home: FoldHome, metas: &[Meta]) -> Result<Vec<PredId>, String> {
    let (model, mut helpers) = (&extraction.places[0].run, Vec::new());
    for (n, ReplaceableRun { run, .. }) in extraction.places.iter().enumerate() {
        let (site, program) = (&run.site, run.site.program);
        let called = extraction.parameters.iter().zip(metas).filter(|(_, meta)| **meta != Meta::Data);
        let has_module =
            |term| called.clone().any(|(&hole, _)| site.terms.equal(extraction.pattern.holes[hole].values[n], term));
        let is_open_lambda = |goal: &Goal| matches!(goal.kind, GoalKind::Lambda(_)) && shares_variables(site, goal);
        let is_moved = home.file != Some(site.id.file);
        if home.is_foreign_to(program, site.id.file)
            || (is_moved && run.goals.iter().flat_map(Goal::all).any(is_open_lambda))
        {
            runs_anywhere(site, run.goals, &has_module)?;
            runs_anywhere(&model.site, &[], &|_| false)?;
        } else if program.blind_spots(site.id.file).reads_arguments()
            && (is_moved || extraction.pattern.holes.iter().any(|hole| !hole.is_renaming))
        {
            return Err("a library may rewrite the data when it is loaded".into());
        }
        for (own, other) in model.goals.iter().flat_map(Goal::calls).zip(run.goals.iter().flat_map(Goal::calls)) {
            let pairs = twins(program, own.target, other.target).ok_or_else(|| {
                format!("{} is not the same predicate in {} and {}", own.key, model.site.file.name(), site.file.name())
            })?;
            helpers.extend(pairs.into_iter().map(|(_, copy)| copy));
        }
    }
    Ok(helpers)
}

fn extraction<'a>(runs: &[Run<'a>], home: FoldHome) -> Result<Extraction<'a>, String> {
    let place = |run: Run<'a>| run.site.can_change().and_then(|()| ReplaceableRun::new(run));
    Extraction::new(home.ordered(runs).into_iter().map(place).collect::<Result<_, _>>()?)
}

/// Replaces the places from index `first` on by calls of `name`, removes the `helpers` that become unused, and
/// completes the draft.
fn finish(
    mut draft: Draft,
    extraction: &Extraction,
    name: &str,
    first: usize,
    helpers: &[PredId],
) -> Result<(String, Change), String> {
    for (file, edit) in extraction.calls(name, first)? {
        draft.edit(file, edit);
    }
    let gone =
        Vec::from_iter(extraction.places[first..].iter().map(|place| (place.run.site.id.file, place.run.span())));
    draft.remove_unused(helpers, &gone)?;
    draft.finish(&[])
}

fn into_new(runs: &[Run], ids: &[ClauseId], home: FoldHome) -> Result<(String, Change), String> {
    let extraction = extraction(runs, home)?;
    let (model, metas) = (&extraction.places[0].run, metas(&extraction));
    let helpers = check(&extraction, home, &metas)?;
    let name = naming::free_everywhere(&model.site, &extraction.stem(), metas.len());
    let mut draft =
        Draft::new(model.site.program, home, ids, Key::new(Atom::new(&name), metas.len()), model.is_grammar());
    draft.prepare_move(&model.site, &Vec::from_iter(model.goals.iter().flat_map(Goal::all)))?;
    if draft.stays() {
        draft.edit(model.site.id.file, placement::beside(&model.site, &extraction.definition(&name)?)?);
        draft.declare(model.site.id, &metas);
    } else {
        draft.define(&extraction.definition(&name)?, &metas)?;
    }
    let (whither, change) = finish(draft, &extraction, &name, 0, &helpers)?;
    Ok((format!("Fold {} places into {whither}", runs.len()), change.naming(&name)))
}

/// Calls the predicate whose only clause has the run at `model` as its body.
fn into_existing(runs: &[Run], ids: &[ClauseId], model: usize) -> Option<Action> {
    let (site, program) = (&runs[model].site, runs[model].site.program);
    let (id, head) = (program.closed(program.target_of(program.owner(site.id)?))?, site.rule.head?);
    let predicate = program.predicate(id);
    let is_body = runs[model].goals.len() == site.body()?.conjuncts().len()
        && std::ptr::eq(&site.body()?.conjuncts()[0], &runs[model].goals[0]);
    let is_plain = predicate.flags
        == PredicateFlags { nonterminal: predicate.flags.nonterminal, ..PredicateFlags::default() }
        && matches!(site.rule.neck, Neck::Rule | Neck::Grammar)
        && site.rule.guard.is_none()
        && site.terms.is_most_general(head);
    (is_body && is_plain && predicate.clauses.len() == 1 && !program.is_hook(id) && home::suits(program, id.file, ids))
        .then_some(())?;
    ids.iter().all(|&place| is_defined_in_time(program, site.id, place)).then_some(())?;
    let home = FoldHome { file: Some(id.file), model };
    let mut extraction = extraction(runs, home).ok()?;
    let holes = &extraction.pattern.holes;
    // The predicate must be at least as general as every place, so each hole is a variable of its own there.
    let values = Vec::from_iter(holes.iter().map(|hole| hole.values[0]));
    let are_distinct_variables = site.terms.variables(&values).len() == values.len()
        && values.iter().all(|&value| site.terms.as_var(value).is_some());
    are_distinct_variables.then_some(())?;
    let hole_of = |&argument: &Term| holes.iter().position(|hole| site.terms.equal(hole.values[0], argument));
    let parameters: Vec<usize> = site.terms.args(head).iter().map(hole_of).collect::<Option<_>>()?;
    let is_grouped = extraction.places.iter().any(|place| place.is_grouped);
    let passes_all = extraction.parameters.iter().all(|hole| parameters.contains(hole));
    (passes_all && (!is_grouped || parameters == extraction.parameters)).then_some(())?;
    extraction.parameters = parameters;
    (predicate.meta.is_empty() || predicate.meta == metas(&extraction)).then_some(())?;
    let helpers = check(&extraction, home, &predicate.meta).ok()?;
    let draft = Draft::new(program, home, ids, predicate.key, predicate.flags.nonterminal);
    let (whither, change) = finish(draft, &extraction, &quote_atom(predicate.key.name), 1, &helpers).ok()?;
    Some(Action { title: format!("Call {whither}, which has this body"), kind: FOLD, change: Ok(change) })
}

pub(super) fn actions(runs: Vec<Run>) -> Vec<Action> {
    let ids = Vec::from_iter(runs.iter().map(|run| run.site.id));
    match (0..runs.len()).find_map(|model| into_existing(&runs, &ids, model)) {
        Some(action) => vec![action],
        None => home::actions(runs[0].site.program, &ids, &|home| into_new(&runs, &ids, home)),
    }
}
