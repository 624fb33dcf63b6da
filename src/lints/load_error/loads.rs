//! Loads of one file that SWI-Prolog refuses, or that undo each other.

use rustc_hash::FxHashMap;

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::program::{FileId, Home, Imports, Key, Link, Load, LoadKind, PredId, Program, Target};
use crate::syntax::{Span, System};
use crate::term::Atom;

/// A load that always runs, into the file's own module.
type Loaded<'a> = (&'a Load, &'a Link);

fn span_of(checked: CheckedFile, load: &Load) -> Span {
    checked.file.source.clauses[load.clause as usize].span_of(load.spec_term)
}

pub(super) fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    if checked.file.system() != System::Swi {
        return;
    }
    let is_direct = |&(load, _): &Loaded| {
        matches!(load.how, LoadKind::Consult | LoadKind::UseModule | LoadKind::Reexport)
            && load.certain
            && !load.is_computed
            && load.module.is_none()
            && checked.file.rules[load.clause as usize].unit.is_none()
            && is_loaded(checked, checked.clause_id(load.clause))
    };
    let loads = Vec::from_iter(checked.program.loads(checked.id).filter(is_direct));
    for &(load, link) in &loads {
        out.extend(not_a_module(checked, load, link));
        out.extend(unknown_exception(checked, load, link));
    }
    if !same_module_twice(checked, &loads, out) {
        imported_twice(checked, &loads, out);
    }
    redefined(checked, &loads, out);
}

fn not_a_module(checked: CheckedFile, load: &Load, link: &Link) -> Option<Diagnostic> {
    let (program, id) = (checked.program, link.file().filter(|_| load.how != LoadKind::Consult)?);
    let (file, first) = (program.file(id), program.file(id).source.clauses.first()?);
    // A header may come from a hook, an included file or a clause with a syntax error. And a file that is loaded already
    // is not looked at again.
    let may_pass = file.module_clause.is_some()
        || first.is_broken()
        || !program.blind_spots(id).spots().is_empty()
        || file.loads.iter().any(|own| own.how == LoadKind::Include)
        || program.loaders(id).any(|(_, other)| other.how == LoadKind::Consult);
    let message = format!(
        "{} has no module header, so this directive raises a domain error; `ensure_loaded/1` loads a plain file",
        file.name()
    );
    (!may_pass).then(|| LINT.at(span_of(checked, load), message))
}

fn unknown_exception(checked: CheckedFile, load: &Load, link: &Link) -> Option<Diagnostic> {
    let Imports::Except(items) = &load.imports else { return None };
    let lacks = |key: Key| match *link {
        Link::File(module) => {
            checked.program.blind_spots(module).spots().is_empty() && !checked.program.exports(module).contains(&key)
        }
        Link::Library(library) => !library.is_partial() && library.get(key).is_none(),
        Link::Missing(_) | Link::Unknown => false,
    };
    let item = items.iter().find(|item| lacks(item.indicator.key))?.indicator;
    let span = checked.file.source.clauses[load.clause as usize].span_of(item.term);
    Some(
        LINT.at(
            span,
            format!("{} does not export {}, so this directive raises an existence error", load.spec, item.key),
        ),
    )
}

/// Returns whether it reported something.
fn same_module_twice(checked: CheckedFile, loads: &[Loaded], out: &mut Vec<Diagnostic>) -> bool {
    let (program, before) = (checked.program, out.len());
    let mut owners = FxHashMap::<Atom, FileId>::from_iter(checked.file.module.map(|module| (module, checked.id)));
    for &(load, link) in loads {
        let Some((id, module)) = link.file().and_then(|id| Some((id, program.file(id).module?))) else { continue };
        let owner = *owners.entry(module).or_insert(id);
        if owner != id && program.file(id).library.is_none() {
            let first = program.file(owner).name();
            let message = format!(
                "the module `{module}` is loaded already, from {first}, so this directive raises a permission error"
            );
            out.push(LINT.at(span_of(checked, load), message));
        }
    }
    out.len() > before
}

/// Whether two imports of one name are certainly different predicates.
fn are_different(program: &Program, one: Target, other: Target) -> bool {
    let module = |target| match target {
        Target::Defined { predicate, .. } => Some(program.scope(predicate.file).module_name()),
        Target::Builtin(builtin) => (!builtin.is_system()).then_some(builtin.module),
        Target::Unknown | Target::Undefined => None,
    };
    one != other && module(one).zip(module(other)).is_some_and(|(one, other)| one != other)
}

fn imported_twice(checked: CheckedFile, loads: &[Loaded], out: &mut Vec<Diagnostic>) {
    let (program, mut firsts) = (checked.program, FxHashMap::<Key, Loaded>::default());
    for &(load, link) in loads.iter().filter(|_| loads.len() > 1) {
        let mut clashes = Vec::new();
        for key in program.names_from(load, link) {
            let first = *firsts.entry(key).or_insert((load, link));
            // A local definition takes the place of both.
            if first.1 != link
                && !checked.file.defines(key)
                && let Some(one) = program.imported_target(first.0, first.1, key)
                && let Some(other) = program.imported_target(load, link, key)
                && are_different(program, one, other)
            {
                clashes.push((key, first.0));
            }
        }
        let Some(&(key, first)) = clashes.first() else { continue };
        let more = if clashes.len() > 1 { format!(", and so are {} more", clashes.len() - 1) } else { String::new() };
        let message = format!(
            "this import of {key} is refused with a permission error{more}; it is imported already from {}",
            first.spec
        );
        out.push(LINT.at(span_of(checked, load), message).related(
            checked.id,
            span_of(checked, first),
            "the first import",
        ));
    }
}

/// The predicates of a plain file that the next file to define them wipes out.
fn static_predicates(program: &Program, file: FileId) -> impl Iterator<Item = Key> {
    let ids = (0..program.file(file).predicates.len() as u32).map(move |index| PredId { file, index });
    let is_static = move |&id: &PredId| {
        let is_declared =
            |part: &PredId| program.predicate(*part).flags.multifile || program.predicate(*part).flags.dynamic;
        let predicate = program.predicate(id);
        predicate.home == Home::File
            && !predicate.is_open()
            && program.file(file).catalog().system(predicate.key).is_none()
            && !program.parts(id).iter().any(is_declared)
            && !program.blind_spots(file).may_load_otherwise(predicate.key)
    };
    ids.filter(is_static).map(|id| program.predicate(id).key)
}

fn redefined(checked: CheckedFile, loads: &[Loaded], out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    let plain = loads.iter().filter(|(load, _)| load.how == LoadKind::Consult).filter_map(|&(load, link)| {
        Some((load, link.file().filter(|&id| id != checked.id && program.file(id).module_clause.is_none())?))
    });
    let plain = Vec::from_iter(plain);
    if plain.is_empty() {
        return;
    }
    let mut owners = FxHashMap::from_iter(static_predicates(program, checked.id).map(|key| (key, checked.id)));
    for (load, id) in plain {
        let with_owner = static_predicates(program, id).filter_map(|key| Some((key, owners.insert(key, id)?)));
        let shared = Vec::from_iter(with_owner.filter(|&(_, owner)| owner != id));
        let Some(&(key, owner)) = shared.first() else { continue };
        let more = if shared.len() > 1 { format!(", like {} more", shared.len() - 1) } else { String::new() };
        let message = format!(
            "{key} is defined both in {} and in {}{more}, so the clauses that are loaded first are wiped out; `multifile` keeps both",
            program.file(owner).name(),
            program.file(id).name()
        );
        out.push(LINT.at(span_of(checked, load), message));
    }
}
