//! Renaming a record, one of its fields, a persistent fact or a setting, with all that is named after it.
//!
//! ```prolog
//! :- record point(x, y).      % renaming `x` also renames point_x/2, set_x_of_point/3 and `x(3)` in make_point/2
//! ```

use super::{Doubt, Renaming};
use crate::ide::declared;
use crate::program::{
    ClauseId, Generator, Key, Occurrence, ParameterUse, PredId, Program, Setting, Sought, mentions, occurrences_named,
};
use crate::syntax::{Edit, quote_atom};
use crate::term::{Atom, Term};

/// The predicate that an occurrence means, if a declaration has made it and no import has given it another name.
pub(super) fn generated(program: &Program, found: Occurrence) -> Option<PredId> {
    found
        .target
        .predicate()
        .filter(|&id| program.predicate(id).generated.is_some() && program.predicate(id).key == found.key)
}

/// Renames the record or the field so that the predicate gets the `new` name.
pub(super) fn through_predicate(program: &Program, id: PredId, new: Atom) -> Result<Renaming, String> {
    let predicate = program.predicate(id);
    let (Some(generated), Some((index, term))) = (&predicate.generated, predicate.declared_at) else {
        return Ok(Renaming::default());
    };
    let (clause, record, field) =
        (ClauseId { file: id.file, index }, generated.record.name.as_str(), generated.field.map(Atom::as_str));
    // No name has this character, so it marks the place of the part that may change.
    let part_in = |pattern: String| {
        let (before, after) = pattern.split_once('\0')?;
        Some(Atom::new(new.as_str().strip_prefix(before)?.strip_suffix(after).filter(|part| !part.is_empty())?))
    };
    let terms = &program.clause(clause).terms;
    let around = program.clause(clause).path_to(program.clause(clause).name_span(term));
    let whole = around
        .into_iter()
        .rfind(|&own| terms.callable(own).is_some_and(|(name, args)| Key::new(name, args.len()) == generated.record));
    if let Some(part) = part_in(generated.name_with(record, "\0")) {
        family(program, clause, term, part)
    } else if let Some((part, whole)) = part_in(generated.name_with("\0", field.unwrap_or_default())).zip(whole) {
        family(program, clause, whole, part)
    } else {
        let (form, directive) = (generated.name_with("NAME", "FIELD"), generated.generator.directive());
        Err(format!(
            "{} is made by `:- {directive}`, so its name has the form `{form}`. Change one part of it.",
            predicate.shown()
        ))
    }
}

/// Renames the record, the field or the fact at `term` of its declaration.
pub(super) fn family(program: &Program, id: ClauseId, term: Term, new: Atom) -> Result<Renaming, String> {
    let (clause, text, mut all) = (program.clause(id), quote_atom(new), Renaming::default());
    let members = Vec::from_iter(declared::family(program, id, term));
    let (Some(first), Some((old, fields))) =
        (members.first().and_then(|&own| program.predicate(own).generated.as_deref()), clause.terms.callable(term))
    else {
        return Ok(all);
    };
    let (is_field, mut places) = (first.field.is_some(), vec![(id, term)]);
    for (&member, own) in
        members.iter().filter_map(|member| Some((member, program.predicate(*member).generated.as_deref()?)))
    {
        let name = match is_field {
            true => own.name_with(own.record.name.as_str(), new.as_str()),
            false => own.name_with(new.as_str(), own.field.map_or("", Atom::as_str)),
        };
        let renaming = super::predicate(program, id, declared::occurrence(program, member), Atom::new(&name))?;
        for (file, edits) in renaming.edits {
            all.edits.entry(file).or_default().extend(edits);
        }
        all.doubts.extend(renaming.doubts);
    }
    if is_field {
        places.extend(fields_in_calls(program, id, first.record, old));
    }
    for &(id, term) in &places {
        all.edits.entry(id.file).or_default().push(Edit::new(program.clause(id).name_span(term), &text));
    }
    if first.generator == Generator::Record {
        // The record's own functor, or a term for the field, may be written anywhere.
        let (sought, key) = (
            Sought::new(program, id, declared::occurrence(program, members[0])),
            Key::new(old, if is_field { 1 } else { fields.len() }),
        );
        let is_alike = |mention: &mentions::Mention| {
            mention.is_whole && program.clause(mention.id).terms.args(mention.term).len() == key.arity as usize
        };
        let doubts = mentions::doubtful(program, &sought, key).into_iter().filter(is_alike);
        all.doubts.extend(doubts.map(|own| Doubt {
            file: own.id.file,
            span: program.clause(own.id).name_span(own.term),
            text: Some(text.clone()),
        }));
    } else {
        all.doubts.extend(stored_files(program, "db_attach"));
    }
    let edits = &all.edits;
    all.doubts
        .retain(|doubt| edits.get(&doubt.file).is_none_or(|edits| edits.iter().all(|edit| edit.span != doubt.span)));
    all.doubts.sort_by_key(|doubt| (program.rank(doubt.file), doubt.span));
    all.doubts.dedup_by_key(|doubt| (doubt.file, doubt.span));
    Ok(all)
}

/// Where the calls of a record's predicates name one of its fields.
fn fields_in_calls(program: &Program, id: ClauseId, record: Key, field: Atom) -> Vec<(ClauseId, Term)> {
    let mut places = Vec::new();
    for member in declared::family(program, id, program.clause(id).root) {
        let Some(own) =
            program.predicate(member).generated.as_deref().filter(|own| own.record == record && own.field.is_none())
        else {
            continue;
        };
        for (clause, found) in Sought::new(program, id, declared::occurrence(program, member)).everywhere(program) {
            let terms = &program.clause(clause).terms;
            let naming = own.parameters.iter().zip(terms.args(found.term));
            let naming = naming.filter(|(parameter, _)| {
                matches!(parameter.usage, ParameterUse::Fields | ParameterUse::Field | ParameterUse::FieldName)
            });
            let items = naming.flat_map(|(_, &arg)| terms.items_and_whole(arg));
            places.extend(
                items
                    .filter(|&item| terms.callable(item).is_some_and(|(name, _)| name == field))
                    .map(|item| (clause, item)),
            );
        }
    }
    places
}

/// The calls that read a file in which the old name is stored. The user has to change that file.
fn stored_files(program: &Program, reader: &str) -> Vec<Doubt> {
    let calls = program.files().flat_map(|(file, _)| occurrences_named(program, file, &[Atom::new(reader)]));
    let calls = calls.filter(|(_, found)| matches!(found.role, crate::program::OccurrenceRole::Call(_)));
    calls.map(|(id, found)| Doubt { file: id.file, span: program.clause(id).span_of(found.term), text: None }).collect()
}

pub(super) fn setting(program: &Program, setting: Setting, new: Atom) -> Result<Renaming, String> {
    if new == setting.name {
        return Ok(Renaming::default());
    } else if program.declared_settings().any(|own| own.is_same(&Setting { name: new, ..setting })) {
        return Err(format!("Module `{}` already has a setting `{new}`.", setting.module));
    }
    let mut all = Renaming { doubts: stored_files(program, "load_settings"), ..Renaming::default() };
    for own in program.files().flat_map(|(file, _)| program.uses_of_setting(file, setting)) {
        all.edits
            .entry(own.clause.file)
            .or_default()
            .push(Edit::new(program.clause(own.clause).span_of(own.term), quote_atom(new)));
    }
    Ok(all)
}
