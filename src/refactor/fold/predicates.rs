//! Folding whole predicates. A copy with the same name is replaced by an import, and any other becomes one clause that
//! calls the shared predicate.

use super::draft::Draft;
use super::home::{self, FoldHome};
use super::removal;
use crate::program::{ClauseId, Goal, Key, Meta, PredId, Program};
use crate::refactor::likeness::{Likeness, Parameter, is_recursive, owner};
use crate::refactor::step::StepPredicate;
use crate::refactor::{Action, Change, naming};
use crate::syntax::{System, quote_atom};
use crate::term::Atom;

fn check(likeness: &Likeness, home: FoldHome) -> Result<(), String> {
    let model = &likeness.sites[0][0];
    let (program, meta) = (model.program, &model.program.predicate(owner(model)).meta);
    if let Some(call) = likeness.unlike.first() {
        return Err(format!("{} is not the same predicate in all these places", call.key));
    }
    for sites in &likeness.sites {
        removal::check_plain(sites)?;
        let file = sites[0].id.file;
        if program.predicate(owner(&sites[0])).meta != *meta {
            return Err("their `meta_predicate` declarations differ".into());
        } else if home.file != Some(file) {
            sites.iter().chain(&likeness.sites[0]).try_for_each(|site| site.runs_anywhere())?;
        } else if program.blind_spots(file).reads_arguments() && !likeness.parameters.is_empty() {
            return Err("a library may rewrite the data when it is loaded".into());
        }
    }
    Ok(())
}

/// A name for the shared predicate: the words that all the names have, or else the first name, followed by `_with`.
fn stem(program: &Program, ids: &[PredId]) -> String {
    let words =
        |id: &PredId| Vec::from_iter(naming::word(program.predicate(*id).key.name).unwrap_or("shared").split('_'));
    let (first, all) = (words(&ids[0]), Vec::from_iter(ids.iter().map(words)));
    let common = Vec::from_iter(first.iter().copied().filter(|word| all.iter().all(|own| own.contains(word))));
    // Shared words of up to three letters make no name, unless the first name starts with them. So `max_l` and `min_l`
    // do not give `l_with`, nor `double_all` and `square_all` `all_with`.
    let is_name = common.first().is_some_and(|word| word.starts_with(char::is_lowercase))
        && (common[0] == first[0] || common.concat().len() > 3);
    format!("{}_with", if is_name { common } else { first }.join("_"))
}

/// The meta-arguments of the shared predicate: the model's, and the closures.
fn metas(likeness: &Likeness) -> Vec<Meta> {
    let model = &likeness.sites[0][0];
    let predicate = model.program.predicate(owner(model));
    let mut metas = predicate.meta.clone();
    metas.resize(predicate.key.arity as usize, Meta::Data);
    let added = likeness.parameters.iter().map(|own| own.added.map_or(Meta::Data, |added| Meta::Closure(added as u8)));
    let at = model.rule.written_arity(predicate.key);
    metas.splice(at..at, added);
    metas
}

fn fold(program: &Program, ids: &[PredId], places: &[ClauseId], home: FoldHome) -> Result<(String, Change), String> {
    let ids = home.ordered(ids);
    let likeness = Likeness::of(program, &ids).ok_or("they differ in more than data and goals")?;
    check(&likeness, home)?;
    let (model, predicate, metas) = (&likeness.sites[0][0], program.predicate(ids[0]), metas(&likeness));
    let is_new = !likeness.parameters.is_empty();
    let name = if is_new {
        Atom::new(&naming::free_everywhere(model, &stem(program, &ids), metas.len()))
    } else {
        predicate.key.name
    };
    let key = Key::new(name, metas.len());
    let mut draft = Draft::new(program, home, places, key, predicate.flags.nonterminal);
    for (clause, site) in likeness.sites[0].iter().enumerate() {
        let is_own =
            |goal: &Goal| goal.as_call().is_some_and(|call| is_recursive(site, call)) || likeness.applies(clause, goal);
        draft.prepare_move(site, &Vec::from_iter(site.goals().filter(|goal| !is_own(goal))))?;
    }
    let text = if is_new {
        likeness.definition(name.as_str())?
    } else {
        model.source.slice(removal::extent(&likeness.sites[0])).into()
    };
    let (mut gone, mut spans) = (Vec::new(), Vec::new());
    for (n, sites) in likeness.sites.iter().enumerate().skip(usize::from(draft.stays() && !is_new)) {
        let (file, id) = (sites[0].id.file, ids[n]);
        spans.push((file, likeness.span(n)));
        if program.predicate(id).key == key {
            if sites[0].file.is_exported(key) && sites[0].file.system() != System::Swi {
                return Err(format!("{} would have to export what it imports", sites[0].file.name()));
            }
            for edit in removal::predicate(sites, model.source.slice(removal::extent(&likeness.sites[0])))? {
                draft.edit(file, edit);
            }
            gone.push(id);
            continue;
        }
        let variables = naming::arguments(program, id, &[]);
        let mut steps = likeness.parameters.iter().filter_map(|parameter| parameter.steps.get(n));
        let (step, helper) = steps.next().map(StepPredicate::definition).unwrap_or_default();
        let value =
            |parameter: &Parameter| if parameter.steps.is_empty() { parameter.values[n].clone() } else { step.clone() };
        let values = likeness.parameters.iter().map(value);
        let call = sites[0].call_text(&quote_atom(name), &Vec::from_iter(variables.iter().cloned().chain(values)));
        let edit = removal::replacement(sites, &variables, &call, &format!("{text}\n{helper}"));
        let is_home = n == 0 && draft.stays();
        draft.edit(file, removal::followed_by(edit, sites[0].source, &[&helper, if is_home { &text } else { "" }]));
        if is_home {
            draft.declare(model.id, &metas);
        }
    }
    if !draft.stays() {
        draft.define(&text, &metas)?;
    }
    draft.remove_unused(&likeness.twins, &spans)?;
    let (whither, change) = draft.finish(&gone)?;
    let title = format!("Fold {} predicates into {whither}", ids.len());
    Ok((title, if is_new { change.naming(name.as_str()) } else { change }))
}

pub(super) fn actions(program: &Program, ids: &[PredId]) -> Vec<Action> {
    let places = Vec::from_iter(ids.iter().filter_map(|&id| program.clauses(id).next()));
    home::actions(program, &places, &|home| fold(program, ids, &places, home))
}
